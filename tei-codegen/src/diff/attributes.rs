//! Runs both schemas over all start tags, one attribute at a time.

use std::collections::{BTreeMap, BTreeSet};

use tei_runtime::internal::schema::{
    ATTRIBUTES, DEAD, NOT_ALLOWED, NameClass, Pattern, PatternId, Patterns, Reach, StateId,
};

use super::language::{Comparison, Rows, States, What, is_alive};
use super::side::{Side, Symbol, add_symbols};
use super::values::Atom;
use super::{NEW, OLD};

/// How many combinations of attributes that affect each other are followed.
const BUDGET: usize = 2_000;

/// States, with the attributes that lead to them.
pub(super) type Start<'t> = (States, Vec<Symbol<'t>>);

impl<'t> Side<'t> {
    /// The value pattern of an attribute that depends on nothing else, and whether it is required.
    fn independent(&self, row: u32, (namespace, local): Symbol<'_>) -> Option<(PatternId, bool)> {
        let (tables, rule) = (self.tables, self.tables.elements[row as usize]);
        let name =
            &tables.attribute_names.names[tables.attribute_names.find(namespace, local)? as usize];
        let found =
            name.rows.iter().find(|&found| tables.attribute_sets.contains(rule.allowed, found))?;
        Some((
            tables.attributes[found as usize],
            tables.attribute_sets.contains(rule.required, found),
        ))
    }

    /// The name class and the value pattern of each attribute in a state.
    fn dependent(&self, state: StateId) -> Vec<(u32, PatternId)> {
        if self.automaton.state(state).flags & ATTRIBUTES == 0 {
            return Vec::new();
        }
        let leaves = self.automaton.patterns.leaves(self.pattern(state), Reach::Ever).into_iter();
        let parts = |leaf| {
            if let Pattern::Attribute(class, value) = leaf { Some((class, value)) } else { None }
        };
        leaves.filter_map(parts).collect()
    }

    fn add_attribute_symbols(&self, row: u32, symbols: &mut BTreeSet<Symbol<'t>>) {
        let all =
            self.tables.attribute_names.names.iter().map(|name| (&*name.namespace, &*name.local));
        symbols.extend(all.filter(|&symbol| self.independent(row, symbol).is_some()));
        for (class, _) in self.dependent(self.content(row)) {
            add_symbols(self.tables, class, symbols);
        }
    }

    fn value_patterns(&self, rows: &[u32], symbol: Symbol<'_>) -> BTreeSet<PatternId> {
        let dependent = rows.iter().flat_map(|&row| self.dependent(self.content(row)));
        let dependent =
            dependent.filter(|(class, _)| self.tables.class_contains(*class, symbol.0, symbol.1));
        let independent = rows.iter().filter_map(|&row| Some(self.independent(row, symbol)?.0));
        dependent.map(|(_, value)| value).chain(independent).collect()
    }

    /// The state after an attribute whose value matches the patterns `fitting`, or after its absence.
    fn after_attribute(
        &mut self,
        (row, state): (u32, StateId),
        symbol: Symbol<'_>,
        fitting: Option<&[PatternId]>,
    ) -> StateId {
        if let Some((value, required)) = self.independent(row, symbol) {
            return if fitting.map_or(!required, |fitting| fitting.contains(&value)) {
                state
            } else {
                DEAD
            };
        }
        let (tables, mut pattern) = (self.tables, self.pattern(state));
        if let Some(fitting) = fitting {
            pattern = self.automaton.patterns.after_attribute(pattern, |class, value| {
                tables.class_contains(class, symbol.0, symbol.1) && fitting.contains(&value)
            });
        }
        let rest = without(&mut self.automaton.patterns, pattern, symbol);
        self.automaton.state_of(rest)
    }

