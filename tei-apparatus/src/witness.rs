//! The witnesses of a document, and the sigla that name them.

use std::collections::HashMap;
use std::fmt;

use tei_types::prelude::*;
use tei_types::xml::IdIndex;
use tei_types::{AnyElement, Document};

/// A manuscript, a print or another source of the text, or a group of them.
#[derive(Clone, Debug)]
pub struct Witness<'d> {
    siglum: &'d str,
    element: Option<&'d AnyElement>,
    /// The nearest group that holds it.
    group: Option<usize>,
    groups: Vec<&'d str>,
}

impl<'d> Witness<'d> {
    /// Its `xml:id`; else its `n`; else the pointer that cites it, without a leading `#`.
    pub fn siglum(&self) -> &'d str {
        self.siglum
    }

    /// The `witness`, `listWit` or description that declares it. None if it is only cited.
    pub fn element(&self) -> Option<&'d AnyElement> {
        self.element
    }

    /// The sigla of the `listWit` and `witness` elements that hold it, nearest first.
    pub fn groups(&self) -> &[&'d str] {
        &self.groups
    }
}

/// A siglum that the document neither declares nor cites.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownSiglum {
    siglum: String,
    known: Vec<String>,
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

#[derive(Default)]
pub(crate) struct Witnesses<'d> {
    pub(crate) all: Vec<Witness<'d>>,
    /// By `#id`, by `n`, and by each other way in which a `wit` spells one.
    by_pointer: HashMap<String, usize>,
}

/// The pointers in an attribute, even those that are no URI.
pub(crate) fn pointers<'d>(
    element: &'d AnyElement,
    attribute: &str,
) -> impl Iterator<Item = &'d str> + use<'d> {
    element.attribute(attribute).unwrap_or_default().split_ascii_whitespace()
}

/// Some projects add a place in the witness, as in `#A?page=7`.
pub(crate) fn without_query(pointer: &str) -> &str {
    pointer.split_once('?').filter(|_| pointer.starts_with('#')).map_or(pointer, |(name, _)| name)
}

pub(crate) fn can_be_witness(element: &AnyElement) -> bool {
    is_any!(element, Witness | ListWit | MsDesc | MsPart | MsFrag | Bibl | BiblStruct | BiblFull)
}

impl<'d> Witnesses<'d> {
    pub(crate) fn new(document: &'d Document, ids: &IdIndex<'d>) -> Self {
        let (mut witnesses, has_list) =
            (Self::default(), document.descendants::<tei_types::Witness>().next().is_some());
        // The groups that are open, each with its depth.
        let (mut walk, mut open) = (document.walk(), Vec::<(usize, usize)>::new());
        while let Some(element) = walk.next() {
            let depth = walk.ancestors().len();
            while open.pop_if(|(outer, _)| *outer >= depth).is_some() {}
            if is_any!(element, Witness | ListWit) || !has_list && is_any!(element, MsDesc) {
                let declared = witnesses.declare(element, open.last().map(|(_, group)| *group));
                open.extend(declared.map(|index| (depth, index)));
            }
        }
        for pointer in document.walk().flat_map(|element| pointers(element, "wit")) {
            if !witnesses.by_pointer.contains_key(pointer) {
                witnesses.cite(pointer, ids);
            }
        }
        witnesses
    }

    fn declare(&mut self, element: &'d AnyElement, group: Option<usize>) -> Option<usize> {
        let [id, n] = ["xml:id", "n"].map(|name| element.attribute(name).map(str::trim_ascii));
        let groups =
            group.map(|group| [&[self.all[group].siglum][..], &self.all[group].groups].concat());
        self.all.push(Witness {
            siglum: id.or(n)?,
            element: Some(element),
            group,
            groups: groups.unwrap_or_default(),
        });
        for pointer in id.map(|id| format!("#{id}")).into_iter().chain(n.map(str::to_owned)) {
            let known = self.by_pointer.entry(pointer).or_insert(self.all.len() - 1);
            // The number of a list is not a siglum if a witness has it too.
            if self.all[*known].element.is_some_and(|known| is_any!(known, ListWit))
                && is_any!(element, Witness)
            {
                *known = self.all.len() - 1;
            }
        }
        Some(self.all.len() - 1)
    }

    /// Takes in a pointer that is not spelt as any declaration is.
    fn cite(&mut self, pointer: &'d str, ids: &IdIndex<'d>) {
        let name = without_query(pointer);
        let element = ids.resolve(name).or_else(|| ids.get(name));
        let siglum = element
            .and_then(|element| element.attribute("xml:id"))
            .unwrap_or(name.strip_prefix('#').unwrap_or(name));
        let index =
            self.find(&format!("#{siglum}")).or_else(|| self.find(siglum)).unwrap_or_else(|| {
                self.all.push(Witness { siglum, element, group: None, groups: Vec::new() });
                self.all.len() - 1
            });
        self.by_pointer.insert(pointer.to_owned(), index);
    }

    pub(crate) fn find(&self, pointer: &str) -> Option<usize> {
        self.by_pointer.get(pointer).copied()
    }

    /// The witness that a user asks for.
    pub(crate) fn named(&self, siglum: &str) -> Result<usize, UnknownSiglum> {
        let bare = siglum.strip_prefix('#').unwrap_or(siglum);
        let found = self.find(&format!("#{bare}")).or_else(|| self.find(bare)).or_else(|| {
            self.all.iter().position(|witness| [bare, siglum].contains(&witness.siglum))
        });
        found.ok_or_else(|| UnknownSiglum {
            siglum: siglum.to_owned(),
            known: self.all.iter().map(|witness| witness.siglum.to_owned()).collect(),
        })
    }

    /// The witnesses that an element's `wit` names.
    pub(crate) fn cited_by(&self, element: &AnyElement) -> Vec<usize> {
        pointers(element, "wit").filter_map(|pointer| self.find(pointer)).collect()
    }

    /// A witness, the first that has its `n`, and the groups that hold it, nearest first.
    pub(crate) fn lineage(&self, witness: usize) -> Vec<usize> {
        let mut lineage =
            Vec::from_iter(std::iter::successors(Some(witness), |&index| self.all[index].group));
        let n = self.all[witness]
            .element
            .filter(|element| is_any!(element, Witness))
            .and_then(|element| element.attribute("n"));
        lineage.splice(
            1..1,
            n.and_then(|n| self.find(n.trim_ascii())).filter(|&namesake| namesake != witness),
        );
        lineage
    }
}
