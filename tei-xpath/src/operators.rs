//! Comparisons, casts and the other operators on values.

use crate::evaluate::{Evaluator, Focus};
use crate::failure::{Result, fail, unless_error};
use crate::tables::{Expr, ExprId, Items, Relation, Shape};
use crate::types::Type;
use crate::value::arithmetic::arithmetic;
use crate::value::cast::{cast, converted};
use crate::value::compare::{compare, compare_any};
use crate::value::item::Item;
use crate::value::sequence::Value;
use crate::value::xpath1;

impl<'a> Evaluator<'a> {
    /// Whether `item` stands in a relation to any of `others`.
    pub(crate) fn relates(
        &self,
        item: &Item<'a>,
        relation: Relation,
        others: &Value<'a>,
    ) -> Result<bool> {
        let atom = item.atom();
        self.drain(others, &mut |other| compare_any(&atom, relation, &other.atom()))
    }

    fn compare_as_xpath1(
        &self,
        left: &Value<'a>,
        relation: Relation,
        right: &Value<'a>,
    ) -> Result<bool> {
        let is_boolean = |value: &Value<'a>| matches!(**value, [Item::Boolean(_)]);
        if is_boolean(left) || is_boolean(right) {
            let is_equality = matches!(relation, Relation::Equal | Relation::Unequal);
            let number = |value: &Value<'a>| match &**value {
                [atom] if !is_equality && atom.as_node().is_err() => Ok(xpath1::number(Some(atom))),
                _ => value.truth().map(|truth| u8::from(truth).into()),
            };
            return Ok(relation.holds(number(left)?.partial_cmp(&number(right)?)));
        }
        self.drain(left, &mut |left| {
            self.drain(right, &mut |right| xpath1::compare(&left.atom(), relation, &right.atom()))
        })
    }

    pub(crate) fn integer(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Option<i128>> {
        Ok(
            match self.atom(expr, focus)?.map(|atom| converted(atom, Type::Integer)).transpose()? {
                Some(Item::Exact(_, number)) => number.integer(),
                _ => None,
            },
        )
    }

    fn has_shape(&self, value: &Value<'a>, Shape(items, least, most): Shape) -> Result<bool> {
        self.spend(value.len())?;
        let fits = |item: &Item<'a>| match (items, item) {
            (Items::AnyItem, _) => true,
            (Items::Nodes(test), Item::Node(node)) => node.tree.passes(node.id, test, self.program),
            (_, Item::Node(_)) | (Items::Nodes(_), _) => false,
            (Items::Atoms(kind), _) => item.kind().is_a(kind),
        };
        Ok((least..=most).contains(&(value.len().min(2) as u8)) && value.iter().all(fits))
    }

    /// `Treat` and `Convert`.
    pub(crate) fn shaped(
        &self,
        mut value: Value<'a>,
        shape: Shape,
        converts: bool,
    ) -> Result<Value<'a>> {
        if let (Items::Atoms(kind), true) = (shape.0, converts) {
            value = value.iter().map(|item| converted(item.atom(), kind)).collect::<Result<_>>()?;
        }
        match (self.has_shape(&value, shape)?, &*value) {
            (true, _) => Ok(value),
            (_, [only]) => only.is_not("of the type that is needed"),
            (_, items) => fail(format!("{} items do not fit the type that is needed", items.len())),
        }
    }

    /// An operator whose result is one item, or none if an operand is absent.
    pub(crate) fn operation(&self, expr: Expr, focus: Focus<'_, 'a>) -> Result<Option<Item<'a>>> {
        let atoms = |left, right| -> Result<_> {
            Ok(self.atom(left, focus)?.zip(self.atom(right, focus)?))
        };
        let node =
            |expr| self.value(expr, focus)?.optional()?.map(|item| item.as_node()).transpose();
        let truth = match expr {
            Expr::Arithmetic(operator, left, right) => {
                return atoms(left, right)?
                    .map(|(left, right)| arithmetic(operator, left, right))
                    .transpose();
            }
            Expr::Cast(target, inner, optional) => {
                return match self.atom(inner, focus)? {
                    None if !optional => fail("there is nothing to cast"),
                    atom => atom.map(|atom| cast(&atom, target)).transpose(),
                };
            }
            Expr::CompareValues(relation, left, right) => atoms(left, right)?
                .map(|(left, right)| compare(&left, relation, &right))
                .transpose()?,
            Expr::CompareOld(relation, left, right) => Some(self.compare_as_xpath1(
                &self.value(left, focus)?,
                relation,
                &self.value(right, focus)?,
            )?),
            Expr::CompareNodes(relation, left, right) => node(left)?
                .zip(node(right)?)
                .map(|(left, right)| relation.holds(Some(left.cmp(&right)))),
            Expr::Castable(target, inner, optional) => Some(match &*self.value(inner, focus)? {
                [item] => unless_error(cast(&item.atom(), target))?.is_some(),
                items => optional && items.is_empty(),
            }),
            Expr::InstanceOf(shape, inner) => {
                Some(self.has_shape(&self.value(inner, focus)?, shape)?)
            }
            Expr::Fits(regex, text) => {
                let text = match self.atom(text, focus)? {
                    Some(Item::Text(_, text)) => text,
                    Some(other) => converted(other, Type::String)?.into_text(),
                    None => "".into(),
                };
                self.spend(text.len() / 16)?;
                Some(self.program.regexes[regex as usize].is_match(&text))
            }
            _ => None,
        };
        Ok(truth.map(Item::Boolean))
    }
}
