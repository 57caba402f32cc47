//! The files that the expressions on one document open: where they may be, and how many.

use std::cell::{Cell, OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use foldhash::HashMap;
use tei_xml::uri::{Address, Located, Refusal, percent_decoded, percent_encoded};
use tei_xml::{ReadOptions, Session};

use crate::failure::{Cause, Failure, Result, refuse};
use crate::library::{Library, Stamp, Unparsed, parse, stamp_of};
use crate::tables::Program;
use crate::tree::Tree;

type Opened<'a> = std::result::Result<&'a Tree, Unparsed>;

/// A tree, or whether the file is absent and the failure of asking for it.
type Named<'a> = std::result::Result<&'a Tree, (bool, Failure)>;

/// Keeps trees while nodes refer to them. It only grows, so it can lend them as it does.
#[derive(Default)]
pub struct Shelf(OnceCell<Box<(Arc<Tree>, Shelf)>>);

impl Drop for Shelf {
    fn drop(&mut self) {
        // One at a time, or a long shelf would overflow the stack.
        let mut next = self.0.take();
        while let Some(mut entry) = next {
            next = entry.1.0.take();
        }
    }
}

/// The files that the expressions on one document have opened, within that document's limits.
pub struct Files<'a> {
    session: &'a Session,
    library: &'a Library,
    free_place: Cell<&'a Shelf>,
    /// By real path.
    opened: RefCell<HashMap<PathBuf, Opened<'a>>>,
    /// By base and reference, which saves asking the file system again.
    named: RefCell<HashMap<String, Named<'a>>>,
    own_stamp: OnceCell<Stamp>,
    pub(crate) size: Cell<u64>,
}

const PAST_INCLUDES: &str = "is not read, because the document has passed its limit of includes";

fn failure_to_read(href: &str, cause: impl fmt::Display) -> Failure {
    Failure::new(Cause::Unreadable, format!("`{href}` {cause}"))
}

fn unreadable<T>(href: &str, cause: impl fmt::Display) -> Result<T> {
    Err(failure_to_read(href, cause))
}

impl<'a> Files<'a> {
    /// The session says where files may be. The shelf must be empty.
    pub fn new(session: &'a Session, library: &'a Library, shelf: &'a Shelf) -> Self {
        let (opened, named, own_stamp, size) = Default::default();
        Self { session, library, free_place: Cell::new(shelf), opened, named, own_stamp, size }
    }

