//! Searches with a compiled regular expression.
//!
//! It backtracks, but never tries an instruction twice at one position, so time is linear.

use std::ops::Range;

use super::tables::Instruction;

pub(super) struct Searcher<'s> {
    program: &'s [Instruction],
    ranges: &'s [(u32, u32)],
    text: &'s str,
    /// A bit for each position and instruction.
    tried: Vec<u64>,
    groups: Vec<Option<usize>>,
    pending: Vec<Pending>,
}

enum Pending {
    Try { instruction: usize, at: usize },
    Restore { slot: usize, to: Option<usize> },
}

impl<'s> Searcher<'s> {
    pub(super) fn new(program: &'s [Instruction], ranges: &'s [(u32, u32)], text: &'s str) -> Self {
        let saves = program
            .iter()
            .map(|step| if let Instruction::Save(slot) = step { slot + 1 } else { 0 });
        let groups = vec![None; saves.max().unwrap_or(0).max(2) as usize];
        let tried = vec![0; ((text.len() + 1) * program.len()).div_ceil(64)];
        Self { program, ranges, text, tried, groups, pending: Vec::new() }
    }

    /// The first match that starts at `from` or later. `from` may not go back before the last one's end.
    pub(super) fn find(&mut self, from: usize) -> Option<Range<usize>> {
        // The last match ended here. What was tried further on has failed for good.
        for bit in from * self.program.len()..(from + 1) * self.program.len() {
            self.tried[bit / 64] &= !(1 << (bit % 64));
        }
        self.groups.fill(None);
        self.pending.clear();
        for start in (from..=self.text.len()).filter(|&start| self.text.is_char_boundary(start)) {
            self.pending.push(Pending::Try { instruction: 0, at: start });
            while let Some(pending) = self.pending.pop() {
                match pending {
                    Pending::Restore { slot, to } => self.groups[slot] = to,
                    Pending::Try { instruction, at } => {
                        if let Some(end) = self.follow(instruction, at) {
                            (self.groups[0], self.groups[1]) = (Some(start), Some(end));
                            return Some(start..end);
                        }
                    }
                }
            }
        }
        None
    }

    fn follow(&mut self, mut instruction: usize, mut at: usize) -> Option<usize> {
        while let Some(&step) = self.program.get(instruction) {
            let bit = at * self.program.len() + instruction;
            if self.tried[bit / 64] >> (bit % 64) & 1 != 0 {
                return None;
            }
            self.tried[bit / 64] |= 1 << (bit % 64);
            instruction += 1;
            match step {
                Instruction::OneOf(rows) => {
                    let (c, ranges) = (self.text[at..].chars().next()?, rows.of(self.ranges));
                    ranges
                        .get(ranges.partition_point(|range| range.1 < c as u32))
                        .filter(|range| range.0 <= c as u32)?;
                    at += c.len_utf8();
                }
                Instruction::Fork(first, second) => {
                    self.pending.push(Pending::Try { instruction: second as usize, at });
                    instruction = first as usize;
                }
                Instruction::Jump(target) => instruction = target as usize,
                Instruction::Save(slot) => {
                    let slot = slot as usize;
                    self.pending.push(Pending::Restore { slot, to: self.groups[slot].replace(at) });
                }
                Instruction::AtStart(line)
                    if at == 0 || line && self.text[..at].ends_with('\n') => {}
                Instruction::AtEnd(line)
                    if at == self.text.len() || line && self.text[at..].starts_with('\n') => {}
                Instruction::AtStart(_) | Instruction::AtEnd(_) => return None,
            }
        }
        Some(at)
    }

    fn group(&self, number: usize) -> Option<&'s str> {
        self.text.get((*self.groups.get(2 * number)?)?..(*self.groups.get(2 * number + 1)?)?)
    }
}

/// Appends a replacement, with the groups of the last match for `$1` and so on.
pub(super) fn expand(replacement: &str, searcher: &Searcher<'_>, out: &mut String) -> Option<()> {
    let mut chars = replacement.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' => out.push(chars.next().filter(|c| matches!(c, '\\' | '$'))?),
            '$' => {
                let mut number = chars.next()?.to_digit(10)? as usize;
                while let Some(longer) = chars
                    .peek()
                    .and_then(|c| c.to_digit(10))
                    .map(|digit| number * 10 + digit as usize)
                    && 2 * longer < searcher.groups.len()
                {
                    number = longer;
                    chars.next();
                }
                out.push_str(searcher.group(number).unwrap_or_default());
            }
            _ => out.push(c),
        }
    }
    Some(())
}
