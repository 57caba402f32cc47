//! The syntax of single pieces of markup: tags, comments and processing instructions.

use std::ops::Range;

use crate::chars::{self, NC_NAME_BYTES, Version};
use crate::fault::Fault;
use crate::scan;

/// A qualified name in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RawName {
    pub(crate) start: usize,
    /// Where the part after the prefix starts.
    pub(crate) local: usize,
    pub(crate) end: usize,
}

impl RawName {
    #[inline(always)]
    pub(crate) fn prefix<'a>(&self, text: &'a str) -> &'a str {
        if self.local == self.start { "" } else { &text[self.start..self.local - 1] }
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Debug)]
pub(crate) struct RawAttribute {
    pub(crate) name: RawName,
    pub(crate) value: Range<usize>,
    /// The value has no reference and no white space but spaces.
    pub(crate) literal: bool,
}

/// What follows in a start tag.
pub(crate) enum Next {
    Attribute(RawAttribute),
    Close { empty: bool },
}

/// Reads a tag from left to right.
pub(crate) struct TagScanner<'a> {
    text: &'a str,
    start: usize,
    pub(crate) at: usize,
    version: Version,
}

impl<'a> TagScanner<'a> {
    /// Starts at the `<` at `start`.
    #[inline(always)]
    pub(crate) fn new(text: &'a str, start: usize, version: Version) -> Self {
        Self { text, start, at: start + 1, version }
    }

    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline(always)]
    fn skip_space(&mut self) -> bool {
        let from = self.at;
        loop {
            match self.peek() {
                Some(byte) if chars::is_space(byte) => self.at += 1,
                Some(0xC2 | 0xE2) if self.version == Version::V11 => {
                    match self.text[self.at..].chars().next() {
                        Some(c) if self.version.is_line_end(c) => self.at += c.len_utf8(),
                        _ => break,
                    }
                }
                _ => break,
            }
        }
        self.at > from
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Fault {
        match self.text[self.at..].chars().next() {
            None => Fault::truncated(self.start..self.start + 1, "this tag is never closed"),
            Some(c) => {
                let message = format!("expected {expected}, found {}", chars::describe(c));
                Fault::malformed(self.at..self.at + c.len_utf8(), message)
            }
        }
    }

    #[inline(always)]
    fn name(&mut self, what: &str) -> Result<RawName, Fault> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let ascii = ascii_name_end(bytes, start).and_then(|end| match bytes[end] {
            b':' => Some(RawName { start, local: end + 1, end: ascii_name_end(bytes, end + 1)? }),
            _ => Some(RawName { start, local: start, end }),
        });
        let name = match ascii {
            Some(name) if bytes[name.end] < 0x80 && bytes[name.end] != b':' => name,
            _ => self.unusual_name(what)?,
        };
        self.at = name.end;
        Ok(name)
    }

    #[cold]
    fn unusual_name(&mut self, what: &str) -> Result<RawName, Fault> {
        let start = self.at;
        let end = start + chars::name_length(&self.text[start..]);
        if end == start || end == self.text.len() {
            self.at = end;
            return Err(self.unexpected(what));
        }
        let name = &self.text[start..end];
        match name.split_once(':') {
            None => Ok(RawName { start, local: start, end }),
            Some((prefix, local)) if !prefix.is_empty() && chars::is_nc_name(local) => {
                Ok(RawName { start, local: end - local.len(), end })
            }
            Some(_) => Err(Fault::malformed(
                start..end,
                format!("`{name}` is neither a name nor a prefix, a colon and a name"),
            )),
        }
    }

    /// The name of a start tag.
    #[inline(always)]
    pub(crate) fn element_name(&mut self) -> Result<RawName, Fault> {
        self.name("an element name after `<`").map_err(|fault| {
            if fault.truncated { fault } else { fault.help("in text, write `<` as `&lt;`") }
        })
    }

    /// The next attribute of a start tag, or its end.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Result<Next, Fault> {
        let spaced = self.skip_space();
        match self.peek() {
            Some(b'>') => {
                self.at += 1;
                return Ok(Next::Close { empty: false });
            }
            Some(b'/') => {
                self.at += 1;
                self.expect(b'>', "`>` after `/`")?;
                return Ok(Next::Close { empty: true });
            }
            _ if !spaced => return Err(self.unexpected("a space, `>` or `/>`")),
            _ => {}
        }
        let name = self.name("an attribute name, `>` or `/>`")?;
        self.skip_space();
        self.expect(b'=', "`=` and a value after the attribute name")?;
        self.skip_space();
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            return Err(self.unexpected("a value in straight quotes"));
        };
        let start = self.at + 1;
        let bytes = self.text.as_bytes();
        let mut literal = self.version == Version::V10;
        let mut at = start;
        loop {
            at = scan::value_stop(bytes, at, quote);
            match bytes.get(at) {
                Some(&byte) if byte == quote => break,
                Some(b'&' | b'\t' | b'\n' | b'\r') => literal = false,
                Some(b'<') => {
                    let name = &self.text[name.span()];
                    return Err(Fault::malformed(
                        at..at + 1,
                        format!("the value of `{name}` has a `<`"),
                    )
                    .help("a closing quote may be missing; otherwise write `&lt;`"));
                }
                Some(_) => {}
                None => {
                    return Err(Fault::truncated(start - 1..start, "this quote is never closed"));
                }
            }
            at += 1;
        }
        self.at = at + 1;
        Ok(Next::Attribute(RawAttribute { name, value: start..at, literal }))
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8, expected: &str) -> Result<(), Fault> {
        if self.peek() != Some(byte) {
            return Err(self.unexpected(expected));
        }
        self.at += 1;
        Ok(())
    }

    /// Reads a whole end tag and returns its name.
    pub(crate) fn end_tag(&mut self) -> Result<RawName, Fault> {
        self.at += 1;
        let name = self.name("an element name after `</`")?;
        self.skip_space();
        self.expect(b'>', "`>`")?;
        Ok(name)
    }
}

