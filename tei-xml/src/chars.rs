//! The character classes of XML 1.0 (fifth edition) and XML 1.1.

/// The version of XML that a document declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Version {
    /// XML 1.0, and any 1.x but 1.1.
    #[default]
    V10,
    /// XML 1.1, with two more line ends and references to control characters.
    V11,
}

impl Version {
    /// Whether a character reference may stand for `c`.
    pub fn allows(self, c: char) -> bool {
        match c {
            '\t' | '\n' | '\r' => true,
            '\0' | '\u{FFFE}' | '\u{FFFF}' => false,
            '\u{1}'..='\u{1F}' => self == Self::V11,
            _ => true,
        }
    }

    /// Whether `c` may stand in a document as it is.
    pub fn allows_literal(self, c: char) -> bool {
        Self::V10.allows(c)
            && (self == Self::V10 || !matches!(c, '\u{7F}'..='\u{84}' | '\u{86}'..='\u{9F}'))
    }

    /// Whether a parser reads `c` as a line feed.
    pub fn is_line_end(self, c: char) -> bool {
        c == '\r' || (self == Self::V11 && matches!(c, '\u{85}' | '\u{2028}'))
    }

    /// Where the first character is that a parser reads as a line feed, though it is none.
    #[inline]
    pub(crate) fn find_line_end(self, text: &str) -> Option<usize> {
        let bytes = text.as_bytes();
        match self {
            Self::V10 => crate::scan::find(b'\r', bytes),
            Self::V11 => memchr::memchr3_iter(b'\r', 0xC2, 0xE2, bytes)
                .find(|&at| text[at..].starts_with(|c| self.is_line_end(c))),
        }
    }

    /// Appends `text` with its line ends turned into line feeds.
    pub fn push_normalized(self, text: &str, out: &mut String) {
        let mut rest = text;
        while let Some(at) = self.find_line_end(rest) {
            out.push_str(&rest[..at]);
            if rest[at..].starts_with("\r\n") {
                rest = &rest[at + 1..];
                continue;
            }
            out.push('\n');
            let mut after = rest[at..].chars();
            let may_go_on = after.next() == Some('\r') && self == Self::V11;
            rest = after.as_str();
            rest = rest.strip_prefix('\u{85}').filter(|_| may_go_on).unwrap_or(rest);
        }
        out.push_str(rest);
    }

    /// The first character of `text` that may not stand in a document as it is.
    pub fn find_forbidden(self, text: &str) -> Option<(usize, char)> {
        const CHUNK: usize = 256;
        let forbidden = |&(_, c): &(usize, char)| !self.allows_literal(c);
        // No early exit inside a chunk, so that the test compiles to vector instructions.
        // U+FFFE and U+FFFF start with 0xEF, and the controls after U+007F with 0xC2.
        let is_control = |b: u8| (b < 0x20) & (b != b'\n') & (b != b'\t') & (b != b'\r');
        let is_later_control = |b: u8| (self == Self::V11) & ((b == 0x7F) | (b == 0xC2));
        let suspect = |b: u8| is_control(b) | (b == 0xEF) | is_later_control(b);
        // A cheaper test serves until it fails, as it does for a carriage return.
        let is_plain = |chunk: &[u8]| {
            let least =
                |key: fn(u8) -> u8| chunk.iter().fold(u8::MAX, |least, &b| least.min(key(b)));
            (least(|b| b) >= b'\t')
                & (least(|b| b.wrapping_sub(11)) > 20)
                & (least(|b| b ^ 0xEF) > 0)
        };
        let mut was_plain = self == Self::V10;
        text.as_bytes().chunks(CHUNK).enumerate().find_map(|(index, chunk)| {
            was_plain = was_plain && <&[u8; CHUNK]>::try_from(chunk).is_ok_and(|it| is_plain(it));
            if was_plain || !chunk.iter().fold(false, |any, &b| any | suspect(b)) {
                return None;
            }
            let start = index * CHUNK;
            (start..start + chunk.len())
                .filter(|&at| suspect(text.as_bytes()[at]))
                .filter_map(|at| Some((at, text[at..].chars().next()?)))
                .find(forbidden)
        })
    }
}

/// Whether `byte` is a space, a tab or a line end.
#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// Whether `text` is empty or all white space.
#[inline]
pub fn is_blank(text: &str) -> bool {
    // Without an early exit, the test of a chunk compiles to vector instructions.
    #[inline(always)]
    fn all<const N: usize>(chunk: &[u8; N]) -> bool {
        let is_space = |b: u8| (b == b' ') | (b == b'\t') | (b == b'\n') | (b == b'\r');
        chunk.iter().fold(true, |all, &byte| all & is_space(byte))
    }
    let bytes = text.as_bytes();
    match (bytes.last_chunk::<16>(), bytes.first_chunk::<8>().zip(bytes.last_chunk::<8>())) {
        (Some(last), _) => bytes.as_chunks::<16>().0.iter().all(all) && all(last),
        (_, Some((first, last))) => all(first) & all(last),
        _ => bytes.iter().copied().all(is_space),
    }
}

/// `text` without white space at either end.
#[inline]
pub fn trim(text: &str) -> &str {
    let bytes = text.as_bytes();
    let end = bytes.iter().rposition(|&b| !is_space(b)).map_or(0, |last| last + 1);
    &text[bytes[..end].iter().position(|&b| !is_space(b)).unwrap_or(0)..end]
}

