//! Reports to the handler what an include names.

use std::ops::Range;
use std::sync::Arc;

use super::capture::Capture;
use super::outline::{Entry, Outline, Outliner};
use super::pointer::Pointer;
use crate::code::Code;
use crate::decode::{self, Encoding};
use crate::event::{Expansion, ExpansionKind, Handler, TextRun};
use crate::fault::{Fault, Stopped};
use crate::files::{File, Request, Unavailable};
use crate::parser::{Input, Parser};
use crate::reference::MAX_NESTING;
use crate::session::Session;
use crate::uri::{Located, Refusal};
use crate::{chars, input};

/// Why what an include names cannot be had. A fallback may take its place.
pub(super) struct Missing {
    pub(super) cause: String,
    /// If it may well be there, but is refused: what would help.
    pub(super) remedy: Option<&'static str>,
}

impl From<Unavailable> for Missing {
    fn from(reason: Unavailable) -> Self {
        let remedy = match reason.refusal {
            Refusal::Outside(_) | Refusal::NoRoot => {
                Some("name a folder that has it with `--root`")
            }
            Refusal::Remote(_) => Some("save a copy, and map the URL to it in a catalog"),
            _ => None,
        };
        Self { cause: reason.to_string(), remedy }
    }
}

type Fetched = Result<Result<(), Missing>, Stopped>;

fn missing(cause: String, remedy: impl Into<Option<&'static str>>) -> Fetched {
    Ok(Err(Missing { cause, remedy: remedy.into() }))
}

