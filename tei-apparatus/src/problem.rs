//! A fault of an apparatus, as programs see it.

use std::collections::HashMap;
use std::fmt;

use tei_types::report::{Location, Severity};

/// A fault of an apparatus. It displays as `file:line:column: error: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) kind: ProblemKind,
    pub(crate) message: String,
    pub(crate) location: Option<Location>,
}

/// The kinds of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A pointer names nothing in the file. (`dangling-pointer`)
    DanglingPointer,
    /// A pointer names the wrong kind of element, or `to` one before `from`. (`wrong-target`)
    WrongTarget,
    /// A pointer is an `xml:id` without its `#`. It is a warning. (`missing-hash`)
    MissingHash,
    /// A witness has two readings in one entry that nothing tells apart. (`ambiguous-reading`)
    AmbiguousReading,
    /// A positive entry does not name a witness that has text there. It is a warning.
    /// (`unaccounted-witness`)
    UnaccountedWitness,
    /// A marker of a start or an end is for no witness. It is a warning. (`stray-marker`)
    StrayMarker,
}

impl ProblemKind {
    /// The name that stands for it in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::DanglingPointer => "dangling-pointer",
            Self::WrongTarget => "wrong-target",
            Self::MissingHash => "missing-hash",
            Self::AmbiguousReading => "ambiguous-reading",
            Self::UnaccountedWitness => "unaccounted-witness",
            Self::StrayMarker => "stray-marker",
        }
    }
}

impl Problem {
    /// Each fault once, at its first place, with the number of times that it occurs.
    pub fn distinct(problems: &[Self]) -> Vec<(&Self, usize)> {
        let (mut distinct, mut by_message) = (Vec::new(), HashMap::new());
        for problem in problems {
            let index = *by_message.entry(&problem.message).or_insert(distinct.len());
            distinct.extend((index == distinct.len()).then_some((problem, 0)));
            distinct[index].1 += 1;
        }
        distinct
    }

    /// The kind. Kinds are stable; messages are not.
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        use ProblemKind::{MissingHash, StrayMarker, UnaccountedWitness};
        match self.kind {
            MissingHash | UnaccountedWitness | StrayMarker => Severity::Warning,
            _ => Severity::Error,
        }
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The element that is at fault, unless it was built in code.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.iter().try_for_each(|location| write!(f, "{location}: "))?;
        write!(f, "{}: {}", self.severity(), self.message)
    }
}