    fn keep(&self, tree: Arc<Tree>) -> &'a Tree {
        self.size.set(self.size.get() + tree.size());
        let (tree, next) =
            &**self.free_place.get().0.get_or_init(|| Box::new((tree, Shelf::default())));
        self.free_place.set(next);
        tree
    }

    fn base(&self, uri: &str) -> Address {
        Address::of_document(None, self.session.root()).join(uri)
    }

    /// The stamp takes one call to the system, and the real path one for each folder.
    fn is_own(&self, own: &Path, (file, stamp): &(Located, Stamp)) -> bool {
        self.own_stamp.get_or_init(|| stamp_of(own)) == stamp
            && own.canonicalize().is_ok_and(|real| real == file.canonical)
    }

    fn open(&self, program: &Program, base: &Address, href: &str, own: &'a Tree) -> Opened<'a> {
        let refused = |cause: String| Unparsed { is_absent: false, cause };
        let found = self.library.find(base, href, self.session).map_err(|refusal| Unparsed {
            is_absent: matches!(refusal, Refusal::Absent | Refusal::Irregular),
            cause: refusal.to_string(),
        })?;
        let (file, mut opened) = (&found.0, self.opened.borrow_mut());
        if let Some(known) = opened.get(&file.canonical) {
            return known.clone();
        }
        if own.path().is_some_and(|own| self.is_own(own, &found)) {
            return Ok(own);
        }
        if opened.len() >= self.session.includes_left() {
            return Err(refused(PAST_INCLUDES.to_owned()));
        }
        let limit = self.session.options.limits().max_size;
        let tree = match self.library.parsed(program, &found, self.session) {
            Ok(tree) if own.size() + self.size.get() + tree.size() > limit => {
                Err(refused(format!(
                    "is not read, because the documents together pass the size limit of {limit} bytes"
                )))
            }
            Ok(tree) => Ok(self.keep(tree)),
            Err(reason) => {
                Err(Unparsed { cause: format!("cannot be read: {}", reason.cause), ..reason })
            }
        };
        opened.insert(file.canonical.clone(), tree.clone());
        tree
    }

    /// The document that `href` names. With `may_lack`, one that is not there is none.
    pub(crate) fn document(
        &self,
        program: &Program,
        (base, href): (&str, &str),
        own: &'a Tree,
        may_lack: bool,
    ) -> Result<Option<&'a Tree>> {
        if href.contains('#') {
            return unreadable(href, "is not read, because it has a fragment");
        }
        let mut named = self.named.borrow_mut();
        let open = || {
            let opened = self.open(program, &self.base(base), href, own);
            opened.map_err(|reason| (reason.is_absent, failure_to_read(href, reason.cause)))
        };
        // The reference has no `#`, so no two pairs have one key.
        match named.entry([href, "#", base].concat()).or_insert_with(open) {
            Ok(tree) => Ok(Some(tree)),
            Err((true, _)) if may_lack => Ok(None),
            Err((_, failure)) => Err(failure.clone()),
        }
    }

    /// The documents in a folder. As in Saxon, a query may give `select` and `recurse`.
    pub(crate) fn collection(
        &self,
        program: &Program,
        (base, href): (&str, &str),
        own: &'a Tree,
    ) -> Result<Vec<&'a Tree>> {
        let (name, query) = href.split_once('?').unwrap_or((href, ""));
        let (mut select, mut recurses, mut is_lenient) = ("*".to_owned(), false, false);
        for parameter in query.split([';', '&']).filter(|it| !it.is_empty()) {
            match parameter.split_once('=') {
                Some(("select", glob))
                    if !percent_decoded(glob).contains(['(', '[', '|', '{', '\\', '+', '?']) =>
                {
                    select = percent_decoded(glob)
                }
                Some(("recurse", answer @ ("yes" | "true" | "no" | "false"))) => {
                    recurses = matches!(answer, "yes" | "true")
                }
                Some(("on-error", answer @ ("fail" | "ignore" | "warning"))) => {
                    is_lenient = answer != "fail"
                }
                _ => return refuse(format!("`{parameter}` in a collection is not supported")),
            }
        }
        let base = self.base(base);
        let (mut pending, mut trees, mut folders) =
            (vec![name.trim_end_matches('/').to_owned()], Vec::new(), 0);
        while let Some(folder) = pending.pop() {
            let folder = if folder.is_empty() { ".".to_owned() } else { folder };
            folders += 1;
            if folders > self.session.includes_left() {
                return unreadable(href, PAST_INCLUDES);
            }
            let found = self
                .session
                .locate_folder(&base, &folder)
                .or_else(|refusal| unreadable(href, refusal))?;
            let listed = fs::read_dir(&found.canonical)
                .and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
            for entry in
                listed.or_else(|error| unreadable(href, format!("cannot be read: {error}")))?
            {
                let name = entry.file_name().to_string_lossy().into_owned();
                let href =
                    format!("{folder}/{}", percent_encoded(&name, |byte| !b"%#?:".contains(&byte)));
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    pending.extend(recurses.then_some(href));
                } else if fits(&select, &name) {
                    match self.open(program, &base, &href, own) {
                        Ok(tree) => trees.push(tree),
                        Err(reason) if reason.is_absent && is_lenient => {}
                        Err(reason) => return unreadable(&href, reason.cause),
                    }
                }
            }
        }
        Ok(trees)
    }

    /// A document with the content of the root of `xml`.
    pub(crate) fn fragment(&self, program: &Program, xml: &str) -> Result<&'a Tree> {
        let session = Session::new(None, &ReadOptions::new());
        let mut tree =
            parse(program, xml.as_bytes(), session).or_else(|reason| refuse(reason.cause))?;
        tree.unwrap_root();
        Ok(self.keep(tree.into()))
    }
}

/// Whether a name fits a pattern in which `*` is any text.
fn fits(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(rest) = name.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    pieces
        .try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1))
        .is_some_and(|rest| rest.ends_with(last))
}
