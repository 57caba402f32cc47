//! Which parts of a document were added or deleted.

use tei_types::prelude::*;

use crate::events::{Event, Events};
use crate::markup::{is_blank, tokens};
use crate::options::Layer;
use crate::pointer::Targets;

/// What was done to one event.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Revision {
    is_deleted: bool,
    is_added: bool,
    /// It was added in the place of something deleted.
    is_replacement: bool,
    is_restored: bool,
    /// It opens an `add` or a `del` that the other kind competes with.
    pub(crate) competes: bool,
}

impl Revision {
    pub(crate) fn is_in(self, layer: Option<Layer>) -> bool {
        !match layer {
            None => self.is_replacement,
            Some(Layer::First) => self.is_added,
            Some(Layer::Last) => self.is_deleted,
        }
    }
}

/// The revision of each event.
pub(crate) fn find(events: &Events<'_>, targets: &Targets<'_>) -> Vec<Revision> {
    let mut all = vec![Revision::default(); events.list.len()];
    let target = |pointer| events.index_of(targets.find(pointer)?);
    for (index, opening) in events.elements() {
        if is_any!(opening.element, Add | Del) {
            all[index].competes |= competes(events, index);
        } else if is_any!(opening.element, SubstJoin) {
            tokens(opening.element, "target")
                .filter_map(target)
                .for_each(|it| all[it].competes = true);
        }
    }
    // What holds in each open element, and where the open `addSpan` and `delSpan` end.
    let (mut open, mut added_until, mut deleted_until) = (Vec::<Revision>::new(), 0, 0);
    for (index, event) in events.list.iter().enumerate() {
        let mut here =
            Revision { competes: all[index].competes, ..open.last().copied().unwrap_or_default() };
        match event {
            Event::Open(opening) => {
                let element = opening.element;
                let end = || {
                    element
                        .attribute("spanTo")
                        .and_then(target)
                        .map_or(0, |it| events.opening(it).close)
                };
                if is_any!(element, Add) {
                    here.is_added = true;
                    here.is_replacement |= here.competes;
                } else if is_any!(element, Del) {
                    here.is_deleted |= !std::mem::take(&mut here.is_restored);
                } else if is_any!(element, Restore) {
                    here.is_restored = !std::mem::take(&mut here.is_deleted);
                } else if is_any!(element, AddSpan) {
                    added_until = added_until.max(end());
                } else if is_any!(element, DelSpan) {
                    deleted_until = deleted_until.max(end());
                }
                open.push(here);
            }
            Event::Close(_) => drop(open.pop()),
            Event::Text(_) => {}
        }
        here.is_added |= index < added_until;
        here.is_deleted |= index < deleted_until;
        all[index] = here;
    }
    all
}

/// Whether an `add` or a `del` is in a `subst`, or next to one of the other kind.
fn competes(events: &Events<'_>, index: usize) -> bool {
    let opening = events.opening(index);
    let is_rival = |at: usize| {
        let other = events.opening(at).element;
        is_any!(other, Add | Del) && is_any!(other, Add) != is_any!(opening.element, Add)
    };
    let is_filled = |at: &usize| !matches!(events.list[*at], Event::Text(text) if is_blank(text));
    let before = (0..index).rev().find(is_filled).map(|at| events.list[at]);
    let after = (opening.close + 1..events.list.len()).find(is_filled);
    is_any!(events.opening(opening.parent).element, Subst)
        || matches!(before, Some(Event::Close(other)) if is_rival(other))
        || after.is_some_and(|at| matches!(events.list[at], Event::Open(_)) && is_rival(at))
}
