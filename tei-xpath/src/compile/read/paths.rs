//! Reads paths, their steps and their node tests.

use super::Reader;
use crate::compile::plan::ANY_NODE;
use crate::compile::scope::Result;
use crate::compile::syntax::{Part, Rule, parts};
use crate::function::Function;
use crate::tables::{Axis, Expr, ExprId, Kind, Match, Test};

impl<'i> Reader<'_, 'i> {
    pub(super) fn path(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let (mut left, rest) = match parts[0].as_rule() {
            Rule::slash => (self.arena.add(Expr::Root), parts),
            _ => (self.expr(parts[0].clone())?, &parts[1..]),
        };
        for next in rest.chunks(2) {
            left = match (
                next[0].as_str(),
                next.get(1).map(|step| self.expr(step.clone())).transpose()?,
            ) {
                ("/", None) => left,
                (_, None) => return Err("`//` needs a step after it".to_owned()),
                ("/", Some(right)) => self.arena.path(left, right),
                (_, Some(right)) => self.arena.deep_path(left, right),
            };
            self.checked(left)?;
        }
        Ok(left)
    }

    pub(super) fn step(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let (head, predicates) =
            parts.split_at(if parts[0].as_rule() == Rule::axis { 2 } else { 1 });
        let (last, mut is_reverse) = (&head[head.len() - 1], false);
        let mut id = match last.as_rule() {
            Rule::parent => self.arena.add(Expr::Step(Axis::Parent, ANY_NODE)),
            Rule::kind_test | Rule::name_test => {
                let axis = head[..head.len() - 1]
                    .first()
                    .map(|axis| axis_named(axis.clone().into_inner().as_str()))
                    .transpose()?;
                let principal = if axis == Some(Axis::Attribute) {
                    Kind::AttributeNode
                } else {
                    Kind::ElementNode
                };
                let test = self.test(last, principal)?;
                let axis = axis.unwrap_or(if test.0 == Kind::AttributeNode {
                    Axis::Attribute
                } else {
                    Axis::Child
                });
                is_reverse = matches!(
                    axis,
                    Axis::Ancestor
                        | Axis::AncestorOrSelf
                        | Axis::Preceding
                        | Axis::PrecedingSibling
                );
                self.arena.add(Expr::Step(axis, test))
            }
            _ => self.expr(last.clone())?,
        };
        for predicate in predicates {
            let is_context = std::mem::take(&mut self.is_context);
            let mut predicate = self.expr(predicate.clone())?;
            self.is_context = is_context;
            if is_context && !matches!(self.arena.get(predicate), Expr::Integer(_)) {
                let truth = self.arena.truth(predicate);
                predicate = self.arena.add(Expr::Lenient(truth));
            }
            id = self.arena.filter(id, predicate);
            self.checked(id)?;
        }
        let has_one = matches!(self.arena.get(id), Expr::Nth(..));
        Ok(if is_reverse && !has_one { self.arena.call(Function::Reverse, &[id]) } else { id })
    }

    pub(super) fn test(&mut self, test: &Part<'i>, principal: Kind) -> Result<Test> {
        if test.as_rule() == Rule::name_test {
            return Ok(Test(principal, self.names(test.as_str())?));
        }
        let parts = parts(test.clone());
        let kind = match parts[0].as_str() {
            "node" => Kind::AnyNode,
            "text" => Kind::TextNode,
            "comment" => Kind::CommentNode,
            "element" => Kind::ElementNode,
            "attribute" => Kind::AttributeNode,
            "document-node" => Kind::DocumentNode,
            _ => Kind::InstructionNode,
        };
        let takes_name =
            matches!(kind, Kind::ElementNode | Kind::AttributeNode | Kind::InstructionNode);
        if parts.len() > 1 + usize::from(takes_name)
            || parts.get(1).is_some_and(|it| it.as_rule() == Rule::kind_test)
        {
            return Err(format!("the test `{}` is not supported", test.as_str()));
        }
        let name =
            parts.get(1).map_or("*", |name| name.as_str().trim_matches(['\'', '"']).trim_ascii());
        Ok(Test(kind, self.names(name)?))
    }

    fn names(&mut self, test: &str) -> Result<Match> {
        if let Some(local) = test.strip_prefix("*:") {
            return Ok(Match::LocallyNamed(self.arena.string(local)));
        }
        Ok(match self.scope.expand(test, "")? {
            _ if test == "*" => Match::AnyName,
            (namespace, "*") => Match::InNamespace(self.arena.string(&namespace)),
            (namespace, local) => {
                let name = (self.arena.string(&namespace), self.arena.string(local));
                Match::Named(self.arena.names.intern(name))
            }
        })
    }
}

fn axis_named(name: &str) -> Result<Axis> {
    Ok(match name {
        "self" => Axis::Itself,
        "child" => Axis::Child,
        "descendant" => Axis::Descendant,
        "descendant-or-self" => Axis::DescendantOrSelf,
        "parent" => Axis::Parent,
        "ancestor" => Axis::Ancestor,
        "ancestor-or-self" => Axis::AncestorOrSelf,
        "following-sibling" => Axis::FollowingSibling,
        "preceding-sibling" => Axis::PrecedingSibling,
        "following" => Axis::Following,
        "preceding" => Axis::Preceding,
        // `@` has no name inside it.
        "attribute" | "" => Axis::Attribute,
        _ => return Err(format!("the axis `{name}` is not supported")),
    })
}
