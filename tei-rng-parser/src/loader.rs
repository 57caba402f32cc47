//! The files of a schema and its limits, which the parsers of all notations share.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tei_xml::decode::{self, Encoding};
use tei_xml::uri::{Address, Refusal};
use tei_xml::{self as xml, Fault, ReadOptions, Resolver, Session};

use crate::ast::Pattern;
use crate::checks;
use crate::error::{Error, Warning};
use crate::rule_files::RuleFiles;
use crate::schema::Schema;
use crate::source::{File, Span};

/// How deep patterns may nest, through includes too. Parsing and printing recurse this deep.
pub(crate) const MAX_DEPTH: usize = 128;
const MAX_INCLUDES: usize = 2_000;
pub(crate) const MAX_BYTES: usize = 64 << 20;

pub(crate) fn too_large() -> String {
    format!("the schema passes the size limit of {} MiB", MAX_BYTES >> 20)
}

/// The options of a reader.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) options: ReadOptions,
    pub(crate) resolver: Resolver,
    pub(crate) confined_to: Option<PathBuf>,
    pub(crate) source: Option<PathBuf>,
    pub(crate) spec: Option<String>,
    pub(crate) language: Option<String>,
}

/// Parses the file of a number, in whatever notation, with the namespace that it inherits.
type Lower = fn(&mut Loader<'_>, u32, &str) -> Result<Pattern, Error>;

pub(crate) struct Loader<'r> {
    pub(crate) settings: &'r Settings,
    lower: Lower,
    pub(crate) files: Vec<File>,
    paths: Vec<PathBuf>,
    prefixes: Vec<(String, String)>,
    /// By file and offset, which is the order in which they are read.
    warnings: BTreeSet<(u32, usize, usize, String)>,
    /// The files that are being parsed, to catch a cycle.
    including: Vec<PathBuf>,
    depth: usize,
    bytes: usize,
    pub(crate) has_grammar: bool,
}

impl<'r> Loader<'r> {
    pub(crate) fn new(settings: &'r Settings, lower: Lower) -> Self {
        let (files, paths, prefixes, warnings, including) = Default::default();
        Self {
            settings,
            lower,
            files,
            paths,
            prefixes,
            warnings,
            including,
            depth: 0,
            bytes: 0,
            has_grammar: true,
        }
    }

    pub(crate) fn finish(self, pattern: Pattern, rule_files: RuleFiles) -> Schema {
        let warning = |(file, start, end, message)| {
            Warning(Error::at(&self.files[file as usize], start..end, message))
        };
        let mut said = HashSet::new();
        // A file that is read twice has two numbers.
        let warnings = self.warnings.into_iter().map(warning);
        let warnings = warnings.filter(|it| said.insert(it.to_string())).collect();
        Schema {
            rule_files,
            pattern,
            files: self.files,
            paths: self.paths,
            prefixes: self.prefixes,
            warnings,
            has_grammar: self.has_grammar,
        }
    }

    pub(crate) fn add_file(&mut self, path: Option<&Path>, text: Arc<str>) -> u32 {
        path.into_iter().for_each(|path| self.depend_on(path));
        self.files.push(File::new(path, text));
        self.files.len() as u32 - 1
    }

    /// Where a file is, without links.
    pub(crate) fn real_path(&self, file: u32) -> Option<PathBuf> {
        self.files[file as usize].path.as_ref()?.canonicalize().ok()
    }

    pub(crate) fn depend_on(&mut self, path: &Path) {
        if !self.paths.iter().any(|known| known == path) {
            self.paths.push(path.to_owned());
        }
    }

    /// Notes the DTDs, entities and includes that the XML parser has opened.
    pub(crate) fn depend_on_all(&mut self, session: &Session) {
        let mut opened: Vec<_> = session.files_read.iter().collect();
        opened.sort();
        opened.into_iter().for_each(|path| self.depend_on(path));
    }

    pub(crate) fn note_prefix(&mut self, prefix: &str, namespace: &str) {
        const ENOUGH: usize = 256;
        let is_new = || self.prefixes.iter().all(|(known, _)| known != prefix);
        if !prefix.is_empty() && self.prefixes.len() < ENOUGH && is_new() {
            self.prefixes.push((prefix.to_owned(), namespace.to_owned()));
        }
    }

