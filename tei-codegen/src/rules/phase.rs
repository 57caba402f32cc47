//! Which patterns are active.

use tei_rng_parser::ast::Annotation;
use tei_rng_parser::{Error, Schema};

use super::elements::{Top, children, kind, tops};

/// A `phase` element, or none for all patterns.
#[derive(Clone, Copy)]
pub(crate) struct Phase<'s>(Option<(&'s Schema, Top<'s>)>);

fn declared(schema: &Schema) -> impl Iterator<Item = Top<'_>> {
    tops(schema).into_iter().filter(|top| kind(top.element) == Some("phase"))
}

/// The `id` of each phase of a schema.
pub fn names(schema: &Schema) -> Vec<&str> {
    declared(schema).filter_map(|phase| phase.element.attribute("id")).collect()
}

/// A grammar's rules all run unless a phase is asked for, as no tool looks for a default among them.
fn default_name(schema: &Schema) -> &str {
    let root = schema.pattern().annotations.elements.first().filter(|_| !schema.has_grammar());
    root.and_then(|root| root.attribute("defaultPhase")).unwrap_or("#ALL")
}

impl<'s> Phase<'s> {
    pub(crate) fn default_of(schema: &'s Schema) -> Self {
        Self::named(schema, "#DEFAULT").unwrap_or(Self(None))
    }

    pub(crate) fn named(schema: &'s Schema, name: &str) -> Result<Self, Error> {
        let name = if name == "#DEFAULT" { default_name(schema) } else { name };
        let find = || declared(schema).find(|phase| phase.element.attribute("id") == Some(name));
        let found = (name != "#ALL").then(find).flatten();
        if found.is_some() || name == "#ALL" {
            return Ok(Self(found.map(|top| (schema, top))));
        }
        let error =
            schema.error(schema.pattern().span, format!("the schema has no phase `{name}`"));
        Err(match names(schema) {
            names if names.is_empty() => error,
            names => error.with_help(format!("its phases are `{}`", names.join("`, `"))),
        })
    }

    pub(super) fn top(self) -> Option<Top<'s>> {
        self.0.map(|(_, top)| top)
    }

    pub(super) fn has(self, pattern: &Annotation) -> bool {
        let names_it = |it: &Annotation| {
            it.attribute("pattern").is_some_and(|id| pattern.attribute("id") == Some(id))
        };
        self.0.is_none_or(|(schema, top)| children(schema, top.element).into_iter().any(names_it))
    }
}
