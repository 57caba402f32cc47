//! What a pointer names.

use std::borrow::Cow;
use std::collections::HashMap;

use tei_types::prelude::*;
use tei_types::xml::IdIndex;
use tei_types::{AnyElement, Document, PrefixDef};
use tei_xpath::Search;

pub(crate) struct Targets<'d> {
    ids: IdIndex<'d>,
    /// The patterns and replacements of each prefix.
    prefixes: HashMap<&'d str, Vec<[&'d str; 2]>>,
}

impl<'d> Targets<'d> {
    pub(crate) fn new(document: &'d Document) -> Self {
        let mut prefixes = HashMap::<_, Vec<_>>::new();
        for definition in document.descendants::<PrefixDef>() {
            let names = ["ident", "matchPattern", "replacementPattern"];
            if let [Some(ident), Some(pattern), Some(replacement)] =
                names.map(|name| definition.attribute(name))
            {
                prefixes
                    .entry(ident.trim_ascii())
                    .or_default()
                    .push([pattern, replacement.trim_ascii()]);
            }
        }
        Self { ids: document.ids(), prefixes }
    }

    /// A pointer in full, and without the place that some projects add, as in `#A?page=7`.
    pub(crate) fn expand<'p>(&self, pointer: &'p str) -> Cow<'p, str> {
        let pointer = pointer.trim_ascii();
        if pointer.starts_with('#') {
            return pointer.split('?').next().unwrap_or(pointer).into();
        }
        let expanded = pointer.split_once(':').and_then(|(prefix, rest)| {
            let replace =
                |[pattern, by]: &[&str; 2]| Search::replace_whole(pattern, rest, by).ok()?;
            self.prefixes.get(prefix)?.iter().find_map(replace)
        });
        expanded.map_or(pointer.into(), Cow::Owned)
    }

    /// The element of this document that a pointer names, even if its `#` was forgotten.
    pub(crate) fn find(&self, pointer: &str) -> Option<&'d AnyElement> {
        let pointer = self.expand(pointer);
        self.ids.resolve(&pointer).or_else(|| self.ids.get(&pointer))
    }
}

/// The file and the ID of an expanded pointer into another file.
pub(crate) fn in_other_file(pointer: &str) -> Option<(&str, &str)> {
    pointer.split_once('#').filter(|(file, id)| !file.is_empty() && !id.is_empty())
}
