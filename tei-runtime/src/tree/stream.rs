//! Reads the elements of one type from a document of any size.

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::sync::Arc;

use tei_xml::{ReadOptions, Report, Stream};

use super::builder::Builder;
use super::document::tree_session;
use super::element::Element;
use super::node::Node;
use super::reflect::{ElementType, Vocabulary};
use super::source::Source;
use crate::error::Error;
use crate::validate::Validator;

/// Yields every outermost `T` of a document while it is read, without holding the document.
///
/// The whole document is validated on the way. Problems come as [`Error::Invalid`], no later than
/// the element they are in, and the iterator goes on after them: stop at the first error to read
/// strictly, or pass over these to read leniently. Any other error ends it.
///
/// An element shares the 128 KiB part of the input that it was read from, so keeping one keeps that.
pub struct Elements<'r, T> {
    stream: Stream<Box<dyn Read + 'r>>,
    builder: Builder,
    ready: VecDeque<Result<Node, Error>>,
    ended: bool,
    wanted: PhantomData<fn() -> T>,
}

/// Starts to read.
pub fn elements<'r, T: ElementType>(
    vocabulary: &'static Vocabulary,
    reader: Box<dyn Read + 'r>,
    options: &ReadOptions,
) -> Elements<'r, T> {
    Elements {
        stream: Stream::new(reader, tree_session(None, options)),
        builder: Builder::new(
            vocabulary,
            Validator::new(vocabulary.tables),
            Arc::default(),
            Some(T::__KIND),
        ),
        ready: VecDeque::new(),
        ended: false,
        wanted: PhantomData,
    }
}

impl<T> Elements<'_, T> {
    fn read_window(&mut self) {
        let text = match self.stream.fill() {
            Ok(text) => text.to_owned(),
            Err(source) => {
                self.ended = true;
                return self.ready.push_back(Err(Error::Io { path: None, source }));
            }
        };
        self.builder.move_to(Source {
            text,
            start: self.stream.session.window_start(),
            ..Source::default()
        });
        let outcome = self.stream.parse(&mut self.builder);
        self.ended = !matches!(outcome, Ok(true));
        let mut diagnostics = Vec::from_iter(self.stream.take_report());
        let fatal = diagnostics.pop_if(|_| outcome.is_err());
        let mut diagnostics = diagnostics.into_iter().peekable();
        let invalid = |diagnostics: Vec<_>| {
            (!diagnostics.is_empty()).then_some(Err(Error::Invalid(Report::from_iter(diagnostics))))
        };
        for node in self.builder.take_finished() {
            let own = if let Node::Element(element) = &node {
                element.__base().source.clone().zip(Some(element.__base().end))
            } else {
                None
            };
            // Those that lie beyond the element can wait, if both are in the same window.
            let end = own.filter(|(source, end)| *end > 0 && source.entity.is_none()).map(
                |(source, end)| {
                    (
                        source.path.clone(),
                        source.start.map_or(0, |(offset, _)| offset) + u64::from(end),
                    )
                },
            );
            let is_due = |found: &tei_xml::Diagnostic| match (&end, found.location()) {
                (Some((file, end)), Some(location)) => {
                    location.file() != file.as_deref() || location.span().start < *end
                }
                _ => true,
            };
            self.ready
                .extend(invalid(std::iter::from_fn(|| diagnostics.next_if(is_due)).collect()));
            self.ready.push_back(Ok(node));
        }
        self.ready.extend(invalid(diagnostics.collect()));
        self.ready.extend(fatal.map(|fatal| Err(Error::Malformed(fatal.into()))));
    }
}

impl<T: ElementType> Iterator for Elements<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.ready.pop_front() {
                Some(Ok(node)) => {
                    // A `T` of another crate may have the same kind as an element of this one.
                    if let Node::Element(element) = node
                        && let Ok(element) = element.downcast()
                    {
                        return Some(Ok(*element));
                    }
                }
                Some(Err(error)) => return Some(Err(error)),
                None if self.ended => return None,
                None => self.read_window(),
            }
        }
    }
}

impl<T> fmt::Debug for Elements<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Elements").field("ended", &self.ended).finish_non_exhaustive()
    }
}
