//! Chooses the prefixes of a printed schema, as it needs them.

use std::cell::RefCell;
use std::collections::BTreeMap;

use tei_xml::XML_NAMESPACE;

use super::quoted;
use crate::ast::{
    COMPATIBILITY, Component, ComponentKind, Name, NameClassKind, Pattern, PatternKind, XSD,
};
use crate::schema::Schema;
use crate::schematron::undeclared_prefixes;

#[derive(Debug)]
pub(super) struct Prefixes<'a> {
    schema: &'a Schema,
    /// The namespace of most elements.
    pub(super) default: &'a str,
    namespaces: RefCell<BTreeMap<String, String>>,
    libraries: RefCell<BTreeMap<String, String>>,
}

impl<'a> Prefixes<'a> {
    pub(super) fn new(schema: &'a Schema) -> Self {
        let mut counts = BTreeMap::new();
        count_namespaces(&schema.pattern, &mut counts);
        let default = counts
            .into_iter()
            .rev()
            .max_by_key(|(_, count)| *count)
            .map_or("", |(namespace, _)| namespace);
        Self { schema, default, namespaces: RefCell::default(), libraries: RefCell::default() }
    }

    pub(super) fn namespace(&self, uri: &str) -> String {
        if uri == XML_NAMESPACE {
            return "xml".to_owned();
        }
        let mut used = self.namespaces.borrow_mut();
        if let Some(prefix) = used.get(uri) {
            return prefix.clone();
        }
        let customary =
            [(COMPATIBILITY, "a"), ("", "local")].into_iter().filter(|(known, _)| *known == uri);
        let invented = customary
            .map(|(_, prefix)| prefix.to_owned())
            .chain((used.len() + 1..).map(|number| format!("ns{number}")));
        let mut free = invented.filter(|prefix| {
            !self.schema.prefixes.iter().any(|(taken, _)| taken == prefix)
                && !used.values().any(|taken| taken == prefix)
        });
        let declared =
            self.schema.prefix_of(uri).filter(|prefix| tei_xml::lexical::names::is_ncname(prefix));
        let prefix = declared.map(str::to_owned).or_else(|| free.next()).unwrap_or_default();
        used.insert(uri.to_owned(), prefix.clone());
        prefix
    }

    /// A name, without a prefix if it is in `default`.
    pub(super) fn qualified(&self, name: &Name, default: &str) -> String {
        match name.namespace() {
            namespace if namespace == default => name.local().to_owned(),
            namespace => format!("{}:{}", self.namespace(namespace), name.local()),
        }
    }

    /// The namespace of each prefix that has been asked for, or that a rule has in an expression.
    pub(super) fn needed(&self) -> BTreeMap<String, String> {
        let asked = self.namespaces.borrow().clone().into_iter().map(|(uri, prefix)| (prefix, uri));
        let in_rules = undeclared_prefixes(self.schema).into_iter();
        in_rules.map(|(prefix, uri)| (prefix.to_owned(), uri.to_owned())).chain(asked).collect()
    }

    pub(super) fn library(&self, uri: &str) -> String {
        if uri == XSD {
            return "xsd".to_owned();
        }
        let mut used = self.libraries.borrow_mut();
        let fresh = format!("d{}", used.len() + 1);
        used.entry(uri.to_owned()).or_insert(fresh).clone()
    }

    /// The declarations of the prefixes that have been asked for.
    pub(super) fn declarations(&self) -> String {
        let default = Some(self.default)
            .filter(|uri| !uri.is_empty())
            .map(|uri| format!("default namespace = {}\n", quoted(uri)));
        let mut lines: Vec<_> = default.into_iter().collect();
        let libraries = self.libraries.borrow().clone().into_iter().map(|(uri, it)| (it, uri));
        for (keyword, used) in [("namespace", self.needed()), ("datatypes", libraries.collect())] {
            let start = lines.len();
            lines.extend(
                used.iter().map(|(prefix, uri)| format!("{keyword} {prefix} = {}\n", quoted(uri))),
            );
            lines[start..].sort();
        }
        if lines.is_empty() { String::new() } else { lines.concat() + "\n" }
    }
}

fn count_namespaces<'a>(pattern: &'a Pattern, counts: &mut BTreeMap<&'a str, usize>) {
    match &pattern.kind {
        PatternKind::Element(class, _) => {
            if let NameClassKind::Name(name) = &class.kind {
                *counts.entry(name.namespace()).or_default() += 1;
            }
        }
        PatternKind::Grammar(components) => count_in_components(components, counts),
        _ => {}
    }
    pattern.children().iter().for_each(|child| count_namespaces(child, counts));
}

fn count_in_components<'a>(components: &'a [Component], counts: &mut BTreeMap<&'a str, usize>) {
    for component in components {
        match &component.kind {
            ComponentKind::Definition(definition) => count_namespaces(&definition.pattern, counts),
            ComponentKind::Div(inner) => count_in_components(inner, counts),
            ComponentKind::Include(include) => {
                count_in_components(&include.included, counts);
                count_in_components(&include.overrides, counts);
            }
            ComponentKind::Annotation(_) => {}
        }
    }
}