impl Parser {
    /// `reference` is the whole include.
    pub(super) fn fetch(
        &self,
        include: &Capture,
        reference: Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Fetched {
        let own_name = self.path.as_ref().and_then(|path| path.file_name()?.to_str());
        let (href, bases) = match (include.href.as_str(), own_name) {
            ("", Some(name)) => (name.replace('%', "%25"), Vec::new()),
            ("", None) => {
                return missing(
                    "only a file can include a part of itself".to_owned(),
                    "read it from a file",
                );
            }
            (href, _) => (href.to_owned(), self.bases.iter().map(|(_, it)| it.as_str()).collect()),
        };
        let request =
            Request { href: &href, public: None, from: self.path.as_deref(), bases: &bases };
        let found = session.find(request, include.tag.clone());
        let located = match found.map_err(|fault| session.fail(fault))? {
            Ok(located) => located,
            Err(reason) => return Ok(Err(reason.into())),
        };
        if let Some(pointer) = &include.pointer {
            return self.include_part(include, pointer, &located, reference, handler, session);
        }
        let read = session.read(&href, located, include.tag.clone());
        let file = match read.map_err(|fault| session.fail(fault))? {
            Ok(file) => file,
            Err(reason) => return Ok(Err(reason.into())),
        };
        session
            .spend(file.bytes.len(), include.tag.clone())
            .map_err(|fault| session.fail(fault))?;
        if include.is_text {
            return include_text(include, &file, reference, handler, session);
        }
        let located = Located { path: file.path.to_path_buf(), canonical: file.canonical.clone() };
        self.nested(include, &located, session)?
            .read_whole(&file, reference, handler, session)
            .map(Ok)
    }

    /// The parser for what an include names.
    fn nested(
        &self,
        include: &Capture,
        file: &Located,
        session: &mut Session,
    ) -> Result<Self, Stopped> {
        let key = (file.canonical.clone(), include.pointer.clone());
        if self.including.contains(&key) {
            let message = format!("`{}` includes itself", file.path.display());
            return Err(session.fail(Fault::new(Code::Include, include.tag.clone(), message)));
        }
        if self.including.len() == MAX_NESTING {
            let message = format!("includes nest deeper than the limit of {MAX_NESTING}");
            return Err(session.fail(Fault::new(Code::Limit, include.tag.clone(), message)));
        }
        let mut parser = Self::new(Some(file.path.as_path().into()), "");
        parser.including = self.including.iter().cloned().chain([key]).collect();
        parser.outer_depth = self.outer_depth + self.open.len() - 1;
        parser.active = self.active.nested();
        Ok(parser)
    }

    fn read_whole(
        mut self,
        file: &File,
        reference: Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let decoded = decode::decode(&file.bytes);
        let (text, path) = (&Arc::from(decoded.text), Some(&file.path));
        session.enter_file(path.cloned());
        let (content, kind) = (0..str::len(text), ExpansionKind::Whole);
        handler.enter(&Expansion { text, content, reference, path, bases: &[], kind });
        let result = match decoded.fault {
            Some(fault) => Err(session.fail(fault)),
            None => self.feed(text, 0, true, handler, session),
        };
        session.leave_file(text);
        result.map(|_| handler.leave())
    }

    /// The outline of a file with its own includes done. A file that points into itself, directly
    /// or through others, sees itself as it is written.
    fn outline(
        &self,
        include: &Capture,
        file: &Located,
        session: &mut Session,
    ) -> Result<Result<Arc<Outline>, Unavailable>, Stopped> {
        let own = self.path.as_ref().and_then(|path| path.canonicalize().ok());
        let is_under_way = |key| matches!(session.outlines.get(&key), Some(None));
        let expands =
            own.as_ref() != Some(&file.canonical) && !is_under_way((file.canonical.clone(), true));
        let key = (file.canonical.clone(), expands);
        if let Some(Some(known)) = session.outlines.get(&key) {
            return Ok(Ok(Arc::clone(known)));
        }
        let read = session.read(&include.href, file.clone(), include.tag.clone());
        let bytes = match read.map_err(|fault| session.fail(fault))? {
            Ok(bytes) => bytes,
            Err(reason) => return Ok(Err(reason)),
        };
        let (parser, mut outliner) = (self.nested(include, file, session)?, Outliner::default());
        session.outlines.insert(key.clone(), None);
        let outer = std::mem::replace(&mut session.options.xinclude, expands);
        // What is wrong in the part that is taken comes up again, and the rest does not matter.
        let result =
            session.quietly(|session| parser.read_whole(&bytes, 0..0, &mut outliner, session));
        session.options.xinclude = outer;
        result?;
        let outline = Arc::new(outliner.outline);
        session.outlines.insert(key, Some(Arc::clone(&outline)));
        Ok(Ok(outline))
    }

    fn include_part(
        &self,
        include: &Capture,
        written: &str,
        file: &Located,
        reference: Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Fetched {
        const REMEDY: &str = "point with an ID, or with `element(…)`";
        let Some(pointer) = Pointer::parse(written, session.options.path_pointers) else {
            return missing(format!("`{written}` is no pointer"), REMEDY);
        };
        let outline = match self.outline(include, file, session)? {
            Ok(outline) => outline,
            Err(reason) => return Ok(Err(reason.into())),
        };
        let mut found = pointer.routes.iter().map(|route| outline.follow(route));
        let Some(entries) = found.find(|entries| !entries.is_empty()) else {
            return match pointer.has_unknown_parts {
                true => missing(
                    format!("the pointer `{written}` is neither an ID nor `element(…)`"),
                    REMEDY,
                ),
                false => {
                    missing(format!("`{}` has no element `{written}`", file.path.display()), None)
                }
            };
        };
        for entry in entries {
            let parser = self.nested(include, file, session)?;
            parser.read_part(include, (&outline, entry), reference.clone(), handler, session)?;
        }
        Ok(Ok(()))
    }

    fn read_part(
        mut self,
        include: &Capture,
        (outline, entry): (&Outline, &Entry),
        reference: Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let (source, bases) = (outline.source(entry), outline.bases(entry));
        let mut cost = entry.span.len() + bases.iter().map(String::len).sum::<usize>();
        for (prefix, uri) in outline.declarations(entry) {
            cost += prefix.len() + uri.len();
            self.namespaces.bind(prefix, uri);
        }
        session.spend(cost, include.tag.clone()).map_err(|fault| session.fail(fault))?;
        (self.path, self.dialect) = (Some(Arc::clone(&source.path)), Arc::clone(&source.dialect));
        self.bases = bases.iter().map(|base| (0, base.clone())).collect();

        let (text, path, kind) = (&source.text, Some(&source.path), ExpansionKind::Part);
        session.enter_file(path.cloned());
        handler.enter(&Expansion {
            text,
            content: entry.span.clone(),
            reference,
            path,
            bases: &bases,
            kind,
        });
        handler.dialect(&source.dialect);
        let from_file = source.reference.is_none();
        let input = Input { text: &text[..entry.span.end], last: true, from_file, floor: 0 };
        let mut read =
            |session: &mut Session| self.content(input, entry.span.start, handler, session);
        let result = match &source.reference {
            Some((_, reference)) => session.within_reference(reference.clone(), read),
            None => read(session),
        };
        session.leave_file(source.reference.as_ref().map_or(text, |(file, _)| file));
        result?;
        handler.leave();
        Ok(())
    }
}

fn include_text(
    include: &Capture,
    file: &File,
    reference: Range<usize>,
    handler: &mut impl Handler,
    session: &mut Session,
) -> Fetched {
    let marked =
        encoding_rs::Encoding::for_bom(&file.bytes).map(|(found, _)| Encoding::Other(found));
    let label = include.encoding.as_deref().unwrap_or("UTF-8");
    let Some(encoding) = marked.or_else(|| Encoding::for_label(label)) else {
        return missing(
            format!("the encoding `{label}` is not supported"),
            "save the file as UTF-8",
        );
    };
    let decoded = decode::decode_as(&file.bytes, encoding);
    let text = &Arc::from(decoded.text);
    // Where the label gives the order of bytes, a first U+FEFF is a character.
    let has_mark = !["UTF-16LE", "UTF-16BE"].iter().any(|it| it.eq_ignore_ascii_case(label));
    let value = str::strip_prefix(text, '\u{FEFF}').filter(|_| has_mark).unwrap_or(text);
    let content = text.len() - value.len()..text.len();
    session.enter_file(Some(file.path.clone()));
    let checked = decoded.fault.map_or(Ok(()), Err);
    let checked = checked.and_then(|()| input::refuse_forbidden(text, 0, chars::Version::V10));
    let result = checked.map_err(|fault| session.fail(fault)).map(|()| {
        let (path, kind) = (Some(&file.path), ExpansionKind::Text);
        handler.enter(&Expansion {
            text,
            content: content.clone(),
            reference,
            path,
            bases: &[],
            kind,
        });
        // No raw text, because the file is not written as XML.
        handler.text(&TextRun::new(value, "", content), session);
        handler.leave();
    });
    session.leave_file(text);
    result.map(Ok)
}
