//! The sets of characters that escapes stand for.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use tei_xml::chars::{NAME_REST, NAME_START};
use tei_xml::lexical::names::{NAME_CHAR_RANGES, NAME_START_RANGES};

use super::blocks::BLOCKS;

/// A set of characters, as sorted ranges.
pub(super) type CharSet = ClassUnicode;

/// The general categories that XML Schema names.
const CATEGORIES: [&str; 36] = [
    "L", "Lu", "Ll", "Lt", "Lm", "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No", "P", "Pc",
    "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "Z", "Zs", "Zl", "Zp", "S", "Sm", "Sc", "Sk", "So", "C",
    "Cc", "Cf", "Co", "Cn",
];

/// The last quotation mark of Unicode 3.1. Jing keeps `Pi` and `Pf` as they were in that version.
const LAST_QUOTATION_MARK: char = '\u{203A}';

pub(super) fn from_ranges(ranges: &[(char, char)]) -> CharSet {
    let range = |&(first, last)| ClassUnicodeRange::new(first, last);
    CharSet::new(ranges.iter().map(range))
}

pub(super) fn complement(set: &CharSet) -> CharSet {
    // `negate` would misread the gap between ranges that meet at the surrogates.
    let mut others = from_ranges(&[('\0', char::MAX)]);
    others.difference(set);
    others
}

/// What `.` matches.
pub(super) fn wildcard() -> CharSet {
    complement(&from_ranges(&[('\n', '\n'), ('\r', '\r')]))
}

/// What a backslash and `letter` match, for `\s`, `\i`, `\c`, `\d`, `\w` and their capitals.
/// A schema's names are those of Jing, and XPath's those of today's XML.
pub(super) fn shorthand(letter: char, is_xpath: bool) -> Option<CharSet> {
    let set = match letter.to_ascii_lowercase() {
        'i' if is_xpath => from_ranges(&NAME_START),
        'c' if is_xpath => from_ranges(&[&NAME_START[..], &NAME_REST].concat()),
        's' => from_ranges(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
        'i' => from_ranges(NAME_START_RANGES),
        'c' => from_ranges(NAME_CHAR_RANGES),
        'd' => category("Nd", is_xpath)?,
        'w' => unicode_class(r"[^\p{gc=P}\p{gc=Z}\p{gc=C}]")?,
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() { complement(&set) } else { set })
}

/// The general category called `name`, such as `Lu`.
pub(super) fn category(name: &str, is_xpath: bool) -> Option<CharSet> {
    match name {
        // Each has one member, which `regex_syntax` would return as a literal.
        "Zl" => Some(from_ranges(&[('\u{2028}', '\u{2028}')])),
        "Zp" => Some(from_ranges(&[('\u{2029}', '\u{2029}')])),
        "Pi" | "Pf" if !is_xpath => {
            unicode_class(&format!(r"[\p{{gc={name}}}&&\x00-{LAST_QUOTATION_MARK}]"))
        }
        _ if CATEGORIES.contains(&name) => unicode_class(&format!(r"\p{{gc={name}}}")),
        _ => None,
    }
}

/// The block called `name`, such as `Greek`.
pub(super) fn block(name: &str) -> Option<CharSet> {
    let entries = BLOCKS.iter().filter(|(block, ..)| *block == name);
    let ranges: Vec<_> = entries.map(|&(_, first, last)| (first, last)).collect();
    (!ranges.is_empty()).then(|| from_ranges(&ranges))
}

/// Evaluates a class in the syntax of `regex_syntax`, the only way to reach its Unicode tables.
fn unicode_class(class: &str) -> Option<CharSet> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some(set),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_category_has_members() {
        for name in CATEGORIES {
            assert!(category(name, false).is_some_and(|set| !set.ranges().is_empty()), "{name}");
        }
    }
}
