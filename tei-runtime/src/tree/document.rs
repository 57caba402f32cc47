//! Whole documents and fragments: what the generated `Document` and `FromStr` call.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};
use std::path::Path;
use std::sync::Arc;

use tei_xml::decode::{self, Decoded};
use tei_xml::{self as xml, Code, Diagnostic, Fault, ReadOptions, Report, Session};
use tei_xpath::Library;

use super::builder::Builder;
use super::element::Element;
use super::ids::{self, IdIndex};
use super::node::{Node, NodeRef};
use super::reflect::{AnyElement, ElementType, Vocabulary};
use super::source::Source;
use super::walk::{Descendants, Walk};
use super::wrap::WrapError;
use crate::error::Error;
use crate::rules::Gatherer;
use crate::validate::Validator;
use crate::write::{self, Spelling};

/// What a document has besides its root element.
#[derive(Clone, Debug, Default)]
pub struct Envelope {
    /// The text that it was read from, and where the root element is in it.
    pub(crate) source: Option<(Arc<Source>, Range<usize>)>,
    /// How the text becomes bytes, unless as UTF-8.
    pub(crate) spelling: Option<Arc<Spelling>>,
    /// What stands before the root element, if that has been changed.
    prolog: Option<Arc<str>>,
    /// How many spaces a level of new elements is indented by.
    pub indent: Option<usize>,
}

impl Envelope {
    /// What a new document has before and after its root element.
    pub(crate) const NEW: (&str, &str) = ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", "\n");

    /// The text before and after the root element.
    pub(crate) fn around_root(&self) -> (&str, &str) {
        match &self.source {
            Some((source, span)) => {
                let prolog = self.prolog.as_deref().unwrap_or(&source.text[..span.start]);
                (prolog, &source.text[span.end..])
            }
            None => Self::NEW,
        }
    }

    /// Has the document written in UTF-8, and its declaration say so.
    pub fn convert_to_utf8(&mut self) {
        let (prolog, _) = self.around_root();
        let rest = prolog.strip_prefix('\u{FEFF}').unwrap_or(prolog);
        // UTF-16 needed its byte order mark; UTF-8 keeps one only if it had one.
        let mark = if self.spelling.is_some() { "" } else { &prolog[..prolog.len() - rest.len()] };
        let label = decode::declared_label(rest.as_bytes());
        let prolog = match label.filter(|label| !label.eq_ignore_ascii_case("UTF-8")) {
            Some(label) => {
                let at = label.as_ptr().addr() - rest.as_ptr().addr();
                [mark, &rest[..at], "UTF-8", &rest[at + label.len()..]].concat()
            }
            None => [mark, rest].concat(),
        };
        (self.prolog, self.spelling) = (Some(prolog.into()), None);
    }
}