/// Splits the first token off `text` and returns it.
#[inline]
pub fn next_token<'a>(text: &mut &'a str) -> Option<&'a str> {
    let bytes = text.as_bytes();
    let start = bytes.iter().position(|&b| !is_space(b))?;
    let length = bytes[start..].iter().position(|&b| is_space(b));
    let end = length.map_or(bytes.len(), |length| start + length);
    let token = &text[start..end];
    *text = &text[end..];
    Some(token)
}

/// The parts of `text` between white space.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || next_token(&mut text))
}

/// The characters that a name may start with.
#[rustfmt::skip]
pub const NAME_START: [(char, char); 16] = [
    ('a', 'z'), ('A', 'Z'), ('_', '_'), (':', ':'),
    ('\u{C0}', '\u{D6}'), ('\u{D8}', '\u{F6}'), ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'), ('\u{37F}', '\u{1FFF}'), ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'), ('\u{2C00}', '\u{2FEF}'), ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'), ('\u{FDF0}', '\u{FFFD}'), ('\u{10000}', '\u{EFFFF}'),
];

/// The further characters that it may go on with.
pub const NAME_REST: [(char, char); 5] = [
    ('0', '9'),
    ('-', '.'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

fn is_name_start(c: char) -> bool {
    NAME_START.iter().any(|&(first, last)| (first..=last).contains(&c))
}

fn is_name_char(c: char) -> bool {
    match c.is_ascii() {
        true => NC_NAME_BYTES[c as usize] || c == ':',
        false => {
            is_name_start(c) || NAME_REST.iter().any(|&(first, last)| (first..=last).contains(&c))
        }
    }
}

/// Which bytes are ASCII name characters other than the colon.
pub(crate) static NC_NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// The length in bytes of the run of name characters at the start of `text`.
pub fn name_token_length(text: &str) -> usize {
    text.find(|c| !is_name_char(c)).unwrap_or(text.len())
}

/// The length in bytes of the name at the start of `text`; 0 if there is none.
pub fn name_length(text: &str) -> usize {
    if text.starts_with(is_name_start) { name_token_length(text) } else { 0 }
}

/// Whether `text` is a name without a colon.
pub fn is_nc_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len() && !text.contains(':')
}

/// Names a character so that an invisible one can be told from a space.
pub fn describe(c: char) -> String {
    match c {
        ' ' | '\t' => "a space".to_owned(),
        '\n' | '\r' => "the end of the line".to_owned(),
        _ if c.is_ascii_graphic() => format!("`{c}`"),
        _ if c.is_control() || c.is_whitespace() || matches!(c, '\u{FEFF}'..='\u{FFFF}') => {
            format!("U+{:04X}", u32::from(c))
        }
        _ => format!("`{c}` (U+{:04X})", u32::from(c)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_ends_depend_on_the_version() {
        let normalized = |version: Version| {
            let mut out = String::new();
            version.push_normalized("a\r\nb\rc\r\u{85}d\u{2028}", &mut out);
            out
        };
        assert_eq!(normalized(Version::V10), "a\nb\nc\n\u{85}d\u{2028}");
        assert_eq!(normalized(Version::V11), "a\nb\nc\nd\n");
    }

    #[test]
    fn each_character_is_judged_alike_in_a_long_text() {
        let some = ('\0'..'\u{200}').chain('\u{2020}'..'\u{2030}').chain('\u{FFF0}'..'\u{10001}');
        for (c, version) in some.flat_map(|c| [(c, Version::V10), (c, Version::V11)]) {
            let text = format!("\u{A0}\u{2014}{c}{}", "x".repeat(300));
            assert_eq!(
                version.find_forbidden(&text),
                (!version.allows_literal(c)).then_some((5, c))
            );
            assert_eq!(version.find_line_end(&text), version.is_line_end(c).then_some(5));
        }
    }

    #[test]
    fn forbidden_characters_are_found_across_chunk_borders() {
        for c in ('\0'..' ').filter(|&c| !is_space(c as u8)) {
            let text = format!("\t\n{c}{}", "x".repeat(600));
            assert_eq!(Version::V10.find_forbidden(&text), Some((2, c)));
        }
        for padding in 250..260 {
            let text = format!("{}\u{FB01}\u{FFFE}", "x".repeat(padding));
            assert_eq!(Version::V10.find_forbidden(&text), Some((padding + 3, '\u{FFFE}')));
        }
        assert_eq!(Version::V10.find_forbidden("tab\t\u{80}\u{FFFD}"), None);
        assert_eq!(Version::V11.find_forbidden("a\u{80}"), Some((1, '\u{80}')));
    }

    #[test]
    fn one_letter_at_any_place_is_not_blank() {
        for length in 0..50 {
            let blank: String = " \t\r\n".chars().cycle().take(length).collect();
            assert!(is_blank(&blank));
            assert!(
                (0..=length).all(|at| !is_blank(&[&blank[..at], "\u{C}", &blank[at..]].concat()))
            );
        }
    }

    #[test]
    fn a_no_break_space_does_not_split_tokens() {
        assert_eq!(tokens(" a\u{A0}b\n c ").collect::<Vec<_>>(), ["a\u{A0}b", "c"]);
    }
}
