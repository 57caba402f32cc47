//! One of the two schemas, as an automaton over names that both share.

use std::collections::BTreeSet;

use tei_runtime::internal::schema::{
    Automaton, DEAD, NULLABLE, NameClass, Pattern, PatternId, Reach, StateId, Tables,
};

/// A namespace and a local name. An impossible one stands for all that a wildcard matches and no
/// schema spells out.
pub(super) type Symbol<'t> = (&'t str, &'t str);

const ANY: &str = "*";

pub(super) struct Side<'t> {
    pub(super) tables: &'t Tables,
    pub(super) automaton: Automaton<'t>,
    /// For each element symbol, the rows that it may match and that some finite element does.
    pub(super) rows: Vec<Vec<u32>>,
}

/// Adds a symbol for each part of a name class.
pub(super) fn add_symbols<'t>(tables: &'t Tables, class: u32, symbols: &mut BTreeSet<Symbol<'t>>) {
    match &tables.name_classes[class as usize] {
        NameClass::Any => symbols.extend([(ANY, ANY), ("", ANY)]),
        NameClass::Namespace(uri) => _ = symbols.insert((uri, ANY)),
        NameClass::Name(uri, local) => _ = symbols.insert((uri, local)),
        NameClass::Choice(left, right) | NameClass::Except(left, right) => {
            add_symbols(tables, *left, symbols);
            add_symbols(tables, *right, symbols);
        }
    }
}

/// The symbols of elements. Those that both schemas declare come first, and so are used in examples.
pub(super) fn element_symbols(pair: &[Tables; 2]) -> Vec<Symbol<'_>> {
    let mut symbols = BTreeSet::new();
    for tables in pair {
        symbols
            .extend(tables.element_names.names.iter().map(|name| (&*name.namespace, &*name.local)));
        tables.wildcards.iter().for_each(|&class| add_symbols(tables, class, &mut symbols));
    }
    let mut symbols: Vec<_> = symbols.into_iter().collect();
    symbols.sort_by_cached_key(|(namespace, local)| {
        pair.iter().filter(|tables| tables.element_names.find(namespace, local).is_none()).count()
    });
    symbols
}

impl<'t> Side<'t> {
    pub(super) fn new(tables: &'t Tables, symbols: &[Symbol<'_>]) -> Self {
        let mut side = Self { tables, automaton: Automaton::new(tables), rows: Vec::new() };
        let finite = side.finite_rows();
        let rows = symbols.iter().map(|&symbol @ (namespace, local)| {
            let all = side.named_rows(symbol).chain(tables.wildcards_for(namespace, local));
            all.filter(|&row| finite[row as usize]).collect()
        });
        side.rows = rows.collect();
        side
    }

    pub(super) fn named_rows(&self, (namespace, local): Symbol<'_>) -> std::ops::Range<u32> {
        let names = &self.tables.element_names;
        names.find(namespace, local).map_or(0..0, |name| names.names[name as usize].rows.iter())
    }

    /// An element that must contain itself is in no document.
    fn finite_rows(&self) -> Vec<bool> {
        let mut finite = vec![false; self.tables.elements.len()];
        loop {
            let mut grew = false;
            for row in 0..finite.len() {
                if !finite[row] && self.can_end(self.pattern(self.content(row as u32)), &finite) {
                    (finite[row], grew) = (true, true);
                }
            }
            if !grew {
                return finite;
            }
        }
    }

    fn can_end(&self, id: PatternId, finite: &[bool]) -> bool {
        let patterns = &self.automaton.patterns;
        match patterns.node(id).0 {
            _ if patterns.is_nullable(id) => true,
            Pattern::NotAllowed => false,
            Pattern::Elements(_) => {
                patterns.elements_within(id, Reach::Next).iter().any(|row| finite[row as usize])
            }
            Pattern::Choice(left, right) => {
                self.can_end(left, finite) || self.can_end(right, finite)
            }
            Pattern::Group(left, right) | Pattern::Interleave(left, right) => {
                self.can_end(left, finite) && self.can_end(right, finite)
            }
            Pattern::OneOrMore(inner) => self.can_end(inner, finite),
            _ => true,
        }
    }

    pub(super) fn content(&self, row: u32) -> StateId {
        self.tables.elements[row as usize].content
    }

    pub(super) fn pattern(&self, state: StateId) -> PatternId {
        self.automaton.state(state).pattern
    }

    pub(super) fn is_final(&self, state: StateId) -> bool {
        self.automaton.state(state).flags & NULLABLE != 0
    }

    /// The rows of a symbol that may come next in any of `states`.
    pub(super) fn available(&mut self, states: &[StateId], symbol: usize) -> Vec<u32> {
        let automaton = &mut self.automaton;
        let fits =
            |&row: &u32| states.iter().any(|&state| automaton.after_element(state, row) != DEAD);
        self.rows[symbol].iter().copied().filter(fits).collect()
    }

    /// Each of `states` after an element that matches all of `rows`.
    pub(super) fn after_element(&mut self, states: &[StateId], rows: &[u32]) -> Vec<StateId> {
        let step = |&state: &StateId| {
            rows.iter().fold(DEAD, |reached, &row| {
                let next = self.automaton.after_element(state, row);
                self.automaton.either(reached, next)
            })
        };
        states.iter().map(step).collect()
    }
}
