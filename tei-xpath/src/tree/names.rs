//! The names of a document, and of those before it in the same buffers, each stored once.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use tei_xml::scan::same;
use tei_xml::{RecentNames, ShortName, XML_NAMESPACE};

/// The number of a spelling. 0 is the empty name of the nodes that have none.
pub(super) type NameId = u32;

/// A name as the document spells it.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) written: &'a str,
    pub(crate) namespace: &'a str,
    pub(crate) local: &'a str,
}

impl Name<'_> {
    pub(super) fn is_xml(self, local: &str) -> bool {
        self.local == local && self.namespace == XML_NAMESPACE
    }
}

/// Offsets in `Names::text`, which has the namespace and then the name as it is written.
#[derive(Default)]
struct Spelling {
    namespace: Range<usize>,
    written: Range<usize>,
    local: usize,
}

pub(super) struct Names {
    text: String,
    spellings: Vec<Spelling>,
    /// For each spelling, the first one with its namespace and local name.
    pub(super) meanings: Vec<NameId>,
    /// By the hash of the namespace and the text, or by the next free number after it.
    by_hash: HashMap<u64, NameId>,
    recent: RecentNames,
}

impl Default for Names {
    fn default() -> Self {
        const USUAL: usize = 112;
        let mut names = Self {
            text: String::with_capacity(32 * USUAL),
            spellings: Vec::with_capacity(USUAL),
            meanings: Vec::with_capacity(USUAL),
            by_hash: HashMap::with_capacity_and_hasher(USUAL, Default::default()),
            recent: RecentNames::default(),
        };
        names.look_up("", "");
        names
    }
}

impl Names {
    #[inline]
    pub(super) fn get(&self, id: NameId) -> Name<'_> {
        let Spelling { namespace, written, local } = &self.spellings[id as usize];
        Name {
            namespace: &self.text[namespace.clone()],
            written: &self.text[written.clone()],
            local: &self.text[*local..written.end],
        }
    }

    fn is(&self, id: NameId, namespace: &str, written: &str) -> bool {
        let (spelling, text) = (&self.spellings[id as usize], self.text.as_bytes());
        same(&text[spelling.written.clone()], written.as_bytes())
            && same(&text[spelling.namespace.clone()], namespace.as_bytes())
    }

    /// The spelling, or else the key for it.
    fn search(&self, namespace: &str, written: &str) -> Result<NameId, u64> {
        let mut key = self.by_hash.hasher().hash_one((namespace, written));
        loop {
            match self.by_hash.get(&key) {
                Some(&id) if self.is(id, namespace, written) => return Ok(id),
                Some(_) => key = key.wrapping_add(1),
                None => return Err(key),
            }
        }
    }

    /// What all spellings of a name have in `meanings`, if the document has the name.
    pub(super) fn find(&self, namespace: &str, local: &str) -> Option<NameId> {
        self.search(namespace, local).ok()
    }

    #[inline(always)]
    pub(super) fn intern(
        &mut self,
        namespace: &str,
        written: &str,
        short: Option<ShortName>,
    ) -> NameId {
        self.recent.get(namespace, short).unwrap_or_else(|| {
            let id = self.look_up(namespace, written);
            self.recent.insert(namespace, short, id);
            id
        })
    }

    /// A name with a prefix also gets its spelling without one, to be found by.
    #[inline(never)]
    fn look_up(&mut self, namespace: &str, written: &str) -> NameId {
        let local = written.bytes().rposition(|it| it == b':').map_or(0, |colon| colon + 1);
        let meaning = (local > 0).then(|| self.look_up(namespace, &written[local..]));
        self.search(namespace, written).unwrap_or_else(|key| {
            let (id, start) = (self.spellings.len() as NameId, self.text.len());
            let middle = start + namespace.len();
            self.text.extend([namespace, written]);
            let (namespace, written) = (start..middle, middle..self.text.len());
            self.spellings.push(Spelling { namespace, written, local: middle + local });
            self.meanings.push(meaning.unwrap_or(id));
            self.by_hash.insert(key, id);
            id
        })
    }
}
