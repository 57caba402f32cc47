//! What stands before and after the root element.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::chars::{self, Version};
use crate::dtd::{self, Dtd};
use crate::fault::{Fault, Stopped};
use crate::session::Session;
use crate::tag;

/// What a document's prolog says about how its content is to be read.
#[derive(Debug, Default)]
pub struct Dialect {
    /// The version of XML.
    pub version: Version,
    /// The declarations of the DOCTYPE, if there is one.
    pub dtd: Option<Dtd>,
}

/// The XML declaration of a document, or the text declaration of an entity.
pub(crate) struct Declaration {
    pub(crate) version: Version,
    is_standalone: bool,
    /// Where the text goes on; after the byte order mark if there is no declaration.
    pub(crate) end: usize,
}

impl Declaration {
    pub(crate) fn scan(text: &str, is_entity: bool) -> Result<Self, Fault> {
        let start = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
        let mut declaration = Self { version: Version::V10, is_standalone: false, end: start };
        let is_declaration = |rest: &&str| chars::name_token_length(rest) == 0;
        let Some(rest) = text[start..].strip_prefix("<?xml").filter(is_declaration) else {
            return Ok(declaration);
        };
        let Some((mut fields, after)) =
            tag::instruction_length(rest).map(|at| (&rest[..at], &rest[at + 2..]))
        else {
            return Err(Fault::truncated(start..start + 5, "the XML declaration is never closed"));
        };
        declaration.end = text.len() - after.len();
        let version = take_field(&mut fields, "version");
        let encoding = take_field(&mut fields, "encoding");
        let standalone = take_field(&mut fields, "standalone");
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let is_label = |label: &str| {
            label.starts_with(|c: char| c.is_ascii_alphabetic())
                && label.bytes().all(|b| b.is_ascii_alphanumeric() || b"._-".contains(&b))
        };
        let problem = if !chars::is_blank(fields) || (is_entity && standalone.is_some()) {
            "the XML declaration takes `version`, `encoding` and `standalone`, in this order and in straight quotes"
        } else if version.is_none() && !is_entity {
            "the XML declaration must give a `version`"
        } else if encoding.is_none() && is_entity {
            "the declaration at the start of an entity or a DTD must give an `encoding`"
        } else if version.is_some_and(|version| !version.strip_prefix("1.").is_some_and(is_digits))
        {
            "the XML version must be 1.0 or 1.1"
        } else if encoding.is_some_and(|label| !is_label(label)) {
            "the `encoding` of the XML declaration is not the name of an encoding"
        } else if standalone.is_some_and(|value| value != "yes" && value != "no") {
            "`standalone` must be `yes` or `no`"
        } else {
            if version == Some("1.1") {
                declaration.version = Version::V11;
            }
            declaration.is_standalone = standalone == Some("yes");
            return Ok(declaration);
        };
        Err(Fault::malformed(start..declaration.end, problem))
    }
}

/// Splits ` name="value"` off the start of `fields`.
fn take_field<'a>(fields: &mut &'a str, name: &str) -> Option<&'a str> {
    let skip = |text: &'a str| text.trim_start_matches([' ', '\t', '\n', '\r']);
    let spaced = Some(skip(fields)).filter(|rest| rest.len() < fields.len())?;
    let quoted = skip(skip(spaced.strip_prefix(name)?).strip_prefix('=')?);
    let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (value, rest) = quoted[1..].split_once(quote)?;
    *fields = rest;
    Some(value)
}

/// Passes white space, comments and processing instructions. `at` stays before a faulty one.
pub(crate) fn skip_misc(text: &str, at: &mut usize, version: Version) -> Result<(), Fault> {
    visit_misc(text, at, version, &mut |_| {})
}

/// Like [`skip_misc`], and tells where each comment and instruction is.
pub(crate) fn visit_misc(
    text: &str,
    at: &mut usize,
    version: Version,
    visit: &mut dyn FnMut(Range<usize>),
) -> Result<(), Fault> {
    loop {
        let is_space = |c| matches!(c, ' ' | '\t' | '\n') || version.is_line_end(c);
        let rest = text[*at..].trim_start_matches(is_space);
        *at = text.len() - rest.len();
        let end = if rest.starts_with("<!--") {
            tag::comment(text, *at)?
        } else if rest.starts_with("<?") {
            tag::instruction(text, *at)?
        } else if !rest.is_empty() && "<!--".starts_with(rest) {
            return Err(Fault::truncated(*at..text.len(), "this tag is never closed"));
        } else {
            return Ok(());
        };
        visit(std::mem::replace(at, end)..end);
    }
}

