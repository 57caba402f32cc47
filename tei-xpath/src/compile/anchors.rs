//! Indexes the searches that start from a node other than the root, as in `ancestor::a//b[@n = $x]`
//! or `preceding-sibling::b[@n = $x]`.
//!
//! It comes last, because a search that can be made constant has the better index.

use foldhash::HashMap;

use super::arena::{Arena, operands_mut};
use crate::tables::{Axis, Expr, ExprId};

impl Arena {
    /// Whether it depends only on its focus, and has nodes inside that, in document order.
    pub(super) fn is_downward(&self, id: ExprId) -> bool {
        match self.get(id) {
            Expr::Step(axis, _) => {
                matches!(axis, Axis::Child | Axis::Descendant | Axis::DescendantOrSelf)
            }
            Expr::Path(left, right) => self.is_downward(left) && self.is_downward(right),
            Expr::Filter(items, test) => self.is_downward(items) && self.facts(test).is_closed(),
            _ => false,
        }
    }

    /// Whether it is a search outside its focus, which many nodes would repeat.
    pub(super) fn is_beyond(&self, id: ExprId) -> bool {
        use Axis::{Following, FollowingSibling, Preceding, PrecedingSibling};
        match self.get(id) {
            Expr::Step(Following | Preceding | FollowingSibling | PrecedingSibling, _) => true,
            Expr::Path(start, last) => {
                self.is_downward(last)
                    && !self.is_downward(start)
                    && !self.facts(start).is_constant()
            }
            _ => false,
        }
    }

    /// An expression with such indexes throughout. `done` has the results so far.
    pub(super) fn anchored(&mut self, id: ExprId, done: &mut HashMap<ExprId, ExprId>) -> ExprId {
        if let Some(&known) = done.get(&id) {
            return known;
        }
        let mut expr = self.get(id);
        let (fixed, listed) = operands_mut(&mut expr);
        fixed.into_iter().for_each(|(operand, _)| *operand = self.anchored(*operand, done));
        if let Some(rows) = listed {
            let all = self.list(*rows).into_iter().map(|it| self.anchored(it, done)).collect();
            *rows = self.lists.intern(all);
        }
        if let Expr::Filter(items, predicate) = &mut expr
            && let Some((key, wanted)) = self.key_and_wanted(*predicate)
        {
            *items = self.candidates(*items, key, wanted).unwrap_or(*items);
        }
        let result = self.add(expr);
        done.insert(id, result);
        result
    }

    fn candidates(&mut self, items: ExprId, key: ExprId, wanted: ExprId) -> Option<ExprId> {
        let expr = match self.get(items) {
            _ if self.is_downward(items) => {
                Expr::Candidates(self.add(Expr::Below(items)), key, wanted)
            }
            Expr::Step(axis @ (Axis::FollowingSibling | Axis::PrecedingSibling), test) => {
                let children = self.add(Expr::Step(Axis::Child, test));
                Expr::OnAxis(axis, self.candidates(children, key, wanted)?)
            }
            Expr::Filter(inner, earlier) if !self.is_positional(earlier) => {
                Expr::Filter(self.candidates(inner, key, wanted)?, earlier)
            }
            _ => return None,
        };
        Some(self.add(expr))
    }
}
