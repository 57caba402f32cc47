//! Standalone Schematron schemas, and the files that rules in any schema name.

use std::collections::HashSet;
use std::path::PathBuf;

use tei_xml::lexical::names::is_name_char;

use crate::annotations;
use crate::ast::{Annotation, Pattern, PatternKind};
use crate::dom::{self, Element};
use crate::loader::Loader;
use crate::make::At;
use crate::rule_files::{NAMESPACES, RuleFiles, key};
use crate::schema::{Schema, included};

pub(crate) fn is_schema(root: &Element) -> bool {
    NAMESPACES.contains(&root.name.namespace()) && root.name.local() == "schema"
}

/// The rules are an annotation, as they are in a grammar.
pub(crate) fn lower(root: &Element) -> Pattern {
    let mut pattern = At(root.span).pattern(PatternKind::Empty);
    pattern.annotations.elements.push(root.to_annotation());
    pattern
}

/// The prefixes in the expressions of rules that no `ns` declares, but the schema's files do.
pub fn undeclared_prefixes(schema: &Schema) -> Vec<(&str, &str)> {
    let (mut pending, mut used, mut declared) =
        (schema.annotations(), HashSet::new(), HashSet::new());
    while let Some(element) = pending.pop() {
        if element.name.local() == "ns" {
            declared.extend(element.attribute("prefix"));
        } else if !element.is_documentation() {
            for piece in element.attributes.iter().flat_map(|it| it.1.split(':').rev().skip(1)) {
                let name = piece.rsplit(|c| !is_name_char(c)).next().unwrap_or_default();
                used.insert(name.trim_start_matches('-'));
            }
            pending
                .extend(element.elements().chain(included(schema, element).and_then(Result::ok)));
        }
    }
    let all = schema.prefixes.iter().map(|(prefix, uri)| (&**prefix, &**uri));
    all.filter(|(prefix, _)| {
        *prefix != "xml" && used.contains(prefix) && !declared.contains(prefix)
    })
    .collect()
}

const MAX_NESTING: usize = 16;

impl RuleFiles {
    pub(crate) fn load(loader: &mut Loader<'_>, pattern: &Pattern) -> Self {
        let mut files = Self::default();
        annotations::all(pattern)
            .into_iter()
            .for_each(|top| files.follow(loader, top, &mut Vec::new()));
        files
    }

    fn follow(
        &mut self,
        loader: &mut Loader<'_>,
        top: &Annotation,
        chain: &mut Vec<(PathBuf, String)>,
    ) {
        let mut pending = vec![top];
        while let Some(element) = pending.pop() {
            match key(element) {
                Some(key) if !self.0.contains_key(&key) => {
                    let found = self.read(loader, element, &key.2, chain);
                    self.0.insert(key, found);
                }
                _ if element.is_documentation() => {}
                _ => pending.extend(element.elements()),
            }
        }
    }

    fn read(
        &mut self,
        loader: &mut Loader<'_>,
        element: &Annotation,
        href: &str,
        chain: &mut Vec<(PathBuf, String)>,
    ) -> Result<Annotation, String> {
        let (href, id) = href.split_once('#').unwrap_or((href, ""));
        let path =
            loader.locate(href, &[], element.span).map_err(|error| error.message().to_owned())?;
        let link = (path.canonicalize().unwrap_or_else(|_| path.clone()), id.to_owned());
        if chain.contains(&link) {
            return Err(format!("`{href}` includes itself"));
        }
        if chain.len() == MAX_NESTING {
            return Err(format!("includes nest deeper than the limit of {MAX_NESTING}"));
        }
        let file =
            loader.open(&path, Some(element.span)).map_err(|error| error.message().to_owned())?;
        let root = dom::parse(loader, file, true)
            .map_err(|error| format!("`{href}` cannot be read: {}", error.message()))?;
        let mut pending = vec![&root];
        let found = loop {
            let next = pending.pop().ok_or_else(|| format!("`{href}` has no element `{id}`"))?;
            if id.is_empty() || next.attribute("id").or(next.xml_attribute("id")) == Some(id) {
                break next.to_annotation();
            }
            pending.extend(next.elements());
        };
        chain.push(link);
        self.follow(loader, &found, chain);
        chain.pop();
        Ok(found)
    }
}
