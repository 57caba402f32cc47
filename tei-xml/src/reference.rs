//! Character and entity references, and the normalisation of attribute values.

use std::ops::Range;

use crate::chars::{self, Version};
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::dtd::{Dtd, Entity};
use crate::fault::Fault;
use crate::session::Session;

/// How deep entities may nest, and included files too.
pub(crate) const MAX_NESTING: usize = 32;

pub enum Reference<'a> {
    Character(char),
    /// One of the five entities that need no declaration.
    Predefined(char),
    Entity(&'a str),
}

/// Reads the reference at `start` and returns it with its end.
pub fn scan(text: &str, start: usize, version: Version) -> Result<(Reference<'_>, usize), Fault> {
    let rest = &text[start + 1..];
    let length = match rest.strip_prefix('#') {
        Some(number) => 1 + chars::name_token_length(number),
        None => chars::name_length(rest),
    };
    let (name, span) = (&rest[..length], start..start + length + "&;".len());
    if length == 0 || !rest[length..].starts_with(';') {
        let fault = Fault::malformed(start..span.end - 1, "this `&` does not start a reference");
        let fault = fault.help("write `&` as `&amp;`, or end the reference with `;`");
        return Err(Fault { truncated: length == rest.len(), ..fault });
    }
    let reference = match name {
        "lt" => Reference::Predefined('<'),
        "gt" => Reference::Predefined('>'),
        "amp" => Reference::Predefined('&'),
        "quot" => Reference::Predefined('"'),
        "apos" => Reference::Predefined('\''),
        _ if name.starts_with('#') => {
            let code = match name.strip_prefix("#x") {
                Some(digits) => u32::from_str_radix(digits, 16),
                None => name[1..].parse(),
            };
            match code.ok().and_then(char::from_u32).filter(|&c| version.allows(c)) {
                Some(c) => Reference::Character(c),
                None => {
                    let message = format!("`&{name};` is not a character that XML allows");
                    return Err(Fault::malformed(span, message));
                }
            }
        }
        _ => Reference::Entity(name),
    };
    Ok((reference, span.end))
}

/// The entities that are being expanded, to catch cycles and excessive nesting.
#[derive(Default)]
pub(crate) struct ActiveEntities(Vec<Box<str>>);

impl ActiveEntities {
    pub(crate) fn push(&mut self, name: &str, span: Range<usize>) -> Result<(), Fault> {
        if self.0.iter().any(|active| **active == *name) {
            return Err(Fault::malformed(span, format!("the entity `{name}` refers to itself")));
        }
        if self.0.len() == MAX_NESTING {
            let message = format!("entities nest deeper than the limit of {MAX_NESTING}");
            return Err(Fault::new(Code::Limit, span, message));
        }
        self.0.push(name.into());
        Ok(())
    }

    /// For an included document: the same depth, but entities of its own.
    pub(crate) fn nested(&self) -> Self {
        Self(vec![Box::default(); self.0.len()])
    }

    pub(crate) fn pop(&mut self) {
        self.0.pop();
    }
}

/// The diagnostic for a reference to an entity that has no declaration.
pub(crate) fn undeclared(name: &str, dtd: Option<&Dtd>) -> Diagnostic {
    let help = match (dtd.and_then(|dtd| dtd.unread.as_ref()), name) {
        (Some(reason), _) => format!("it may be declared in a file that was not read: {reason}"),
        (None, "nbsp") => "HTML's entities are not part of XML: write `&#160;`".to_owned(),
        (None, _) => "XML predefines only lt, gt, amp, quot and apos: write the character itself, \
                      or declare the entity in the DOCTYPE"
            .to_owned(),
    };
    Diagnostic::error(Code::UnresolvedEntity, format!("the entity `&{name};` is not declared"))
        .with_found(name)
        .with_help(help)
}

pub(crate) fn withheld(name: &str, span: Range<usize>) -> Fault {
    let message = format!(
        "the document says `standalone=\"yes\"`, but `&{name};` is not declared in the document itself"
    );
    Fault::malformed(span, message).help("take `standalone` out of the XML declaration")
}

/// Normalises attribute values as section 3.3.3 of the XML specification says.
pub(crate) struct ValueReader<'a> {
    pub(crate) version: Version,
    pub(crate) dtd: Option<&'a Dtd>,
    pub(crate) active: &'a mut ActiveEntities,
    pub(crate) session: &'a mut Session,
    /// The undeclared entities that were met, which stay in the value as written.
    pub(crate) undeclared: Vec<Diagnostic>,
}

impl ValueReader<'_> {
    /// Appends the value that is written as `raw`. Errors are placed at `span`.
    pub(crate) fn push(
        &mut self,
        raw: &str,
        from_file: bool,
        span: &Range<usize>,
        out: &mut String,
    ) -> Result<(), Fault> {
        let mut at = 0;
        loop {
            let length = memchr::memchr2(b'&', b'<', &raw.as_bytes()[at..]);
            let end = length.map_or(raw.len(), |length| at + length);
            let mut lines = String::new();
            let mut run = &raw[at..end];
            if from_file && (self.version == Version::V11 || run.contains('\r')) {
                self.version.push_normalized(run, &mut lines);
                run = &lines;
            }
            let mut done = 0;
            for place in memchr::memchr3_iter(b'\t', b'\n', b'\r', run.as_bytes()) {
                out.push_str(&run[std::mem::replace(&mut done, place + 1)..place]);
                out.push(' ');
            }
            out.push_str(&run[done..]);
            match raw.as_bytes().get(end) {
                None => return Ok(()),
                Some(b'<') => {
                    let message = "an attribute value may not have a `<`, even through an entity";
                    return Err(Fault::malformed(span.clone(), message));
                }
                Some(_) => {}
            }
            let placed = |fault| Fault { span: span.clone(), truncated: false, ..fault };
            let (reference, after) = scan(raw, end, self.version).map_err(placed)?;
            match reference {
                Reference::Character(c) | Reference::Predefined(c) => out.push(c),
                Reference::Entity(name) => self.push_entity(name, span, out)?,
            }
            at = after;
        }
    }

    fn push_entity(
        &mut self,
        name: &str,
        span: &Range<usize>,
        out: &mut String,
    ) -> Result<(), Fault> {
        match self.dtd.and_then(|dtd| dtd.entities.get(name)) {
            Some(Entity::Internal(text)) => {
                self.session.spend(text.len(), span.clone())?;
                self.active.push(name, span.clone())?;
                self.push(text, false, span, out)?;
                self.active.pop();
            }
            Some(Entity::External(_) | Entity::Unparsed(_)) => {
                let message =
                    format!("the external entity `{name}` may not stand in an attribute value");
                return Err(Fault::malformed(span.clone(), message));
            }
            Some(Entity::Withheld) => return Err(withheld(name, span.clone())),
            None => {
                if !self.undeclared.iter().rev().take(8).any(|seen| seen.found() == Some(name)) {
                    self.undeclared.push(undeclared(name, self.dtd));
                }
                out.extend(["&", name, ";"]);
            }
        }
        Ok(())
    }
}

/// `raw` with its references replaced, unless one is faulty or needs a DTD.
pub fn without_references(mut raw: &str) -> Option<String> {
    let mut value = String::new();
    while let Some(at) = raw.find('&') {
        let (reference, end) = scan(raw, at, Version::V11).ok()?;
        let (Reference::Character(c) | Reference::Predefined(c)) = reference else { return None };
        value.extend(raw[..at].chars().chain([c]));
        raw = &raw[end..];
    }
    Some(value + raw)
}
