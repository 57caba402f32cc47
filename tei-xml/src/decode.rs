//! Finds the encoding of a file and turns its bytes into text.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::chars;
use crate::code::Code;
use crate::fault::Fault;

/// A character encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// US-ASCII.
    Ascii,
    /// An ISO 8859 part that `encoding_rs` widens to the given Windows code page, as browsers do.
    /// Here the bytes 0x80 to 0x9F stay control characters.
    Iso(&'static encoding_rs::Encoding),
    /// Any other encoding that `encoding_rs` knows.
    Other(&'static encoding_rs::Encoding),
}

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Self = Self::Other(UTF_8);

    /// The encoding of this name.
    pub fn for_label(label: &str) -> Option<Self> {
        let label = label.to_ascii_lowercase();
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
        let is_code_page = label.contains("125") || label.contains("874");
        Some(if label.contains("ascii") || label.starts_with("ansi") {
            Self::Ascii
        } else if known.name().starts_with("windows-") && !is_code_page {
            Self::Iso(known)
        } else {
            Self::Other(known)
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ascii => "US-ASCII",
            Self::Iso(wider) if wider == WINDOWS_1252 => "ISO-8859-1",
            Self::Iso(wider) if wider == encoding_rs::WINDOWS_1254 => "ISO-8859-9",
            Self::Iso(_) => "ISO-8859-11",
            Self::Other(encoding) => encoding.name(),
        }
    }

    pub fn is_utf16(self) -> bool {
        self == Self::Other(UTF_16LE) || self == Self::Other(UTF_16BE)
    }

    /// The encoding that a document is to be written in, which was given as decoded text.
    pub fn declared_in(text: &str) -> Result<Self, Fault> {
        let declared = declared_label(text.trim_start_matches('\u{FEFF}').as_bytes());
        match declared.and_then(Self::for_label) {
            Some(encoding) if encoding.is_utf16() => Ok(encoding),
            _ if declared.is_none() => Ok(Self::UTF_8),
            _ => Self::detect(text.as_bytes()),
        }
    }

    /// Finds the encoding from the first bytes of a file.
    pub(crate) fn detect(head: &[u8]) -> Result<Self, Fault> {
        let refuse = |message: String| Err(Fault::new(Code::Encoding, 0..0, message));
        let marked = match head {
            [0xFF, 0xFE, 0, 0, ..]
            | [0, 0, 0xFE, 0xFF, ..]
            | [0, 0, 0, b'<', ..]
            | [b'<', 0, 0, 0, ..] => {
                return refuse(
                    "the file is in UTF-32, which is not supported; save it as UTF-8".into(),
                );
            }
            [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => {
                return refuse("the file is a compressed archive, not XML".into());
            }
            [0xEF, 0xBB, 0xBF, ..] => Some(UTF_8),
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => Some(UTF_16LE),
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => Some(UTF_16BE),
            _ => None,
        };
        // An editor that saves in another encoding rarely updates the declaration: the mark wins.
        if let Some(encoding) = marked {
            return Ok(Self::Other(encoding));
        }
        let Some(label) = declared_label(head) else { return Ok(Self::UTF_8) };
        match Self::for_label(label) {
            Some(encoding) if encoding.is_utf16() => {
                refuse(format!("the file declares the encoding `{label}`, but is not saved in it"))
            }
            Some(encoding) => Ok(encoding),
            None => refuse(format!("the encoding `{label}` is not supported")),
        }
    }
}

/// The `encoding` of the XML declaration at the start of `head`.
pub fn declared_label(head: &[u8]) -> Option<&str> {
    let declaration = head
        .strip_prefix(b"<?xml")
        .filter(|rest| rest.first().is_some_and(|&b| chars::is_space(b)))?;
    let declaration = str::from_utf8(&declaration[..memchr::memchr(b'>', declaration)?]).ok()?;
    let value = declaration.split_once("encoding")?.1.trim_start().strip_prefix('=')?.trim_start();
    let quote = value.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    value[1..].split(quote).next()
}

/// The text of a file. A byte order mark stays in it as U+FEFF.
pub struct Decoded<'a> {
    /// The text, up to the fault if there is one.
    pub text: Cow<'a, str>,
    /// The encoding that it was in.
    pub encoding: Encoding,
    /// Why the rest could not be decoded.
    pub fault: Option<Fault>,
}

/// Decodes a whole XML file.
pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    match Encoding::detect(bytes) {
        Ok(encoding) => decode_as(bytes, encoding),
        Err(fault) => Decoded { text: "".into(), encoding: Encoding::UTF_8, fault: Some(fault) },
    }
}

