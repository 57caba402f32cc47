//! Builds expressions in forms that mean the same and take less time.
//!
//! A rule runs at many nodes. If each searched the whole document, time would grow with the square
//! of its length, so searches are made constant, to be done once, and comparisons with them indexed.

use super::arena::{Arena, Yields};
use crate::function::Function;
use crate::tables::{Axis, Expr, ExprId, Kind, Match, Relation, Test};

pub(super) const ANY_NODE: Test = Test(Kind::AnyNode, Match::AnyName);

impl Arena {
    /// An expression of which only the truth matters. A search then stops at its first find.
    pub fn truth(&mut self, id: ExprId) -> ExprId {
        let has_nodes = |this: &Self, id| this.facts(id).yields == Yields::Nodes;
        if !has_nodes(self, id) {
            return id;
        }
        let nodes = match self.get(id) {
            Expr::Union(rows) if self.list(rows).iter().all(|&part| has_nodes(self, part)) => {
                let parts: Vec<_> =
                    self.list(rows).into_iter().map(|part| self.truth(part)).collect();
                return self.add_list(Expr::Or, &parts);
            }
            Expr::Path(left, right) if !self.facts(right).uses_position => {
                let (left, right) = (self.unordered(left), self.truth(right));
                self.add(Expr::Filter(left, right))
            }
            _ => self.unordered(id),
        };
        self.call(Function::Exists, &[nodes])
    }

    /// `not(id)`
    pub fn not(&mut self, id: ExprId) -> ExprId {
        let truth = self.truth(id);
        match self.argument_of(Function::Exists, truth) {
            Some(items) => self.call(Function::IsEmpty, &[items]),
            None => self.call(Function::Not, &[truth]),
        }
    }

    fn unordered(&self, id: ExprId) -> ExprId {
        self.argument_of(Function::Reverse, id)
            .filter(|_| self.facts(id).yields == Yields::Nodes)
            .unwrap_or(id)
    }

    pub(super) fn is_positional(&self, predicate: ExprId) -> bool {
        self.facts(predicate).uses_position || self.facts(predicate).yields == Yields::Anything
    }

    /// Whether it is constant, and may be long enough to be worth an index.
    fn is_search(&self, id: ExprId) -> bool {
        let is_literal = match self.get(id) {
            Expr::Sequence(rows) => self.list(rows).into_iter().all(|part| !self.is_search(part)),
            expr => self.operands(expr).is_empty(),
        };
        self.facts(id).is_constant() && !is_literal
    }

    /// `left = right`
    pub(super) fn equal(&mut self, left: ExprId, right: ExprId) -> ExprId {
        for (items, wanted) in [(left, right), (right, left)] {
            if self.is_search(items) && !self.facts(wanted).is_constant() {
                let itself = self.add(Expr::Context);
                let found = self.add(Expr::Lookup(items, itself, wanted));
                return self.call(Function::Exists, &[found]);
            }
            if let Some(found) = self.searched(items, wanted) {
                return found;
            }
        }
        self.add(Expr::CompareAny(Relation::Equal, left, right))
    }

    /// `preceding::a/@n = b` as `let $v := b return preceding::a[@n = $v]`, which has an index.
    fn searched(&mut self, items: ExprId, wanted: ExprId) -> Option<ExprId> {
        let (nodes, key) = match self.get(items) {
            _ if self.is_beyond(self.unordered(items)) => (items, self.add(Expr::Context)),
            Expr::Path(nodes, key) if self.is_beyond(self.unordered(nodes)) => (nodes, key),
            _ => return None,
        };
        let (nodes, facts) = (self.unordered(nodes), self.facts(wanted));
        let needs_variable = facts.uses_focus() || facts.uses_tree || facts.is_closed();
        let is_closed = |id| self.facts(id).is_closed();
        if !is_closed(key) || self.facts(key).uses_position || needs_variable && !is_closed(nodes) {
            return None;
        }
        let value = if needs_variable { self.add(Expr::Variable(0)) } else { wanted };
        let is_equal = self.add(Expr::CompareAny(Relation::Equal, key, value));
        let found = match self.get(nodes) {
            Expr::Path(start, last) => {
                let last = self.filter(last, is_equal);
                self.path(start, last)
            }
            _ => self.filter(nodes, is_equal),
        };
        let exists = self.truth(found);
        Some(if needs_variable { self.add(Expr::Let(wanted, exists)) } else { exists })
    }

    /// The two sides of a predicate such as `@n = $wanted`.
    pub(super) fn key_and_wanted(&self, predicate: ExprId) -> Option<(ExprId, ExprId)> {
        let (Expr::CompareAny(Relation::Equal, left, right)
        | Expr::CompareValues(Relation::Equal, left, right)) = self.get(predicate)
        else {
            return None;
        };
        [(left, right), (right, left)].into_iter().find(|&(key, wanted)| {
            let (key, wanted) = (self.facts(key), self.facts(wanted));
            key.is_closed()
                && !key.uses_position
                && !wanted.uses_focus()
                && !wanted.uses_tree
                && !wanted.is_closed()
        })
    }

