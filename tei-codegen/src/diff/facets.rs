//! How datatypes and their facets include one another.

use tei_runtime::internal::xsd::{Builtin, Facet};

/// A datatype of integers as `integer`, with its range among its facets.
pub(super) fn spelt_out(builtin: Builtin, facets: &[Facet]) -> (Builtin, Vec<Facet>) {
    let Some((least, most)) = builtin.integer_range() else { return (builtin, facets.to_vec()) };
    let least = (least > i128::MIN).then(|| Facet::MinInclusive(least.to_string().into()));
    let most = (most < i128::MAX).then(|| Facet::MaxInclusive(most.to_string().into()));
    (Builtin::Integer, facets.iter().cloned().chain(least).chain(most).collect())
}

/// Whether every value of `narrow` is one of `wide`.
pub(super) fn is_derived(narrow: Builtin, wide: Builtin) -> bool {
    use Builtin::*;
    let parent = match narrow {
        _ if narrow == wide || matches!(wide, String | NormalizedString | Token) => return true,
        Id | IdRef | Entity | Language => NcName,
        NcName | QName => Name,
        Name => NmToken,
        NmToken | IdRefs | Entities => NmTokens,
        Decimal | Float => Double,
        _ => match (narrow.integer_range(), wide.integer_range()) {
            (Some(narrow), Some(wide)) => return wide.0 <= narrow.0 && narrow.1 <= wide.1,
            (Some(_), None) => Decimal,
            _ => return false,
        },
    };
    is_derived(parent, wide)
}

pub(super) fn keeps_space(builtin: Builtin) -> bool {
    matches!(builtin, Builtin::String | Builtin::NormalizedString)
}

/// Whether a value of `builtin` that satisfies `given` satisfies `needed`.
pub(super) fn implies(builtin: Builtin, given: &Facet, needed: &Facet) -> bool {
    use Facet::*;
    let order = |left: &str, right: &str| builtin.compare(left, right);
    match (given, needed) {
        (Length(own) | MinLength(own), MinLength(limit)) => own >= limit,
        (Length(own) | MaxLength(own), MaxLength(limit))
        | (TotalDigits(own), TotalDigits(limit))
        | (FractionDigits(own), FractionDigits(limit)) => own <= limit,
        (MinInclusive(own), MinExclusive(limit)) => {
            order(own, limit).is_some_and(|found| found.is_gt())
        }
        (MaxInclusive(own), MaxExclusive(limit)) => {
            order(own, limit).is_some_and(|found| found.is_lt())
        }
        (MinInclusive(own) | MinExclusive(own), MinInclusive(limit))
        | (MinExclusive(own), MinExclusive(limit)) => {
            order(own, limit).is_some_and(|found| found.is_ge())
        }
        (MaxInclusive(own) | MaxExclusive(own), MaxInclusive(limit))
        | (MaxExclusive(own), MaxExclusive(limit)) => {
            order(own, limit).is_some_and(|found| found.is_le())
        }
        _ => given == needed,
    }
}

/// Values on either side of a facet's limit.
pub(super) fn near_limit(facet: &Facet) -> Vec<String> {
    use Facet::*;
    match facet {
        MinInclusive(limit) | MinExclusive(limit) | MaxInclusive(limit) | MaxExclusive(limit) => {
            let numbers =
                limit.parse::<f64>().into_iter().flat_map(|limit| [limit - 1.0, limit + 1.0]);
            numbers.map(|number| number.to_string()).chain([limit.to_string()]).collect()
        }
        Length(limit) | MinLength(limit) | MaxLength(limit) | TotalDigits(limit)
            if *limit < 200 =>
        {
            (limit.saturating_sub(1)..limit + 2).map(|length| "1".repeat(length as usize)).collect()
        }
        _ => Vec::new(),
    }
}
