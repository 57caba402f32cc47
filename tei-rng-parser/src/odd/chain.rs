//! Follows each `source` to TEI itself, and compiles the ODDs on the way.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use tei_xml::uri::local_path;

use super::assemble::assemble;
use super::check::check;
use super::groups;
use super::markup::SPECS;
use super::source::{Specs, trim};
use crate::dom::{self, Attribute, Element};
use crate::error::Error;
use crate::loader::Loader;
use crate::source::Span;

/// What `cargo xtask regenerate` makes of `schemas/tei`.
const BUILT_IN: &str = include_str!("built-in.xml");

/// The release of TEI P5 that is built in.
const RELEASE: &str = "4.12.0";

/// Each link takes stack.
const MAX_LINKS: usize = 200;

#[derive(Default)]
pub(super) struct Chain {
    /// By real path; the built-in TEI has none.
    loaded: HashMap<Option<PathBuf>, Rc<Specs>>,
    /// The ODDs that are being compiled, the outermost first.
    open: Vec<Option<PathBuf>>,
}

/// If `url` names a file of a TEI release that is the built-in one: its path in the release.
pub fn in_built_in_release(url: &str) -> Option<&str> {
    let rest = url.strip_prefix("https://").or(url.strip_prefix("http://"))?;
    let rest = rest.strip_prefix("www.").unwrap_or(rest).strip_prefix("tei-c.org/")?;
    let (release, path) = rest.split_once("/xml/tei/")?;
    let is_current = release == "release"
        || matches!(release.strip_prefix("Vault/P5/"), Some("current" | RELEASE));
    is_current.then_some(path)
}

fn names_built_in(source: &str) -> bool {
    matches!(source.strip_prefix("tei:"), Some("current" | RELEASE))
        || in_built_in_release(source) == Some("odd/p5subset.xml")
}

/// Whether a file is a release of TEI, and no customisation.
fn is_tei_itself(root: &Element) -> bool {
    let is_of_tei = |spec: &&Element| spec.word("module") == Some("tei");
    root.find_all(&["schemaSpec"]).is_empty() && root.find_all(&SPECS).iter().any(is_of_tei)
}

impl Chain {
    /// The specifications of `schema` after all its changes.
    pub(super) fn compile(
        &mut self,
        loader: &mut Loader<'_>,
        root: &Element,
        schema: &Element,
    ) -> Result<Specs, Error> {
        check(loader, &schema.without_children())?;
        let (mut items, mut sources) = (Vec::new(), HashMap::<_, Rc<Specs>>::new());
        self.open.push(loader.real_path(root.span.file));
        for item in groups::flatten(loader, root, schema)? {
            check(loader, &item)?;
            let mut source = None;
            if item.is_import() {
                let key = item.word("source").map(|named| (item.span.file, named.to_owned()));
                if !sources.contains_key(&key) {
                    sources.insert(key.clone(), self.source(loader, schema, &item)?);
                }
                source = Some(Rc::clone(&sources[&key]));
            }
            items.push((item, source));
        }
        self.open.pop();
        assemble(loader, schema, items)
    }

    /// The source of a reference in `schema`.
    fn source(
        &mut self,
        loader: &mut Loader<'_>,
        schema: &Element,
        reference: &Element,
    ) -> Result<Rc<Specs>, Error> {
        let own = reference
            .find_attribute("", "source")
            .filter(|own| Some(own.value.as_str()) != schema.attribute("source"));
        let Some(Attribute { value, span, .. }) = own.or(schema.find_attribute("", "source"))
        else {
            return self.tei(loader, schema);
        };
        let (named, has_stand_in) = (value.trim_ascii(), self.stand_in(loader).is_some());
        if loader.settings.resolver.resolve(named).is_none() && local_path(named).is_none() {
            if names_built_in(named) || (has_stand_in && own.is_none()) {
                return self.tei(loader, schema);
            }
            let help = match own {
                Some(_) => format!("save {} and put its path in this `source`", file_for(named)),
                None => format!("pass {} with `--source`", file_for(named)),
            };
            let cause = format!("the source `{named}` is remote, and the network is never used");
            return Err(loader.error(*span, cause).with_help(help));
        }
        let path = match loader.locate(named, &[], *span) {
            Ok(path) if path.exists() || !has_stand_in => path,
            Err(error) if !has_stand_in => return Err(error),
            _ => {
                if !named.rsplit('/').next().is_some_and(|file| file.starts_with("p5")) {
                    let cause = format!("`{named}` cannot be had, so `--source` stands in for it");
                    loader.warn(*span, cause);
                }
                return self.tei(loader, schema);
            }
        };
        self.file(loader, schema, &path, Some(*span), has_stand_in && own.is_none())
    }

