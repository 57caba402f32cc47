//! Puts the children that were read into an element's fields.
//!
//! It goes by name alone, so it works the same on a valid document and on an invalid one.

use std::vec::Drain;

use super::base::Base;
use super::element::Element;
use super::field::Count;
use super::node::Node;
use super::reflect::{AnyElement, Layout};

/// What there is to know of a child element, noted while it is at hand.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    kind: u32,
    rank: u32,
    start: u32,
}

impl Arrival {
    /// Gives an element its rank among the children of a parent that is not mixed.
    #[inline]
    pub(super) fn of(kind: u32, base: &mut Base, rank: usize) -> Self {
        base.rank = rank as u32;
        Self { kind, rank: base.rank, start: base.start }
    }
}

/// Unless the layout is mixed, `arrivals` has one for each of the children that are elements.
#[inline]
pub(super) fn place(
    element: &mut AnyElement,
    layout: &Layout,
    children: Drain<'_, Node>,
    arrivals: &[Arrival],
) {
    let count = children.len();
    let is_all_content = arrivals.len() == count && matches!(layout.fields, [(_, None)]);
    match element.field_mut(0) {
        // A list of content has a place for everything.
        Some(list) if layout.mixed || (is_all_content && list.size().0 == Count::Many) => {
            children.for_each(|child| _ = list.put(child, true, count - 1));
        }
        _ => distribute(element, layout, children, arrivals),
    }
}

fn distribute(
    element: &mut AnyElement,
    layout: &Layout,
    children: Drain<'_, Node>,
    arrivals: &[Arrival],
) {
    let (count, mut ahead) = (children.len(), arrivals.iter().peekable());
    let content = layout.fields.iter().position(|(_, kind)| kind.is_none());
    let (mut extras, mut reached, mut disordered) = (Vec::new(), 0, false);
    for (rank, child) in (0..).zip(children) {
        let Some(&Arrival { kind, .. }) = ahead.next_if(|it| it.rank == rank) else {
            extras.push((rank, child));
            continue;
        };
        let mut put = |index: Option<usize>, child| {
            let Some((index, field)) = index.and_then(|it| Some((it, element.field_mut(it)?)))
            else {
                return Err(child);
            };
            // Only the last field is sure to get all the remaining children.
            let more = if index + 1 == layout.fields.len() { count - rank as usize - 1 } else { 0 };
            field.put(child, field.size().0 == Count::Many, more).map(|()| index)
        };
        let own = layout.fields.iter().position(|(_, wanted)| *wanted == Some(kind));
        match put(own, child).or_else(|child| put(content, child)) {
            Ok(index) => {
                (disordered, reached) = (disordered | (index < reached), reached.max(index))
            }
            Err(child) => extras.push((rank, child)),
        }
    }
    if disordered || !extras.is_empty() {
        let mut starts = vec![u32::MAX; count];
        arrivals.iter().for_each(|it| starts[it.rank as usize] = it.start);
        let rare = element.__base_mut().rare_mut();
        (rare.extras, rare.starts, rare.disordered) = (extras, starts, disordered);
    }
}
