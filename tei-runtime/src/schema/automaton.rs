//! Steps through content models: by table where the compiler made one, else by derivative.

use foldhash::HashMap;

use super::patterns::Added;
use super::{
    ATTRIBUTES, DEAD, NOT_ALLOWED, ON_DEMAND, PatternId, Patterns, Rows, State, StateId, Tables,
};

/// The states of some tables, and those that were built on demand.
#[derive(Debug)]
pub struct Automaton<'t> {
    /// The patterns of the states.
    pub patterns: Patterns<'t>,
    /// The states that follow those of the tables.
    pub added: Vec<State>,
    ids: HashMap<PatternId, StateId>,
    steps: Steps,
}

/// The known transitions that are not in the tables.
type Steps = HashMap<(StateId, Step), StateId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    Element(u32),
    Text,
    /// With what stands for an attribute that did not come.
    TagEnd(PatternId),
}

/// All that an automaton has built on demand.
#[derive(Debug, Default)]
pub(crate) struct Learnt(Added, Vec<State>, HashMap<PatternId, StateId>, Steps);

impl Learnt {
    pub(super) fn size(&self) -> usize {
        self.0.0.len() + self.3.len()
    }
}

impl<'t> Automaton<'t> {
    /// Starts on top of `tables`, which may have no states yet.
    pub fn new(tables: &'t Tables) -> Self {
        let (added, ids, steps) = Default::default();
        let mut automaton = Self { patterns: Patterns::new(tables), added, ids, steps };
        if tables.states.is_empty() {
            automaton.state_of(NOT_ALLOWED);
        }
        automaton
    }

    /// Trades what it has built on demand for what another has, on the same tables.
    pub(crate) fn swap(&mut self, Learnt(patterns, added, ids, steps): &mut Learnt) {
        self.patterns.swap(patterns);
        std::mem::swap(&mut self.added, added);
        std::mem::swap(&mut self.ids, ids);
        std::mem::swap(&mut self.steps, steps);
    }

    /// A state.
    #[inline]
    pub fn state(&self, id: StateId) -> &State {
        let compiled = &self.patterns.tables.states;
        compiled.get(id as usize).unwrap_or_else(|| &self.added[id as usize - compiled.len()])
    }

    /// The state in which `pattern` is left.
    pub fn state_of(&mut self, pattern: PatternId) -> StateId {
        let tables = self.patterns.tables;
        if let Some(&id) = tables.index().states.get(&pattern) {
            return id;
        }
        *self.ids.entry(pattern).or_insert_with(|| {
            let flags = self.patterns.node(pattern).1 | ON_DEMAND;
            self.added.push(State { pattern, flags, text: DEAD, edges: Rows(0, 0) });
            (tables.states.len() + self.added.len() - 1) as StateId
        })
    }

    /// The state that accepts what either state accepts.
    pub fn either(&mut self, left: StateId, right: StateId) -> StateId {
        match (left, right) {
            (DEAD, only) | (only, DEAD) => only,
            _ if left == right => left,
            _ => {
                let pattern =
                    self.patterns.choice(self.state(left).pattern, self.state(right).pattern);
                self.state_of(pattern)
            }
        }
    }

    /// The state after an element that matches the row `element`.
    #[inline(always)]
    pub fn after_element(&mut self, id: StateId, element: u32) -> StateId {
        let (tables, state) = (self.patterns.tables, self.state(id));
        if state.flags & ON_DEMAND != 0 {
            return self.on_demand(id, Step::Element(element));
        }
        let mut edges = state.edges.of(&tables.edges).iter();
        edges.find(|edge| tables.element_sets.contains(edge.0, element)).map_or(DEAD, |edge| edge.1)
    }

    /// The state after text that is not a typed value.
    #[inline]
    pub fn after_text(&mut self, id: StateId) -> StateId {
        let state = self.state(id);
        if state.flags & ON_DEMAND == 0 { state.text } else { self.on_demand(id, Step::Text) }
    }

    /// The state after the end of a start tag; see [`Patterns::after_start_tag`].
    #[inline]
    pub fn after_start_tag(&mut self, id: StateId, absent: PatternId) -> StateId {
        let has_attributes = self.state(id).flags & ATTRIBUTES != 0;
        if has_attributes { self.on_demand(id, Step::TagEnd(absent)) } else { id }
    }

    #[inline(never)]
    fn on_demand(&mut self, id: StateId, step: Step) -> StateId {
        if let Some(&known) = self.steps.get(&(id, step)) {
            return known;
        }
        let pattern = self.state(id).pattern;
        let rest = match step {
            Step::Element(element) => self.patterns.after_element(pattern, element),
            Step::Text => self.patterns.after_text(pattern),
            Step::TagEnd(absent) => self.patterns.after_start_tag(pattern, absent),
        };
        let next = self.state_of(rest);
        self.steps.insert((id, step), next);
        next
    }
}
