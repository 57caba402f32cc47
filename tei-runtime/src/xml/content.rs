//! The loop over content: text, references, entities and the markup between them.

use std::ops::Range;
use std::sync::Arc;

use super::chars::Version;
use super::dtd::{Entity, ExternalId};
use super::parser::{Input, Parser};
use super::pieces::{Piece, Pieces};
use super::reference::{self, Reference};
use super::tag::{self, TagScanner};
use super::{Expansion, Fault, Handler, Markup, MarkupKind, Session, Stopped, TextRun};
use crate::{Code, Diagnostic};

/// How many bytes of text at the end of a window are read again with the next.
const SHORT_RUN: usize = 4096;

/// Text, references and CDATA sections that are yet to be reported as one run.
struct Run {
    span: Range<usize>,
    /// Its value is in `Parser::cooked`, not the text as written.
    cooked: bool,
}

impl Parser {
    /// Reads content from `start` until the root element or the complete part of the text ends.
    pub(super) fn content(
        &mut self,
        input: Input<'_>,
        start: usize,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Stopped> {
        let text = input.text;
        let version = self.dialect.version;
        let has_line_ends = input.from_file
            && (version == Version::V11 || memchr::memchr(b'\r', text.as_bytes()).is_some());
        // Searched for once, because it is rare; the first one in text is an error.
        let cdata_end = memchr::memmem::Finder::new("]]>");
        let mut cdata_ends = cdata_end.find_iter(&text.as_bytes()[start..]).map(|at| start + at);
        let mut next_cdata_end = cdata_ends.next().unwrap_or(usize::MAX);
        let mut run = Run { span: start..start, cooked: false };

        for (piece, mut span) in Pieces::new(text, start) {
            match piece {
                Piece::Text => {
                    while next_cdata_end < span.end {
                        if next_cdata_end >= span.start {
                            let span = next_cdata_end..next_cdata_end + 3;
                            let fault = Fault::malformed(span, "text may not contain `]]>`");
                            return Err(session.fail(fault.help("write `]]&gt;`")));
                        }
                        next_cdata_end = cdata_ends.next().unwrap_or(usize::MAX);
                    }
                    if span.end == text.len() && !input.last {
                        span.end -= undecided_suffix(&text[span.clone()]);
                    }
                    if has_line_ends || run.cooked {
                        self.append(&mut run, text, &text[span.clone()], has_line_ends, false);
                    }
                    run.span.end = span.end;
                    continue;
                }
                Piece::CData if text[span.start..].starts_with("<![CDATA[") => {
                    let inner = &text[span.start + "<![CDATA[".len()..span.end - "]]>".len()];
                    self.append(&mut run, text, inner, has_line_ends, true);
                    run.span.end = span.end;
                    continue;
                }
                Piece::Reference => {
                    self.reference(input, span, &mut run, handler, session)?;
                    continue;
                }
                _ => self.flush(text, &mut run, handler, session),
            }
            match piece {
                Piece::StartTag => self.start_tag(input, span.start, handler, session)?,
                Piece::EndTag => self.end_tag(input, span.clone(), handler, session)?,
                Piece::Comment | Piece::Instruction => {
                    let (kind, end) = match piece {
                        Piece::Comment => (MarkupKind::Comment, tag::comment(text, span.start)),
                        _ => {
                            (MarkupKind::ProcessingInstruction, tag::instruction(text, span.start))
                        }
                    };
                    if end.map_err(|fault| session.fail(fault))? != span.end {
                        return Err(
                            session.fail(Fault::malformed(span, "this markup ends too early"))
                        );
                    }
                    self.markup(kind, text, span.clone(), handler);
                }
                _ => match explain_broken(text, span.start, version) {
                    fault if fault.truncated && !input.last => break,
                    fault => return Err(session.fail(fault)),
                },
            }
            if self.is_root_closed() {
                return Ok(span.end);
            }
            run.span = span.end..span.end;
        }

        // A short run waits for its end, so that a message about it is the same in any window.
        if input.last || run.span.len() > SHORT_RUN {
            self.flush(text, &mut run, handler, session);
        }
        if !input.last {
            return Ok(self.rewind_to_include().unwrap_or(run.span.start));
        }
        if self.open.len() > input.floor {
            let whole = if input.floor == 0 { "file" } else { "entity" };
            let message = format!("the {whole} ends before `</{}>`", self.innermost());
            return Err(
                self.fail_unclosed(Fault::malformed(text.len()..text.len(), message), session)
            );
        }
        Ok(text.len())
    }

    /// Adds `part` to the run's value. With `differs`, the value is no longer the text as written.
    #[inline]
    fn append(&mut self, run: &mut Run, text: &str, part: &str, normalize: bool, differs: bool) {
        let version = self.dialect.version;
        let normalize = normalize && (version == Version::V11 || part.contains('\r'));
        if !run.cooked && (differs || normalize) {
            self.cooked.clear();
            self.cooked.push_str(&text[run.span.clone()]);
            run.cooked = true;
        }
        if normalize {
            version.push_normalized(part, &mut self.cooked);
        } else if run.cooked {
            self.cooked.push_str(part);
        }
    }

    #[inline]
    fn flush(&self, text: &str, run: &mut Run, handler: &mut impl Handler, session: &mut Session) {
        if !run.span.is_empty() && self.is_audible() {
            let raw = &text[run.span.clone()];
            let value = if run.cooked { &self.cooked } else { raw };
            handler.text(&TextRun { value, raw, span: run.span.clone() }, session);
        }
        *run = Run { span: run.span.end..run.span.end, cooked: false };
    }

    fn markup(&self, kind: MarkupKind, text: &str, span: Range<usize>, handler: &mut impl Handler) {
        if self.is_audible() {
            handler.markup(&Markup { kind, raw: &text[span.clone()], span });
        }
    }

    fn reference(
        &mut self,
        input: Input<'_>,
        span: Range<usize>,
        run: &mut Run,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let text = input.text;
        let scanned = reference::scan(text, span.start, self.dialect.version);
        let name = match scanned.map_err(|fault| session.fail(fault))?.0 {
            Reference::Character(c) | Reference::Predefined(c) => {
                self.append(run, text, c.encode_utf8(&mut [0; 4]), false, true);
                run.span.end = span.end;
                return Ok(());
            }
            Reference::Entity(name) => name,
        };
        let dialect = Arc::clone(&self.dialect);
        let entity = dialect.dtd.as_ref().and_then(|dtd| dtd.entities.get(name));
        if let Some(Entity::Internal(value)) = entity {
            session.spend(value.len(), span.clone()).map_err(|fault| session.fail(fault))?;
            if !value.contains(['<', '&', ']']) {
                self.append(run, text, value, false, true);
                run.span.end = span.end;
                return Ok(());
            }
        }
        self.flush(text, run, handler, session);
        run.span = span.end..span.end;
        self.active.push(name, span.clone()).map_err(|fault| session.fail(fault))?;
        let unresolved = match entity {
            Some(Entity::Internal(text)) => {
                let (content, reference) = (0..text.len(), span.clone());
                let expansion = Expansion { text, content, reference, path: None, is_entity: true };
                session.within_reference(span.clone(), |session| {
                    self.expand(&expansion, handler, session)
                })?;
                None
            }
            Some(Entity::External(id)) => {
                self.external_entity(name, id, &span, handler, session)?
            }
            Some(Entity::Unparsed) => {
                let message =
                    format!("the unparsed entity `{name}` may not be referred to in text");
                return Err(session.fail(Fault::malformed(span, message)));
            }
            None => Some(reference::undeclared(name, dialect.dtd.as_ref())),
        };
        self.active.pop();
        if let Some(diagnostic) = unresolved.filter(|_| self.is_audible()) {
            let mark = session.mark(span.clone());
            session.report(diagnostic, mark, None);
            self.markup(MarkupKind::UnresolvedReference, text, span, handler);
        }
        Ok(())
    }

    /// Reads an external entity, or says why it cannot be read.
    fn external_entity(
        &mut self,
        name: &str,
        id: &ExternalId,
        span: &Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<Option<Diagnostic>, Stopped> {
        let opened = session.open(&id.system, id.base.as_deref(), span.clone());
        let file = match opened.map_err(|fault| session.fail(fault))? {
            Ok(file) => session.external_text(&file, self.dialect.version)?,
            Err(reason) => {
                let message = format!("the entity `&{name};` cannot be read: {reason}");
                return Ok(Some(
                    Diagnostic::error(Code::UnresolvedEntity, message).with_found(name),
                ));
            }
        };
        let expansion = Expansion {
            text: &file.text,
            content: file.start..file.text.len(),
            reference: span.clone(),
            path: Some(&file.path),
            is_entity: true,
        };
        session.enter_file(Some(file.path.clone()));
        let outer = self.path.replace(file.path.clone());
        let result = self.expand(&expansion, handler, session);
        self.path = outer;
        session.leave_file(&file.text);
        result.map(|()| None)
    }

    fn expand(
        &mut self,
        expansion: &Expansion<'_>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let from_file = expansion.path.is_some();
        let input = Input { text: expansion.text, last: true, from_file, floor: self.open.len() };
        handler.enter(expansion);
        self.content(input, expansion.content.start, handler, session)?;
        handler.leave();
        Ok(())
    }
}

/// How many bytes at the end of `text` may be the start of `]]>` or of a line end.
fn undecided_suffix(text: &str) -> usize {
    ["]]", "]", "\r"].into_iter().find(|suffix| text.ends_with(suffix)).map_or(0, str::len)
}

/// Says what is wrong with the markup at `start`, which the splitter could not delimit.
#[cold]
fn explain_broken(text: &str, start: usize, version: Version) -> Fault {
    let rest = &text[start..];
    let mut scanner = TagScanner::new(text, start, version);
    let found = if rest.starts_with('&') {
        reference::scan(text, start, version).err()
    } else if rest.starts_with("<!--") {
        tag::comment(text, start).err()
    } else if rest.starts_with("<?") {
        tag::instruction(text, start).err()
    } else if rest.starts_with("<![CDATA[") {
        Some(Fault::truncated(start..start + 9, "this CDATA section is never closed"))
    } else if "<![CDATA[".starts_with(rest) || "<!--".starts_with(rest) {
        Some(Fault::truncated(start..text.len(), "this tag is never closed"))
    } else if rest.starts_with("<!") {
        let message = "only a comment or a CDATA section may start with `<!` inside an element";
        Some(Fault::malformed(start..start + 2, message))
    } else if rest.starts_with("</") {
        scanner.end_tag().err()
    } else {
        scanner.element_name().err().or_else(|| {
            loop {
                match scanner.next() {
                    Ok(tag::Next::Attribute(_)) => {}
                    other => break other.err(),
                }
            }
        })
    };
    found.unwrap_or_else(|| Fault::malformed(start..start + 1, "this markup is not well-formed"))
}