/// Decodes a whole file of a known encoding.
pub fn decode_as(bytes: &[u8], encoding: Encoding) -> Decoded<'_> {
    if encoding == Encoding::UTF_8
        && let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)
    {
        return Decoded { text, encoding, fault: None };
    }
    let mut text = String::new();
    let fault = Decoder::new(encoding, bytes).push(bytes, true, &mut text).err();
    Decoded { text: text.into(), encoding, fault }
}

/// Decodes a file part by part.
pub struct Decoder {
    pub(crate) encoding: Encoding,
    inner: encoding_rs::Decoder,
    declared: bool,
    /// `encoding_rs` touches all spare room of what it writes to, so it is given little.
    part: String,
}

impl Decoder {
    /// `head` is the start of the file, which is not consumed.
    pub fn new(encoding: Encoding, head: &[u8]) -> Self {
        let inner = match encoding {
            Encoding::Ascii => WINDOWS_1252,
            Encoding::Iso(inner) | Encoding::Other(inner) => inner,
        };
        let declared = declared_label(head).is_some();
        Self {
            encoding,
            inner: inner.new_decoder_without_bom_handling(),
            declared,
            part: String::new(),
        }
    }

    /// Appends the text of `bytes` to `out`. A fault is placed at the end of `out`.
    pub fn push(&mut self, bytes: &[u8], last: bool, out: &mut String) -> Result<(), Fault> {
        match self.encoding {
            Encoding::Ascii => {
                let valid = encoding_rs::Encoding::ascii_valid_up_to(bytes);
                self.push_run(&bytes[..valid], false, out)?;
                bytes.get(valid).map_or(Ok(()), |&byte| Err(self.bad_byte(Some(byte), out)))
            }
            Encoding::Iso(_) => {
                let is_control = |byte: &u8| (0x80..0xA0).contains(byte);
                for run in bytes.split_inclusive(is_control) {
                    let control = run.last().copied().filter(is_control);
                    self.push_run(&run[..run.len() - usize::from(control.is_some())], false, out)?;
                    out.extend(control.map(char::from));
                }
                Ok(())
            }
            Encoding::Other(_) if self.encoding == Encoding::UTF_8 => {
                self.push_utf8(bytes, last, out)
            }
            Encoding::Other(_) => self.push_run(bytes, last, out),
        }
    }

    /// Between two ASCII bytes no character is cut, so that much need only be checked.
    fn push_utf8(&mut self, bytes: &[u8], last: bool, out: &mut String) -> Result<(), Fault> {
        let ends = bytes.iter().position(u8::is_ascii).zip(bytes.iter().rposition(u8::is_ascii));
        let checked = ends.and_then(|(first, end)| {
            let middle = &bytes[first + 1..end + 1];
            Some((first, UTF_8.decode_without_bom_handling_and_without_replacement(middle)?, end))
        });
        let Some((first, middle, end)) = checked else { return self.push_run(bytes, last, out) };
        self.push_run(&bytes[..=first], false, out)?;
        out.push_str(&middle);
        self.push_run(&bytes[end + 1..], last, out)
    }

    fn push_run(&mut self, mut bytes: &[u8], last: bool, out: &mut String) -> Result<(), Fault> {
        loop {
            self.part.clear();
            self.part.reserve(bytes.len().min(64 << 10) + 16);
            let (result, read) =
                self.inner.decode_to_string_without_replacement(bytes, &mut self.part, last);
            out.push_str(&self.part);
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => bytes = &bytes[read..],
                DecoderResult::Malformed(bad, after) => {
                    let first = read.checked_sub(usize::from(bad + after)).map(|at| bytes[at]);
                    return Err(self.bad_byte(first, out));
                }
            }
        }
    }

    fn bad_byte(&self, byte: Option<u8>, text: &str) -> Fault {
        let name = self.encoding.name();
        let message = match byte {
            Some(byte) if !self.encoding.is_utf16() => {
                format!("the byte 0x{byte:02X} is not valid {name}")
            }
            _ => format!("the bytes here are not valid {name}"),
        };
        let fault = Fault::new(Code::Encoding, text.len()..text.len(), message);
        match (self.encoding == Encoding::UTF_8, self.declared) {
            (true, false) => fault.help(
                "the file declares no encoding but looks like Latin-1 or another code page: \
                 save it as UTF-8, or declare its encoding, such as encoding=\"ISO-8859-1\"",
            ),
            (true, true) => fault.help(
                "the file declares UTF-8 but looks like Latin-1 or another code page: \
                 save it as UTF-8, or correct the declared encoding",
            ),
            (false, _) => fault,
        }
    }
}