/// Where a document comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// A file.
    Path(&'a Path),
    /// Bytes in any encoding.
    Bytes(&'a [u8]),
    /// Text that is already decoded, whatever its declaration says.
    Text(&'a str),
}

pub(crate) fn tree_session(path: Option<&Path>, options: &ReadOptions) -> Session {
    Session::new(
        path,
        &options.clone().max_depth(options.limits().max_depth.min(ReadOptions::MAX_TREE_DEPTH)),
    )
}

/// Fails unless the report is free of errors.
pub fn strictly<T>((value, report): (T, Report)) -> Result<T, Error> {
    if report.is_valid() { Ok(value) } else { Err(Error::Invalid(report)) }
}

impl Vocabulary {
    /// Reads a well-formed document, valid or not.
    pub fn read(
        &'static self,
        origin: Origin<'_>,
        options: &ReadOptions,
    ) -> Result<(Node, Envelope, Report), Error> {
        let plain =
            if let Origin::Path(path) = origin { xml::read_utf8(path, options) } else { None };
        let (path, bytes) = match origin {
            Origin::Path(path) if plain.is_some() => (Some(path), Cow::default()),
            Origin::Path(path) => (Some(path), Cow::Owned(xml::read_file(path, options)?)),
            Origin::Bytes(bytes) => (None, bytes.into()),
            Origin::Text(text) => (None, text.as_bytes().into()),
        };
        let mut session = tree_session(path, options);
        let refuse = |fault, text: &str, mut session: Session| {
            session.fail(fault);
            Err(Error::Malformed(session.take_report(text)))
        };
        if bytes.len() as u64 > options.limits().max_size {
            return refuse(xml::too_large("the document", options, 0..0), "", session);
        }
        let (text, spelling) = match (origin, plain) {
            (_, Some(text)) => (text, None),
            (Origin::Text(text), _) => match decode::Encoding::declared_in(text) {
                Ok(encoding) => (text.to_owned(), Spelling::new(encoding, None)),
                Err(fault) => return refuse(fault, text, session),
            },
            _ => match decode::decode(&bytes) {
                Decoded { text, fault: Some(fault), .. } => return refuse(fault, &text, session),
                Decoded { text, encoding, .. } => {
                    let spelling = Spelling::new(encoding, Some((&text, &bytes)));
                    (text.into_owned(), spelling)
                }
            },
        };
        drop(bytes);
        if text.len() > u32::MAX as usize {
            return refuse(xml::too_large("the decoded document", options, 0..0), "", session);
        }
        let source =
            Arc::new(Source { text, path: session.document_path().cloned(), ..Source::default() });
        let (root, span) = self.build(&source, "", Validator::new(self.tables), &mut session)?;
        let report = session.take_report(&source.text);
        Ok((
            Node::Element(root),
            Envelope {
                source: Some((source, span)),
                spelling: spelling.map(Arc::new),
                ..Envelope::default()
            },
            report,
        ))
    }

    fn build(
        &'static self,
        source: &Arc<Source>,
        default_namespace: &str,
        validator: Validator<'static>,
        session: &mut Session,
    ) -> Result<(Box<AnyElement>, Range<usize>), Error> {
        let mut builder = Builder::new(self, validator, Arc::clone(source), None);
        if xml::parse_text(&source.text, default_namespace, &mut builder, session).is_ok() {
            if let (Some(Node::Element(root)), true) =
                (builder.nodes.pop(), builder.nodes.is_empty())
            {
                return Ok((root, builder.root_span));
            }
            session.fail(Fault::new(
                Code::Include,
                0..0,
                "an include at the root must yield exactly one element",
            ));
        }
        Err(Error::Malformed(session.take_report(&source.text)))
    }

    /// Reads one well-formed element, valid or not. With a `kind`, it must be of that.
    pub(crate) fn read_fragment(
        &'static self,
        text: &str,
        kind: Option<u32>,
    ) -> Result<(Box<AnyElement>, Report), Error> {
        let options = ReadOptions::new();
        let mut session = tree_session(None, &options);
        if text.len() as u64 > options.limits().max_size {
            session.fail(xml::too_large("the fragment", &options, 0..0));
            return Err(Error::Malformed(session.take_report("")));
        }
        let source = Arc::new(Source { text: text.to_owned(), ..Source::default() });
        let validator = Validator::for_fragment(self.tables);
        let (root, span) = self.build(&source, self.namespace, validator, &mut session)?;
        let Some(kind) = kind.filter(|&kind| root.kind().0 != kind) else {
            return Ok((root, session.take_report(text)));
        };
        let wanted = &self.tables.element_names.names[kind as usize];
        let message = if root.local_name() == wanted.local {
            format!("expected `{}` in the namespace \"{}\"", wanted.local, wanted.namespace)
        } else {
            format!("expected the element `{}`, found `{}`", wanted.local, root.local_name())
        };
        let tag = span.start..root.__base().content as usize;
        session.fail(Fault::new(Code::MisplacedElement, tag, message));
        Err(Error::Invalid(session.take_report(text)))
    }

    /// Checks a document as it would be written.
    pub fn validate(&self, root: Option<NodeRef<'_>>, envelope: &Envelope) -> Report {
        let path = envelope.source.as_ref().and_then(|(source, _)| source.path.as_deref());
        validate_written(
            write::for_validation(root, Some(envelope)),
            path,
            Some(Validator::new(self.tables)),
        )
    }

    /// Checks the Schematron rules on a document as it would be written.
    pub fn check_rules(&self, root: Option<NodeRef<'_>>, envelope: &Envelope) -> Report {
        let source = envelope.source.as_ref().map(|(source, _)| source);
        let path = source.and_then(|source| source.path.as_deref());
        let check = |text: &str| {
            let mut session =
                Session::new(path, &ReadOptions::new().max_depth(usize::MAX).max_size(u64::MAX));
            let mut gatherer = Gatherer::new(&session, text.len(), None, None);
            // The report says so if the parser stops.
            let _ = xml::parse_text(text, "", &mut gatherer, &mut session);
            let mut found = Vec::from_iter(session.take_report(text));
            let (rules, library) = ([&self.tables.rules], Library::default());
            gatherer.fire(&rules, &library, (text, &mut session), &mut |finding| {
                found.push(finding);
                ControlFlow::Continue(())
            });
            Report::from_iter(found)
        };
        // An unchanged document has positions, unless it needs files that are now out of reach.
        let unchanged = source
            .filter(|source| write::to_text(root, envelope).is_ok_and(|text| text == source.text));
        let placed = unchanged.map(|source| check(&source.text));
        let is_whole = |report: &Report| {
            report.iter().all(|found| matches!(found.code(), Code::Rule | Code::UncheckedRule))
        };
        let mut report = placed.filter(is_whole).unwrap_or_else(|| {
            write::for_validation(root, Some(envelope))
                .map_or_else(|report| report, |text| without_places(check(&text)))
        });
        report = report.into_iter().chain(self.tables.rules.skipped()).collect();
        report
    }
}

/// Reads a fragment that is a valid `T`.
pub fn parse_fragment<T: ElementType>(
    text: &str,
    vocabulary: &'static Vocabulary,
) -> Result<T, Error> {
    strictly(vocabulary.read_fragment(text, Some(T::__KIND))?)
        .map(|element| *super::reflect::cast(element))
}

pub(crate) fn validate_element(element: &AnyElement) -> Report {
    let validator = element.kind().1.map(|vocabulary| Validator::for_fragment(vocabulary.tables));
    validate_written(write::for_validation(Some(NodeRef::Element(element)), None), None, validator)
}

/// Values are checked as the text they make, so there is one validator and it cannot disagree
/// with what is written.
fn validate_written(
    written: Result<String, Report>,
    path: Option<&Path>,
    validator: Option<Validator<'_>>,
) -> Report {
    let (text, mut validator) = match (written, validator) {
        (Err(report), _) => return report,
        (Ok(_), None) => return Report::default(),
        (Ok(text), Some(validator)) => (text, validator),
    };
    let mut session = Session::new(path, &ReadOptions::new().max_depth(usize::MAX));
    // The report says so if the parser stops.
    let _ = xml::parse_text(&text, "", &mut validator, &mut session);
    without_places(session.take_report(&text))
}

/// For a report on a text that the caller never sees.
fn without_places(report: Report) -> Report {
    report.into_iter().map(Diagnostic::without_places).collect()
}

/// The root element and everything in it.
pub fn walk(root: Option<NodeRef<'_>>) -> Walk<'_> {
    Walk::new(root.and_then(NodeRef::as_element))
}

/// Every `T` of a document.
pub fn descendants<T>(walk: Walk<'_>) -> Descendants<'_, T> {
    Descendants::new(walk)
}

/// Wraps text of a document.
pub fn wrap_text(
    root: Option<&mut AnyElement>,
    range: Range<usize>,
    wrapper: impl ElementType,
) -> Result<(), Error> {
    let no_root = || WrapError::new(&range, "is in a document without a root".to_owned(), None);
    root.ok_or_else(no_root)?.wrap_text(range, wrapper)
}

/// The first element with an ID.
pub fn element_by_id<'a>(mut walk: Walk<'a>, id: &str) -> Option<&'a AnyElement> {
    walk.find(|element| ids::ids_of(*element).any(|own| own == id))
}

/// The element that `#id` names.
pub fn resolve<'a>(walk: Walk<'a>, pointer: &str) -> Option<&'a AnyElement> {
    element_by_id(walk, &ids::pointer_target(pointer)?)
}

/// Indexes the IDs of a document.
pub fn id_index(walk: Walk<'_>) -> IdIndex<'_> {
    IdIndex::new(walk)
}
