//! Puts the children that were read into an element's fields.
//!
//! It goes by name alone, so it works the same on a valid document and on an invalid one.

use std::vec::Drain;

use super::element::Element;
use super::field::Count;
use super::node::Node;
use super::reflect::{AnyElement, Layout};

pub(super) fn place(element: &mut AnyElement, layout: &Layout, children: Drain<'_, Node>) {
    let count = children.len();
    if layout.mixed {
        if let Some(content) = element.field_mut(0) {
            // A mixed list has a place for everything.
            children.for_each(|child| _ = content.put(child, true, count - 1));
        }
        return;
    }
    let content = layout.fields.iter().position(|(_, kind)| kind.is_none());
    let mut starts = Starts::default();
    let (mut extras, mut reached, mut disordered) = (Vec::new(), 0, false);
    for (rank, mut child) in (0..).zip(children) {
        let Node::Element(element_child) = &mut child else {
            starts.push(u32::MAX);
            extras.push((rank, child));
            continue;
        };
        let kind = element_child.kind().0;
        let base = element_child.__base_mut();
        base.rank = rank;
        starts.push(base.start);
        let own = layout.fields.iter().position(|(_, wanted)| *wanted == Some(kind));
        let mut unplaced = Some(child);
        for index in own.into_iter().chain(content) {
            let Some((field, child)) =
                element.field_mut(index).and_then(|field| Some((field, unplaced.take()?)))
            else {
                break;
            };
            // Only the last field is sure to get all the remaining children.
            let more = if index + 1 == layout.fields.len() { count - rank as usize - 1 } else { 0 };
            let force = field.size().0 == Count::Many;
            unplaced = field.put(child, force, more).err();
            if unplaced.is_none() {
                disordered |= index < reached;
                reached = reached.max(index);
            }
        }
        extras.extend(unplaced.map(|child| (rank, child)));
    }
    if disordered || !extras.is_empty() {
        let rare = element.__base_mut().rare_mut();
        (rare.extras, rare.starts, rare.disordered) = (extras, starts.into_vec(), disordered);
    }
}

/// The children's offsets. They are rarely kept, so the first few cost no allocation.
#[derive(Default)]
struct Starts {
    first: [u32; 16],
    rest: Vec<u32>,
    length: usize,
}

impl Starts {
    #[inline]
    fn push(&mut self, start: u32) {
        match self.first.get_mut(self.length) {
            Some(slot) => *slot = start,
            None => self.rest.push(start),
        }
        self.length += 1;
    }

    fn into_vec(self) -> Vec<u32> {
        self.first.into_iter().take(self.length).chain(self.rest).collect()
    }
}
