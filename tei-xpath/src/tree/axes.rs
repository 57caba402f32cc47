//! The ways through a [`Tree`].

use std::iter::successors;
use std::ops::Range;

use super::{DOCUMENT, NodeId, Tree};
use crate::failure::Result;
use crate::tables::{Axis, Kind, Match, Program, Test};

impl Tree {
    #[inline]
    pub(crate) fn is_attribute(&self, id: NodeId) -> bool {
        self.nodes.get(id as usize).is_some_and(|node| node.kind == Kind::AttributeNode)
    }

    #[inline]
    pub(super) fn attributes(&self, id: NodeId) -> Range<NodeId> {
        let mut end = id + 1;
        while end < self.node(id).end && self.is_attribute(end) {
            end += 1;
        }
        id + 1..end
    }

    /// The node at `first` and its following siblings, which are children of `parent`.
    pub(super) fn siblings_from(
        &self,
        first: NodeId,
        parent: NodeId,
    ) -> impl Iterator<Item = NodeId> {
        let within = move |id: NodeId| (id < self.node(parent).end).then_some(id);
        successors(within(first), move |&id| within(self.node(id).end))
    }

    fn previous_sibling(&self, id: NodeId) -> Option<NodeId> {
        let (parent, mut before) = (self.parent(id)?, id - 1);
        while before != parent && self.node(before).parent != parent {
            before = self.node(before).parent;
        }
        (before != parent && !self.is_attribute(before)).then_some(before)
    }

    /// The parent whose children an axis goes through, if it has so much in it that they may be many.
    #[inline]
    pub(crate) fn large_parent(&self, from: NodeId, axis: Axis) -> Option<NodeId> {
        const MANY: u32 = 256;
        let parent = match axis {
            Axis::Child => from,
            Axis::FollowingSibling | Axis::PrecedingSibling if !self.is_attribute(from) => {
                self.parent(from)?
            }
            _ => return None,
        };
        (self.node(parent).end - parent > MANY).then_some(parent)
    }

    /// Whether `id` lies on an axis of `from` that goes forward or back. For an axis of siblings,
    /// `id` must be a child of the same parent.
    pub(crate) fn lies_on(&self, axis: Axis, from: NodeId, id: NodeId) -> bool {
        let (earlier, later) = if axis.goes_back() { (id, from) } else { (from, id) };
        let is_of_siblings = matches!(axis, Axis::FollowingSibling | Axis::PrecedingSibling);
        self.node(earlier).end <= later
            && !self.is_attribute(if is_of_siblings { from } else { id })
    }

    /// The node of a step, if it is one that cannot have two.
    #[inline]
    pub(crate) fn only_one_on(
        &self,
        from: NodeId,
        axis: Axis,
        test: Test,
        program: &Program,
    ) -> Option<Option<NodeId>> {
        match (axis, test) {
            (Axis::Itself | Axis::Parent, _) => {
                let id = if axis == Axis::Itself { Some(from) } else { self.parent(from) };
                Some(id.filter(|&id| self.passes(id, test, program)))
            }
            (Axis::Attribute, Test(Kind::AttributeNode, Match::Named(row))) => {
                let Some(wanted) = self.rows[row as usize] else { return Some(None) };
                let inside = &self.nodes[from as usize + 1..self.node(from).end as usize];
                let mut attributes = inside.iter().take_while(|it| it.kind == Kind::AttributeNode);
                let place =
                    attributes.position(|it| self.names.meanings[it.name as usize] == wanted);
                Some(place.map(|place| from + 1 + place as NodeId))
            }
            _ => None,
        }
    }

