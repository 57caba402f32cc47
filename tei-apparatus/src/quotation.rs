//! Finds the words of a lemma in the base text.

use std::ops::Range;

use tei_types::prelude::*;

use crate::anchor::Point;
use crate::events::{Event, Events};
use crate::markup::is_written_without_spaces;

/// Stands for an entry, across which no lemma can reach.
const ENTRY: char = '\0';

/// A stretch of base text with single spaces, and where each part of it comes from.
pub(crate) struct Words {
    text: String,
    /// From each of these bytes of `text` on, it is the document's from this point on.
    origins: Vec<(usize, Point)>,
}

impl Words {
    pub(crate) fn new(events: &Events<'_>, range: Range<usize>) -> Self {
        let (mut text, mut origins) = (String::new(), Vec::new());
        let (mut is_spaced, mut is_joined, mut skipped_to) = (false, false, 0);
        for (event, found) in events.running(range, true) {
            match found {
                _ if event < skipped_to => {}
                Event::Text(all) => {
                    let mut offset = 0;
                    for word in all.split(|c: char| c.is_ascii_whitespace()) {
                        is_spaced |= offset > 0;
                        if !word.is_empty() {
                            let is_close = text.ends_with(is_written_without_spaces)
                                && word.starts_with(is_written_without_spaces);
                            text.extend(
                                (is_spaced && !is_joined && !is_close && !text.is_empty())
                                    .then_some(' '),
                            );
                            origins.push((text.len(), Point { event, offset }));
                            text.push_str(word);
                            (is_spaced, is_joined) = (false, false);
                        }
                        offset += word.len() + 1;
                    }
                }
                Event::Open(it) if is_any!(it.element, App) => {
                    text.extend([' ', ENTRY]);
                    (is_spaced, skipped_to) = (true, it.close);
                }
                Event::Open(it) => {
                    is_spaced |= it.is_block || is_any!(it.element, W);
                    is_joined |= it.element.attribute("break") == Some("no");
                }
                Event::Close(start) => is_spaced |= events.opening(start).is_block,
            }
        }
        Self { text, origins }
    }

    /// The text of a lemma, unless it has no words or holds an entry.
    pub(crate) fn of_lemma(events: &Events<'_>, lemma: usize) -> Option<String> {
        Some(Self::new(events, events.inside(lemma)).text)
            .filter(|it| !it.is_empty() && !it.contains(ENTRY))
    }

    /// Each place at which the text has `lemma` as whole words.
    pub(crate) fn find<'a>(&'a self, lemma: &'a str) -> impl Iterator<Item = Range<Point>> {
        self.starts(lemma).map(|start| self.span(start, lemma))
    }

    /// Where the text starts with `lemma`.
    pub(crate) fn at_start(&self, lemma: &str) -> Option<Range<Point>> {
        self.starts(lemma).next().filter(|&start| start == 0).map(|start| self.span(start, lemma))
    }

    /// Where the text ends with `lemma`.
    pub(crate) fn at_end(&self, lemma: &str) -> Option<Range<Point>> {
        let last = self.starts(lemma).last().filter(|start| start + lemma.len() == self.text.len());
        last.map(|start| self.span(start, lemma))
    }

    fn starts<'a>(&'a self, lemma: &'a str) -> impl Iterator<Item = usize> {
        let mut from = 0;
        // Matches may overlap, as "a a" does twice in "a a a".
        let all = std::iter::from_fn(move || {
            let start = from + self.text.get(from..)?.find(lemma)?;
            from = start + lemma.chars().next()?.len_utf8();
            Some(start)
        });
        all.filter(|&start| {
            self.is_between_words(start) && self.is_between_words(start + lemma.len())
        })
    }

    fn is_between_words(&self, at: usize) -> bool {
        let (before, after) = self.text.split_at(at);
        !(before.ends_with(is_in_word) && after.starts_with(is_in_word))
    }

    fn span(&self, start: usize, lemma: &str) -> Range<Point> {
        let point = |at: usize, inside: usize| {
            let (from, origin) =
                self.origins[self.origins.partition_point(|it| it.0 <= inside) - 1];
            Point { offset: origin.offset + at - from, ..origin }
        };
        let end = start + lemma.len();
        point(start, start)..point(end, end - 1)
    }
}

/// Combining marks and joiners count as letters, so all do that are not known to be punctuation.
fn is_in_word(c: char) -> bool {
    let is_punctuation = matches!(c, '\u{80}'..='\u{BF}' | '\u{2010}'..='\u{206F}' | '\u{27E6}'..='\u{27EF}' | '\u{2E00}'..='\u{2E7F}')
        || "\u{37E}\u{387}।॥،؛؟۔׃־܀་།".contains(c);
    if c.is_ascii() {
        c.is_ascii_alphanumeric()
    } else {
        !(is_punctuation || c.is_whitespace() || is_written_without_spaces(c))
    }
}
