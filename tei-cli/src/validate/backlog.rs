//! Holds results back for a short while, so that files are not read twice.
//!
//! A file with problems may be a part of any other. Checking the others shows that for nothing,
//! while to know it at once they must all be read beforehand.

use std::io;
use std::time::{Duration, Instant};

use super::check::Checker;
use super::report::{Checked, Reporter};

const LONGEST: Duration = Duration::from_secs(3);
const MOST_BYTES: usize = 16 << 20;

pub(super) struct Backlog<'a, 'c> {
    checker: &'a Checker<'c>,
    /// With the indices of their inputs, in order.
    held: Vec<(usize, Checked)>,
    bytes: usize,
    started: Instant,
}

impl<'a, 'c> Backlog<'a, 'c> {
    pub(super) fn new(checker: &'a Checker<'c>) -> Self {
        Self { checker, held: Vec::new(), bytes: 0, started: Instant::now() }
    }

    /// Takes the result for the next input, or checks that if there is none.
    pub(super) fn add(
        &mut self,
        index: usize,
        checked: Option<Checked>,
        reporter: &mut Reporter<'_>,
    ) -> io::Result<()> {
        if checked.is_none() && !self.checker.is_file(index) {
            self.flush(reporter)?;
        }
        let checker = self.checker;
        let mut report = |part| self.flush(reporter).and_then(|()| reporter.add(part));
        let checked = checked.map_or_else(|| checker.check_in_turn(index, &mut report), Ok)?;
        let gains = !self.held.is_empty() || self.checker.is_costly_to_settle(&checked);
        self.bytes += checked.size();
        self.held.push((index, checked));
        if gains
            && !reporter.is_live()
            && self.bytes < MOST_BYTES
            && self.started.elapsed() < LONGEST
        {
            return Ok(());
        }
        self.flush(reporter)
    }

    pub(super) fn flush(&mut self, reporter: &mut Reporter<'_>) -> io::Result<()> {
        self.bytes = 0;
        self.held
            .drain(..)
            .try_for_each(|(index, it)| reporter.add(self.checker.settled(index, it)))
    }
}