    pub(crate) fn error(&self, span: Span, message: impl Into<String>) -> Error {
        Error::at(&self.files[span.file as usize], span.range(), message)
    }

    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.warnings.insert((span.file, span.range().start, span.range().end, message.into()));
    }

    /// Goes one level deeper; [`leave`](Self::leave) comes back.
    pub(crate) fn enter(&mut self, span: Span) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(span, too_deep()));
        }
        Ok(())
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The bytes of a file. An error is placed at `from`, which refers to it.
    fn read_bytes(&mut self, path: &Path, from: Option<Span>) -> Result<Vec<u8>, Error> {
        let refuse = |this: &Self, cause: String| match from {
            Some(span) => this.error(span, format!("`{}` cannot be read: {cause}", path.display())),
            None => Error::in_file(Some(path), cause),
        };
        if self.files.len() > MAX_INCLUDES {
            return Err(refuse(
                self,
                format!("the schema passes the limit of {MAX_INCLUDES} includes"),
            ));
        }
        // A pipe may be named on the command line, but a schema may not make the reader wait on one.
        if from.is_some() && path.exists() && !path.is_file() {
            return Err(refuse(self, "it is not a regular file".to_owned()));
        }
        let options = ReadOptions::new().max_size((MAX_BYTES - self.bytes) as u64);
        match xml::read_file(path, &options) {
            Ok(bytes) => {
                self.bytes += bytes.len();
                Ok(bytes)
            }
            Err(tei_xml::ReadError::Io { source, .. }) => Err(refuse(self, source.to_string())),
            Err(_) => Err(refuse(self, too_large())),
        }
    }

    /// Reads and decodes a file, and returns its number.
    pub(crate) fn open(&mut self, path: &Path, from: Option<Span>) -> Result<u32, Error> {
        let bytes = self.read_bytes(path, from)?;
        let decoded = decode::decode(&bytes);
        let file = self.add_file(Some(path), decoded.text.into());
        let Some(Fault { diagnostic, span, .. }) = decoded.fault else { return Ok(file) };
        let is_compact =
            decoded.encoding == Encoding::UTF_8 && !is_xml(&self.files[file as usize].text);
        let help =
            diagnostic.help().map(|help| if is_compact { "save the file as UTF-8" } else { help });
        Err(self.error(Span::new(file, span), diagnostic.message()).with_any_help(help))
    }

    pub(crate) fn load(
        &mut self,
        path: &Path,
        namespace: &str,
        from: Option<Span>,
    ) -> Result<Pattern, Error> {
        let canonical = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(span) = from.filter(|_| self.including.contains(&canonical)) {
            return Err(self.error(span, format!("`{}` includes itself", path.display())));
        }
        let file = self.open(path, from)?;
        self.including.push(canonical);
        let pattern = (self.lower)(self, file, namespace)?;
        self.including.pop();
        Ok(pattern)
    }

    /// The file that `href` names at `span`, after the `xml:base` values in `bases`.
    pub(crate) fn locate(&self, href: &str, bases: &[&str], span: Span) -> Result<PathBuf, Error> {
        checks::href(href).map_err(|cause| self.error(span, cause))?;
        let Some(from) = &self.files[span.file as usize].path else {
            return self.settings.resolver.resolve(href).ok_or_else(|| {
                self.error(
                    span,
                    format!("`{href}` is not opened, because the schema is not a file"),
                )
            });
        };
        let base = bases.iter().fold(Address::File(from.clone()), |base, step| base.join(step));
        let real = |path: &Path| path.canonicalize().ok();
        let root = self.settings.confined_to.as_deref().filter(|root| {
            real(from).zip(real(&root.join("."))).is_none_or(|(from, root)| from.starts_with(root))
        });
        match (
            self.settings.resolver.locate(&base, href, None, root, root.is_none()),
            base.join(href),
        ) {
            (Ok(file), _) => Ok(file.path),
            (Err(Refusal::Remote(url)), _) => {
                let error = self.error(span, format!("`{url}` {}", Refusal::Remote(url.clone())));
                Err(error
                    .with_help("save a copy, and map the URL to it in a catalog")
                    .about_url(url))
            }
            // Reading it says what is wrong.
            (Err(Refusal::Absent), Address::File(path)) => Ok(path),
            (Err(refusal), _) => Err(self.error(span, format!("`{href}` {refusal}"))),
        }
    }

    /// Loads the pattern of an `external`.
    pub(crate) fn external(
        &mut self,
        href: &str,
        bases: &[&str],
        namespace: &str,
        span: Span,
    ) -> Result<Pattern, Error> {
        // A file takes the stack of several levels.
        const COST: usize = 3;
        let path = self.locate(href, bases, span)?;
        (0..COST).try_for_each(|_| self.enter(span))?;
        let pattern = self.load(&path, namespace, Some(span))?;
        self.depth -= COST;
        Ok(pattern)
    }
}

pub(crate) fn too_deep() -> String {
    format!("the schema nests deeper than the limit of {MAX_DEPTH}")
}

pub(crate) fn is_xml(text: &str) -> bool {
    text.trim_start_matches(['\u{FEFF}', ' ', '\t', '\n', '\r']).starts_with('<')
}
