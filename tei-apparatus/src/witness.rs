//! A witness, as programs see it.

use std::fmt;

use tei_types::AnyElement;

use crate::stage::{Age, Stage};

/// A manuscript, a print or another source of the text; a state of one; or a group of them.
#[derive(Clone, Debug)]
pub struct Witness<'d> {
    pub(crate) siglum: &'d str,
    pub(crate) element: Option<&'d AnyElement>,
    pub(crate) label: Option<String>,
    pub(crate) groups: Vec<&'d str>,
    /// The nearest group that holds it.
    pub(crate) group: Option<usize>,
    /// The witnesses directly in it, but for its states.
    pub(crate) members: Vec<usize>,
    /// The witness that it is a state of.
    pub(crate) base: Option<(usize, &'d str)>,
    pub(crate) states: Vec<usize>,
    pub(crate) age: Age,
    /// A pointer into a file that was not read is taken to mean it.
    pub(crate) is_presumed: bool,
}

impl<'d> Witness<'d> {
    pub(crate) fn new(siglum: &'d str, element: Option<&'d AnyElement>) -> Self {
        let (label, groups, group, members, base, states, age, is_presumed) = Default::default();
        Self { siglum, element, label, groups, group, members, base, states, age, is_presumed }
    }

    /// Its `xml:id`; else its `n`; else its `abbr`; else the pointer that cites it, without a
    /// leading `#`.
    pub fn siglum(&self) -> &'d str {
        self.siglum
    }

    /// Its siglum for print: the text of its `abbr`, or else its [`siglum`](Self::siglum).
    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or(self.siglum)
    }

    /// The `witness`, `listWit` or description that declares it. None if it is only cited.
    pub fn element(&self) -> Option<&'d AnyElement> {
        self.element
    }

    /// The sigla of the `listWit` and `witness` elements that hold it, nearest first.
    pub fn groups(&self) -> &[&'d str] {
        &self.groups
    }

    /// The siglum of the witness that it is a state or a hand of: `M` for `Mac`, `7` for `7C`.
    pub fn state_of(&self) -> Option<&'d str> {
        self.base.map(|(_, siglum)| siglum)
    }

    /// Which state of that witness it is, if its siglum says so.
    pub fn stage(&self) -> Option<Stage> {
        self.age.stage()
    }

    /// Whether it has a text of its own: it is no list, and no mere suffix on another's siglum.
    pub(crate) fn has_text(&self) -> bool {
        use tei_types::prelude::*;
        self.element.map_or(self.base.is_none(), |element| !is_any!(element, ListWit))
    }

    /// Whether it is one whole source: no group, and no state of another.
    pub(crate) fn is_source(&self) -> bool {
        self.has_text() && self.base.is_none() && self.members.is_empty()
    }
}

/// A siglum that the document neither declares nor cites.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownSiglum {
    pub(crate) siglum: String,
    pub(crate) known: Vec<String>,
}

impl fmt::Display for UnknownSiglum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.known.join(", ").as_str() {
            "" => write!(f, "there is no witness `{}`, and no other either", self.siglum),
            known => write!(f, "there is no witness `{}`; the known ones are {known}", self.siglum),
        }
    }
}

impl std::error::Error for UnknownSiglum {}
