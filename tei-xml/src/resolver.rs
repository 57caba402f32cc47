//! The one place where a reference becomes a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::catalog::{Catalog, Entry, Kind, Mapped, Query};
use crate::diagnostic::Diagnostic;
use crate::read_error::ReadError;
use crate::uri::{Address, Located, Refusal};

/// Maps URLs and public identifiers to local files, for schemas, DTDs, entities and includes.
///
/// A mapped file may lie outside the root folder, and so may the files that it names itself.
/// Mappings are tried in the order in which they were added.
///
/// ```
/// # use tei_xml::{ReadOptions, Resolver};
/// let resolver = Resolver::new().prefix("https://example.org/dtd/", "vendor/dtd");
/// let options = ReadOptions::new().resolver(resolver);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Resolver {
    catalogs: Vec<Arc<Catalog>>,
    /// The last catalog was made of prefixes, and takes more.
    is_open: bool,
    warnings: Arc<[Diagnostic]>,
}

impl Resolver {
    /// A resolver that maps nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Maps a URL to a file, or all that start with it to a folder. Among prefixes that are added
    /// one after the other, the longest wins.
    pub fn prefix(mut self, url: &str, path: impl Into<PathBuf>) -> Self {
        if !std::mem::replace(&mut self.is_open, true) {
            self.catalogs.push(Arc::default());
        }
        if let Some(catalog) = self.catalogs.last_mut() {
            Arc::make_mut(catalog).entries.push(Entry::rewrite(url, path.into()));
        }
        self
    }

    /// Adds an OASIS XML catalog, with those that it names.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or if it or one that it names is incorrect or leads back to itself.
    /// One that it names and that cannot be read is among the [`warnings`](Self::warnings).
    pub fn catalog(mut self, file: impl AsRef<Path>) -> Result<Self, ReadError> {
        let mut warnings = self.warnings.to_vec();
        self.catalogs.push(Catalog::read(file.as_ref(), &mut warnings)?);
        Ok(Self { is_open: false, warnings: warnings.into(), ..self })
    }

    /// The parts of the catalogs that have no effect.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The path that a URI is mapped to. There need be no file there.
    pub fn resolve(&self, uri: &str) -> Option<PathBuf> {
        self.map(uri, None).map(|mapped| mapped.path)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.catalogs.is_empty()
    }

    /// Catalogs keep URIs and system identifiers apart, but people do not, so both are tried.
    fn map(&self, href: &str, public: Option<&str>) -> Option<Mapped> {
        self.catalogs.first()?;
        let kinds =
            if public.is_some() { [Kind::System, Kind::Uri] } else { [Kind::Uri, Kind::System] };
        let queries =
            kinds.map(|kind| Query::new(kind, href, public.filter(|_| kind == Kind::System)));
        self.catalogs
            .iter()
            .find_map(|catalog| queries.iter().find_map(|query| catalog.find(query)))
    }

    /// The file that `href` names from `base`. Unless it is mapped or `is_free`, it must be under `root`.
    #[doc(hidden)]
    pub fn locate(
        &self,
        base: &Address,
        href: &str,
        public: Option<&str>,
        root: Option<&Path>,
        is_free: bool,
    ) -> Result<Located, Refusal> {
        self.locate_kind(base, (href, public), root, is_free, Path::is_file)
    }

    /// The folder that `href` names from `base`. Unless it is mapped, it must be under `root`.
    #[doc(hidden)]
    pub fn locate_folder(
        &self,
        base: &Address,
        href: &str,
        root: Option<&Path>,
    ) -> Result<Located, Refusal> {
        let href = format!("{}/", if href.is_empty() { "." } else { href.trim_end_matches('/') });
        self.locate_kind(base, (&href, None), root, false, Path::is_dir)
    }

    fn locate_kind(
        &self,
        base: &Address,
        (href, public): (&str, Option<&str>),
        root: Option<&Path>,
        is_free: bool,
        is_wanted: fn(&Path) -> bool,
    ) -> Result<Located, Refusal> {
        let under = |mut path: PathBuf, folders: &[&Path]| {
            if href.ends_with('/') && path.ends_with("-") {
                path.set_file_name(".");
            }
            Located::of_kind(path, folders, is_wanted)
        };
        let Mapped { path, folder } = match (self.map(href, public), base.join(href)) {
            (Some(mapped), _) => mapped,
            (None, Address::Remote(url)) if url == href => return Err(Refusal::Remote(url)),
            (None, Address::Remote(url)) => self.map(&url, public).ok_or(Refusal::Remote(url))?,
            (None, Address::File(path)) if is_free => return under(path, &[]),
            (None, Address::File(path)) => {
                return under(path, &[root.ok_or(Refusal::NoRoot)?]);
            }
        };
        // The end of the path is the document's, which must not lead out of the mapped folder.
        let folders = folder.as_deref().filter(|_| !is_free).map(|it| [it, root.unwrap_or(it)]);
        match under(path.clone(), folders.as_ref().map_or(&[], |folders| folders)) {
            Err(Refusal::Absent) => Err(Refusal::MappedToNothing(path)),
            Err(Refusal::Outside(_)) if folder.is_some_and(|it| !it.join(".").exists()) => {
                Err(Refusal::MappedToNothing(path))
            }
            other => other,
        }
    }
}
