//! The regular expressions of XPath, which search a text and have groups, anchors and flags.

use tei_runtime::internal::rules::{Instruction, Rows};

use super::parse::{self, Flags, Node, Syntax};
use crate::intern::Lists;

/// How many instructions one program may have, with its counted repeats written out.
const MAX_LENGTH: usize = 10_000;

pub(crate) struct Search(Syntax);

impl Search {
    pub(crate) fn parse(source: &str, flags: &str) -> Result<Self, String> {
        if let Some(unknown) = flags.chars().find(|&flag| !"imsx".contains(flag)) {
            return Err(format!("the flag `{unknown}` is not supported"));
        }
        let [any_case, lines, dot_all, spaced] =
            ['i', 'm', 's', 'x'].map(|flag| flags.contains(flag));
        parse::parse(source, Some(Flags { any_case, lines, dot_all, spaced })).map(Self)
    }

    pub(crate) fn matches_empty(&self) -> bool {
        fn is_nullable(node: &Node) -> bool {
            match node {
                Node::Set(_) => false,
                Node::Anchor(_) => true,
                Node::Sequence(parts) => parts.iter().all(is_nullable),
                Node::Choice(branches) => branches.iter().any(is_nullable),
                Node::Group(_, body) => is_nullable(body),
                Node::Repeat { body, min, .. } => *min == 0 || is_nullable(body),
            }
        }
        is_nullable(&self.0.root)
    }
}

/// The programs of all the rules of a schema.
#[derive(Default)]
pub(crate) struct Programs {
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) ranges: Lists<(u32, u32)>,
}

impl Programs {
    pub(crate) fn add(&mut self, Search(syntax): &Search) -> Result<Rows, String> {
        let sets = syntax.sets.iter().map(|set| {
            let ranges = set.iter().map(|range| (range.start().into(), range.end().into()));
            self.ranges.intern(ranges.collect())
        });
        let mut program =
            Program { sets: sets.collect(), steps: Vec::new(), budget: 10 * MAX_LENGTH };
        program.emit(&syntax.root).ok_or(format!("it has more than {MAX_LENGTH} parts"))?;
        let start = self.instructions.len() as u32;
        self.instructions.extend(program.steps);
        Ok(Rows(start, self.instructions.len() as u32))
    }
}

struct Program {
    sets: Vec<Rows>,
    steps: Vec<Instruction>,
    /// Repeats of nothing make no steps, but take time.
    budget: usize,
}

impl Program {
    fn next(&self) -> u32 {
        self.steps.len() as u32
    }

    /// Makes room for an instruction whose target is not known yet.
    fn reserve(&mut self) -> u32 {
        self.steps.push(Instruction::Jump(0));
        self.next() - 1
    }

    /// Makes the instruction `at` choose between going on and skipping to the next new one.
    fn fork(&mut self, at: u32, prefers_skipping: bool) {
        let (on, skip) = (at + 1, self.next());
        self.steps[at as usize] = if prefers_skipping {
            Instruction::Fork(skip, on)
        } else {
            Instruction::Fork(on, skip)
        };
    }

    fn emit(&mut self, node: &Node) -> Option<()> {
        self.budget = self.budget.checked_sub(1).filter(|_| self.steps.len() <= MAX_LENGTH)?;
        match node {
            Node::Set(index) => self.steps.push(Instruction::OneOf(self.sets[*index])),
            Node::Anchor(anchor) => self.steps.push(*anchor),
            Node::Sequence(parts) => parts.iter().try_for_each(|part| self.emit(part))?,
            Node::Group(number, body) => {
                self.steps.push(Instruction::Save(2 * number));
                self.emit(body)?;
                self.steps.push(Instruction::Save(2 * number + 1));
            }
            Node::Choice(branches) => {
                let ((last, others), mut exits) = (branches.split_last()?, Vec::new());
                for branch in others {
                    let fork = self.reserve();
                    self.emit(branch)?;
                    exits.push(self.reserve());
                    self.fork(fork, false);
                }
                self.emit(last)?;
                let end = Instruction::Jump(self.next());
                exits.into_iter().for_each(|exit| self.steps[exit as usize] = end);
            }
            Node::Repeat { body, min, max, is_lazy } => {
                (0..*min).try_for_each(|_| self.emit(body))?;
                let mut forks = Vec::new();
                for _ in 0..max.map_or(1, |max| max - min) {
                    forks.push(self.reserve());
                    self.emit(body)?;
                }
                if max.is_none() {
                    self.steps.push(Instruction::Jump(forks[0]));
                }
                forks.into_iter().for_each(|fork| self.fork(fork, *is_lazy));
            }
        }
        Some(())
    }
}
