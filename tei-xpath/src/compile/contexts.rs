//! From the context of a rule to all the nodes that it matches.
//!
//! A context goes straight to the nodes of some name, so a wildcard is given one where it can be:
//! `*[@n]` and `*/@n` start from the attributes `n`.

use super::arena::Arena;
use crate::function::Function::{self, Contains, EndsWith, OldString, StartsWith};
use crate::tables::{Axis, Expr, ExprId, Kind, Match, Test};

/// Names of attributes, or of the element itself, of which an element must have one.
type Needs = Option<Vec<Test>>;

impl Arena {
    /// All the nodes that the context of a rule matches.
    pub(super) fn matches_of(&mut self, id: ExprId) -> ExprId {
        self.matching(id, None, Axis::Child)
    }

    /// A step on the axis `anywhere` stands for such nodes in the whole document. That is
    /// `Descendant` for what follows a leading `//`.
    fn matching(&mut self, id: ExprId, needs: Needs, anywhere: Axis) -> ExprId {
        let (root, is_relative) = (self.add(Expr::Root), anywhere == Axis::Child);
        let all = match (self.get(id), needs) {
            (Expr::Step(Axis::Child, Test(Kind::DocumentNode, _)), _) if is_relative => Expr::Root,
            (Expr::Step(_, test), Some(needs)) if self.is_wildcard(id, anywhere) => {
                let parts = Vec::from_iter(needs.into_iter().map(|it| self.having(test, it)));
                return if let [only] = parts[..] {
                    only
                } else {
                    self.add_list(Expr::Union, &parts)
                };
            }
            // Having the attribute is all that `*[@n]` asks.
            (Expr::Filter(items, predicate), None)
                if self.is_wildcard(items, anywhere) && self.asks_only_for_a_name(predicate) =>
            {
                return self.matching(items, self.needs_of(predicate), anywhere);
            }
            (Expr::Filter(items, predicate), needs) if !self.is_positional(predicate) => {
                let needs = needs.or_else(|| self.needs_of(predicate));
                Expr::Filter(self.matching(items, needs, anywhere), predicate)
            }
            _ if !is_relative => Expr::Path(root, id),
            (Expr::Union(rows), _) => {
                let parts =
                    Vec::from_iter(self.list(rows).into_iter().map(|it| self.matches_of(it)));
                return self.add_list(Expr::Union, &parts);
            }
            (Expr::Path(left, right), needs)
                if left == root && !self.facts(right).uses_position =>
            {
                return self.matching(right, needs, Axis::Descendant);
            }
            (Expr::Path(left, right), _) if !self.facts(right).uses_position => {
                Expr::Path(self.matching(left, self.needs_of_nodes(right), anywhere), right)
            }
            _ if !self.facts(id).uses_item => return id,
            _ => return self.deep_path(root, id),
        };
        self.add(all)
    }

    fn is_wildcard(&self, id: ExprId, wanted: Axis) -> bool {
        matches!(self.get(id), Expr::Step(axis, Test(Kind::ElementNode, names))
            if axis == wanted && !matches!(names, Match::Named(_)))
    }

    /// Whether a predicate holds for every element that has one of its [needs](Self::needs_of).
    fn asks_only_for_a_name(&self, id: ExprId) -> bool {
        match self.get(id) {
            Expr::Lenient(inner) => self.asks_only_for_a_name(inner),
            Expr::Or(rows) => self.list(rows).into_iter().all(|it| self.asks_only_for_a_name(it)),
            _ => self.argument_of(Function::Exists, id).is_some_and(|nodes| {
                matches!(self.get(nodes), Expr::Step(..)) && self.needs_of_nodes(nodes).is_some()
            }),
        }
    }

    /// The elements that pass `test`, and have an attribute or the name that passes `need`.
    fn having(&mut self, test: Test, need: Test) -> ExprId {
        let (down, back) = match need.0 {
            Kind::AttributeNode => (Axis::AttributeWithin, Axis::Parent),
            _ => (Axis::Descendant, Axis::Itself),
        };
        let (named, elements) = (self.everywhere(down, need), self.add(Expr::Step(back, test)));
        self.add(Expr::Path(named, elements))
    }

    /// What an element needs for an expression to have any nodes there.
    fn needs_of_nodes(&self, id: ExprId) -> Needs {
        match self.get(id) {
            Expr::Step(Axis::Attribute, test @ Test(Kind::AttributeNode, Match::Named(_)))
            | Expr::Step(Axis::Itself, test @ Test(Kind::ElementNode, Match::Named(_))) => {
                Some(vec![test])
            }
            Expr::Filter(items, _) | Expr::Path(items, _) => self.needs_of_nodes(items),
            Expr::Union(rows) => any_of(self.list(rows).iter().map(|&it| self.needs_of_nodes(it))),
            _ => None,
        }
    }

    /// What an element needs for a predicate to hold.
    fn needs_of(&self, id: ExprId) -> Needs {
        match self.get(id) {
            Expr::Lenient(inner) => self.needs_of(inner),
            Expr::And(rows) => self.list(rows).into_iter().find_map(|part| self.needs_of(part)),
            Expr::Or(rows) => any_of(self.list(rows).into_iter().map(|part| self.needs_of(part))),
            Expr::CompareAny(_, left, right) | Expr::CompareValues(_, left, right) => {
                self.needs_of_nodes(left).or_else(|| self.needs_of_nodes(right))
            }
            Expr::Call(StartsWith | EndsWith | Contains, rows) => {
                let [text, part] = self.list(rows)[..] else { return None };
                self.literal(part).filter(|part| !part.is_empty())?;
                self.needs_of_nodes(self.argument_of(OldString, text).unwrap_or(text))
            }
            _ => self.needs_of_nodes(self.argument_of(Function::Exists, id)?),
        }
    }
}

fn any_of(alternatives: impl Iterator<Item = Needs>) -> Needs {
    alternatives.collect::<Option<Vec<_>>>().map(|all| all.concat())
}
