//! Short values that have matched lately. Most attributes repeat a few.

use std::cell::Cell;

use tei_xml::scan::{rough_hash, same};

use super::{Matcher, PatternId, TEXT};
use crate::xsd::Context;

const SLOTS: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// A free slot has `NOT_ALLOWED`, which is never looked up.
    pattern: PatternId,
    length: u8,
    bytes: [u8; 27],
}

/// A cache, in which each value has one possible slot.
#[derive(Debug, Default)]
pub(crate) struct Accepted(Vec<Slot>);

impl Accepted {
    /// [`Matcher::accepts`], for a pattern of the tables.
    #[inline(always)]
    pub(crate) fn accepts(
        &mut self,
        matcher: Matcher<'_>,
        pattern: PatternId,
        value: &str,
    ) -> bool {
        let index = (rough_hash(value) + pattern as usize * 37) % SLOTS;
        let is_it = |it: &Slot| {
            it.pattern == pattern && same(&it.bytes[..usize::from(it.length)], value.as_bytes())
        };
        pattern == TEXT
            || pattern > TEXT && self.0.get(index).is_some_and(is_it)
            || self.try_out(index, matcher, pattern, value)
    }

    #[inline(never)]
    fn try_out(
        &mut self,
        index: usize,
        matcher: Matcher<'_>,
        pattern: PatternId,
        value: &str,
    ) -> bool {
        let context = Watched { context: matcher.context, is_asked: Cell::new(false) };
        let is_accepted = Matcher { context: &context, ..matcher }.accepts(pattern, value);
        self.0.resize(SLOTS, Slot::default());
        let slot = &mut self.0[index];
        // What depends on prefixes or entities may not hold elsewhere.
        if is_accepted
            && !context.is_asked.get()
            && let Some(room) = slot.bytes.get_mut(..value.len())
        {
            room.copy_from_slice(value.as_bytes());
            (slot.pattern, slot.length) = (pattern, value.len() as u8);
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