/// A processing instruction before the root element.
pub struct Instruction<'a> {
    /// The name after `<?`.
    pub target: &'a str,
    /// Where the rest is, up to `?>`.
    pub data: Range<usize>,
}

/// The instructions before the root element, or before an error; none if `text` ends too soon to
/// tell, unless it is the `last` of the document.
pub fn instructions(text: &str, last: bool) -> Option<Vec<Instruction<'_>>> {
    let mut found = Vec::new();
    // The parser reports any error.
    let _ = visit_prolog(text, &mut |span| {
        if let Some(rest) = text[span.clone()].strip_prefix("<?") {
            let target = &rest[..chars::name_length(rest)];
            found.push(Instruction { target, data: span.start + 2 + target.len()..span.end - 2 });
        }
    });
    (last || is_complete(text)).then_some(found)
}

/// The version of XML that `text` declares.
pub fn declared_version(text: &str) -> Version {
    Declaration::scan(text, false).map_or(Version::V10, |declaration| declaration.version)
}

/// Where the root element starts, found without reading the DTD.
pub fn root_offset(text: &str) -> Result<usize, Fault> {
    visit_prolog(text, &mut |_| {})
}

/// Like [`root_offset`], and tells where each comment and instruction outside the DOCTYPE is.
fn visit_prolog(text: &str, visit: &mut dyn FnMut(Range<usize>)) -> Result<usize, Fault> {
    let Declaration { version, end: mut at, .. } = Declaration::scan(text, false)?;
    visit_misc(text, &mut at, version, visit)?;
    if text[at..].starts_with("<!DOCTYPE") {
        let unclosed = || Fault::truncated(at..at + 2, "the DOCTYPE is never closed");
        at += dtd::doctype_length(&text[at..]).ok_or_else(unclosed)?;
        visit_misc(text, &mut at, version, visit)?;
    }
    Ok(at)
}

/// Whether `text` reaches from the start of a document to its root element, or to an error.
pub(crate) fn is_complete(text: &str) -> bool {
    root_offset(text)
        .map_or_else(|fault| !fault.truncated, |at| !"<!DOCTYPE".starts_with(&text[at..]))
}

/// Reads the prolog and returns the offset of the root element. `visit` hears where each comment and
/// instruction outside the DOCTYPE is.
pub(crate) fn read(
    text: &str,
    path: Option<&Arc<Path>>,
    visit: &mut dyn FnMut(Range<usize>),
    session: &mut Session,
) -> Result<(Dialect, usize), Stopped> {
    let Declaration { version, is_standalone, end: mut at } =
        Declaration::scan(text, false).map_err(|fault| session.fail(fault))?;
    visit_misc(text, &mut at, version, visit).map_err(|fault| session.fail(fault))?;
    let mut dtd = None;
    if text[at..].starts_with("<!DOCTYPE") {
        let declared = dtd.insert(dtd::read_doctype(text, &mut at, version, path, session)?);
        if is_standalone {
            declared.withhold_indirect_entities();
        }
        visit_misc(text, &mut at, version, visit).map_err(|fault| session.fail(fault))?;
    }
    let rest = &text[at..];
    let message = match rest.chars().next() {
        None if chars::is_blank(text.trim_start_matches('\u{FEFF}')) => {
            "the file is empty".to_owned()
        }
        None => "the file has no root element".to_owned(),
        Some('<') if rest.starts_with("<!") => {
            "only comments and one `<!DOCTYPE`, in upper case, may start with `<!` here".to_owned()
        }
        Some('<') => return Ok((Dialect { version, dtd }, at)),
        Some('\u{FEFF}') => "a second byte order mark stands before the root element".to_owned(),
        Some(c) => format!("expected the root element, found {}", chars::describe(c)),
    };
    let length = rest.chars().next().map_or(0, char::len_utf8);
    Err(session.fail(Fault::malformed(at..at + length, message)))
}
