//! Numbers for element names, and how often each has occurred among its siblings.

use foldhash::HashMap;
use tei_xml::{RecentNames, StartTag};

use crate::schema::Tables;

/// The index of a declared name, or a higher number for any other.
pub(super) type NameId = u32;

#[derive(Clone, Copy, Debug, Default)]
struct Count {
    /// The depth of the siblings that are counted; 0 for none.
    depth: usize,
    count: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    /// Only of declared names, whose numbers are the same in every document.
    recent: RecentNames,
    undeclared: Vec<(String, String)>,
    ids: HashMap<String, NameId>,
    key: String,
    /// For each name, its count at the deepest open level where it has occurred.
    counts: Vec<Count>,
    /// The counts that deeper ones have replaced.
    shadowed: Vec<(NameId, Count)>,
}

impl Names {
    /// Gets ready for a document, as if none had gone before.
    pub(super) fn restart(&mut self, tables: &Tables) {
        if !self.undeclared.is_empty() {
            *self = Self { recent: std::mem::take(&mut self.recent), ..Self::default() };
        }
        self.forget_counts(0);
        self.counts.resize(tables.element_names.names.len(), Count::default());
    }

    #[inline]
    pub(super) fn id(&mut self, tables: &Tables, tag: &StartTag<'_>) -> NameId {
        self.recent
            .get(tag.namespace, tag.short_name())
            .unwrap_or_else(|| self.look_up(tables, tag))
    }

    #[inline(never)]
    fn look_up(&mut self, tables: &Tables, tag: &StartTag<'_>) -> NameId {
        let Some(id) = tables.element_names.find(tag.namespace, tag.local) else {
            return self.undeclared_id(tag.namespace, tag.local);
        };
        self.recent.insert(tag.namespace, tag.short_name(), id);
        id
    }

    #[cold]
    fn undeclared_id(&mut self, namespace: &str, local: &str) -> NameId {
        self.key.clear();
        self.key.extend([local, " ", namespace]);
        if let Some(&id) = self.ids.get(&self.key) {
            return id;
        }
        let id = self.counts.len() as NameId;
        self.counts.push(Count::default());
        self.undeclared.push((namespace.to_owned(), local.to_owned()));
        self.ids.insert(self.key.clone(), id);
        id
    }

    /// The namespace and the local name.
    pub(super) fn get<'a>(&'a self, tables: &'a Tables, id: NameId) -> (&'a str, &'a str) {
        let declared = &tables.element_names.names;
        match declared.get(id as usize) {
            Some(name) => (&name.namespace, &name.local),
            None => {
                let (namespace, local) = &self.undeclared[id as usize - declared.len()];
                (namespace, local)
            }
        }
    }

    pub(super) fn local<'a>(&'a self, tables: &'a Tables, id: NameId) -> &'a str {
        self.get(tables, id).1
    }

    /// Counts one more element of this name at `depth`, and returns its number.
    #[inline]
    pub(super) fn count_child(&mut self, id: NameId, depth: usize) -> u64 {
        let count = &mut self.counts[id as usize];
        if count.depth != depth {
            self.shadowed.push((id, *count));
            *count = Count { depth, count: 0 };
        }
        count.count += 1;
        count.count
    }

    /// How many elements of this name the open parent of `depth` has had.
    pub(super) fn count(&self, id: NameId, depth: usize) -> u64 {
        let count = self.counts[id as usize];
        if count.depth == depth { count.count } else { 0 }
    }

    #[inline]
    pub(super) fn counts_height(&self) -> usize {
        self.shadowed.len()
    }

    /// Drops the counts that were begun since `height`.
    #[inline]
    pub(super) fn forget_counts(&mut self, height: usize) {
        for &(id, count) in &self.shadowed[height..] {
            self.counts[id as usize] = count;
        }
        self.shadowed.truncate(height);
    }
}
