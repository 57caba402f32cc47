//! Makes Rust identifiers of any text, and keeps them apart without counting.

use std::collections::HashMap;

use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// What the standard prelude has. A type of such a name would break `use generated::*`.
pub(super) const PRELUDE: &[&str] = &[
    "AsMut",
    "AsRef",
    "AsyncFn",
    "AsyncFnMut",
    "AsyncFnOnce",
    "Box",
    "Clone",
    "Copy",
    "Default",
    "DoubleEndedIterator",
    "Drop",
    "Eq",
    "Err",
    "ExactSizeIterator",
    "Extend",
    "Fn",
    "FnMut",
    "FnOnce",
    "From",
    "FromIterator",
    "Future",
    "Into",
    "IntoFuture",
    "IntoIterator",
    "Iterator",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Result",
    "Self",
    "Send",
    "Sized",
    "Some",
    "String",
    "Sync",
    "ToOwned",
    "ToString",
    "TryFrom",
    "TryInto",
    "Unpin",
    "Vec",
];

pub(super) fn is_keyword(name: &str) -> bool {
    KEYWORDS.contains(&name)
}

/// `name`, or `name_` if it is a keyword.
pub(crate) fn unreserved(name: &str) -> String {
    if is_keyword(name) { format!("{name}_") } else { name.to_owned() }
}

fn symbol(c: char) -> Option<&'static str> {
    const SYMBOLS: &str = "+ plus - minus * star / slash . dot , comma : colon ; semicolon = equals < less > greater \
        ! bang ? question # hash % percent & ampersand | bar @ at $ dollar ^ caret ~ tilde _ underscore \\ backslash \
        ' apostrophe \" quote ` backtick ( openParen ) closeParen [ openBracket ] closeBracket { openBrace } closeBrace";
    let mut words = SYMBOLS.split(' ');
    words.find(|word| word.len() == 1 && word.starts_with(c))?;
    words.next()
}

fn with_symbols(text: &str) -> String {
    text.chars().map(|c| symbol(c).map_or(c.to_string(), |word| format!(" {word} "))).collect()
}

/// ASCII words for `text`. Symbols are spelt out where they would be all, or are a number's sign.
fn words(text: &str) -> String {
    let ascii = deunicode::deunicode_with_tofu(text, " ");
    let is_signed =
        ascii.starts_with(['+', '-']) && ascii[1..].starts_with(|c: char| c.is_ascii_digit());
    if is_signed {
        with_symbols(&ascii[..1]) + &ascii[1..]
    } else if ascii.contains(|c: char| c.is_ascii_alphanumeric()) {
        ascii
    } else if ascii.contains(|c| symbol(c).is_some()) {
        with_symbols(&ascii)
    } else if text.is_empty() {
        "empty".to_owned()
    } else {
        text.chars().map(|c| format!(" u{:x}", u32::from(c))).collect()
    }
}

/// `UTF-8` is `Utf8`, `1.0` is `V1_0`, `+` is `Plus`.
pub(super) fn camel(text: &str) -> String {
    let mut name = String::new();
    for word in words(text).to_snake_case().split('_') {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            name.push_str(if name.is_empty() {
                "V"
            } else if name.ends_with(|c: char| c.is_ascii_digit()) {
                "_"
            } else {
                ""
            });
        }
        name.push_str(&word.to_upper_camel_case());
    }
    name
}

pub(crate) fn snake(text: &str) -> String {
    let name = words(text).to_snake_case();
    if name.starts_with(|c: char| c.is_ascii_digit()) { format!("v{name}") } else { name }
}

/// `text` with what case conversion loses put into words: `foo-bar` is `foo minus bar`, and `Foo`
/// is `upper Foo`.
pub(super) fn spelt_out(text: &str) -> String {
    let case = match text
        .chars()
        .filter(|c| c.is_alphabetic())
        .map(char::is_uppercase)
        .collect::<Vec<_>>()[..]
    {
        [true, true, ..] => "caps ",
        [true, ..] => "upper ",
        _ => "",
    };
    format!("{case}{}", with_symbols(text))
}

/// A word that differs for any two texts that are likely to meet, on every machine: FNV-1a.
pub(super) fn fingerprint(text: &str) -> String {
    let hash = text.bytes().fold(0xCBF2_9CE4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    });
    format!("x{:010x}", (hash ^ hash >> 24) & 0xFF_FFFF_FFFF)
}

/// Picks one of each item's candidates so that no two are equal and none is `taken`.
///
/// All that collide move on to their next candidate together, so the result does not depend on
/// their order. An item keeps a name by repeating it. The last candidate must be unique.
pub(super) fn disambiguate(
    candidates: &[Vec<String>],
    taken: impl Fn(&str) -> bool,
) -> Vec<String> {
    let mut levels = vec![0; candidates.len()];
    loop {
        let mut counts = HashMap::new();
        for (own, &level) in candidates.iter().zip(&levels) {
            *counts.entry(own[level].as_str()).or_insert(0) += 1;
        }
        let mut moved = false;
        for (own, level) in candidates.iter().zip(&mut levels) {
            if (counts[own[*level].as_str()] > 1 || taken(&own[*level])) && *level + 1 < own.len() {
                *level += 1;
                moved = true;
            }
        }
        if !moved {
            return candidates.iter().zip(levels).map(|(own, level)| own[level].clone()).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_value_makes_a_variant() {
        let cases = [
            ("UTF-8", "Utf8"),
            ("ISO-8859-1", "Iso8859_1"),
            ("1", "V1"),
            ("1.0.1", "V1_0_1"),
            ("+", "Plus"),
            ("-1", "Minus1"),
            ("<=", "LessEquals"),
            ("", "Empty"),
            (" ", "U20"),
            ("größe", "Grosse"),
            ("egXML", "EgXml"),
        ];
        for (value, variant) in cases {
            assert_eq!(camel(value), variant, "{value:?}");
        }
    }

    #[test]
    fn collisions_are_settled_the_same_in_any_order() {
        let settle = |texts: [&str; 3]| {
            let candidates = texts
                .map(|text| vec![camel(text), camel(&spelt_out(text)), camel(&fingerprint(text))]);
            disambiguate(&candidates, |_| false)
        };
        assert_eq!(settle(["aB", "a-b", "A.b"]), ["AB", "AMinusB", "UpperADotB"]);
        assert_eq!(settle(["A.b", "a-b", "aB"]), ["UpperADotB", "AMinusB", "AB"]);
    }
}