    /// Whether a step has any node, if there is a quick way to tell.
    #[inline]
    pub(crate) fn has_any_on(&self, from: NodeId, axis: Axis, test: Test) -> Option<bool> {
        let Test(Kind::ElementNode, Match::Named(_)) = test else { return None };
        match (axis, self.indexed(test)?) {
            (_, []) => Some(false),
            (Axis::Ancestor, few) if few.len() <= 4 => {
                Some(few.iter().any(|&id| id < from && from < self.node(id).end))
            }
            (Axis::Ancestor, &[first, ..]) => {
                let meaning = |id| self.names.meanings[self.node(id).name as usize];
                let (wanted, mut id) = (meaning(first), self.node(from).parent);
                while id >= first && meaning(id) != wanted {
                    id = self.node(id).parent;
                }
                Some(id >= first)
            }
            _ => self.listed_on(from, axis, test).map(|listed| !listed.is_empty()),
        }
    }

    /// The nodes of a step, if they are a part of an index.
    #[inline]
    pub(crate) fn listed_on(&self, from: NodeId, axis: Axis, test: Test) -> Option<&[NodeId]> {
        let ((Axis::Descendant, Kind::ElementNode) | (Axis::AttributeWithin, Kind::AttributeNode)) =
            (axis, test.0)
        else {
            return None;
        };
        let (all, end) = (self.indexed(test)?, self.node(from).end);
        if from == DOCUMENT {
            return Some(all);
        }
        Some(&all[all.partition_point(|&id| id <= from)..all.partition_point(|&id| id < end)])
    }

    /// Visits the nodes on an axis that pass `test`, nearest first, until `visit` has seen enough,
    /// and says whether it has.
    pub(crate) fn walk(
        &self,
        from: NodeId,
        axis: Axis,
        test: Test,
        program: &Program,
        visit: &mut dyn FnMut(NodeId) -> Result<bool>,
    ) -> Result<bool> {
        let listed = self.indexed(test);
        if listed.is_some_and(<[_]>::is_empty) {
            return Ok(false);
        }
        macro_rules! each {
            ($ids:expr) => {{
                for id in $ids {
                    if self.passes(id, test, program) && visit(id)? {
                        return Ok(true);
                    }
                }
                return Ok(false);
            }};
        }
        let (parent, end) = (self.node(from).parent, self.node(from).end);
        let range = match axis {
            Axis::Descendant | Axis::AttributeWithin => from + 1..end,
            Axis::DescendantOrSelf => from..end,
            Axis::Following => end..self.node(DOCUMENT).end,
            Axis::Preceding => DOCUMENT..from,
            Axis::Itself | Axis::Parent => {
                return self
                    .only_one_on(from, axis, test, program)
                    .flatten()
                    .map_or(Ok(false), visit);
            }
            Axis::Ancestor | Axis::AncestorOrSelf => {
                let first = if axis == Axis::Ancestor { self.parent(from) } else { Some(from) };
                each!(successors(first, |&id| self.parent(id)))
            }
            Axis::Attribute => each!(self.attributes(from)),
            Axis::Child => each!(self.siblings_from(self.attributes(from).end, from)),
            Axis::FollowingSibling | Axis::PrecedingSibling if self.is_attribute(from) => {
                return Ok(false);
            }
            Axis::FollowingSibling => each!(self.siblings_from(end, parent)),
            Axis::PrecedingSibling => {
                each!(successors(self.previous_sibling(from), |&id| self.previous_sibling(id)))
            }
        };
        let mut places = match listed {
            Some(all) => {
                let index = |bound| all.partition_point(|&id| id < bound) as u32;
                index(range.start)..index(range.end)
            }
            None => range,
        };
        while let Some(at) = if axis.goes_back() { places.next_back() } else { places.next() } {
            let id = listed.map_or(at, |all| all[at as usize]);
            let is_on_axis = || match axis {
                Axis::AttributeWithin => self.is_attribute(id),
                Axis::Preceding => self.lies_on(axis, from, id),
                _ => id == from || !self.is_attribute(id),
            };
            if self.passes(id, test, program) && is_on_axis() && visit(id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Axis {
    /// Whether it is `preceding` or `preceding-sibling`.
    pub(crate) fn goes_back(self) -> bool {
        matches!(self, Self::Preceding | Self::PrecedingSibling)
    }
}