    /// Whether a start tag can go on that has, of `earlier`, those that pass `is_present`; and then
    /// `last`, with the patterns that its value fits, or not at all.
    fn survives(
        &mut self,
        row: u32,
        earlier: &[Symbol<'t>],
        is_present: impl Fn(&Symbol<'t>) -> bool,
        last: (Symbol<'t>, Option<&[PatternId]>),
    ) -> bool {
        let state = earlier.iter().fold(self.content(row), |state, symbol| {
            let any =
                is_present(symbol).then(|| Vec::from_iter(self.value_patterns(&[row], *symbol)));
            self.after_attribute((row, state), *symbol, any.as_deref())
        });
        self.after_attribute((row, state), last.0, last.1) != DEAD
    }

    /// The attributes among `earlier` of which one would make a tag with `given` and `last` pass.
    fn remedies(
        &mut self,
        rows: &[u32],
        earlier: &[Symbol<'t>],
        given: &[Symbol<'t>],
        last: (Symbol<'t>, Option<&[PatternId]>),
    ) -> Vec<Symbol<'t>> {
        let mut found = BTreeSet::new();
        for &row in rows {
            // Those that it always needs are not worth saying.
            let is_required =
                |symbol: &&Symbol<'t>| self.independent(row, **symbol).is_some_and(|it| it.1);
            let required = earlier.iter().filter(is_required).filter(|_| rows.len() == 1);
            let present: Vec<_> = required.chain(given).collect();
            if self.survives(row, earlier, |it| present.contains(&it), last) {
                // It fails for a value, and for no lack of an attribute.
                return Vec::new();
            }
            for other in earlier.iter().filter(|other| !present.contains(other)) {
                if self.survives(row, earlier, |it| it == other || present.contains(&it), last) {
                    found.insert(*other);
                }
            }
        }
        found.into_iter().collect()
    }
}

/// A pattern in which an attribute can no longer come, so that equal remainders are one state.
fn without(patterns: &mut Patterns<'_>, id: PatternId, symbol: Symbol<'_>) -> PatternId {
    let node = patterns.node(id);
    let (left, right, join): (_, _, fn(&mut _, _, _) -> _) = match node.0 {
        _ if node.1 & ATTRIBUTES == 0 => return id,
        Pattern::Choice(left, right) => (left, right, Patterns::choice),
        Pattern::Group(left, right) => (left, right, Patterns::group),
        Pattern::Interleave(left, right) => (left, right, Patterns::interleave),
        Pattern::OneOrMore(inner) => {
            let inner = without(patterns, inner, symbol);
            return patterns.one_or_more(inner);
        }
        Pattern::Attribute(class, _) => {
            return match &patterns.tables.name_classes[class as usize] {
                NameClass::Name(namespace, local) if (&**namespace, &**local) == symbol => {
                    NOT_ALLOWED
                }
                _ => id,
            };
        }
        _ => return id,
    };
    let (left, right) = (without(patterns, left, symbol), without(patterns, right, symbol));
    join(patterns, left, right)
}

impl<'t> Comparison<'t> {
    /// Reports the start tags that only one schema takes, and returns the states after the others.
    pub(super) fn compare_attributes(&mut self, rows: &Rows) -> Vec<Start<'t>> {
        let mut symbols = BTreeSet::new();
        for (side, rows) in self.sides.iter().zip(rows) {
            rows.iter().for_each(|&row| side.add_attribute_symbols(row, &mut symbols));
        }
        let first = [OLD, NEW]
            .map(|side| rows[side].iter().map(|&row| self.sides[side].content(row)).collect());
        let mut layer = BTreeMap::from([(first, Vec::new())]);
        let symbols = Vec::from_iter(symbols);
        for (index, &symbol) in symbols.iter().enumerate() {
            let next = self.next_layer(rows, &layer, &symbols[..index], symbol);
            if next.len() > BUDGET {
                self.report(OLD, &[], What::Unknown);
                return Vec::new();
            }
            // If no tag is left that both take, the rest is still worth comparing.
            if !next.is_empty() {
                layer = next;
            }
        }
        let close = |(mut states, given): Start<'t>| {
            for (side, states) in self.sides.iter_mut().zip(&mut states) {
                for state in states {
                    let closed =
                        side.automaton.patterns.after_start_tag(side.pattern(*state), NOT_ALLOWED);
                    *state = side.automaton.state_of(closed);
                }
            }
            (states, given)
        };
        let mut starts: Vec<_> = layer.into_iter().map(close).collect();
        starts.sort_by_key(|(_, given)| given.len());
        starts
    }

    fn next_layer(
        &mut self,
        rows: &Rows,
        layer: &BTreeMap<States, Vec<Symbol<'t>>>,
        earlier: &[Symbol<'t>],
        symbol: Symbol<'t>,
    ) -> BTreeMap<States, Vec<Symbol<'t>>> {
        let patterns = [OLD, NEW].map(|side| self.sides[side].value_patterns(&rows[side], symbol));
        let atoms = [OLD, NEW].map(|side| {
            patterns[side].iter().flat_map(|&id| self.atoms(side, id)).collect::<Vec<_>>()
        });
        let mut next = BTreeMap::new();
        for atom in [None].into_iter().chain(atoms.concat().into_iter().map(Some)) {
            let mut fitting = |side: usize, atom: Atom| -> Vec<_> {
                patterns[side].iter().copied().filter(|&id| self.covers(side, id, atom)).collect()
            };
            let fitting = [OLD, NEW].map(|side| atom.map(|atom| fitting(side, atom)));
            for (states, given) in layer {
                let after: States = [OLD, NEW].map(|side| {
                    let pairs = rows[side].iter().copied().zip(states[side].iter().copied());
                    let step = |pair| {
                        self.sides[side].after_attribute(pair, symbol, fitting[side].as_deref())
                    };
                    pairs.map(step).collect()
                });
                let alone = match after.each_ref().map(|states| is_alive(states)) {
                    [true, true] => {
                        let present = Some(symbol).filter(|_| atom.is_some() && after != *states);
                        next.entry(after)
                            .or_insert_with(|| given.iter().copied().chain(present).collect());
                        continue;
                    }
                    [false, false] => continue,
                    [old, _] => usize::from(!old),
                };
                let others: Vec<_> = patterns[1 - alone].iter().copied().collect();
                let last = (symbol, fitting[1 - alone].as_deref());
                let mut remedies =
                    || self.sides[1 - alone].remedies(&rows[1 - alone], earlier, given, last);
                match atom {
                    None => {
                        let what = What::Absence(symbol, remedies());
                        self.report(alone, given, what);
                    }
                    Some(atom) if atom.side != alone => {}
                    Some(_) if others.is_empty() => {
                        self.report(alone, &[], What::Attribute(symbol, Vec::new()))
                    }
                    Some(atom) if fitting[1 - alone].as_ref().is_some_and(Vec::is_empty) => {
                        let excess = self.excess(atom, &others);
                        self.report(alone, &[], What::Value(Some(symbol), excess));
                    }
                    Some(_) => {
                        let what = What::Attribute(symbol, remedies());
                        self.report(alone, given, what);
                    }
                }
            }
        }
        next
    }
}
