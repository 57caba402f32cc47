//! The `whiteSpace` facet.

use std::borrow::Cow;

use crate::chars::{tokens, trim};

const BREAKS: [char; 3] = ['\t', '\n', '\r'];

/// Turns tabs and line ends into spaces.
pub fn replace(text: &str) -> Cow<'_, str> {
    if text.contains(BREAKS) { Cow::Owned(text.replace(BREAKS, " ")) } else { Cow::Borrowed(text) }
}

/// Trims `text` and turns each run of white space inside it into one space.
#[inline]
pub fn collapse(text: &str) -> Cow<'_, str> {
    // Most values have no white space at all. Without an early exit the scan is vectorised.
    if text.bytes().fold(u8::MAX, u8::min) > b' ' {
        Cow::Borrowed(text)
    } else {
        collapse_inside(trim(text))
    }
}

fn collapse_inside(text: &str) -> Cow<'_, str> {
    if !text.contains(BREAKS) && !text.contains("  ") {
        return Cow::Borrowed(text);
    }
    let mut collapsed = String::with_capacity(text.len());
    for word in tokens(text) {
        if !collapsed.is_empty() {
            collapsed.push(' ');
        }
        collapsed.push_str(word);
    }
    Cow::Owned(collapsed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trimming_borrows() {
        assert!(matches!(collapse("\n one two\t"), Cow::Borrowed("one two")));
        assert_eq!(collapse(" one \r\n two  three"), "one two three");
        assert_eq!(replace("\tone\r\n"), " one  ");
    }

    #[test]
    fn other_spaces_are_text() {
        assert_eq!(collapse(" \u{a0}a\u{c}\u{2003} "), "\u{a0}a\u{c}\u{2003}");
    }
}
