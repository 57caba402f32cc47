//! Values that have matched lately. Most attributes repeat a few.

use std::cell::Cell;

use tei_xml::scan::{rough_hash, same};

use super::{Matcher, PatternId, TEXT};
use crate::xsd::Context;

const SHORT: usize = 27;

#[derive(Clone, Copy, Debug)]
struct Slot<const ROOM: usize> {
    /// A free slot has `NOT_ALLOWED`, which is never looked up.
    pattern: PatternId,
    length: u8,
    bytes: [u8; ROOM],
}

/// A cache, in which each value has one possible slot.
#[derive(Debug, Default)]
struct Slots<const ROOM: usize, const COUNT: usize>(Vec<Slot<ROOM>>);

impl<const ROOM: usize, const COUNT: usize> Slots<ROOM, COUNT> {
    #[inline(always)]
    fn index(pattern: PatternId, value: &str) -> usize {
        (rough_hash(value) + pattern as usize * 37) % COUNT
    }

    #[inline(always)]
    fn has(&self, pattern: PatternId, value: &str) -> bool {
        self.0.get(Self::index(pattern, value)).is_some_and(|it| {
            it.pattern == pattern && same(&it.bytes[..usize::from(it.length)], value.as_bytes())
        })
    }

    fn add(&mut self, pattern: PatternId, value: &str) {
        self.0.resize(COUNT, Slot { pattern: 0, length: 0, bytes: [0; ROOM] });
        let slot = &mut self.0[Self::index(pattern, value)];
        if let Some(room) = slot.bytes.get_mut(..value.len()) {
            room.copy_from_slice(value.as_bytes());
            (slot.pattern, slot.length) = (pattern, value.len() as u8);
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Accepted {
    short: Slots<SHORT, 1024>,
    /// Mostly URLs, which the files of a project share.
    long: Slots<123, 256>,
    /// Whole attributes as they are written, by the row of their element.
    pub(crate) written: Written,
}

impl Accepted {
    /// Whether a value is known to match a pattern of the tables, wherever it stands.
    #[inline(always)]
    pub(crate) fn knows(&self, pattern: PatternId, value: &str) -> bool {
        match value.len() {
            _ if pattern <= TEXT => pattern == TEXT,
            ..=SHORT => self.short.has(pattern, value),
            _ => self.long.has(pattern, value),
        }
    }

    /// [`Matcher::accepts`], after which it may be known.
    #[inline(never)]
    pub(crate) fn try_out(
        &mut self,
        matcher: Matcher<'_>,
        pattern: PatternId,
        value: &str,
    ) -> bool {
        let context = Watched { context: matcher.context, is_asked: Cell::new(false) };
        let is_accepted = Matcher { context: &context, ..matcher }.accepts(pattern, value);
        // What depends on prefixes or entities may not hold elsewhere.
        match is_accepted && !context.is_asked.get() {
            true if value.len() > SHORT => self.long.add(pattern, value),
            true => self.short.add(pattern, value),
            false => {}
        }
        is_accepted
    }
}

/// One line of the processor's cache, where to check an attribute takes nine.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Line {
    element: u32,
    is_required: bool,
    length: u8,
    bytes: [u8; 58],
}

/// Attributes that are right on an element whatever else it has, and need not be noted.
#[derive(Debug, Default)]
pub(crate) struct Written(Vec<Line>);

impl Written {
    const LINES: usize = 1024;

    #[inline(always)]
    fn index(element: u32, written: &[u8]) -> usize {
        let word =
            |bytes: Option<&[u8; 4]>| bytes.map_or(0, |it| u64::from(u32::from_le_bytes(*it)));
        // The last byte is a quote.
        let (start, end) =
            (word(written.first_chunk()), word(written[..written.len() - 1].last_chunk()));
        let key = (start << 32 | end) ^ (u64::from(element) << 20) ^ (written.len() as u64) << 40;
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize % Self::LINES
    }

    /// Whether the attribute is required, if it is known.
    #[inline(always)]
    pub(crate) fn find(&self, element: u32, written: &[u8]) -> Option<bool> {
        let line = self.0.get(Self::index(element, written))?;
        let is_it = line.element == element && same(line.bytes.get(..line.length.into())?, written);
        is_it.then_some(line.is_required)
    }

    pub(crate) fn add(&mut self, element: u32, written: &[u8], is_required: bool) {
        let mut line = Line { element, is_required, length: 0, bytes: [0; 58] };
        self.0.resize(Self::LINES, line);
        if let Some(room) = line.bytes.get_mut(..written.len()) {
            room.copy_from_slice(written);
            self.0[Self::index(element, written)] = Line { length: written.len() as u8, ..line };
        }
    }
}

struct Watched<'c> {
    context: &'c dyn Context,
    is_asked: Cell<bool>,
}

impl Context for Watched<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.is_asked.set(true);
        self.context.namespace(prefix)
    }

    fn is_unparsed_entity(&self, name: &str) -> bool {
        self.is_asked.set(true);
        self.context.is_unparsed_entity(name)
    }
}
