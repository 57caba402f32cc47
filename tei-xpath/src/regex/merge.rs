//! Makes one set of alternatives that are single characters: `a|[bc]|d` is `[a-d]`.
//!
//! Each distinct set widens the machine, and with hundreds of them it no longer fits a table.

use foldhash::HashMap;

use super::charset::CharSet;
use super::parse::{Node, Syntax};

struct Merger<'s> {
    old: &'s [CharSet],
    new: Vec<CharSet>,
    /// The new index of each union of old sets.
    indices: HashMap<Vec<usize>, usize>,
}

impl Syntax {
    pub(super) fn merged(self) -> Self {
        let mut merger = Merger { old: &self.sets, new: Vec::new(), indices: HashMap::default() };
        Self { root: merger.node(self.root), sets: merger.new, groups: self.groups }
    }
}

/// The set that a branch is, if it is no more than that.
fn only_set(branch: &Node) -> Option<usize> {
    match branch {
        Node::Set(index) => Some(*index),
        Node::Sequence(parts) if parts.len() == 1 => only_set(&parts[0]),
        _ => None,
    }
}

impl Merger<'_> {
    fn union(&mut self, members: Vec<usize>) -> Node {
        Node::Set(*self.indices.entry(members).or_insert_with_key(|members| {
            let ranges = members.iter().flat_map(|&it| self.old[it].ranges());
            self.new.push(CharSet::new(ranges.copied()));
            self.new.len() - 1
        }))
    }

    fn node(&mut self, node: Node) -> Node {
        match node {
            Node::Set(index) => self.union(vec![index]),
            Node::Sequence(parts) => {
                Node::Sequence(parts.into_iter().map(|it| self.node(it)).collect())
            }
            // Only neighbours are merged, because an earlier branch is preferred.
            Node::Choice(branches) => {
                let (mut rest, mut merged) = (branches.into_iter().peekable(), Vec::new());
                while let Some(branch) = rest.next() {
                    let more = || only_set(&rest.next_if(|it| only_set(it).is_some())?);
                    merged.push(match only_set(&branch) {
                        Some(set) => {
                            self.union([set].into_iter().chain(std::iter::from_fn(more)).collect())
                        }
                        None => self.node(branch),
                    });
                }
                Node::Choice(merged)
            }
            Node::Repeat { body, min, max, is_lazy } => {
                Node::Repeat { body: Box::new(self.node(*body)), min, max, is_lazy }
            }
            Node::Group(number, body) => Node::Group(number, Box::new(self.node(*body))),
            Node::Anchor(_) => node,
        }
    }
}
