//! Keeps structs finite and small.

use super::Element;
use super::shapes::{Count, Field, Holds};

/// How many elements a struct may hold inline before a field of its type is boxed.
const MAX_INLINE: usize = 16;
/// How many stand-ins a missing required element may need before its field is made optional.
const MAX_STAND_INS: usize = 256;

pub(super) fn apply(elements: &mut [Element]) {
    let element_of = |field: &Field| {
        if let Holds::Element { kind, .. } = field.holds { Some(kind) } else { None }
    };
    let required = |field: &Field| element_of(field).filter(|_| field.count == Count::One);
    for (owner, index) in cuts(elements, required, MAX_STAND_INS) {
        elements[owner].fields[index].count = Count::Optional;
    }
    let inline = |field: &Field| {
        element_of(field).filter(|_| matches!(field.count, Count::One | Count::Optional))
    };
    for (owner, index) in cuts(elements, inline, MAX_INLINE) {
        if let Holds::Element { boxed, .. } = &mut elements[owner].fields[index].holds {
            *boxed = true;
        }
    }
}

/// The fields to cut so that, along `edge`, no element reaches itself or one heavier than `limit`.
/// Every field on a cycle is cut, so the answer does not depend on any order.
fn cuts(
    elements: &[Element],
    edge: impl Fn(&Field) -> Option<usize>,
    limit: usize,
) -> Vec<(usize, usize)> {
    let edges = |owner: usize| {
        elements[owner]
            .fields
            .iter()
            .enumerate()
            .filter_map(|(index, field)| Some((index, edge(field)?)))
    };
    let reaches = |from: usize, to: usize| {
        let (mut seen, mut pending) = (vec![false; elements.len()], vec![from]);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut seen[next], true) {
                pending.extend(edges(next).map(|(_, target)| target));
            }
        }
        seen[to]
    };
    let (mut cut, mut acyclic) = (Vec::new(), vec![Vec::new(); elements.len()]);
    for (owner, kept) in acyclic.iter_mut().enumerate() {
        for (index, target) in edges(owner) {
            if reaches(target, owner) {
                cut.push((owner, index))
            } else {
                kept.push((index, target))
            }
        }
    }
    let mut weights = vec![0; elements.len()];
    let mut pending: Vec<_> = (0..elements.len()).collect();
    while let Some(&owner) = pending.last() {
        if let Some(&(_, unknown)) = acyclic[owner].iter().find(|(_, target)| weights[*target] == 0)
        {
            pending.push(unknown);
        } else if pending.pop().is_some() && weights[owner] == 0 {
            let (heavy, light): (Vec<_>, Vec<_>) =
                acyclic[owner].iter().partition(|(_, target)| weights[*target] > limit);
            cut.extend(heavy.into_iter().map(|(index, _): (usize, usize)| (owner, index)));
            weights[owner] = 1 + light
                .into_iter()
                .map(|(_, target): (usize, usize)| weights[target])
                .sum::<usize>();
        }
    }
    cut
}
