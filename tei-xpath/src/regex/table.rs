//! Running regular expressions that were compiled ahead of time.

use std::borrow::Cow;

/// A regular expression that says only whether it matches.
///
/// Characters that the expression does not tell apart share a *class*. Classes are numbered from 1,
/// and the automaton in [`program`](Self::program) reads classes instead of characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Regex {
    /// The expression as the schema wrote it.
    pub source: Cow<'static, str>,
    /// The classes beyond ASCII: pairs of a code point and the class that holds from there to the
    /// next pair, in rising order from U+0080.
    pub classes: Cow<'static, [u32]>,
    /// The class of each of the 128 ASCII characters.
    pub ascii: Cow<'static, [u32]>,
    /// A row for each state, the start state first. Word 0 of a row is 1 if the state accepts; word
    /// `class` is the offset of the next row, or [`DEAD`](Self::DEAD). It is empty if it would be
    /// too large.
    pub program: Cow<'static, [u32]>,
}

impl Regex {
    /// The target of a transition after which no match is possible.
    pub const DEAD: u32 = u32::MAX;
    /// The program of an expression that has no table. Code that has one does not compile without
    /// the feature that runs it.
    #[cfg(feature = "regex")]
    pub const NEEDS_FEATURE_REGEX: &'static [u32] = &[];

    /// Whether the expression matches all of `text`, in time linear in its length.
    #[inline]
    pub fn is_match(&self, text: &str) -> bool {
        #[cfg(feature = "regex")]
        if self.program.is_empty() {
            return self.run_large(text).unwrap_or(false);
        }
        // The fields are public, so the tables may be inconsistent. They then match nothing.
        self.run(text).unwrap_or(false)
    }

    /// The class of a character.
    #[inline]
    pub fn class_of(&self, c: char) -> Option<usize> {
        let class = if c.is_ascii() {
            self.ascii.get(c as usize)?
        } else {
            let (runs, _) = self.classes.as_chunks();
            let after = runs.partition_point(|&[first, _]| first <= u32::from(c));
            let [_, class] = runs[..after].last()?;
            class
        };
        Some(*class as usize)
    }

    fn run(&self, text: &str) -> Option<bool> {
        let table = &*self.program;
        let (mut row, mut rest) = (0_usize, text.chars());
        // Most values are ASCII throughout, and need no decoding.
        if let Some(classes) = self.ascii.first_chunk::<128>() {
            let mut length = 0;
            while let Some(&byte @ ..128) = text.as_bytes().get(length) {
                match *table.get(row.wrapping_add(classes[usize::from(byte)] as usize))? {
                    Self::DEAD => return Some(false),
                    next => (row, length) = (next as usize, length + 1),
                }
            }
            rest = text[length..].chars();
        }
        for c in rest {
            match *table.get(row.wrapping_add(self.class_of(c)?))? {
                Self::DEAD => return Some(false),
                next => row = next as usize,
            }
        }
        Some(*table.get(row)? == 1)
    }
}
