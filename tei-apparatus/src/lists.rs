//! Witnesses that are declared in other files.

use std::collections::{BTreeMap, HashSet};

use tei_types::Document;

use crate::pointer::{Targets, in_other_file};
use crate::sigla;

/// The other files in which a document's witnesses are declared, as in `wit="sources.xml#B"`.
///
/// See [`Apparatus::with_lists`](crate::Apparatus::with_lists).
#[derive(Debug, Default)]
pub struct WitnessLists {
    pub(crate) files: Vec<List>,
}

#[derive(Debug)]
pub(crate) struct List {
    pub(crate) reference: String,
    pub(crate) document: Document,
    pub(crate) cited_ids: HashSet<String>,
}

impl WitnessLists {
    /// Calls `open` once for each file that `document` cites a witness in, with the part of the
    /// pointer before `#`. That may be any URI, so `open` decides what is read.
    pub fn read(document: &Document, mut open: impl FnMut(&str) -> Option<Document>) -> Self {
        let (targets, mut cited) = (Targets::new(document), BTreeMap::<_, HashSet<_>>::new());
        let pointers = document.walk().flat_map(sigla::pointers).filter(|it| !it.starts_with('#'));
        for pointer in HashSet::<_>::from_iter(pointers) {
            if let Some((file, id)) = in_other_file(&targets.expand(pointer)) {
                cited.entry(file.to_owned()).or_default().insert(id.to_owned());
            }
        }
        let list = |(reference, cited_ids): (String, _)| {
            Some(List { document: open(&reference)?, reference, cited_ids })
        };
        Self { files: cited.into_iter().filter_map(list).collect() }
    }
}