    /// `items[predicate]`
    pub(super) fn filter(&mut self, items: ExprId, predicate: ExprId) -> ExprId {
        let predicate = self.truth(predicate);
        match self.get(predicate) {
            Expr::Integer(position) if u32::try_from(position).is_ok() => {
                self.add(Expr::Nth(items, position as u32))
            }
            _ if self.facts(predicate).uses_size => self.add(Expr::SizedFilter(items, predicate)),
            Expr::And(rows)
                if !self.facts(predicate).is_closed()
                    && self.list(rows).iter().all(|&part| !self.is_positional(part)) =>
            {
                self.list(rows).into_iter().fold(items, |items, part| self.filter(items, part))
            }
            _ => {
                let items = self.narrowed(items, predicate).unwrap_or(items);
                self.add(Expr::Filter(items, predicate))
            }
        }
    }

    /// The items for which a predicate may hold or fail, by way of an index.
    fn narrowed(&mut self, items: ExprId, predicate: ExprId) -> Option<ExprId> {
        let (key, wanted) = self.key_and_wanted(predicate)?;
        let narrowed = match self.get(items) {
            _ if self.is_search(items) => Expr::Candidates(items, key, wanted),
            Expr::Step(axis @ (Axis::Following | Axis::Preceding), test) => {
                let all = self.everywhere(Axis::Descendant, test);
                Expr::OnAxis(axis, self.add(Expr::Candidates(all, key, wanted)))
            }
            Expr::Filter(inner, earlier) if !self.is_positional(earlier) => {
                Expr::Filter(self.narrowed(inner, predicate)?, earlier)
            }
            _ => return None,
        };
        Some(self.add(narrowed))
    }

    pub(super) fn everywhere(&mut self, axis: Axis, test: Test) -> ExprId {
        let (root, step) = (self.add(Expr::Root), self.add(Expr::Step(axis, test)));
        self.add(Expr::Path(root, step))
    }

    /// `left/right`
    pub(super) fn path(&mut self, left: ExprId, right: ExprId) -> ExprId {
        let right = self.unordered(right);
        match self.get(right) {
            // Without this predicate the path may be constant.
            Expr::Filter(step, predicate)
                if self.facts(left).is_constant()
                    && self.facts(right).yields == Yields::Nodes
                    && !self.facts(right).is_closed()
                    && !self.is_positional(predicate) =>
            {
                let all = self.path(left, step);
                self.filter(all, predicate)
            }
            // A search is done from as high up as it can be, so that one index serves it.
            Expr::Filter(step, predicate)
                if self.is_downward(step) && self.key_and_wanted(predicate).is_some() =>
            {
                match self.get(left) {
                    _ if self.is_downward(left) => {
                        let all = self.path(left, step);
                        self.filter(all, predicate)
                    }
                    Expr::Path(start, last) if self.is_downward(last) => {
                        let rest = self.path(last, right);
                        self.path(start, rest)
                    }
                    Expr::Context => right,
                    _ => self.add(Expr::Path(left, right)),
                }
            }
            _ if self.get(left) == Expr::Context
                && matches!(self.get(right), Expr::Step(Axis::Descendant | Axis::Child, _)) =>
            {
                right
            }
            _ => self.add(Expr::Path(left, right)),
        }
    }

    /// `left//right`
    pub(super) fn deep_path(&mut self, left: ExprId, right: ExprId) -> ExprId {
        if let Some(deep) = self.deepened(right) {
            return self.path(left, deep);
        }
        let starts = match self.first_step(right) {
            Some(step) => {
                let (found, up) =
                    (self.deep_path(left, step), self.add(Expr::Step(Axis::Parent, ANY_NODE)));
                self.add(Expr::Path(found, up))
            }
            None => {
                let down = self.add(Expr::Step(Axis::DescendantOrSelf, ANY_NODE));
                self.path(left, down)
            }
        };
        self.path(starts, right)
    }

    /// The step to children or attributes that some predicates filter.
    fn first_step(&self, id: ExprId) -> Option<ExprId> {
        match self.get(id) {
            Expr::Step(Axis::Child | Axis::Attribute, _) => Some(id),
            Expr::Filter(items, _) | Expr::SizedFilter(items, _) | Expr::Nth(items, _) => {
                self.first_step(items)
            }
            _ => None,
        }
    }

    /// `.//id` as an expression that goes straight to the names it needs, if there is one.
    fn deepened(&mut self, id: ExprId) -> Option<ExprId> {
        let deep = match self.get(id) {
            Expr::Step(Axis::Child, test) => Expr::Step(Axis::Descendant, test),
            Expr::Step(Axis::Attribute, test) => Expr::Step(Axis::AttributeWithin, test),
            Expr::Filter(items, predicate) if !self.is_positional(predicate) => {
                Expr::Filter(self.deepened(items)?, predicate)
            }
            Expr::Union(rows) => {
                let parts = self
                    .list(rows)
                    .into_iter()
                    .map(|part| self.deepened(part))
                    .collect::<Option<Vec<_>>>()?;
                return Some(self.add_list(Expr::Union, &parts));
            }
            _ => return None,
        };
        Some(self.add(deep))
    }
}