    /// The file that the user gives for TEI itself, unless it is an ODD that needs TEI in turn.
    fn stand_in<'r>(&self, loader: &Loader<'r>) -> Option<&'r Path> {
        let is_open =
            |path: &Path| path.canonicalize().is_ok_and(|it| self.open.contains(&Some(it)));
        loader.settings.source.as_deref().filter(|path| !is_open(path))
    }

    fn tei(&mut self, loader: &mut Loader<'_>, schema: &Element) -> Result<Rc<Specs>, Error> {
        if let Some(path) = self.stand_in(loader) {
            return self.file(loader, schema, path, None, false);
        }
        if let Some(specs) = self.loaded.get(&None) {
            return Ok(Rc::clone(specs));
        }
        let is_english = |tag: &&str| tag.split('-').next() == Some("en");
        if let Some(tag) = loader.settings.language.as_deref().filter(|tag| !is_english(tag)) {
            let cause = format!(
                "the built-in TEI is described only in English; for `{tag}`, pass a `p5subset.xml` with `--source`"
            );
            loader.warn(schema.span, cause);
        }
        let file = loader.add_file(None, BUILT_IN.into());
        let specs = Rc::new(Specs::gather(dom::parse(loader, file, false)?, file..file + 1));
        self.loaded.insert(None, Rc::clone(&specs));
        Ok(specs)
    }

    /// If the file is TEI itself and `yields`, the user's takes its place.
    fn file(
        &mut self,
        loader: &mut Loader<'_>,
        schema: &Element,
        path: &Path,
        from: Option<Span>,
        yields: bool,
    ) -> Result<Rc<Specs>, Error> {
        let real = Some(path.canonicalize().unwrap_or_else(|_| path.to_owned()));
        if let Some(known) = self.loaded.get(&real) {
            return Ok(Rc::clone(known));
        }
        let span = from.unwrap_or(schema.span);
        if let Some(start) = self.open.iter().position(|open| *open == real) {
            let circle = self.open[start..].iter().chain([&real]).flatten();
            let names: Vec<_> = circle.filter_map(|it| it.file_name()?.to_str()).collect();
            return Err(
                loader.error(span, format!("the sources form a circle: {}", names.join(", ")))
            );
        }
        if self.open.len() == MAX_LINKS {
            let cause = format!("the chain of sources passes the limit of {MAX_LINKS}");
            return Err(loader.error(span, cause));
        }
        let file = loader.open(path, from)?;
        let root = dom::parse(loader, file, true)?;
        if yields && is_tei_itself(&root) {
            return self.tei(loader, schema);
        }
        let mut specs = self.read(loader, root, file)?;
        let language = schema.word("targetLang").unwrap_or("en");
        specs.all.iter_mut().for_each(|spec| trim(spec, language));
        Ok(Rc::clone(self.loaded.entry(real).or_insert(Rc::new(specs))))
    }

    fn read(&mut self, loader: &mut Loader<'_>, root: Element, file: u32) -> Result<Specs, Error> {
        let is_of_module = |spec: &&Element| spec.word("module").is_some() && !spec.is_amendment();
        let has_modules = root.find_all(&SPECS).iter().any(is_of_module);
        let draws_on_others = |schema: &Element| {
            schema
                .elements()
                .any(|it| it.is_import() || matches!(it.kind(), "specGrpRef" | "specGrp"))
        };
        match root.find_all(&["schemaSpec"]).first() {
            Some(schema) if !has_modules || draws_on_others(schema) => {
                self.compile(loader, &root, schema)
            }
            _ if has_modules => Ok(Specs::gather(root, file..loader.files.len() as u32)),
            _ => {
                let cause = "this source has no specifications of any module";
                Err(loader
                    .error(root.span, cause)
                    .with_help("a source is `p5subset.xml`, or an ODD"))
            }
        }
    }
}

fn file_for(source: &str) -> String {
    match source.strip_prefix("tei:") {
        Some(release) => format!("the `p5subset.xml` of TEI P5 {release}"),
        None => format!("a copy of `{}`", source.rsplit('/').next().unwrap_or(source)),
    }
}
