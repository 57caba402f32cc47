//! `hexBinary` and `base64Binary`, checked and compared without decoding.

use tei_xml::chars::{is_space, trim};

/// Bytes in hexadecimal, with white space only around them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hex<'a>(&'a str);

impl<'a> Hex<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let text = trim(text);
        let valid = text.len().is_multiple_of(2) && text.bytes().all(|b| b.is_ascii_hexdigit());
        valid.then_some(Self(text))
    }

    pub(super) fn byte_count(self) -> usize {
        self.0.len() / 2
    }

    pub(super) fn key(self) -> String {
        self.0.to_ascii_lowercase()
    }
}

impl PartialEq for Hex<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}

/// Bytes in Base64, with white space anywhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Base64<'a>(&'a str);

impl<'a> Base64<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (mut digits, mut padding, mut last) = (0_usize, 0_usize, 0);
        for symbol in Self(text).symbols() {
            if symbol == b'=' {
                padding += 1;
            } else if padding == 0 {
                last = digit_value(symbol)?;
                digits += 1;
            } else {
                return None;
            }
        }
        // Each `=` leaves two bits of the last digit unused, and they must be zero.
        let valid = padding <= 2
            && (digits + padding).is_multiple_of(4)
            && last.is_multiple_of(1 << (2 * padding));
        valid.then_some(Self(text))
    }

    pub(super) fn byte_count(self) -> usize {
        let digits = self.symbols().filter(|&symbol| symbol != b'=').count();
        digits - digits.div_ceil(4)
    }

    pub(super) fn key(self) -> String {
        self.symbols().map(char::from).collect()
    }

    fn symbols(self) -> impl Iterator<Item = u8> {
        self.0.bytes().filter(|&byte| !is_space(byte))
    }
}

impl PartialEq for Base64<'_> {
    /// With the unused bits at zero, bytes have only one encoding.
    fn eq(&self, other: &Self) -> bool {
        self.symbols().eq(other.symbols())
    }
}

fn digit_value(symbol: u8) -> Option<u8> {
    match symbol {
        b'A'..=b'Z' => Some(symbol - b'A'),
        b'a'..=b'z' => Some(symbol - b'a' + 26),
        b'0'..=b'9' => Some(symbol - b'0' + 52),
        b'+' => Some(62),
        b'/' => Some(63),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hex_comes_in_pairs_of_either_case() {
        assert_eq!(Hex::parse(" c0ffee\n"), Some(Hex("C0FFEE")));
        assert_eq!(Hex::parse("c0ffe"), None);
    }

    #[test]
    fn base64_is_padded_exactly() {
        let length = |text| Base64::parse(text).map(Base64::byte_count);
        assert_eq!(length("VEVJ"), Some(3));
        assert_eq!(length("VE\nU ="), Some(2));
        assert_eq!(length("VEVJVA= ="), Some(4));
        for text in ["VEU", "VEV=", "VE==", "VA==VEVJ", "VE-J"] {
            assert_eq!(length(text), None, "{text}");
        }
    }
}
