//! The subset construction, within a budget.

use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use tei_runtime::internal::xsd::Regex;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, State, StateId};

/// The largest table worth printing into a crate, in words.
const MAX_WORDS: usize = 16_384;
/// How many states may be visited in all. A small table can still have huge subsets.
const MAX_VISITS: usize = 2_000_000;

/// The sorted states, other than forks, that the nondeterministic automaton can be in at once.
type Subset = Rc<[StateId]>;

/// The deterministic layout of `Regex::program`, or `None` if it would pass a budget.
pub(super) fn table(nfa: &Nfa, alphabet: &Alphabet) -> Option<Vec<u32>> {
    let width = 1 + alphabet.class_count();
    let mut walker = Walker { nfa, seen_in: vec![0; nfa.states.len()], walk: 0, visits: 0 };
    let start = walker.close(vec![nfa.start]);
    let mut rows = HashMap::from([(Rc::clone(&start), 0)]);
    let mut subsets = vec![start];

    let mut table = Vec::new();
    while let Some(subset) = subsets.get(table.len() / width).cloned() {
        table.push(u32::from(subset.first() == Some(&Nfa::ACCEPT)));
        for class in 1..width {
            let next = walker.step(&subset, |set| alphabet.contains(set, class));
            table.push(if next.is_empty() {
                Regex::DEAD
            } else {
                *rows.entry(next).or_insert_with_key(|next| {
                    subsets.push(Rc::clone(next));
                    ((subsets.len() - 1) * width) as u32
                })
            });
            if subsets.len() * width > MAX_WORDS || walker.visits > MAX_VISITS {
                return None;
            }
        }
    }
    Some(table)
}

/// Moves sets of states through the nondeterministic automaton.
struct Walker<'a> {
    nfa: &'a Nfa,
    /// For each state, the last walk that reached it.
    seen_in: Vec<usize>,
    walk: usize,
    visits: usize,
}

impl Walker<'_> {
    /// Where `subset` leads on a character, given which of the expression's sets contain it.
    fn step(&mut self, subset: &[StateId], is_in: impl Fn(usize) -> bool) -> Subset {
        self.visits += subset.len();
        let targets = subset.iter().filter_map(|&id| match self.nfa.states[id as usize] {
            State::Read { set, next } if is_in(set) => Some(next),
            _ => None,
        });
        self.close(targets.collect())
    }

    /// Follows all forks from the states in `pending`.
    fn close(&mut self, mut pending: Vec<StateId>) -> Subset {
        self.walk += 1;
        let mut subset = Vec::new();
        while let Some(id) = pending.pop() {
            self.visits += 1;
            if mem::replace(&mut self.seen_in[id as usize], self.walk) == self.walk {
                continue;
            }
            match self.nfa.states[id as usize] {
                State::Fork(first, second) => pending.extend([first, second]),
                State::Accept | State::Read { .. } => subset.push(id),
            }
        }
        subset.sort_unstable();
        subset.into()
    }
}