/// Where the ASCII name without a colon at `start` ends, if there is one and something follows it.
#[inline(always)]
fn ascii_name_end(bytes: &[u8], start: usize) -> Option<usize> {
    let letters = start + scan::first_letters(&bytes[start..]);
    let length = bytes[letters..].iter().position(|&b| !NC_NAME_BYTES[usize::from(b)])?;
    let may_start = |first: u8| first.is_ascii_alphabetic() || first == b'_';
    (letters > start || may_start(bytes[start])).then_some(letters + length)
}

/// Checks the comment at `start` and returns its end.
pub(crate) fn comment(text: &str, start: usize) -> Result<usize, Fault> {
    let body = start + "<!--".len();
    let dashes = memchr::memmem::find(&text.as_bytes()[body..], b"--").map(|at| body + at);
    match dashes.and_then(|at| Some((at, text.as_bytes().get(at + 2)?))) {
        Some((at, b'>')) => Ok(at + "-->".len()),
        Some((at, _)) => Err(Fault::malformed(at..at + 2, "a comment may not contain `--`")),
        None => Err(Fault::truncated(start..body, "this comment is never closed")),
    }
}

/// Where the first `?>` is.
pub(crate) fn instruction_length(text: &str) -> Option<usize> {
    memchr::memchr_iter(b'?', text.as_bytes()).find(|at| text.as_bytes().get(at + 1) == Some(&b'>'))
}

/// Checks the processing instruction at `start` and returns its end.
pub(crate) fn instruction(text: &str, start: usize) -> Result<usize, Fault> {
    let body = start + "<?".len();
    let Some(length) = instruction_length(&text[body..]) else {
        return Err(Fault::truncated(start..body, "this processing instruction is never closed"));
    };
    let content = &text[body..body + length];
    let (target, data) = content.split_at(chars::name_length(content));
    let span = start..body + target.len();
    if target.eq_ignore_ascii_case("xml") {
        let fault = if target != "xml" {
            Fault::malformed(span, "the XML declaration is written `<?xml`, in lower case")
        } else if chars::is_blank(text[..start].trim_start_matches('\u{FEFF}')) {
            Fault::malformed(span, "white space or a blank line stands before the XML declaration")
                .help("`<?xml` must be the very first thing in the file")
        } else {
            Fault::malformed(span, "an XML declaration may stand only at the start of a file")
        };
        return Err(fault);
    }
    if !chars::is_nc_name(target) || data.bytes().next().is_some_and(|b| !chars::is_space(b)) {
        let message = "a processing instruction starts with a name without a colon, then a space";
        return Err(Fault::malformed(span, message));
    }
    Ok(body + length + "?>".len())
}
