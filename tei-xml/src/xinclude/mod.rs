//! XInclude 1.0: when an include is carried out, and what stands in for one that fails.

mod capture;
mod fetch;
mod outline;
mod path;
mod pointer;

use std::ops::Range;

pub(crate) use self::capture::Capture;
use self::capture::{Fallback, NAMESPACE};
use self::fetch::Missing;
pub(crate) use self::outline::Outline;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::dtd::{Dtd, Entity};
use crate::event::{Handler, StartTag};
use crate::fault::Stopped;
use crate::parser::{Input, Parser};
use crate::prolog;
use crate::session::Session;

/// Looks at a start tag at `depth` before the handler may hear of it.
#[cold]
pub(crate) fn observe(
    tag: &StartTag<'_>,
    depth: usize,
    capture: &mut Option<Capture>,
    bases: &mut Vec<(usize, String)>,
    session: &mut Session,
) {
    if let Some(include) = capture {
        return include.start(tag, depth);
    }
    if let Some(base) = tag.attribute("xml:base") {
        bases.push((depth, base.to_owned()));
    }
    match (tag.namespace, tag.local) {
        (NAMESPACE, "include") => *capture = Some(Capture::new(tag, depth)),
        (NAMESPACE, "fallback") => {
            let mark = session.mark_in_tag(tag.span.clone(), tag.span.end);
            let message = "a fallback must stand directly inside an include";
            session.report(Diagnostic::error(Code::Include, message), mark, None);
        }
        _ => {}
    }
}

/// Warns, at the `root` of a document, of an unparsed entity that another has with another meaning.
#[cold]
pub(crate) fn note_unparsed_entities(dtd: &Dtd, root: usize, session: &mut Session) {
    let mut clashes = Vec::new();
    for (name, entity) in &dtd.entities {
        if let Entity::Unparsed(system) = entity
            && session.unparsed.entry(name.clone()).or_insert_with(|| system.clone()) != system
        {
            clashes.push(name);
        }
    }
    if let Some(name) = clashes.into_iter().min() {
        let message = format!(
            "the unparsed entity `{name}` is another file in a document that this one is joined with"
        );
        let mark = session.mark(root..root + 1);
        session.report(Diagnostic::warning(Code::Include, message), mark, None);
    }
}

impl Parser {
    /// Carries out an include when its end tag, at `span`, has been read.
    #[cold]
    pub(crate) fn after_end_tag(
        &mut self,
        input: Input<'_>,
        span: Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let depth = self.open.len();
        if let Some(include) = self.capture.as_mut().filter(|include| include.depth < depth) {
            include.end(&span, depth);
            return Ok(());
        }
        if let Some(include) = self.capture.take() {
            self.include(&include, input, span.end, handler, session)?;
        }
        self.bases.pop_if(|(owner, _)| *owner == depth);
        Ok(())
    }

    /// Where to start again if the text at hand ends inside an include, which is read in one piece.
    pub(crate) fn rewind_to_include(&mut self) -> Option<usize> {
        let include = self.capture.take()?;
        self.abandon(include.depth - 1);
        self.bases.retain(|(owner, _)| *owner < include.depth);
        Some(include.tag.start)
    }

    #[cold]
    fn include(
        &mut self,
        include: &Capture,
        input: Input<'_>,
        end: usize,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let is_root = self.outer_depth == 0 && include.depth == 1;
        let report = |diagnostic: Diagnostic, session: &mut Session| {
            let mark = session.mark_in_tag(include.tag.clone(), include.tag.end);
            session.report(diagnostic.with_found(&include.href), mark, None);
        };
        if let Some(name) = include.later_attribute {
            let message = format!("`{name}` is of XInclude 1.1, and has no effect");
            report(Diagnostic::warning(Code::Include, message), session);
        }
        let failure = match &include.mistake {
            Some(mistake) => mistake.clone(),
            None if is_root && include.is_text => {
                "text cannot be the root of a document".to_owned()
            }
            None => match (
                self.fetch(include, include.tag.start..end, handler, session)?,
                &include.fallback,
            ) {
                (Ok(()), _) => return Ok(()),
                (Err(missing), None) => missing.cause,
                (Err(Missing { cause, .. }), Some(fallback))
                    if is_root && !self.is_one_element(fallback, input) =>
                {
                    format!("{cause}, and the fallback of a root must be one element")
                }
                (Err(Missing { cause, remedy }), Some(fallback)) => {
                    if let Some(remedy) = remedy {
                        let message = format!("the fallback is taken, because {cause}");
                        report(
                            Diagnostic::warning(Code::Include, message)
                                .with_help(remedy.to_owned()),
                            session,
                        );
                    }
                    return self.fall_back(fallback, input, handler, session);
                }
            },
        };
        report(Diagnostic::error(Code::Include, format!("the include failed: {failure}")), session);
        // The element stays, so that nothing is lost. Its children are not of interest to a schema.
        let xinclude = std::mem::replace(&mut session.options.xinclude, false);
        let whole = Input { text: &input.text[..end], last: true, floor: self.open.len(), ..input };
        handler.failed_include();
        let result = self.content(whole, include.tag.start, handler, session);
        session.options.xinclude = xinclude;
        result.map(drop)
    }

    fn is_one_element(&self, fallback: &Fallback, input: Input<'_>) -> bool {
        let is_gap = |mut at, end| {
            input.text.get(..end).is_some_and(|text| {
                at <= end
                    && text.is_char_boundary(at)
                    && prolog::skip_misc(text, &mut at, self.dialect.version).is_ok()
                    && at == end
            })
        };
        let Range { start, end } = fallback.content;
        fallback.first.as_ref().is_some_and(|it| is_gap(start, it.start) && is_gap(it.end, end))
    }

    fn fall_back(
        &mut self,
        fallback: &Fallback,
        input: Input<'_>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        let Range { start, end } = fallback.content;
        session.spend(end - start, start..end).map_err(|fault| session.fail(fault))?;
        self.active
            .push(&format!("fallback {}", self.open.len()), start..end)
            .map_err(|fault| session.fail(fault))?;
        for (prefix, uri) in &fallback.declarations {
            self.namespaces.bind(prefix, uri);
        }
        let content =
            Input { text: &input.text[..end], last: true, floor: self.open.len(), ..input };
        self.content(content, start, handler, session)?;
        self.active.pop();
        Ok(())
    }
}
