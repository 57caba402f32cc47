//! Compares the documents that two schemas accept.
//!
//! Both are run side by side over all documents at once. A *context* is the element patterns that
//! each has for one name in one place. A difference is reported in the context where only one schema
//! is left, and not again in its ancestors.

use std::collections::{BTreeSet, HashMap};

use tei_runtime::internal::schema::{DEAD, StateId, Tables};

use super::shapes::Shapes;
use super::side::{Side, Symbol, element_symbols};
use super::values::{Atom, Excess};
use super::{NEW, OLD};

/// Rows of the element table, for each schema.
pub(super) type Rows = [Vec<u32>; 2];
/// The state of each of a context's rows.
pub(super) type States = [Vec<StateId>; 2];

/// Something that only one of the schemas accepts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Finding<'t> {
    /// None for the document itself.
    pub(super) element: Option<Symbol<'t>>,
    /// A parent in which it shows, if the name has other content elsewhere.
    pub(super) within: Option<Symbol<'t>>,
    pub(super) accepted_by: usize,
    /// The attributes that must be there for it to show.
    pub(super) given: Vec<Symbol<'t>>,
    pub(super) what: What<'t>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum What<'t> {
    /// With the other attributes of which the other schema wants one beside it.
    Attribute(Symbol<'t>, Vec<Symbol<'t>>),
    /// With the other attributes that the other schema takes in its place.
    Absence(Symbol<'t>, Vec<Symbol<'t>>),
    /// Of an attribute, or else of the element.
    Value(Option<Symbol<'t>>, Excess),
    /// Children; none stands for text.
    Children(Vec<Option<Symbol<'t>>>),
    /// The content models are too large to compare.
    Unknown,
}

struct Context<'t> {
    rows: Rows,
    name: Symbol<'t>,
    within: Option<Symbol<'t>>,
    /// The subsets of `rows` that one element can match, where neither is empty.
    outcomes: BTreeSet<Rows>,
}

pub(super) struct Comparison<'t> {
    pub(super) sides: [Side<'t>; 2],
    pub(super) symbols: Vec<Symbol<'t>>,
    pub(super) shapes: Shapes,
    pub(super) covered: HashMap<(Atom, usize, u32), bool>,
    pub(super) excesses: HashMap<(Atom, Vec<u32>), Excess>,
    contexts: Vec<Context<'t>>,
    numbers: HashMap<Rows, usize>,
    /// The context at hand; none for the document.
    current: Option<usize>,
    /// It has a child of several rows, whose outcomes may yet grow.
    is_provisional: bool,
    has_grown: bool,
    findings: Vec<Finding<'t>>,
}

pub(super) fn compare(tables: &[Tables; 2]) -> Vec<Finding<'_>> {
    let symbols = element_symbols(tables);
    let mut comparison = Comparison {
        sides: tables.each_ref().map(|tables| Side::new(tables, &symbols)),
        symbols,
        shapes: Shapes::default(),
        covered: HashMap::new(),
        excesses: HashMap::new(),
        contexts: Vec::new(),
        numbers: HashMap::new(),
        current: None,
        is_provisional: false,
        has_grown: false,
        findings: Vec::new(),
    };
    let mut findings = comparison.run(vec![None], 0);
    if !findings.is_empty() {
        // An element that has moved is in no shared context, but may have changed as well.
        let known = comparison.contexts.len();
        comparison.add_unmet_namesakes();
        findings.extend(comparison.run(Vec::new(), known));
    }
    findings.into_iter().collect()
}

pub(super) fn is_alive(states: &[StateId]) -> bool {
    states.iter().any(|&state| state != DEAD)
}

impl<'t> Comparison<'t> {
    /// Explores `pending` and the contexts from `next` on, until no outcome is new.
    fn run(&mut self, mut pending: Vec<Option<usize>>, mut next: usize) -> BTreeSet<Finding<'t>> {
        let (mut provisional, mut findings) = (Vec::new(), HashMap::new());
        loop {
            pending.extend((next..self.contexts.len()).map(Some));
            next = self.contexts.len();
            if pending.is_empty() && std::mem::take(&mut self.has_grown) {
                pending.append(&mut provisional);
            }
            let Some(context) = pending.pop() else {
                return findings.into_values().flatten().collect();
            };
            (self.current, self.is_provisional) = (context, false);
            let starts = match context {
                Some(index) => self.compare_attributes(&self.contexts[index].rows.clone()),
                None => {
                    vec![(self.sides.each_ref().map(|side| vec![side.tables.start]), Vec::new())]
                }
            };
            self.compare_content(&starts);
            findings.insert(context, std::mem::take(&mut self.findings));
            provisional.extend(self.is_provisional.then_some(context));
        }
    }

    fn add_unmet_namesakes(&mut self) {
        self.current = None;
        let met: BTreeSet<_> = self.contexts.iter().map(|context| context.name).collect();
        for symbol in self.symbols.clone().into_iter().filter(|symbol| !met.contains(symbol)) {
            let rows: Rows = self.sides.each_ref().map(|side| side.named_rows(symbol).collect());
            if rows.iter().all(|rows| !rows.is_empty()) {
                self.outcomes(rows, symbol);
            }
        }
    }

    /// The ways in which both schemas can match a child, as far as they are known yet.
    pub(super) fn outcomes(&mut self, rows: Rows, symbol: Symbol<'t>) -> Vec<Rows> {
        let is_simple = rows.iter().all(|rows| rows.len() == 1);
        let index = *self.numbers.entry(rows).or_insert_with_key(|rows| {
            let is_named =
                |side: usize| self.sides[side].named_rows(symbol).contains(&rows[side][0]);
            let name = if is_named(OLD) || is_named(NEW) { symbol } else { ("*", "*") };
            // If no element matched both of two rows, that would be a difference in itself.
            let outcomes = is_simple.then(|| rows.clone()).into_iter().collect();
            let has_namesakes = self.sides.iter().any(|side| side.named_rows(symbol).len() > 1);
            let within =
                self.current.filter(|_| has_namesakes).map(|parent| self.contexts[parent].name);
            self.contexts.push(Context { rows: rows.clone(), name, within, outcomes });
            self.contexts.len() - 1
        });
        self.is_provisional |= !is_simple;
        self.contexts[index].outcomes.iter().cloned().collect()
    }

    /// Notes an element that the flagged rows match. Returns the schema that is alone in that.
    pub(super) fn conclude(&mut self, matched: [Vec<bool>; 2]) -> Option<usize> {
        match (matched.each_ref().map(|flags| flags.contains(&true)), self.current) {
            ([true, false], _) => return Some(OLD),
            ([false, true], _) => return Some(NEW),
            ([true, true], Some(index)) => {
                let Context { rows, outcomes, .. } = &mut self.contexts[index];
                self.has_grown |= outcomes.insert([OLD, NEW].map(|side| {
                    let flagged = rows[side].iter().zip(&matched[side]).filter(|(_, flag)| **flag);
                    flagged.map(|(row, _)| *row).collect()
                }));
            }
            _ => {}
        }
        None
    }

    pub(super) fn report(&mut self, accepted_by: usize, given: &[Symbol<'t>], what: What<'t>) {
        let element = self.current.map(|index| self.contexts[index].name);
        let within = self.current.and_then(|index| self.contexts[index].within);
        self.findings.push(Finding { element, within, accepted_by, given: given.to_vec(), what });
    }
}
