//! Running regular expressions that were compiled ahead of time.

use std::borrow::Cow;
use std::mem;

/// A compiled XSD regular expression.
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
    /// The automaton, in one of two layouts.
    ///
    /// A deterministic one has a row for each state, the start state first. Word 0 of a row is 1 if
    /// the state accepts; word `class` is the offset of the next row, or [`DEAD`](Self::DEAD).
    ///
    /// A nondeterministic one starts with the number of states and the index of the start state.
    /// Three words follow for each state, led by [`ACCEPT`](Self::ACCEPT), [`FORK`](Self::FORK) or
    /// [`READ`](Self::READ), and then the bit sets that the last kind refers to.
    pub program: Cow<'static, [u32]>,
    /// Which layout [`program`](Self::program) has.
    pub deterministic: bool,
}

impl Regex {
    /// The target of a deterministic transition after which no match is possible.
    pub const DEAD: u32 = u32::MAX;
    /// `[ACCEPT, 0, 0]` ends a match. It is always state 0.
    pub const ACCEPT: u32 = 0;
    /// `[FORK, first, second]` goes on in both states without reading.
    pub const FORK: u32 = 1;
    /// `[READ, next, set]` reads a character whose class is in the bit set at offset `set`.
    pub const READ: u32 = 2;

    /// Whether the expression matches all of `text`, in time linear in its length.
    pub fn is_match(&self, text: &str) -> bool {
        let verdict = if self.deterministic {
            self.run_deterministic(text)
        } else {
            self.run_nondeterministic(text)
        };
        // The fields are public, so the tables may be inconsistent. They then match nothing.
        verdict.unwrap_or(false)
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

    fn run_deterministic(&self, text: &str) -> Option<bool> {
        let table = &*self.program;
        let mut row = 0_usize;
        for c in text.chars() {
            match *table.get(row.wrapping_add(self.class_of(c)?))? {
                Self::DEAD => return Some(false),
                next => row = next as usize,
            }
        }
        Some(*table.get(row)? == 1)
    }

    /// Follows all paths at once, so nothing is ever tried twice.
    fn run_nondeterministic(&self, text: &str) -> Option<bool> {
        let (&[count, start], rest) = self.program.split_first_chunk()?;
        let states = rest.as_chunks::<3>().0.get(..count as usize)?;

        // For each state, the last step at which it was reached. This also ends cycles of forks.
        let mut reached_at = vec![usize::MAX; states.len()];
        let (mut current, mut following) = (vec![start], Vec::new());
        let mut chars = text.chars();
        let mut step = 0;
        while !current.is_empty() {
            let class = match chars.next() {
                Some(c) => Some(self.class_of(c)?),
                None => None,
            };
            while let Some(index) = current.pop() {
                if mem::replace(reached_at.get_mut(index as usize)?, step) == step {
                    continue;
                }
                match (states[index as usize], class) {
                    ([Self::ACCEPT, ..], None) => return Some(true),
                    ([Self::FORK, first, second], _) => current.extend([first, second]),
                    ([Self::READ, next, set], Some(class)) => {
                        let word = self.program.get(set as usize..)?.get(class / 32)?;
                        following.extend((word >> (class % 32) & 1 == 1).then_some(next));
                    }
                    _ => {}
                }
            }
            mem::swap(&mut current, &mut following);
            step += 1;
        }
        Some(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Class 1 is ASCII and class 2 is everything else.
    fn regex(program: &'static [u32], deterministic: bool) -> Regex {
        Regex {
            source: r"\P{IsBasicLatin}+".into(),
            classes: vec![0x80, 2].into(),
            ascii: vec![1; 128].into(),
            program: program.into(),
            deterministic,
        }
    }

    #[test]
    fn both_layouts_run() {
        let table = regex(&[0, Regex::DEAD, 3, 1, Regex::DEAD, 3], true);
        let graph = regex(&[3, 2, 0, 0, 0, 1, 0, 2, 2, 1, 11, 0b100], false);
        for regex in [table, graph] {
            assert!(regex.is_match("ὦ") && regex.is_match("ἄνδρα"));
            assert!(!regex.is_match("") && !regex.is_match("ἄνδρa"));
        }
    }

    #[test]
    fn broken_tables_match_nothing() {
        for program in [&[][..], &[7, 7, 7], &[1, 0, 1, 0, 9], &[1, 0, 2, 0, 99]] {
            assert!(!regex(program, true).is_match("é"));
            assert!(!regex(program, false).is_match("é"));
        }
    }
}
