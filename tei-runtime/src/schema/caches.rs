//! What is worked out from the tables on demand, and serves every document after that.

use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashSet};
use tei_xpath::Spares;

use super::automaton::Learnt;
use super::{Accepted, Literal, Pattern, PatternId, Patterns, SetId, StateId, Tables};
use crate::validate::{Descents, Names};
use crate::xsd::Builtin;

/// What is worked out from some tables on demand.
#[derive(Debug, Default)]
pub struct Caches {
    index: OnceLock<Index>,
    /// For each pattern that is a choice of values.
    choices: OnceLock<Box<[OnceLock<Box<Choice>>]>>,
    /// One for each validator that has been at work at the same time.
    spare: Spares<Experience>,
}

impl Caches {
    /// Empty ones.
    pub const fn new() -> Self {
        Self { index: OnceLock::new(), choices: OnceLock::new(), spare: Spares::new() }
    }
}

/// The way back from the contents of the tables to their rows.
#[derive(Debug)]
pub(super) struct Index {
    pub(super) patterns: HashMap<Pattern, PatternId>,
    pub(super) sets: HashMap<Box<[u64]>, SetId>,
    pub(super) states: HashMap<PatternId, StateId>,
}

/// The alternatives of a choice of values.
#[derive(Debug, Default)]
pub(super) struct Choice {
    /// By datatype, the [keys](Builtin::key) of the literals that have one.
    pub(super) texts: Vec<(Builtin, HashSet<Box<str>>)>,
    pub(super) others: Vec<PatternId>,
}

/// What a validator leaves to the next.
#[derive(Debug, Default)]
pub(crate) struct Experience {
    pub(crate) states: Learnt,
    pub(crate) words: Words,
    pub(crate) accepted: Accepted,
    pub(crate) names: Names,
    pub(crate) descents: Descents,
}

/// The parts of messages that are costly to make, for files that repeat a mistake.
#[derive(Debug, Default)]
pub(crate) struct Words {
    /// What may come next in a pattern, and that as a phrase.
    pub(crate) next: HashMap<PatternId, (Arc<[String]>, String)>,
    /// What a value may be.
    pub(crate) values: HashMap<PatternId, Arc<[String]>>,
    /// The attributes of some rows of elements: all in order, and those that depend on others.
    pub(crate) attributes: HashMap<Vec<u32>, [Arc<[String]>; 2]>,
    /// The name that was probably meant by a namespace and a local name, where a pattern was left.
    pub(crate) suggestions: HashMap<(PatternId, String, String), Option<u32>>,
}

impl Tables {
    pub(super) fn index(&self) -> &Index {
        let sets = self.element_sets.words.chunks(self.element_sets.width.max(1));
        self.caches.index.get_or_init(|| Index {
            patterns: self.patterns.iter().map(|node| node.0).zip(0..).collect(),
            sets: sets.map(Box::from).zip(0..).collect(),
            states: self.states.iter().map(|state| state.pattern).zip(0..).collect(),
        })
    }

    /// None for a pattern that is not in the tables.
    #[inline]
    pub(super) fn choice(&self, id: PatternId) -> Option<&Choice> {
        let blank = || self.patterns.iter().map(|_| OnceLock::new()).collect();
        let slot = self.caches.choices.get_or_init(blank).get(id as usize)?;
        Some(slot.get_or_init(|| Box::new(self.sorted_out(id))))
    }

    fn sorted_out(&self, id: PatternId) -> Choice {
        let mut choice = Choice::default();
        for member in Patterns::new(self).alternatives(id) {
            let literal = match self.patterns[member as usize].0 {
                Pattern::Value(row) => Some(&self.literals[row as usize]),
                _ => None,
            };
            let keyed =
                literal.and_then(|Literal(builtin, text, _)| Some((builtin, builtin.key(text)?)));
            let Some((builtin, text)) = keyed.map(|(builtin, key)| (builtin, key.into())) else {
                choice.others.push(member);
                continue;
            };
            match choice.texts.iter_mut().find(|it| it.0 == *builtin) {
                Some((_, texts)) => _ = texts.insert(text),
                None => choice.texts.push((*builtin, HashSet::from_iter([text]))),
            }
        }
        choice
    }

    pub(crate) fn take_experience(&self) -> Experience {
        self.caches.spare.take().unwrap_or_default()
    }

    /// Keeps it for another document, unless it has grown large.
    pub(crate) fn keep_experience(&self, experience: Experience) {
        const MOST: usize = 50_000;
        let Experience { states, words, descents, .. } = &experience;
        if states.size() + words.suggestions.len() + descents.len() < MOST {
            self.caches.spare.keep(experience);
        }
    }
}
