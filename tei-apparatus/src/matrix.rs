//! Witnesses by entries.

use std::collections::BTreeSet;
use std::fmt;

use crate::anchor::Obstacle;
use crate::caveat::CaveatKind;
use crate::edition::Edition;
use crate::entry::{Entry, Reading, Statement};
use crate::options::TextOptions;
use crate::text::WitnessText;
use crate::voice::{Choice, Ground, Voice};

/// What one witness has at one entry.
///
/// It displays as the number of its reading, counted from 1; `0` for the base text; `{1 2}` if it
/// is ambiguous; and otherwise `?`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// The one of this index in [`Entry::readings`]. A `rdg` that repeats the lemma counts as it.
    Reading(usize),
    /// The entry has no lemma, and the witness has the base text.
    Base,
    /// It may have any of these readings.
    Ambiguous(Box<[usize]>),
    /// It has no text there, or none that can be read.
    Gap,
    /// The entry is positive, and does not name it in this state.
    Unaccounted,
    /// The entry is inside a reading or a span that the witness does not have.
    Inapplicable,
}

impl Cell {
    pub(crate) fn is_known(&self) -> bool {
        matches!(self, Self::Reading(_) | Self::Base)
    }

    fn of(entry: &Entry<'_>, choice: &Choice) -> Self {
        let merged =
            |it: usize| entry.lemma.filter(|_| entry.readings[it].repeats_lemma).unwrap_or(it);
        let is_silence = |it: &CaveatKind| {
            *it == CaveatKind::Unaccounted || *it == CaveatKind::OtherLayer && entry.is_positive
        };
        match choice.statement {
            _ if choice.caveats.iter().any(is_silence) => Self::Unaccounted,
            None => Self::Base,
            Some(Statement::Reading(it)) if entry.readings[it].is_gap() => Self::Gap,
            Some(Statement::Reading(it)) if choice.rivals.is_empty() => Self::Reading(merged(it)),
            Some(Statement::Reading(it)) => {
                let all =
                    BTreeSet::from_iter(choice.rivals.iter().copied().chain([it]).map(merged));
                Self::Ambiguous(all.into_iter().collect())
            }
            Some(Statement::Ambiguous(it)) => {
                Self::Ambiguous(entry.details[it].readings.iter().map(|&it| merged(it)).collect())
            }
            Some(Statement::Lost) => Self::Gap,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reading(index) => write!(f, "{}", index + 1),
            Self::Base => f.write_str("0"),
            Self::Ambiguous(all) if !all.is_empty() => {
                write!(
                    f,
                    "{{{}}}",
                    Vec::from_iter(all.iter().map(|it| (it + 1).to_string())).join(" ")
                )
            }
            _ => f.write_str("?"),
        }
    }
}

/// The cell of a witness, or of the editor, at every entry. `text` is that of the same voice.
pub(crate) fn cells<'d>(
    edition: &Edition<'d>,
    voice: &Voice<'_, 'd>,
    text: &WitnessText,
) -> Vec<Cell> {
    let mut is_in_gap = vec![None; edition.entries.len()];
    text.passages().iter().for_each(|it| is_in_gap[it.entry] = Some(it.is_in_gap));
    let (mut cells, mut taken) = (Vec::<Cell>::new(), Vec::<Option<usize>>::new());
    for (entry, is_in_gap) in edition.entries.iter().zip(is_in_gap) {
        let choice = voice.choose(entry);
        // Whether the reading that it is nested in is another one than the witness's.
        let is_elsewhere = |parent: usize| {
            let holds = |it: &Reading<'_>| edition.events.inside(it.event).contains(&entry.event);
            let own = edition.entries[parent].readings.iter().position(holds);
            own.is_some() && own != taken[parent]
        };
        cells.push(match entry.parent.map(|parent| (&cells[parent], is_elsewhere(parent))) {
            _ if is_in_gap == Some(true) => Cell::Gap,
            Some((outer @ (Cell::Gap | Cell::Unaccounted | Cell::Inapplicable), _))
                if choice.ground == Ground::Silence =>
            {
                outer.clone()
            }
            Some((_, true)) if choice.ground == Ground::Silence => Cell::Inapplicable,
            _ => Cell::of(entry, &choice),
        });
        taken.push(if let Some(Cell::Reading(it)) = cells.last() { Some(*it) } else { None });
    }
    for &entry in &text.covered {
        cells[entry] = Cell::Inapplicable;
    }
    // A variant that overlaps another is still known.
    for unplaced in text.unplaced().iter().filter(|it| it.obstacle == Obstacle::Overlap) {
        let entry = &edition.entries[unplaced.entry];
        cells[unplaced.entry] = Cell::of(entry, &voice.choose(entry));
    }
    cells
}

/// What each witness has at each entry, with a negative apparatus filled in.
#[derive(Clone, Debug)]
pub struct Matrix {
    witnesses: Vec<usize>,
    entries: Vec<usize>,
    rows: Vec<Vec<Cell>>,
}

impl Matrix {
    pub(crate) fn new(edition: &Edition<'_>, options: &TextOptions) -> Self {
        let all = &edition.witnesses.all;
        let witnesses = Vec::from_iter((0..all.len()).filter(|&it| all[it].has_text()));
        let entries = Vec::from_iter(
            (0..edition.entries.len()).filter(|&it| edition.entries[it].has_variants()),
        );
        let row = |&witness: &usize| {
            let text = WitnessText::new(edition, Some(witness), options);
            let all = cells(edition, &Voice::new(edition, Some(witness), options.layer), &text);
            entries.iter().map(|&entry| all[entry].clone()).collect()
        };
        Self { rows: witnesses.iter().map(row).collect(), witnesses, entries }
    }

    /// For each row, its index in [`Apparatus::witnesses`](crate::Apparatus::witnesses). A `listWit`
    /// has no row, nor has a siglum that is only another's with a suffix.
    pub fn witnesses(&self) -> &[usize] {
        &self.witnesses
    }

    /// For each column, its index in [`Apparatus::entries`](crate::Apparatus::entries). An entry
    /// without a variant has no column.
    pub fn entries(&self) -> &[usize] {
        &self.entries
    }

    /// The rows, each with a cell for each column.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Cell]> {
        self.rows.iter().map(Vec::as_slice)
    }

    /// How often the witnesses of two rows agree. None if there is no such row.
    pub fn agreement(&self, first: usize, second: usize) -> Option<Agreement> {
        let pairs = self.rows.get(first)?.iter().zip(self.rows.get(second)?);
        let known = pairs.filter(|(a, b)| a.is_known() && b.is_known());
        Some(Agreement {
            compared: known.clone().count(),
            agreed: known.filter(|(a, b)| a == b).count(),
        })
    }
}

/// How often two witnesses have the same reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Agreement {
    agreed: usize,
    compared: usize,
}

impl Agreement {
    /// The number of entries at which they have the same reading.
    pub fn agreed(self) -> usize {
        self.agreed
    }

    /// The number of entries at which the readings of both are known.
    pub fn compared(self) -> usize {
        self.compared
    }
}
