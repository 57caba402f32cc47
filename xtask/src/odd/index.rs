//! The definitions of the grammar, each with its module, its classes and its rules.

use std::collections::HashMap;

use tei_rng_parser::ast::{Annotation, Component, ComponentKind, Definition, Pattern, PatternKind};
use tei_rng_parser::internal::file_of;
use tei_rng_parser::{Error, Schema};

use super::markup::description;

/// The namespace of the annotations that say what a grammar cannot.
pub(super) const ODD: &str = "urn:tei-types:odd";

/// What becomes one specification.
pub(super) struct Entry<'s> {
    pub(super) ident: &'s str,
    pub(super) module: &'s str,
    pub(super) description: String,
    /// None for a class that the grammar has only in expanded form.
    pub(super) pattern: Option<&'s Pattern>,
    pub(super) rules: Vec<&'s Annotation>,
}

pub(super) struct Index<'s> {
    schema: &'s Schema,
    pub(super) entries: Vec<Entry<'s>>,
    /// The prefixes of the rules.
    pub(super) declarations: Vec<&'s Annotation>,
    pub(super) definitions: HashMap<&'s str, &'s Pattern>,
    /// Each member of a model class, with that class.
    memberships: Vec<(&'s str, &'s str)>,
}

impl<'s> Index<'s> {
    pub(super) fn new(schema: &'s Schema) -> Result<Self, Error> {
        let (entries, declarations, definitions, memberships) = Default::default();
        let mut index = Self { schema, entries, declarations, definitions, memberships };
        if let PatternKind::Grammar(components) = &schema.pattern().kind {
            index.read(components, None)?;
        }
        Ok(index)
    }

    pub(super) fn refusal(&self, pattern: &Pattern) -> Error {
        let error = self.schema.error(pattern.span, "this has no form in the source of ODDs");
        error.with_help("keep to the conventions in schemas/README.md")
    }

    pub(super) fn model_classes_of(&self, ident: &str) -> Vec<&'s str> {
        let mut classes: Vec<_> =
            self.memberships.iter().filter(|it| it.0 == ident).map(|it| it.1).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    fn read(&mut self, components: &'s [Component], named: Option<&'s str>) -> Result<(), Error> {
        for component in components {
            let stem = || file_of(self.schema, component.span)?.file_stem()?.to_str();
            let module = named.or_else(stem).unwrap_or_default();
            let entry = |ident, description, pattern| Entry {
                ident,
                module,
                description,
                pattern,
                rules: Vec::new(),
            };
            match &component.kind {
                ComponentKind::Div(inner) => self.read(inner, named)?,
                ComponentKind::Include(include) => {
                    self.read(&include.included, component.annotations.attribute(ODD, "module"))?;
                }
                ComponentKind::Annotation(it) if it.name.is(ODD, "class") => {
                    self.entries.push(entry(
                        it.attribute("ident").unwrap_or_default(),
                        it.text(),
                        None,
                    ));
                }
                ComponentKind::Annotation(it) => match self.entries.last_mut() {
                    Some(owner) if it.name.local() == "pattern" => owner.rules.push(it),
                    _ => self.declarations.push(it),
                },
                ComponentKind::Definition(Definition { name: None, .. }) => {}
                ComponentKind::Definition(Definition {
                    name: Some(class),
                    combine: Some(_),
                    pattern,
                    ..
                }) => {
                    let PatternKind::Ref(member) = &pattern.kind else {
                        return Err(self.refusal(pattern));
                    };
                    self.memberships.push((member, class));
                }
                ComponentKind::Definition(Definition { name: Some(name), pattern, .. }) => {
                    self.definitions.insert(name, pattern);
                    self.read_expansions(pattern, None);
                    // The others are parts of their class, and of whatever has the wildcard.
                    if !name.contains(".attribute.") && !name.starts_with("anyElement.") {
                        let ident = name.strip_suffix(".attributes").unwrap_or(name);
                        self.entries.push(entry(
                            ident,
                            description(&component.annotations),
                            Some(pattern),
                        ));
                    }
                }
            }
        }
        Ok(())
    }

    fn read_expansions(&mut self, pattern: &'s Pattern, class: Option<&'s str>) {
        let class = pattern.annotations.attribute(ODD, "class").or(class);
        if let (PatternKind::Ref(member), Some(class)) = (&pattern.kind, class) {
            self.memberships.push((member, class));
        }
        pattern.children().iter().for_each(|child| self.read_expansions(child, class));
    }
}
