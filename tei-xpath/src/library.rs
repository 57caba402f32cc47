//! The other documents that expressions ask for, each parsed once for all who do.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::{fmt, fs};

use tei_xml::uri::{Address, Located, Refusal};
use tei_xml::{Code, ReadOptions, Session};

use crate::memo::{Memo, Spares};
use crate::tables::Program;
use crate::tree::Tree;
use crate::tree::build::TreeBuilder;

/// Why a file gives no tree.
#[derive(Clone)]
pub(crate) struct Unparsed {
    /// It is no XML document, so `doc-available` is false. Otherwise it was refused.
    pub(crate) is_absent: bool,
    pub(crate) cause: String,
}

type Parsed = std::result::Result<Arc<Tree>, Unparsed>;

/// The size and time of a file, which say whether a tree of it is out of date.
pub(crate) type Stamp = Option<(u64, SystemTime)>;

/// A reference, what it names, and the root that it is under.
type Reference = (String, Address, Option<PathBuf>);

type Found = std::result::Result<Arc<(Located, Stamp)>, Refusal>;

/// The address of the program, the real path of the file, and the root that it was read under.
type Key = (usize, PathBuf, Option<PathBuf>);

/// The documents that have been parsed, for all threads of a run. It must not outlive the programs
/// that it is used with.
#[derive(Default)]
pub struct Library {
    parsed: Memo<Key, (Stamp, Parsed)>,
    /// None if files may change meanwhile.
    found: Option<Memo<Reference, Found>>,
    /// The trees and texts of documents that are done with. Fresh memory is slow to touch.
    spare: Spares<(Tree, String)>,
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Library").finish_non_exhaustive()
    }
}

impl Library {
    /// For documents that have one resolver, and are checked at one time. It asks the file system
    /// about a reference only once.
    pub fn for_one_run() -> Self {
        Self { found: Some(Memo::default()), ..Self::default() }
    }

    /// The tree and the text of an earlier document, for their buffers.
    pub fn take_spare(&self) -> Option<(Tree, String)> {
        self.spare.take()
    }

    /// Keeps them for [`take_spare`](Self::take_spare), unless they are large.
    pub fn keep_spare(&self, tree: Tree, text: String) {
        if tree.size() + (text.capacity() as u64) < 64 << 20 {
            self.spare.keep((tree, text));
        }
    }

    pub(crate) fn find(&self, base: &Address, href: &str, session: &Session) -> Found {
        const MOST: usize = 50_000;
        let find = || {
            let file = session.locate_from(base, href)?;
            let stamp = stamp_of(&file.canonical);
            Ok(Arc::new((file, stamp)))
        };
        let Some(found) = &self.found else { return find() };
        found.clear_beyond(MOST);
        found.get((href.to_owned(), base.join(href), session.root().map(Path::to_owned)), find)
    }

    pub(crate) fn parsed(
        &self,
        program: &Program,
        found: &(Located, Stamp),
        session: &Session,
    ) -> Parsed {
        let (file, stamp) = (&found.0, found.1);
        let root = session.root().map(Path::to_owned);
        let options = root.iter().fold(session.options.clone().xinclude(false), ReadOptions::root);
        let key = (std::ptr::from_ref(program).addr(), file.canonical.clone(), root);
        // A refusal may be due to limits that are other ones now.
        let is_fresh = |(known, parsed): &(Stamp, Parsed)| {
            *known == stamp && !matches!(parsed, Err(Unparsed { is_absent: false, .. }))
        };
        let read = || {
            let bytes = tei_xml::read_file(&file.canonical, &options)
                .map_err(|error| Unparsed { is_absent: false, cause: error.to_string() })?;
            parse(program, &bytes, Session::new(Some(&file.path), &options)).map(Arc::new)
        };
        self.parsed.get_fresh(key, is_fresh, || (stamp, read())).1
    }
}

pub(crate) fn stamp_of(file: &Path) -> Stamp {
    fs::metadata(file).and_then(|it| Ok((it.len(), it.modified()?))).ok()
}

pub(crate) fn parse(
    program: &Program,
    bytes: &[u8],
    session: Session,
) -> std::result::Result<Tree, Unparsed> {
    let mut builder = TreeBuilder::new(&session, bytes.len(), None);
    if let Some(error) = tei_xml::parse_bytes(bytes, &mut builder, session).errors().last() {
        return Err(Unparsed {
            is_absent: error.code() == Code::Malformed,
            cause: error.to_string(),
        });
    }
    if builder.passed_limit(0).is_some() {
        return Err(Unparsed { is_absent: false, cause: "it passes the size limit".to_owned() });
    }
    let mut tree = builder.into_tree();
    tree.bind(program);
    Ok(tree)
}
