//! Expressions that are true or false, evaluated without making a value of that.

use crate::evaluate::{Evaluator, Focus};
use crate::failure::{Result, unless_error};
use crate::function::Function;
use crate::tables::{Expr, ExprId, Relation, Rows};
use crate::value::item::Item;

impl<'a> Evaluator<'a> {
    /// The effective boolean value.
    #[inline]
    pub(crate) fn truth(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        self.decide::<false>(expr, focus)
    }

    /// Whether a predicate keeps the item of the focus.
    #[inline]
    pub(crate) fn selects(&self, predicate: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        self.decide::<true>(predicate, focus)
    }

    fn decide<const IS_PREDICATE: bool>(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        self.spend(1)?;
        let only = |rows: Rows| self.program.lists[rows.0 as usize];
        // Each result is taken apart: to copy one whole, just after its bytes were stored, stalls.
        Ok(match self.program.exprs[expr as usize] {
            Expr::Or(operands) => self.any_is(true, operands, focus)?,
            Expr::And(operands) => !self.any_is(false, operands, focus)?,
            Expr::Call(Function::Exists, rows) => self.exists(only(rows), focus)?,
            Expr::Call(Function::IsEmpty, rows) => !self.exists(only(rows), focus)?,
            Expr::Call(Function::Not, rows) => !self.truth(only(rows), focus)?,
            Expr::CompareAny(relation, left, right) => {
                self.compare(relation, left, right, focus)?
            }
            Expr::Lenient(inner) => {
                unless_error(self.decide::<IS_PREDICATE>(inner, focus))? == Some(true)
            }
            _ if IS_PREDICATE => return self.value_selects(expr, focus),
            _ => return self.truth_of_value(expr, focus),
        })
    }

    #[inline(never)]
    fn truth_of_value(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        self.value(expr, focus)?.truth()
    }

    /// For a predicate that may be a position.
    #[inline(never)]
    fn value_selects(&self, predicate: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        let value = self.value(predicate, focus)?;
        match &*value {
            [Item::Exact(_, number)] => Ok(number.integer() == Some(focus.position as i128)),
            [item] if item.is_number() => Ok(item.as_number() == Some(focus.position as f64)),
            _ => value.truth(),
        }
    }

    fn any_is(&self, wanted: bool, operands: Rows, focus: Focus<'_, 'a>) -> Result<bool> {
        for &operand in self.list(operands) {
            if self.truth(operand, focus)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(crate) fn exists(&self, items: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        match (self.program.exprs[items as usize], focus.item) {
            (Expr::Step(axis, test), Item::Node(from)) => {
                let known = from.tree.has_any_on(from.id, axis, test);
                known.map_or_else(|| self.step(*from, axis, test, &mut |_| Ok(true)), Ok)
            }
            _ => self.each(items, focus, &mut |_| Ok(true)),
        }
    }

    /// `left = right`, and the like.
    fn compare(
        &self,
        relation: Relation,
        left: ExprId,
        right: ExprId,
        focus: Focus<'_, 'a>,
    ) -> Result<bool> {
        let exprs = &*self.program.exprs;
        if let (Expr::Step(axis, test), Expr::Quoted(text), Item::Node(from)) =
            (exprs[left as usize], exprs[right as usize], focus.item)
            && matches!(relation, Relation::Equal | Relation::Unequal)
        {
            let text = &*self.program.strings[text as usize];
            return self.step(*from, axis, test, &mut |id| {
                let is_equal = from.tree.at(id).string_value() == text;
                self.spend(1).map(|()| is_equal == (relation == Relation::Equal))
            });
        }
        let right = self.value(right, focus)?;
        Ok(!right.is_empty()
            && self.each(left, focus, &mut |item| self.relates(&item, relation, &right))?)
    }
}
