//! Finds the witnesses of a document, and which of them each pointer names.

use std::collections::HashMap;

use tei_types::prelude::*;
use tei_types::{AnyElement, Document};

use crate::lists::List;
use crate::pointer::{Targets, in_other_file};
use crate::sigla::{self, Kinship};
use crate::stage::Age;
use crate::witness::{UnknownSiglum, Witness};

/// No suffix of a siglum has more bytes.
const MAX_SUFFIX: usize = 6;

#[derive(Default)]
pub(crate) struct Witnesses<'d> {
    pub(crate) all: Vec<Witness<'d>>,
    /// By `#id`, `file#id`, `n` and label.
    by_name: HashMap<String, usize>,
    /// By each token with which the document cites any.
    by_citation: HashMap<&'d str, Vec<usize>>,
}

pub(crate) fn can_be_witness(element: &AnyElement) -> bool {
    is_any!(element, Witness | ListWit | MsDesc | MsPart | MsFrag | Bibl | BiblStruct | BiblFull)
}

impl<'d> Witnesses<'d> {
    pub(crate) fn new(document: &'d Document, lists: &'d [List], targets: &Targets<'d>) -> Self {
        let mut witnesses = Self::default();
        let has_list = document.descendants::<tei_types::Witness>().next().is_some();
        witnesses.declare_all(document, "", |element, _| {
            is_any!(element, Witness | ListWit) || !has_list && is_any!(element, MsDesc)
        });
        for List { reference, document, cited_ids } in lists {
            let is_cited =
                |it: &AnyElement| it.attribute("xml:id").is_some_and(|id| cited_ids.contains(id));
            // A project's list may have many witnesses of other texts.
            witnesses.declare_all(document, reference, |element, group| {
                can_be_witness(element) && is_cited(element)
                    || is_any!(element, Witness | ListWit)
                        && (group
                            .into_iter()
                            .flat_map(|it| it.groups.iter().chain([&it.siglum]))
                            .any(|id| cited_ids.contains(*id))
                            || element.walk().any(is_cited))
            });
        }
        for (index, witness) in witnesses.all.iter().enumerate() {
            if let Some(label) = &witness.label {
                witnesses.by_name.entry(label.clone()).or_insert(index);
            }
        }
        let declares_none = witnesses.all.is_empty();
        for element in document.walk() {
            sigla::pointers(element).for_each(|token| witnesses.cite(token, lists, targets));
            if declares_none && is_any!(element, Wit) && sigla::pointers(element).next().is_none() {
                sigla::words(element).for_each(|word| witnesses.cite(word, lists, targets));
            }
        }
        witnesses.find_states();
        witnesses
    }

