//! The functions on sequences.

use std::ops::Range;

use foldhash::HashMap;

use super::Call;
use super::numbers::round;
use crate::failure::Result;
use crate::function::Function::*;
use crate::tables::{Kind, Operator, Relation};
use crate::tree::Node;
use crate::types::Type;
use crate::value::arithmetic::arithmetic;
use crate::value::cast::{cast, operand};
use crate::value::compare::{compare, is_same};
use crate::value::item::Item;
use crate::value::sequence::Value;

impl<'a> Call<'_, 'a> {
    pub(super) fn on_sequence(&self) -> Result<Value<'a>> {
        let items = self.items(0)?;
        self.evaluator.spend(items.len())?;
        let copied = |items: &[Item<'a>]| Value::Long(items.to_vec().into());
        let mut result = Value::EMPTY;
        match self.function {
            Tail => result = copied(items.get(1..).unwrap_or_default()),
            Subsequence => result = copied(&items[self.window(items.len())?]),
            Reverse => result = items.iter().rev().cloned().collect(),
            Data => items.iter().for_each(|item| result.push(item.atom())),
            DistinctValues => {
                let has_floats = items.iter().any(|item| item.kind() == Type::Float);
                let mut seen = HashMap::<_, Vec<u32>>::default();
                for atom in items.iter().map(Item::atom) {
                    let alike = seen.entry(likeness(&atom, has_floats)).or_default();
                    self.evaluator.spend(alike.len())?;
                    if !alike.iter().any(|&at| is_same(&result[at as usize], &atom)) {
                        alike.push(result.len() as u32);
                        result.push(atom);
                    }
                }
            }
            IndexOf => {
                let wanted = self.required(1, Type::AnyAtomic)?;
                for (item, position) in items.iter().zip(1..) {
                    if !wanted.is_nan() && is_same(&item.atom(), &wanted) {
                        result.push(Item::integer(position));
                    }
                }
            }
            DeepEqual => {
                let others = self.items(1)?;
                let mut is_equal = items.len() == others.len();
                for pair in items.iter().zip(others.iter()) {
                    is_equal = is_equal
                        && match pair {
                            (Item::Node(left), Item::Node(right)) => {
                                self.are_equal(*left, *right)?
                            }
                            (Item::Node(_), _) | (_, Item::Node(_)) => false,
                            (left, right) => is_same(left, right),
                        };
                }
                result = is_equal.into();
            }
            Sum if items.is_empty() => {
                result =
                    Value::Short(if self.has(1) { self.atom(1)? } else { Some(Item::integer(0)) });
            }
            _ if items.is_empty() => {}
            Sum => result = sum(&items)?.into(),
            Average => {
                result =
                    arithmetic(Operator::Divide, sum(&items)?, Item::count(items.len()))?.into()
            }
            Minimum => result = extreme(&items, Relation::Less)?.into(),
            _ => result = extreme(&items, Relation::Greater)?.into(),
        }
        Ok(result)
    }

    /// The part of `0..size` that the later arguments select: a start, from 1, and perhaps a length.
    pub(super) fn window(&self, size: usize) -> Result<Range<usize>> {
        let number =
            |index| Ok(round(self.required(index, Type::Double)?.as_number().unwrap_or(f64::NAN)));
        let start = number(1)?;
        let end = if self.has(2) { start + number(2)? } else { f64::INFINITY };
        let index = |position: f64| ((position - 1.0) as usize).min(size);
        Ok(if start < end { index(start)..index(end) } else { 0..0 })
    }

    fn are_equal(&self, left: Node<'a>, right: Node<'a>) -> Result<bool> {
        let head = |node: Node<'a>| {
            let has_value = !matches!(node.kind(), Kind::ElementNode | Kind::DocumentNode);
            (
                node.kind() as u8,
                node.name().namespace,
                node.name().local,
                has_value.then(|| node.string_value()),
            )
        };
        let attributes =
            |node: Node<'a>| node.attributes().map(head).collect::<foldhash::HashSet<_>>();
        let content = |node: Node<'a>| {
            node.children()
                .filter(|child| matches!(child.kind(), Kind::ElementNode | Kind::TextNode))
                .collect::<Vec<_>>()
        };
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (own, others) = (content(left), content(right));
            self.evaluator.spend(1 + own.len())?;
            if head(left) != head(right)
                || own.len() != others.len()
                || attributes(left) != attributes(right)
            {
                return Ok(false);
            }
            pending.extend(own.into_iter().zip(others));
        }
        Ok(true)
    }
}

/// Text that two atoms share if they are equal.
fn likeness(atom: &Item<'_>, has_floats: bool) -> String {
    match (atom, atom.as_number()) {
        (_, Some(number)) if has_floats => (number as f32 + 0.0).to_string(),
        (_, Some(number)) => (number + 0.0).to_string(),
        (Item::Moment(moment), _) => moment.utc().to_string(),
        (Item::Duration(duration), _) => duration.to(Type::Duration).to_string(),
        (Item::Name(name), _) => name.parts().1.to_owned(),
        _ => atom.clone().into_text().into_owned(),
    }
}

fn sum<'a>(items: &[Item<'a>]) -> Result<Item<'a>> {
    let term = |item: &Item<'a>| match operand(item.atom())? {
        Item::Duration(duration) if duration.amount().is_some() => Ok(Item::Duration(duration)),
        number if number.is_number() => Ok(number),
        other => other.is_not("a number"),
    };
    let mut total = term(&items[0])?;
    for item in &items[1..] {
        total = arithmetic(Operator::Add, total, term(item)?)?;
    }
    Ok(total)
}

/// The item that stands in a relation to all others, in the type that all can be promoted to.
fn extreme<'a>(items: &[Item<'a>], relation: Relation) -> Result<Item<'a>> {
    let (mut best, mut common) = (operand(items[0].atom())?, None);
    for item in items {
        let next = operand(item.atom())?;
        common = match (common, next.kind().primitive()) {
            (Some(Type::Double), _) | (Some(Type::Float), Type::Decimal) => common,
            (_, kind @ (Type::Double | Type::Float | Type::String)) => Some(kind),
            _ => common,
        };
        if compare(&next, relation, &best)? || next.is_nan() {
            best = next;
        }
    }
    match common {
        Some(kind) if !best.kind().is_a(kind) => cast(&best, kind),
        _ => Ok(best),
    }
}
