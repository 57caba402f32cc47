//! A cursor for the ASCII syntaxes of numbers, dates and durations.

/// The part of a value that has not been read yet.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self(text.as_bytes())
    }

    pub(super) fn is_at_end(self) -> bool {
        self.0.is_empty()
    }

    /// Consumes `byte` if it comes next.
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        self.expect(byte).is_some()
    }

    /// Like [`eat`](Self::eat), for use with `?`.
    pub(super) fn expect(&mut self, byte: u8) -> Option<()> {
        self.0 = self.0.strip_prefix(&[byte])?;
        Some(())
    }

    /// Consumes a sign, if there is one, and tells whether it was a minus.
    pub(super) fn sign(&mut self) -> bool {
        !self.eat(b'+') && self.eat(b'-')
    }

    /// Consumes a run of digits, which may be empty.
    pub(super) fn digits(&mut self) -> &'a [u8] {
        let count = self.0.iter().take_while(|b| b.is_ascii_digit()).count();
        let (digits, rest) = self.0.split_at(count);
        self.0 = rest;
        digits
    }

    /// Consumes a point and the digits after it, if a point comes next.
    pub(super) fn fraction(&mut self) -> &'a [u8] {
        if self.eat(b'.') { self.digits() } else { &[] }
    }

    /// Consumes a number of exactly two digits that is at most `max`.
    pub(super) fn two_digits(&mut self, max: u8) -> Option<i64> {
        let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] = self.0 else {
            return None;
        };
        self.0 = rest;
        let number = (tens - b'0') * 10 + (ones - b'0');
        (number <= max).then_some(number.into())
    }
}
