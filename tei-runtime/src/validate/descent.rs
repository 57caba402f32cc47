//! The step from a parent into a child, which is worked out once for each state and name.

use foldhash::HashMap;

use super::names::NameId;
use super::{Candidate, Validator};
use crate::schema::{ATTRIBUTES, DEAD, StateId, TYPED};

/// What follows when only one row of a name may come in some state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Descent {
    /// The state of the parent after the child.
    parent: StateId,
    pub(super) child: Candidate,
    /// How many required attributes the child has. None if there is more to its start tag: some
    /// attributes depend on others, a value follows, or no content would do.
    pub(super) required: Option<u32>,
}

/// By the state of a parent and a declared name; none where no row fits, or several do.
pub(crate) type Descents = HashMap<(StateId, NameId), Option<Descent>>;

impl Validator<'_> {
    /// Moves the innermost element past a child, if there is just one way to read both.
    #[inline(always)]
    pub(super) fn descend(&mut self, name: NameId) -> Option<Descent> {
        let state = self.only_state().filter(|_| !self.excused)?;
        let descent = match self.known.descents.get(&(state, name)) {
            Some(known) => (*known)?,
            None => self.learn_descent(state, name)?,
        };
        self.candidates.last_mut()?.state = descent.parent;
        Some(descent)
    }

    #[cold]
    fn learn_descent(&mut self, state: StateId, name: NameId) -> Option<Descent> {
        let (tables, automaton) = (self.tables, &mut self.automaton);
        let declared = tables.element_names.names.get(name as usize)?;
        let wildcards =
            declared.wild.then(|| tables.wildcards_for(&declared.namespace, &declared.local));
        let rows = declared.rows.iter().chain(wildcards.into_iter().flatten());
        let steps = rows.map(|row| (row, automaton.after_element(state, row)));
        let mut fitting = steps.filter(|&(_, parent)| parent != DEAD);
        let only = fitting.next().filter(|_| fitting.next().is_none());
        let descent = only.map(|(element, parent)| {
            let child = Candidate::new(tables, element);
            let is_plain = child.state != DEAD
                && automaton.state(child.state).flags & (ATTRIBUTES | TYPED) == 0;
            let required = is_plain.then_some(tables.elements[element as usize].required_count);
            Descent { parent, child, required }
        });
        self.known.descents.insert((state, name), descent);
        descent
    }
}
