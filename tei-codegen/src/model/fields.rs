//! Splits an element's content into the fields of a struct.
//!
//! Each part of the outermost sequence that is one element, found nowhere else in it, gets a
//! field. Everything from the first other part to the last is one `content` field. The result
//! depends on the structure alone, never on how definitions are named or nested.

use super::shapes::{ContentSet, Count};
use crate::resolve::{Grammar, Kind, NodeId};

/// A stretch of content: what may be in it, and how many items at least and at most, up to two.
#[derive(Clone, Default)]
pub(super) struct Part {
    pub(super) set: ContentSet,
    least: usize,
    most: usize,
}

impl Part {
    /// The element, if it holds only one kind.
    pub(super) fn sole_element(&self) -> Option<usize> {
        match self.set.elements[..] {
            [only] if !self.set.text && !self.set.generic => Some(only),
            _ => None,
        }
    }

    pub(super) fn count(&self) -> Count {
        match (self.least, self.most) {
            // Comments and references split any text into several items.
            (least, most) if most > 1 || self.set.text => Count::Many { required: least > 0 },
            (0, _) => Count::Optional,
            _ => Count::One,
        }
    }

    fn then(mut self, next: Self) -> Self {
        self.set.add(&next.set);
        Self {
            least: (self.least + next.least).min(2),
            most: (self.most + next.most).min(2),
            ..self
        }
    }

    fn or(mut self, other: Self) -> Self {
        self.set.add(&other.set);
        Self { least: self.least.min(other.least), most: self.most.max(other.most), ..self }
    }
}

pub(super) struct Splitter<'a, 's> {
    grammar: &'a Grammar<'s>,
    /// What each element pattern of the grammar matches.
    elements: &'a [ContentSet],
    summaries: Vec<Option<Part>>,
}

impl<'a, 's> Splitter<'a, 's> {
    pub(super) fn new(grammar: &'a Grammar<'s>, elements: &'a [ContentSet]) -> Self {
        Self { grammar, elements, summaries: vec![None; grammar.nodes.len()] }
    }

    /// A whole pattern as one part.
    pub(super) fn summary(&mut self, id: NodeId) -> Part {
        let id = self.grammar.target(id);
        if let Some(known) = &self.summaries[id] {
            return known.clone();
        }
        let text = || ContentSet { text: true, ..ContentSet::default() };
        let part = match self.grammar.kind(id) {
            _ if !self.grammar.nodes[id].has.content() => Part::default(),
            Kind::Element(index) => Part { set: self.elements[*index].clone(), least: 1, most: 1 },
            Kind::Choice(members) => members
                .iter()
                .map(|&member| self.summary(member))
                .reduce(Part::or)
                .unwrap_or_default(),
            Kind::Group(members) | Kind::Interleave(members) => {
                members.iter().map(|&member| self.summary(member)).fold(Part::default(), Part::then)
            }
            Kind::OneOrMore(inner) => Part { most: 2, ..self.summary(*inner) },
            Kind::Text => Part { set: text(), least: 0, most: 2 },
            _ => Part { set: text(), least: 1, most: 1 },
        };
        self.summaries[id].insert(part).clone()
    }

    /// The fields of an element that has any of `contents`.
    pub(super) fn split(&mut self, contents: &[NodeId]) -> Vec<Part> {
        let whole = contents
            .iter()
            .map(|&content| self.summary(content))
            .reduce(Part::or)
            .unwrap_or_default();
        if whole.set.is_empty() {
            return Vec::new();
        }
        if whole.set.text {
            return vec![whole];
        }
        let mut sequences = contents.iter().map(|&content| {
            let mut parts = Vec::new();
            self.sequence(content, false, &mut parts);
            merge_tangled(merge_overlapping(parts))
        });
        let first = sequences.next().unwrap_or_default();
        // Declarations of one name keep their fields if they differ only in counts.
        let agreed = sequences.try_fold(first, |ours, theirs| {
            let same = ours.iter().map(|part| &part.set).eq(theirs.iter().map(|part| &part.set));
            same.then(|| {
                ours.into_iter().zip(theirs).map(|(ours, theirs)| ours.or(theirs)).collect()
            })
        });
        agreed.unwrap_or_else(|| vec![whole])
    }

    fn sequence(&mut self, id: NodeId, optional: bool, parts: &mut Vec<Part>) {
        let grammar = self.grammar;
        let kind = grammar.kind(grammar.target(id));
        let with_content: Vec<_> = kind
            .children()
            .iter()
            .copied()
            .filter(|&member| grammar.nodes[member].has.content())
            .collect();
        match (kind, with_content.as_slice()) {
            _ if !grammar.nodes[id].has.content() => {}
            (Kind::Group(_), members) | (Kind::Interleave(_), members @ [_]) => {
                members.iter().for_each(|&member| self.sequence(member, optional, parts))
            }
            (Kind::Choice(_), [only]) => self.sequence(*only, true, parts),
            _ => {
                let part = self.summary(id);
                parts.push(if optional { Part { least: 0, ..part } } else { part });
            }
        }
    }
}

/// Joins parts that share an element, with everything between them.
fn merge_overlapping(parts: Vec<Part>) -> Vec<Part> {
    let mut merged: Vec<Part> = Vec::new();
    for part in parts {
        let overlaps =
            |earlier: &Part| part.set.elements.iter().any(|&element| earlier.set.has(element));
        let first = merged.iter().position(overlaps).unwrap_or(merged.len());
        let joined = merged.drain(first..).fold(Part::default(), Part::then).then(part);
        merged.push(joined);
    }
    merged
}

/// Joins everything from the first part that is not one kind of element to the last.
fn merge_tangled(mut parts: Vec<Part>) -> Vec<Part> {
    let is_tangled = |part: &Part| part.sole_element().is_none();
    if let (Some(first), Some(last)) =
        (parts.iter().position(is_tangled), parts.iter().rposition(is_tangled))
    {
        let joined = parts.drain(first..=last).fold(Part::default(), Part::then);
        parts.insert(first, joined);
    }
    parts
}
