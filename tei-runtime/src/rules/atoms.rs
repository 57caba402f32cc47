//! Comparison and arithmetic.

use std::cmp::Ordering;

use super::cast::{cast, operand};
use super::dates::whole;
use super::tables::{Operator, Relation, Type};
use super::value::{Item, Result, fail};
use crate::xsd::Builtin;

impl Relation {
    /// `order` is none if a number is NaN.
    pub(super) fn holds(self, order: Option<Ordering>) -> bool {
        order.map_or(self == Self::Unequal, |order| match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        })
    }
}

/// Orders two atoms as `eq` does, for which text from a node is a string.
pub(super) fn order(left: &Item<'_>, right: &Item<'_>) -> Result<Option<Ordering>> {
    if let (Some(left), Some(right)) = (left.as_str(), right.as_str()) {
        return Ok(Some(left.cmp(right)));
    }
    Ok(match (left, right) {
        (Item::Integer(left), Item::Integer(right))
        | (Item::Duration(left), Item::Duration(right)) => Some(left.cmp(right)),
        (Item::Boolean(left), Item::Boolean(right)) => Some(left.cmp(right)),
        (Item::Instant(left), Item::Instant(right)) if left.kind == right.kind => {
            Some(left.utc().cmp(&right.utc()))
        }
        _ => match (left.as_number(), right.as_number()) {
            (Some(left), Some(right)) => left.partial_cmp(&right),
            _ => {
                return left
                    .is_not(&format!("of the same type as \"{:.40}\"", right.clone().into_text()));
            }
        },
    })
}

/// Orders two atoms as `=` does, for which text from a node takes the type of the other.
pub(super) fn general_order(left: &Item<'_>, right: &Item<'_>) -> Result<Option<Ordering>> {
    let type_of = |atom: &Item<'_>| match atom {
        Item::Boolean(_) => Type::Xsd(Builtin::Boolean),
        Item::Instant(instant) => Type::Xsd(instant.kind),
        Item::Duration(_) => Type::DayTimeDuration,
        _ => Type::Xsd(Builtin::Double),
    };
    match (left, right) {
        (Item::Untyped(_), _) if right.as_str().is_none() => {
            order(&cast(left, type_of(right))?, right)
        }
        (_, Item::Untyped(_)) if left.as_str().is_none() => {
            order(left, &cast(right, type_of(left))?)
        }
        _ => order(left, right),
    }
}

pub(super) fn arithmetic<'a>(
    operator: Operator,
    left: Item<'a>,
    right: Item<'a>,
) -> Result<Item<'a>> {
    use Item::{Duration, Instant, Integer};
    use Operator::*;
    let (left, right) = (operand(left)?, operand(right)?);
    let scaled = |millis: f64| whole(millis.round()).map(Duration);
    let result = match (operator, &left, &right, left.as_number(), right.as_number()) {
        (Add, Integer(left), Integer(right), ..) => left.checked_add(*right).map(Integer),
        (Subtract, Integer(left), Integer(right), ..) => left.checked_sub(*right).map(Integer),
        (Multiply, Integer(left), Integer(right), ..) => left.checked_mul(*right).map(Integer),
        (DivideWhole, Integer(left), Integer(right), ..) => left.checked_div(*right).map(Integer),
        (Remainder, Integer(left), Integer(right), ..) => left.checked_rem(*right).map(Integer),
        (.., Some(first), Some(second)) => {
            let is_double = matches!((&left, &right), (Item::Double(_), _) | (_, Item::Double(_)));
            fractional(operator, first, second, is_double)
        }
        (Add, Instant(at), Duration(by), ..) | (Add, Duration(by), Instant(at), ..) => {
            at.later(*by).map(Instant)
        }
        (Subtract, Instant(at), Duration(by), ..) => at.later(by.saturating_neg()).map(Instant),
        (Subtract, Instant(to), Instant(from), ..) if to.kind == from.kind => {
            to.utc().checked_sub(from.utc()).map(Duration)
        }
        (Add, Duration(left), Duration(right), ..) => left.checked_add(*right).map(Duration),
        (Subtract, Duration(left), Duration(right), ..) => left.checked_sub(*right).map(Duration),
        (Divide, Duration(left), Duration(right), ..) => {
            fractional(Divide, *left as f64, *right as f64, false)
        }
        (Multiply, Duration(millis), _, _, Some(by))
        | (Multiply, _, Duration(millis), Some(by), _) => scaled(*millis as f64 * by),
        (Divide, Duration(millis), _, _, Some(by)) => scaled(*millis as f64 / by),
        (.., None, _) => return left.is_not("a number"),
        _ => return right.is_not("a number"),
    };
    result.map_or_else(|| fail("a number is divided by zero, or is too large"), Ok)
}

fn fractional(operator: Operator, left: f64, right: f64, is_double: bool) -> Option<Item<'static>> {
    // Decimals keep fifteen digits of the size of `scale`, so that `0.1 + 0.2` is `0.3`.
    let rounded = |number: f64, scale: f64| {
        let places = (14.0 - scale.abs().log10().floor()).clamp(0.0, 300.0) as usize;
        if is_double { number } else { format!("{number:.places$}").parse().unwrap_or(number) }
    };
    let (larger, quotient) = (left.abs().max(right.abs()), rounded(left / right, left / right));
    let result = match operator {
        Operator::Add => rounded(left + right, larger),
        Operator::Subtract => rounded(left - right, larger),
        Operator::Multiply => rounded(left * right, left * right),
        Operator::Divide => quotient,
        Operator::Remainder if is_double => left % right,
        Operator::Remainder => rounded(left - right * quotient.trunc(), larger),
        Operator::DivideWhole => return whole(quotient).map(Item::Integer),
    };
    if is_double {
        Some(Item::Double(result))
    } else {
        result.is_finite().then_some(Item::Decimal(result))
    }
}
