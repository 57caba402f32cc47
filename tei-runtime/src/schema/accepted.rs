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
}

impl Accepted {
    /// [`Matcher::accepts`], for a pattern of the tables.
    #[inline(always)]
    pub(crate) fn accepts(
        &mut self,
        matcher: Matcher<'_>,
        pattern: PatternId,
        value: &str,
    ) -> bool {
        pattern == TEXT
            || pattern > TEXT && self.short.has(pattern, value)
            || self.try_out(matcher, pattern, value)
    }

    #[inline(never)]
    fn try_out(&mut self, matcher: Matcher<'_>, pattern: PatternId, value: &str) -> bool {
        let is_long = value.len() > SHORT;
        if is_long && self.long.has(pattern, value) {
            return true;
        }
        let context = Watched { context: matcher.context, is_asked: Cell::new(false) };
        let is_accepted = Matcher { context: &context, ..matcher }.accepts(pattern, value);
        // What depends on prefixes or entities may not hold elsewhere.
        match is_accepted && !context.is_asked.get() {
            true if is_long => self.long.add(pattern, value),
            true => self.short.add(pattern, value),
            false => {}
        }
        is_accepted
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
