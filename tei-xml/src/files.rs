//! Opens the files that a document refers to, but only under one root or where the user has
//! mapped them.

use std::fs;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::chars::Version;
use crate::code::Code;
use crate::decode::{self, Decoded, Encoding};
use crate::dtd::ExternalId;
use crate::fault::{Fault, Stopped};
use crate::input;
use crate::prolog::Declaration;
use crate::session::Session;
use crate::uri::{Address, Located, Refusal};

/// A file that was read.
pub(crate) struct File {
    /// The path as the document reaches it, for messages and further references.
    pub(crate) path: Arc<Path>,
    pub(crate) canonical: PathBuf,
    pub(crate) bytes: Vec<u8>,
    /// They have been made UTF-8, whatever they declare.
    pub(crate) is_decoded: bool,
}

/// An external entity or DTD: decoded, its characters checked, its text declaration passed.
pub(crate) struct ExternalText {
    pub(crate) path: Arc<Path>,
    pub(crate) text: Arc<str>,
    pub(crate) start: usize,
}

/// Why a file was not read. It is no error unless the document needs the file.
pub(crate) struct Unavailable {
    href: String,
    pub(crate) refusal: Refusal,
}

impl std::fmt::Display for Unavailable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}` {}", self.href, self.refusal)
    }
}

/// A reference to a file.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    /// The URI reference.
    pub href: &'a str,
    /// For a DTD or an entity, which catalogs treat differently: its public identifier, or "".
    pub public: Option<&'a str>,
    /// The file that it stands in, unless that is input without a name.
    pub from: Option<&'a Path>,
    /// The values of `xml:base` around it, the outermost first.
    pub bases: &'a [&'a str],
}

impl Session {
    /// Reads a DTD or an external entity.
    pub(crate) fn open_external(
        &mut self,
        id: &ExternalId,
        span: Range<usize>,
    ) -> Result<Result<File, Unavailable>, Fault> {
        let (href, public, from) = (&*id.system, Some(&*id.public), id.base.as_deref());
        let found = self.find(Request { href, public, from, bases: &[] }, span.clone())?;
        let file = match found {
            Ok(located) => self.read(href, located, span.clone())?,
            Err(reason) => Err(reason),
        };
        file.iter().try_for_each(|file| self.spend(file.bytes.len(), span.clone()))?;
        Ok(file)
    }

    /// The file that a reference at `span` names. It counts as an include.
    pub(crate) fn find(
        &mut self,
        request: Request<'_>,
        span: Range<usize>,
    ) -> Result<Result<Located, Unavailable>, Fault> {
        self.includes += 1;
        if self.includes > self.options.max_includes {
            let limit = self.options.max_includes;
            let message = format!("the document passes the limit of {limit} includes");
            return Err(Fault::new(Code::Limit, span, message));
        }
        Ok(self
            .locate(request)
            .map_err(|refusal| Unavailable { href: request.href.to_owned(), refusal }))
    }

    /// Reads the file that was found for `href`.
    pub(crate) fn read(
        &mut self,
        href: &str,
        Located { path, canonical }: Located,
        span: Range<usize>,
    ) -> Result<Result<File, Unavailable>, Fault> {
        let unavailable = |refusal| Ok(Err(Unavailable { href: href.to_owned(), refusal }));
        let bytes = match read_bounded(&canonical, self.options.max_size) {
            Ok(Some(bytes)) => bytes,
            Ok(None) => {
                return Err(input::too_large(&format!("`{href}`"), &self.options, span));
            }
            Err(error) => return unavailable(Refusal::Unreadable(error.to_string())),
        };
        if self.files_read.insert(canonical.clone()) {
            self.bytes_read += bytes.len() as u64;
        }
        if !self.options.resolver.is_empty() && !self.is_under_root(&canonical) {
            self.trusted.entry(path.clone()).or_insert_with(|| decode::decode(&bytes).text.into());
        }
        Ok(Ok(File { path: path.into(), canonical, bytes, is_decoded: false }))
    }

    /// The folder under which files may be read.
    pub fn root(&self) -> Option<&Path> {
        let folder = || Some(self.document_path()?.parent().unwrap_or(Path::new("")));
        self.options.root.as_deref().or_else(folder)
    }

    fn is_under_root(&self, canonical: &Path) -> bool {
        let root = self.root().and_then(|root| root.join(".").canonicalize().ok());
        root.is_some_and(|root| canonical.starts_with(root))
    }

    /// The folder that `href` names from `base`, if the document may have it read.
    pub fn locate_folder(&self, base: &Address, href: &str) -> Result<Located, Refusal> {
        self.options.resolver.locate_folder(base, href, self.root())
    }

    /// The file that `href` names from `base`, if the document may have it read.
    pub fn locate_from(&self, base: &Address, href: &str) -> Result<Located, Refusal> {
        self.options.resolver.locate(base, href, None, self.root(), false)
    }

    /// Whether the document has asked for a DTD, an entity or an include in another file.
    pub fn has_drawn_on_files(&self) -> bool {
        self.includes > 0
    }

    /// How many more times the document may draw on another file.
    pub fn includes_left(&self) -> usize {
        self.options.max_includes.saturating_sub(self.includes)
    }

    /// The file that a reference names, if the document may have it read.
    pub fn locate(&self, request: Request<'_>) -> Result<Located, Refusal> {
        let Request { href, public, from, bases } = request;
        let root = self.root();
        let base =
            bases.iter().fold(Address::of_document(from, root), |base, step| base.join(step));
        // A document can declare entities from inside its DTD, so the words must be the DTD's own.
        let is_vouched_for = from.and_then(|file| self.trusted.get(file)).is_some_and(|text| {
            ['"', '\''].iter().any(|quote| text.contains(&format!("{quote}{href}{quote}")))
        });
        self.options.resolver.locate(&base, href, public, root, is_vouched_for)
    }

    /// Decodes `file` as an external entity or DTD. Errors are placed in the file.
    pub(crate) fn external_text(
        &mut self,
        file: &File,
        version: Version,
    ) -> Result<ExternalText, Stopped> {
        let Decoded { text, fault, .. } = match file.is_decoded {
            true => decode::decode_as(&file.bytes, Encoding::UTF_8),
            false => decode::decode(&file.bytes),
        };
        let checked = fault.map_or(Ok(()), Err).and_then(|()| {
            input::refuse_forbidden(&text, 0, version)?;
            let declaration = Declaration::scan(&text, true)?;
            if (version, declaration.version) == (Version::V10, Version::V11) {
                let message = "a document in XML 1.0 may not use a file in XML 1.1";
                return Err(Fault::malformed(0..declaration.end, message));
            }
            Ok(declaration)
        });
        match checked {
            Ok(declaration) => Ok(ExternalText {
                path: file.path.clone(),
                text: text.into(),
                start: declaration.end,
            }),
            Err(fault) => {
                self.enter_file(Some(file.path.clone()));
                let stopped = self.fail(fault);
                self.leave_file(&text);
                Err(stopped)
            }
        }
    }
}

/// Reads a file, unless it has more than `limit` bytes.
pub(crate) fn read_bounded(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let file = fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}
