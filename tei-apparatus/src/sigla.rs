//! The ways in which sigla are spelt.

use tei_types::AnyElement;
use tei_types::prelude::*;

use crate::markup::tokens;
use crate::stage::{Age, Stage};

/// The pointers with which an element cites witnesses: its `wit`, or for the element `wit` the
/// targets in it.
pub(crate) fn pointers(element: &AnyElement) -> impl Iterator<Item = &str> {
    let references = is_any!(element, Wit).then(|| element.walk()).into_iter().flatten();
    let references = references.filter(|it| is_any!(it, Ref | Ptr));
    tokens(element, "wit").chain(references.flat_map(|it| tokens(it, "target")))
}

/// The words of a `wit` element, each of which may be a siglum.
pub(crate) fn words(label: &AnyElement) -> impl Iterator<Item = &str> {
    let texts = label.walk().flat_map(|it| it.child_nodes().filter_map(|node| node.as_text()));
    let words =
        texts.flat_map(|text| text.split(|c: char| c.is_whitespace() || ",;()[]".contains(c)));
    words.filter(|word| !word.is_empty())
}

/// The sigla in a token that runs several together: `【乙】【丙】`, `#A#B` or `A,B`.
pub(crate) fn run_together(token: &str) -> Vec<&str> {
    let (mut parts, mut start, mut last) = (Vec::new(), 0, '#');
    for (at, c) in token.char_indices() {
        let is_between_brackets = "】〕）)]".contains(last) && "【〔（([".contains(c);
        if is_between_brackets || last == ',' || c == '#' && last != '#' && token.starts_with('#') {
            parts.push(&token[std::mem::replace(&mut start, at)..at]);
        }
        last = c;
    }
    parts.push(&token[start..]);
    let parts = parts.into_iter().map(|part| part.trim_end_matches(','));
    parts.filter(|part| !part.is_empty()).collect()
}

/// The `abbr` or `idno` that gives a witness's siglum for print.
pub(crate) fn label(declaration: &AnyElement) -> Option<&AnyElement> {
    let is_siglum =
        |it: &&AnyElement| is_any!(it, Abbr | Idno) && it.attribute("type") == Some("siglum");
    declaration.children().find(is_siglum).or_else(|| {
        let is_filled = |text: &str| !text.trim_ascii().is_empty();
        let first = declaration.child_nodes().find(|node| node.as_text().is_none_or(is_filled))?;
        first.as_element().filter(|it| is_any!(it, Abbr))
    })
}

/// What is known of a siglum that is another one with a suffix.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kinship {
    /// Both are declared, or neither is. `Ac` may well be another manuscript than `A`.
    Unrelated,
    /// Only the other is declared, or it is declared inside the other.
    Dependent,
    /// Its declaration speaks of a hand or a correction.
    Hand,
}

/// Whether a declaration describes a hand, in one of the languages of editions.
pub(crate) fn describes_hand(declaration: &AnyElement) -> bool {
    let text = declaration.attribute("type").unwrap_or_default().to_owned()
        + " "
        + &declaration.text_content();
    text.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| {
        matches!(word, "hand" | "hands" | "manus" | "manu" | "mano" | "main" | "scribe" | "copyist")
            || ["correct", "corrett", "korrekt"].iter().any(|stem| word.starts_with(stem))
    })
}

/// The state that a suffix of `base` stands for, if it stands for one.
pub(crate) fn age_of_suffix(base: &str, suffix: &str, kinship: Kinship) -> Option<Age> {
    let number = |digits: &str| match digits {
        "¹" => Some(1),
        "²" => Some(2),
        "³" => Some(3),
        _ => digits.parse::<u32>().ok(),
    };
    // `C2a` and `C2b` are two passes of the second corrector.
    let corrector = |rest: &str| match rest {
        "" => Some(Age::Corrected(0)),
        _ => number(rest.strip_suffix(['a', 'b', 'c']).unwrap_or(rest)).map(Age::Corrected),
    };
    // After a number, as in the sigla of the New Testament, a capital can be no part of a name.
    let is_numbered = base.ends_with(|c: char| c.is_ascii_digit() || c == '*');
    let is_dependent = kinship >= Kinship::Dependent;
    match suffix.trim_start_matches(['-', '_', '.']) {
        "*" => Some(Age::Original),
        "ac" | "ac." | "a.c." => Some(Age::Original),
        "pc" | "pc." | "p.c." | "corr" | "corr." => Some(Age::Corrected(0)),
        "mg" | "mg." | "marg" => Some(Age::of(Some(Stage::Marginal))),
        "txt" | "vid" if is_dependent => Some(Age::Plain),
        // A commentary or a lectionary has a passage several times.
        suffix if is_dependent && suffix.strip_prefix('/').and_then(number).is_some() => {
            Some(Age::Plain)
        }
        "T" | "V" if is_dependent && is_numbered => Some(Age::Plain),
        "sl" | "s.l." if is_dependent => Some(Age::Corrected(0)),
        "mr" | "rec" if is_dependent => Some(Age::Corrected(2)),
        suffix => match (suffix.strip_prefix('C'), suffix.strip_prefix('c'), number(suffix)) {
            (Some(rest), ..) if is_numbered || kinship == Kinship::Hand => corrector(rest),
            (_, Some(rest), _) if is_dependent => corrector(rest),
            (.., Some(_)) if suffix.is_ascii() && (kinship != Kinship::Hand || is_numbered) => None,
            (.., Some(1)) => Some(Age::FirstHand),
            (.., number) => number.map(Age::Corrected),
        },
    }
}
