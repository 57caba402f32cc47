//! XML names, by the character classes of XML 1.0 up to the fourth edition.
//!
//! The fifth edition allows far more characters, but XML Schema 1.0 and Jing keep to these.

mod tables;

pub use tables::{NAME_CHAR_RANGES, NAME_START_RANGES};

use crate::chars::NC_NAME_BYTES;

/// Whether a name can start with `c`. The colon is included.
#[inline]
pub fn is_name_start(c: char) -> bool {
    if c.is_ascii() {
        matches!(c, 'a'..='z' | 'A'..='Z' | '_' | ':')
    } else {
        contains(NAME_START_RANGES, c)
    }
}

/// Whether `c` can occur in a name. The colon is included.
#[inline]
pub fn is_name_char(c: char) -> bool {
    if c.is_ascii() {
        matches!(c, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | ':' | '-' | '.')
    } else {
        contains(NAME_CHAR_RANGES, c)
    }
}

/// Whether `text` is an XML name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_char)
}

/// Whether `text` is an XML name without colons.
pub fn is_ncname(text: &str) -> bool {
    let is_plain = || text.bytes().all(|byte| NC_NAME_BYTES[usize::from(byte)]);
    text.starts_with(is_name_start)
        && (is_plain() || text.chars().all(|c| c != ':' && is_name_char(c)))
}

/// Whether `text` is one or more name characters.
pub fn is_nmtoken(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_name_char)
}

fn contains(ranges: &[(char, char)], c: char) -> bool {
    let index = ranges.partition_point(|&(_, last)| last < c);
    ranges.get(index).is_some_and(|&(first, _)| first <= c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ascii_shortcuts_agree_with_the_tables() {
        for c in '\0'..='\x7f' {
            assert_eq!(is_name_start(c), contains(NAME_START_RANGES, c));
            assert_eq!(is_name_char(c), contains(NAME_CHAR_RANGES, c));
        }
    }

    #[test]
    fn names_follow_the_fourth_edition() {
        for name in ["λόγος", "写本", "e\u{301}", "l·l"] {
            assert!(is_ncname(name), "{name}");
        }
        for name in ["", "3r", "\u{301}e", "ſ", "ሀ", "𐌰", "a:b"] {
            assert!(!is_ncname(name), "{name}");
        }
        assert!(is_name("a:b") && is_nmtoken("3r"));
    }
}
