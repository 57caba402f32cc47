//! Values that have matched lately. Most attributes repeat a few.

use std::cell::Cell;

use tei_xml::scan::same;

use super::{Matcher, PatternId, TEXT};
use crate::xsd::Context;

const SHORT: usize = 26;

/// With one of the sizes below, it is half a line of the processor's cache, one line, or two.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
struct Slot<const ROOM: usize> {
    /// What the text is right for: a pattern, or the row of an element.
    owner: u32,
    is_required: bool,
    length: u8,
    text: [u8; ROOM],
}

/// A cache, in which each text has one possible slot.
#[derive(Debug, Default)]
struct Slots<const ROOM: usize, const COUNT: usize>(Vec<Slot<ROOM>>);

impl<const ROOM: usize, const COUNT: usize> Slots<ROOM, COUNT> {
    const FREE: Slot<ROOM> =
        Slot { owner: u32::MAX, is_required: false, length: 0, text: [0; ROOM] };

    #[inline(always)]
    fn index(owner: u32, text: &[u8]) -> usize {
        let ends = match text.first_chunk().zip(text.last_chunk()) {
            Some((&start, &end)) => {
                u64::from(u32::from_le_bytes(start)) << 32 | u64::from(u32::from_le_bytes(end))
            }
            None => text.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let key = ends ^ u64::from(owner) << 20 ^ (text.len() as u64) << 40;
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize % COUNT
    }

    #[inline(always)]
    fn get(&self, owner: u32, text: &[u8]) -> Option<&Slot<ROOM>> {
        let slot = self.0.get(Self::index(owner, text))?;
        (slot.owner == owner && same(slot.text.get(..slot.length.into())?, text)).then_some(slot)
    }

    fn add(&mut self, owner: u32, text: &[u8], is_required: bool) {
        self.0.resize(COUNT, Self::FREE);
        let slot = &mut self.0[Self::index(owner, text)];
        if let Some(room) = slot.text.get_mut(..text.len()) {
            room.copy_from_slice(text);
            (slot.owner, slot.is_required, slot.length) = (owner, is_required, text.len() as u8);
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Accepted {
    short: Slots<SHORT, 1024>,
    /// Mostly URLs, which the files of a project share.
    long: Slots<122, 256>,
    /// Whole attributes as they are written, but for the closing quote.
    attributes: Slots<58, 1024>,
}

impl Accepted {
    /// Whether an attribute is required, if it is known to be right on an element whatever else
    /// that has, and need not be noted.
    #[inline(always)]
    pub(crate) fn attribute(&self, element: u32, written: &[u8]) -> Option<bool> {
        Some(self.attributes.get(element, written.split_last()?.1)?.is_required)
    }

    pub(crate) fn add_attribute(&mut self, element: u32, written: &[u8], is_required: bool) {
        self.attributes.add(element, &written[..written.len() - 1], is_required);
    }

    /// Whether a value is known to match a pattern of the tables, wherever it stands.
    #[inline(always)]
    pub(crate) fn knows(&self, pattern: PatternId, value: &str) -> bool {
        match value.len() {
            _ if pattern <= TEXT => pattern == TEXT,
            ..=SHORT => self.short.get(pattern, value.as_bytes()).is_some(),
            _ => self.long.get(pattern, value.as_bytes()).is_some(),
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
            true if value.len() > SHORT => self.long.add(pattern, value.as_bytes(), false),
            true => self.short.add(pattern, value.as_bytes(), false),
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
