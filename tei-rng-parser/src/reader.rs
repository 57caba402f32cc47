//! Tells the notation of a file, and hands it to that notation's parser.

use std::path::{Path, PathBuf};

use tei_xml::Resolver;

use crate::ast::Pattern;
use crate::dom::Element;
use crate::error::Error;
use crate::loader::{Loader, MAX_BYTES, Settings, is_xml, too_large};
use crate::rule_files::RuleFiles;
use crate::schema::Schema;
use crate::{compact, dom, dtd, languages, odd, schematron, xml_syntax};

/// Reads schemas, with options.
///
/// The notation is told from a file's content: either syntax of RELAX NG, an ODD, a DTD or
/// Schematron. The files that a schema includes may be anywhere on the machine, unless the reader is
/// [`confined`](Self::confined); the network is never used.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    settings: Settings,
}

impl Reader {
    /// A reader with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the folder under which the DTDs and entities of a schema may be read. The default is
    /// the folder of the file that refers to them.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.settings.options = self.settings.options.root(folder);
        self
    }

    /// Sets what maps the URLs in a schema to local files.
    pub fn resolver(mut self, resolver: Resolver) -> Self {
        (self.settings.options, self.settings.resolver) =
            (self.settings.options.resolver(resolver.clone()), resolver);
        self
    }

    /// For a schema from a stranger: a file under `folder` may include only files that are under
    /// it too, or that the resolver maps.
    pub fn confined(mut self, folder: impl Into<PathBuf>) -> Self {
        self.settings.confined_to = Some(folder.into());
        self
    }

    /// Sets the file that stands for TEI itself in an ODD, such as the `p5subset.xml` of a release.
    /// The default is the built-in TEI P5. A `source` that is a local customisation is still read,
    /// and this file is then the source of that one.
    pub fn source(mut self, file: impl Into<PathBuf>) -> Self {
        self.settings.source = Some(file.into());
        self
    }

    /// Sets the `ident` of the `schemaSpec` to read from an ODD. The default is its first.
    pub fn spec(mut self, ident: impl Into<String>) -> Self {
        self.settings.spec = Some(ident.into());
        self
    }

    /// Sets the language of an ODD's glosses and descriptions, such as `it` or `zh-TW`. Those that
    /// lack it are in English. The default is the ODD's `docLang`.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.settings.language = Some(tag.into());
        self
    }

    /// Reads the schema at `path` and the files that it includes.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, or is not a schema.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Schema, Error> {
        let mut loader = Loader::new(&self.settings, lower);
        let pattern = loader.load(path.as_ref(), "", None)?;
        let rule_files = RuleFiles::load(&mut loader, &pattern);
        Ok(loader.finish(pattern, rule_files))
    }

    fn parse(&self, text: &str) -> Result<Schema, Error> {
        let mut loader = Loader::new(&self.settings, lower);
        if text.len() > MAX_BYTES {
            return Err(Error::in_file(None, too_large()));
        }
        let file = loader.add_file(None, text.into());
        let pattern = lower(&mut loader, file, "")?;
        let rule_files = RuleFiles::load(&mut loader, &pattern);
        Ok(loader.finish(pattern, rule_files))
    }
}

impl Schema {
    /// Reads the schema at `path` and the files that it includes. [`Reader`] has the options.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, or is not a schema.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Reader::new().read(path)
    }

    /// Parses a schema in any notation. It may not include files.
    ///
    /// # Errors
    ///
    /// If the text is not a schema.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Reader::new().parse(text)
    }
}

fn lower(loader: &mut Loader<'_>, file: u32, namespace: &str) -> Result<Pattern, Error> {
    let text = &loader.files[file as usize].text;
    if !is_xml(text) {
        return compact::parse(loader, file, namespace);
    }
    if dtd::is_dtd(text) {
        return dtd::lower(loader, file);
    }
    let root = dom::parse(loader, file, false)?;
    // XInclude has no meaning in RELAX NG, so it is done only once the notation is known.
    let expanded = |loader: &mut Loader<'_>, root: Element| match root.has_includes() {
        true => dom::parse(loader, file, true),
        false => Ok(root),
    };
    if root.name.namespace() == odd::TEI {
        let root = expanded(loader, root)?;
        return odd::lower(loader, &root);
    }
    if file == 0 && schematron::is_schema(&root) {
        loader.has_grammar = false;
        return Ok(schematron::lower(&expanded(loader, root)?));
    }
    match languages::unsupported(root.name.namespace()) {
        Some(cause) => Err(loader.error(root.span, format!("this is {cause}"))),
        None => xml_syntax::lower(loader, &root, namespace),
    }
}
