//! The loop over content: text, references, entities and the markup between them.

use std::ops::Range;
use std::sync::Arc;

use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::dtd::{Entity, ExternalId};
use crate::event::{Expansion, ExpansionKind, Handler, Markup, MarkupKind, TextRun};
use crate::fault::{Fault, Halt, Stopped};
use crate::parser::{Input, Parser};
use crate::reference::{self, Reference};
use crate::session::Session;
use crate::{scan, tag};

/// How many bytes of text at the end of a window are read again with the next.
const SHORT_RUN: usize = 4096;

/// Text, references and CDATA sections that are yet to be reported as one run.
struct Run {
    span: Range<usize>,
    /// Its value is in `Parser::cooked`, not the text as written.
    cooked: bool,
    /// Otherwise, how many bytes at its start are not of its value: the CR of a CRLF.
    skipped: usize,
}

impl Parser {
    /// Reads content from `start` until the root element or the complete part of the text ends.
    pub(crate) fn content(
        &mut self,
        input: Input<'_>,
        start: usize,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Stopped> {
        let text = input.text;
        let version = self.dialect.version;
        let has_line_ends = input.from_file && version.find_line_end(&text[start..]).is_some();
        // Searched for once, because it is rare; the first one in text is an error.
        let cdata_end = memchr::memmem::Finder::new("]]>");
        let mut cdata_ends = cdata_end.find_iter(&text.as_bytes()[start..]).map(|at| start + at);
        let mut next_cdata_end = cdata_ends.next().unwrap_or(usize::MAX);
        let mut run = Run { span: start..start, cooked: false, skipped: 0 };

        let (bytes, mut at) = (text.as_bytes(), start);
        while let Some(&first) = bytes.get(at) {
            let step =
                if first == b'<' && bytes.get(at + 1) != Some(&b'!') || is_comment(&bytes[at..]) {
                    self.flush(text, &mut run, handler, session);
                    let end = match bytes.get(at + 1) {
                        Some(b'/') => self.end_tag(input, at, handler, session),
                        Some(b'!' | b'?') => {
                            self.comment_or_instruction(text, at, handler).map_err(Halt::from)
                        }
                        _ => self.start_tag(input, at, handler, session),
                    };
                    match end {
                        Ok(end) if self.is_root_closed() => return Ok(end),
                        Ok(end) => run.span = end..end,
                        Err(_) => {}
                    }
                    end
                } else if first == b'<' {
                    cdata_section(text, at).map_err(Halt::from).map(|inner| {
                        self.append(&mut run, text, &text[inner.clone()], has_line_ends, true);
                        run.span.end = inner.end + "]]>".len();
                        run.span.end
                    })
                } else if first == b'&' {
                    self.reference(input, at, &mut run, handler, session)
                } else {
                    let end = scan::text_end(bytes, at);
                    while next_cdata_end < end {
                        if next_cdata_end >= at {
                            let span = next_cdata_end..next_cdata_end + 3;
                            let fault = Fault::malformed(span, "text may not contain `]]>`");
                            return Err(session.fail(fault.help("write `]]&gt;`")));
                        }
                        next_cdata_end = cdata_ends.next().unwrap_or(usize::MAX);
                    }
                    let is_cut = end == text.len() && !input.last;
                    let decided = if is_cut { end - undecided_suffix(&text[at..]) } else { end };
                    if has_line_ends || run.cooked {
                        self.append(&mut run, text, &text[at..decided], has_line_ends, false);
                    }
                    run.span.end = decided;
                    Ok(end)
                };
            match step {
                Ok(end) => at = end,
                Err(Halt::Fault(fault)) if fault.truncated && !input.last => break,
                Err(Halt::Fault(fault)) => {
                    self.flush(text, &mut run, handler, session);
                    return Err(session.fail(*fault));
                }
                Err(Halt::Reported) => return Err(Stopped),
            }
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
        // Most runs of a file with CRLF are one line end and an indent, and need no copy.
        let skipped =
            usize::from(normalize && !differs && run.span.is_empty() && part.starts_with("\r\n"));
        let part = &part[skipped..];
        let normalize = normalize && version.find_line_end(part).is_some();
        if !run.cooked && (differs || normalize) {
            self.cooked.clear();
            self.cooked.push_str(&text[run.span.clone()][run.skipped..]);
            run.cooked = true;
        }
        run.skipped += skipped;
        if normalize {
            version.push_normalized(part, &mut self.cooked);
        } else if run.cooked {
            self.cooked.push_str(part);
        }
    }

    #[inline(always)]
    fn flush(&self, text: &str, run: &mut Run, handler: &mut impl Handler, session: &mut Session) {
        if !run.span.is_empty() && self.is_audible() {
            self.report_run(text, run, handler, session);
        }
        *run = Run { span: run.span.end..run.span.end, cooked: false, skipped: 0 };
    }

    #[inline]
    fn report_run(&self, text: &str, run: &Run, handler: &mut impl Handler, session: &mut Session) {
        let raw = &text[run.span.clone()];
        let value = if run.cooked { &self.cooked } else { &raw[run.skipped..] };
        handler.text(&TextRun::new(value, raw, run.span.clone()), session);
    }

    fn comment_or_instruction(
        &self,
        text: &str,
        start: usize,
        handler: &mut impl Handler,
    ) -> Result<usize, Fault> {
        let (kind, end) = match is_comment(&text.as_bytes()[start..]) {
            true => (MarkupKind::Comment, tag::comment(text, start)?),
            false => (MarkupKind::ProcessingInstruction, tag::instruction(text, start)?),
        };
        self.markup(kind, text, start..end, handler);
        Ok(end)
    }

    fn markup(&self, kind: MarkupKind, text: &str, span: Range<usize>, handler: &mut impl Handler) {
        if self.is_audible() {
            handler.markup(&Markup { kind, raw: &text[span.clone()], span });
        }
    }

    /// Reads the reference at `start` and returns its end.
    fn reference(
        &mut self,
        input: Input<'_>,
        start: usize,
        run: &mut Run,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Halt> {
        let text = input.text;
        let (reference, end) = reference::scan(text, start, self.dialect.version)?;
        let span = start..end;
        let name = match reference {
            Reference::Character(c) | Reference::Predefined(c) => {
                self.append(run, text, c.encode_utf8(&mut [0; 4]), false, true);
                run.span.end = span.end;
                return Ok(end);
            }
            Reference::Entity(name) => name,
        };
        let dialect = Arc::clone(&self.dialect);
        let entity = dialect.dtd.as_ref().and_then(|dtd| dtd.entities.get(name));
        if let Some(Entity::Internal(value)) = entity {
            session.spend(value.len(), span.clone())?;
            if !value.contains(['<', '&', ']']) {
                self.append(run, text, value, false, true);
                run.span.end = span.end;
                return Ok(end);
            }
        }
        self.flush(text, run, handler, session);
        run.span = span.end..span.end;
        self.active.push(name, span.clone())?;
        let unresolved = match entity {
            Some(Entity::Internal(text)) => {
                let (content, reference) = (0..text.len(), span.clone());
                let expansion = Expansion {
                    text,
                    content,
                    reference,
                    path: None,
                    bases: &[],
                    kind: ExpansionKind::Entity,
                };
                session.within_reference(span.clone(), |session| {
                    self.expand(&expansion, handler, session)
                })?;
                None
            }
            Some(Entity::External(id)) => {
                self.external_entity(name, id, &span, handler, session)?
            }
            Some(Entity::Unparsed(_)) => {
                let message =
                    format!("the unparsed entity `{name}` may not be referred to in text");
                return Err(Fault::malformed(span, message).into());
            }
            Some(Entity::Withheld) => return Err(reference::withheld(name, span).into()),
            None => Some(reference::undeclared(name, dialect.dtd.as_ref())),
        };
        self.active.pop();
        if let Some(diagnostic) = unresolved.filter(|_| self.is_audible()) {
            let mark = session.mark(span.clone());
            session.report(diagnostic, mark, None);
            self.markup(MarkupKind::UnresolvedReference, text, span, handler);
        }
        Ok(end)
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
        let opened = session.open_external(id, span.clone());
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
            bases: &[],
            kind: ExpansionKind::Entity,
        };
        session.enter_file(Some(file.path.clone()));
        // `xml:base` does not reach into another file.
        let outer = (self.path.replace(file.path.clone()), std::mem::take(&mut self.bases));
        let result = self.expand(&expansion, handler, session);
        (self.path, self.bases) = outer;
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

#[inline]
fn is_comment(rest: &[u8]) -> bool {
    rest.starts_with(b"<!--")
}

/// The text of the CDATA section at `start`, which is all else that `<!` may begin in content.
fn cdata_section(text: &str, start: usize) -> Result<Range<usize>, Fault> {
    const OPENING: &str = "<![CDATA[";
    let (rest, inner) = (&text[start..], start + OPENING.len());
    if let Some(rest) = rest.strip_prefix(OPENING) {
        let length = memchr::memmem::find(rest.as_bytes(), b"]]>");
        let unclosed = || Fault::truncated(start..inner, "this CDATA section is never closed");
        Ok(inner..inner + length.ok_or_else(unclosed)?)
    } else if OPENING.starts_with(rest) || "<!--".starts_with(rest) {
        Err(Fault::truncated(start..text.len(), "this tag is never closed"))
    } else {
        let message = "only a comment or a CDATA section may start with `<!` inside an element";
        Err(Fault::malformed(start..start + 2, message))
    }
}