    fn declare_all(
        &mut self,
        document: &'d Document,
        file: &str,
        is_wanted: impl Fn(&AnyElement, Option<&Witness<'d>>) -> bool,
    ) {
        // The groups that are open, each with its depth.
        let (mut walk, mut open) = (document.walk(), Vec::<(usize, usize)>::new());
        while let Some(element) = walk.next() {
            let depth = walk.ancestors().len();
            while open.pop_if(|(outer, _)| *outer >= depth).is_some() {}
            let group = open.last().map(|(_, group)| *group);
            if is_wanted(element, group.map(|group| &self.all[group])) {
                open.extend(self.declare(element, file, group).map(|index| (depth, index)));
            }
        }
    }

    fn declare(
        &mut self,
        element: &'d AnyElement,
        file: &str,
        group: Option<usize>,
    ) -> Option<usize> {
        let [id, n] = ["xml:id", "n"].map(|name| element.attribute(name).map(str::trim_ascii));
        let repeated = id.filter(|_| !file.is_empty()).and_then(|id| self.find(&format!("#{id}")));
        let index = repeated.unwrap_or(self.all.len());
        if repeated.is_none() {
            let label = sigla::label(element);
            let siglum = id.or(n).or_else(|| sigla::words(label?).next())?;
            let label = label.map(Element::normalized_text).filter(|it| !it.is_empty());
            self.all.push(Witness { label, ..Witness::new(siglum, Some(element)) });
        }
        // Two files may nest the same witnesses differently, which must not make a circle.
        let is_outside =
            |&group: &usize| group != index && self.groups_of(group).all(|it| it != index);
        if self.all[index].group.is_none() {
            self.all[index].group = group.filter(is_outside);
            self.all[index].groups = self.groups_of(index).map(|it| self.all[it].siglum).collect();
        }
        let ids = id.into_iter().flat_map(|id| [format!("#{id}"), format!("{file}#{id}")]);
        for name in ids.chain(n.map(str::to_owned)) {
            let known = self.by_name.entry(name).or_insert(index);
            // The number of a list is not a siglum if a witness has it too.
            if self.all[*known].element.is_some_and(|known| is_any!(known, ListWit))
                && is_any!(element, Witness)
            {
                *known = index;
            }
        }
        Some(index)
    }

    fn cite(&mut self, token: &'d str, lists: &[List], targets: &Targets<'d>) {
        if !self.by_citation.contains_key(token) {
            let parts =
                if self.find(token).is_some() { vec![token] } else { sigla::run_together(token) };
            let cited = parts.into_iter().map(|part| self.cite_one(part, lists, targets)).collect();
            self.by_citation.insert(token, cited);
        }
    }

    fn cite_one(&mut self, pointer: &'d str, lists: &[List], targets: &Targets<'d>) -> usize {
        let (name, element) = (targets.expand(pointer), targets.find(pointer));
        let id = element.and_then(|element| element.attribute("xml:id"));
        // An ID without its `#` comes before a label.
        let is_numbered =
            |it: &usize| self.all[*it].element.and_then(|it| it.attribute("n")).is_some();
        if let Some(known) = self.find(&name).filter(|it| id.is_none() || is_numbered(it)) {
            return known;
        }
        if let Some((file, id)) = in_other_file(&name)
            && !lists.iter().any(|list| list.reference == file)
            && let Some(known) = self.find(&format!("#{id}"))
        {
            self.all[known].is_presumed = true;
            return known;
        }
        let bare = pointer.strip_prefix('#').and_then(|it| it.split('?').next());
        let siglum = id.or(bare).unwrap_or(pointer);
        self.find(&format!("#{siglum}")).or_else(|| self.find(siglum)).unwrap_or_else(|| {
            self.by_name.insert(format!("#{siglum}"), self.all.len());
            self.by_name.insert(name.into_owned(), self.all.len());
            self.all.push(Witness::new(siglum, element));
            self.all.len() - 1
        })
    }

    /// Ties sigla such as `Mac` and `7C` to their witnesses, and tells groups their members.
    fn find_states(&mut self) {
        let mut order = Vec::from_iter(0..self.all.len());
        order.sort_by_key(|&index| self.all[index].siglum.len());
        for index in order {
            if let Some((base, age)) = self.base_of(index) {
                let root = self.all[base].base.unwrap_or((base, self.all[base].siglum));
                self.all[index].age = if age == Age::Plain { self.all[base].age } else { age };
                self.all[index].base = Some(root);
                self.all[root.0].states.push(index);
            }
        }
        for index in 0..self.all.len() {
            self.all[index].states.sort_unstable();
            if let (Some(group), None) = (self.all[index].group, self.all[index].base) {
                self.all[group].members.push(index);
            }
        }
    }

    fn base_of(&self, index: usize) -> Option<(usize, Age)> {
        let witness = &self.all[index];
        if !witness.states.is_empty() || witness.element.is_some_and(|it| is_any!(it, ListWit)) {
            return None;
        }
        let age_in = |base: usize, name: &str, suffix: &str| {
            let declaration = self.all[base].element;
            let is_nested = self.groups_of(index).any(|group| group == base);
            let is_corrector = |it: &AnyElement| it.attribute("type") == Some("corrector");
            let kinship = match witness.element {
                Some(it) if is_corrector(it) || is_nested && sigla::describes_hand(it) => {
                    Kinship::Hand
                }
                _ if is_nested => Kinship::Dependent,
                None if declaration.is_some() => Kinship::Dependent,
                _ => Kinship::Unrelated,
            };
            let is_own = base == index || declaration.is_some_and(|it| is_any!(it, ListWit));
            Some((base, sigla::age_of_suffix(name, suffix, kinship).filter(|_| !is_own)?))
        };
        let by_suffix = |siglum: &str| {
            let cuts = (siglum.len().saturating_sub(MAX_SUFFIX).max(1)..siglum.len()).rev();
            cuts.filter_map(|cut| siglum.split_at_checked(cut)).find_map(|(name, suffix)| {
                age_in(self.find(&format!("#{name}")).or_else(|| self.find(name))?, name, suffix)
            })
        };
        by_suffix(witness.siglum).or_else(|| by_suffix(witness.label.as_deref()?))
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    /// The witness that a user asks for.
    pub(crate) fn named(&self, siglum: &str) -> Result<usize, UnknownSiglum> {
        let bare = siglum.strip_prefix('#').unwrap_or(siglum);
        let in_other_files = || {
            let has_id =
                |it: &usize| in_other_file(self.all[*it].siglum).is_some_and(|(_, id)| id == bare);
            let mut found = (0..self.all.len()).filter(has_id);
            found.next().filter(|_| found.next().is_none())
        };
        let found = (self.find(&format!("#{bare}")))
            .or_else(|| self.find(bare))
            .or_else(|| self.all.iter().position(|it| [bare, siglum].contains(&it.siglum)))
            .or_else(|| self.cited_as(siglum).first().copied())
            .or_else(in_other_files);
        found.ok_or_else(|| UnknownSiglum {
            siglum: siglum.to_owned(),
            known: self.all.iter().map(|witness| witness.siglum.to_owned()).collect(),
        })
    }

    /// The witnesses that a token of the document names.
    pub(crate) fn cited_as(&self, token: &str) -> &[usize] {
        self.by_citation.get(token).map_or(&[], Vec::as_slice)
    }

    /// The witnesses that an element's `wit` names, or that a `wit` element does.
    pub(crate) fn cited_by(&self, element: &AnyElement) -> Vec<usize> {
        let mut cited =
            Vec::from_iter(sigla::pointers(element).flat_map(|it| self.cited_as(it)).copied());
        if cited.is_empty() && is_any!(element, Wit) {
            let named = |word: &str| self.find(word).or_else(|| self.find(&format!("#{word}")));
            cited.extend(
                sigla::words(element)
                    .filter_map(|it| named(it).or_else(|| named(it.strip_suffix('.')?))),
            );
        }
        cited
    }

    /// The groups that hold a witness, nearest first.
    pub(crate) fn groups_of(&self, witness: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.all[witness].group, |&index| self.all[index].group)
    }

    /// The first witness that has the same `n`, as those of the documents of a corpus may.
    pub(crate) fn namesake(&self, witness: usize) -> Option<usize> {
        let element = self.all[witness].element.filter(|element| is_any!(element, Witness))?;
        self.find(element.attribute("n")?.trim_ascii()).filter(|&namesake| namesake != witness)
    }
}
