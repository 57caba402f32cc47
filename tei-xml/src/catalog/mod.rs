//! OASIS XML Catalogs 1.1: their entries, and the order in which they are consulted.

mod read;

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::chars;
use crate::uri::percent_decoded;

#[derive(Clone, Debug, Default)]
pub(super) struct Catalog {
    pub(super) entries: Vec<Entry>,
    next: Vec<Arc<Catalog>>,
}

/// What an entry applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Uri,
    System,
    Public,
}

impl Kind {
    /// The form in which identifiers are compared.
    fn normalized(self, text: &str) -> String {
        match self {
            Self::Public => chars::tokens(text).collect::<Vec<_>>().join(" "),
            Self::Uri | Self::System => percent_decoded(text),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    kind: Kind,
    key: String,
    action: Action,
    /// It is a public entry under `prefer="system"`.
    yields_to_system: bool,
}

#[derive(Clone, Debug)]
enum Action {
    Exact(PathBuf),
    Rewrite(PathBuf),
    Suffix(PathBuf),
    Delegate(Arc<Catalog>),
}

/// Where an identifier leads.
pub(super) struct Mapped {
    pub(super) path: PathBuf,
    /// What the mapping names, if the identifier has supplied the rest of the path.
    pub(super) folder: Option<PathBuf>,
}

/// A URI, or the identifiers of a DTD or an entity.
#[derive(Clone)]
pub(super) struct Query {
    own: Option<(Kind, String)>,
    public: Option<String>,
}

impl Query {
    pub(super) fn new(kind: Kind, href: &str, public: Option<&str>) -> Self {
        let public = public.filter(|it| !it.is_empty()).map(|it| Kind::Public.normalized(it));
        let public = public.map(|public| unwrapped(&public).unwrap_or(public));
        match unwrapped(href) {
            Some(unwrapped) => Self { own: None, public: public.or(Some(unwrapped)) },
            None => Self { own: Some((kind, kind.normalized(href))), public },
        }
    }
}

/// The public identifier that a URN of RFC 3151 stands for.
fn unwrapped(urn: &str) -> Option<String> {
    let spelt = urn.strip_prefix("urn:publicid:")?.replace(':', "//").replace(';', "::");
    Some(percent_decoded(&spelt.replace('+', " ")))
}

impl Entry {
    pub(super) fn rewrite(prefix: &str, path: PathBuf) -> Self {
        let (kind, action) = (Kind::Uri, Action::Rewrite(path));
        Self { kind, key: kind.normalized(prefix), action, yields_to_system: false }
    }

    /// If it maps `text`: its precedence, the lowest first, and the result.
    fn apply(&self, text: &str) -> Option<((u8, Reverse<usize>), Mapped)> {
        let whole = |path: &PathBuf| Mapped { path: path.clone(), folder: None };
        let (rank, mapped) = match &self.action {
            Action::Exact(path) if text == self.key => (0, whole(path)),
            Action::Rewrite(path) => (1, rewritten(path, text.strip_prefix(&self.key)?)?),
            Action::Suffix(path) if text.ends_with(&self.key) => (2, whole(path)),
            _ => return None,
        };
        Some(((rank, Reverse(self.key.len())), mapped))
    }
}

/// `start` may be a folder, a file, or the beginning of file names.
fn rewritten(start: &Path, rest: &str) -> Option<Mapped> {
    let text = start.to_string_lossy();
    let (path, folder) = if rest.is_empty() {
        (start.to_owned(), None)
    } else if text.is_empty() || text.ends_with(std::path::is_separator) || start.is_dir() {
        (start.join(rest.trim_start_matches(std::path::is_separator)), Some(start))
    } else if start.exists() {
        return None;
    } else {
        ([&text, rest].concat().into(), start.parent())
    };
    Some(Mapped { path, folder: folder.map(Path::to_owned) })
}

/// The catalogs that were asked in vain, each with which identifiers. Many may name one.
type Asked = HashSet<(*const Catalog, bool, bool)>;

impl Catalog {
    pub(super) fn find(&self, query: &Query) -> Option<Mapped> {
        self.answer(query, &mut Asked::new()).flatten()
    }

    /// `None` if the next catalog is to be asked. After a delegation, none is.
    fn answer(&self, query: &Query, asked: &mut Asked) -> Option<Option<Mapped>> {
        if !asked.insert((self, query.own.is_some(), query.public.is_some())) {
            return None;
        }
        let own = query.own.iter().map(|(kind, text)| (*kind, text));
        for (kind, text) in own.chain(query.public.iter().map(|text| (Kind::Public, text))) {
            let applies =
                |it: &&Entry| it.kind == kind && !(it.yields_to_system && query.own.is_some());
            let entries = || self.entries.iter().filter(applies);
            let best =
                entries().filter_map(|entry| entry.apply(text)).min_by_key(|(rank, _)| *rank);
            if let Some((_, mapped)) = best {
                return Some(Some(mapped));
            }
            // The longest first.
            let mut delegates: Vec<(usize, _)> = Vec::new();
            for entry in entries().filter(|entry| text.starts_with(&entry.key)) {
                if let Action::Delegate(catalog) = &entry.action {
                    let place = delegates.partition_point(|it| it.0 >= entry.key.len());
                    delegates.insert(place, (entry.key.len(), catalog));
                }
            }
            if !delegates.is_empty() {
                let narrowed = match kind {
                    Kind::Public => Query { own: None, ..query.clone() },
                    Kind::Uri | Kind::System => Query { public: None, ..query.clone() },
                };
                return Some(
                    delegates.iter().find_map(|(_, it)| it.answer(&narrowed, asked)).flatten(),
                );
            }
        }
        self.next.iter().find_map(|catalog| catalog.answer(query, asked))
    }
}
