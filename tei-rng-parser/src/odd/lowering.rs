//! The grammar that is being made, and how the specifications refer to each other.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::markup::{TEI, suggestion};
use super::merge::remaining;
use super::source::Specs;
use crate::ast::{Annotations, Component, Name, Pattern};
use crate::dom::Element;
use crate::loader::Loader;
use crate::make::At;
use crate::source::Span;

/// An attribute as the members of a class get it.
#[derive(Clone)]
pub(super) struct Inherited<'a> {
    /// The class that has its definition.
    pub(super) class: &'a Element,
    /// An `attDef`, or an `attRef` to a pattern of another grammar.
    pub(super) attribute: Rc<Element>,
}

pub(super) struct Lowering<'a, 'r> {
    pub(super) loader: &'a mut Loader<'r>,
    pub(super) schema: &'a Element,
    pub(super) assembly: &'a Specs,
    /// The namespace of the elements that name none.
    pub(super) namespace: &'a str,
    pub(super) language: String,
    /// Each specification by its `ident`, also with its prefix. Of two with one name, the first.
    pub(super) specs: HashMap<String, &'a Element>,
    /// The definitions of the grammars that `moduleRef` brings in.
    pub(super) external: HashSet<String>,
    pub(super) members: HashMap<&'a str, Vec<&'a Element>>,
    pub(super) inherited: HashMap<&'a str, Option<Rc<[Inherited<'a>]>>>,
    /// How many `anyElement`s have a definition so far.
    pub(super) wildcards: usize,
    /// The namespaces that the contexts of rules need, each with the prefix `odd` and its index.
    pub(super) rule_namespaces: Vec<String>,
    pub(super) components: Vec<Component>,
}

pub(super) fn is_attribute_class(spec: &Element) -> bool {
    spec.kind() == "classSpec"
        && spec.word("type").map_or(spec.ident().starts_with("att."), |kind| kind == "atts")
}

/// The name that an element, an attribute or a value has in documents.
pub(super) fn written_name(spec: &Element) -> String {
    let renamed = spec.all("altIdent").min_by_key(|name| name.xml_attribute("lang").is_some());
    renamed.map_or(spec.ident().to_owned(), |name| name.text().trim_ascii().to_owned())
}

impl<'a, 'r> Lowering<'a, 'r> {
    pub(super) fn new(
        loader: &'a mut Loader<'r>,
        schema: &'a Element,
        assembly: &'a Specs,
    ) -> Self {
        let language = loader
            .settings
            .language
            .as_deref()
            .or(schema.words("docLang").next())
            .unwrap_or("en")
            .to_owned();
        let (specs, external, members, inherited, wildcards, rule_namespaces, components) =
            Default::default();
        let namespace = schema.word("ns").unwrap_or(TEI);
        let mut lowering = Self {
            loader,
            schema,
            assembly,
            namespace,
            language,
            specs,
            external,
            members,
            inherited,
            wildcards,
            rule_namespaces,
            components,
        };
        for spec in &assembly.all {
            lowering.specs.entry(spec.ident().to_owned()).or_insert(spec);
        }
        for spec in &assembly.all {
            lowering.specs.entry(lowering.definition(spec)).or_insert(spec);
        }
        lowering
    }

    /// The name of the definition of a specification.
    pub(super) fn definition(&self, spec: &Element) -> String {
        let prefix = spec.word("prefix").or(self.schema.word("prefix")).unwrap_or_default();
        let mut name = [prefix, spec.ident()].concat();
        if !std::ptr::eq(self.specs[spec.ident()], spec) && spec.word("prefix").is_none() {
            name.push('.');
            name.extend(
                spec.word("ns").unwrap_or_default().chars().filter(char::is_ascii_alphanumeric),
            );
        }
        name
    }

    pub(super) fn define(
        &mut self,
        span: Span,
        name: String,
        pattern: Pattern,
        annotations: Annotations,
    ) {
        self.components.push(At(span).define(Some(name), pattern, annotations));
    }

    /// Warns, unless the place is not the user's to mend.
    pub(super) fn warn(&mut self, span: Span, cause: impl FnOnce(&Self) -> String) {
        if !self.assembly.known.is_finished(span) {
            let cause = cause(self);
            self.loader.warn(span, cause);
        }
    }

    /// The specification of a name, of whatever kind. If nothing has the name, not even a part of
    /// the source that the schema leaves out, that is a warning about a `kind`.
    pub(super) fn find(&mut self, name: &str, kind: &str, span: Span) -> Option<&'a Element> {
        let found = self.specs.get(name).copied();
        if found.is_none() && !self.assembly.known.specs.contains(name) {
            self.warn(span, |this| {
                if name.is_empty() {
                    return "this reference has no `key`, and so no effect".to_owned();
                }
                let known = this.assembly.known.specs.iter().map(String::as_str);
                let hint = match suggestion(name, known) {
                    near if near.is_empty() && kind == "dataSpec" => {
                        "; a datatype of XML Schema goes in `name`".to_owned()
                    }
                    near => near,
                };
                format!("there is no `{kind}` `{name}`{hint}")
            });
        }
        found
    }

    pub(super) fn find_class(&mut self, name: &str, span: Span) -> Option<&'a Element> {
        let found = self.find(name, "classSpec", span)?;
        if found.kind() != "classSpec" {
            self.warn(span, |_| {
                format!("`{name}` is no class: it is specified by `{}`", found.kind())
            });
            return None;
        }
        Some(found)
    }

    pub(super) fn classes_of(&mut self, spec: &Element) -> Vec<&'a Element> {
        let mut classes: Vec<&Element> = Vec::new();
        for member in remaining(spec, "classes").flat_map(|classes| classes.all("memberOf")) {
            let class =
                self.find_class(member.ident(), member.span).filter(|_| !member.is_deleted());
            classes.extend(
                class.filter(|class| classes.iter().all(|known| known.ident() != class.ident())),
            );
        }
        classes
    }

    pub(super) fn element_name(&self, spec: &Element) -> Name {
        Name::new(spec.word("ns").unwrap_or(self.namespace), &written_name(spec))
    }

    /// The elements of a class and of the classes in it, each once.
    pub(super) fn elements_of(&self, class: &'a Element) -> Vec<&'a Element> {
        let (mut pending, mut seen, mut elements) = (vec![class], HashSet::new(), Vec::new());
        while let Some(spec) = pending.pop() {
            match spec.kind() {
                _ if !seen.insert(std::ptr::from_ref(spec)) => {}
                "elementSpec" => elements.push(spec),
                _ => pending.extend(self.members.get(spec.ident()).into_iter().flatten().rev()),
            }
        }
        elements
    }

    pub(super) fn model_members(&self, class: &Element) -> Vec<&'a Element> {
        let members = self.members.get(class.ident()).into_iter().flatten().copied();
        members
            .filter(|member| {
                member.kind() == "elementSpec"
                    || member.kind() == "classSpec" && !is_attribute_class(member)
            })
            .collect()
    }
}
