//! `moduleRef url="…"`: a grammar in RELAX NG, with definitions that join it to the ODD's.

use super::embedded::trim_parameters;
use super::lowering::{Lowering, is_attribute_class};
use crate::ast::{Component, ComponentKind, Definition, Name, Pattern, PatternKind, RELAX_NG};
use crate::dom::{Child, Element};
use crate::error::Error;
use crate::xml_syntax;

impl Lowering<'_, '_> {
    /// Notes the definitions of another grammar, and drops its start.
    fn adopt(&mut self, components: &mut Vec<Component>) {
        components.retain_mut(|component| {
            match &mut component.kind {
                ComponentKind::Definition(Definition { name: None, .. }) => return false,
                ComponentKind::Definition(Definition { name: Some(name), .. }) => {
                    self.external.extend((!self.specs.contains_key(name)).then(|| name.clone()));
                }
                ComponentKind::Div(inner) => self.adopt(inner),
                ComponentKind::Include(include) => [&mut include.included, &mut include.overrides]
                    .into_iter()
                    .for_each(|inner| self.adopt(inner)),
                ComponentKind::Annotation(_) => {}
            }
            true
        });
    }

    /// The names that another grammar defines for itself, though a specification has them.
    fn find_taken(&self, components: &[Component], taken: &mut Vec<String>) {
        for component in components {
            match &component.kind {
                ComponentKind::Definition(Definition {
                    name: Some(name), combine: None, ..
                }) => {
                    let spec = self.specs.get(name).filter(|it| !is_attribute_class(it));
                    taken.extend(spec.map(|it| self.definition(it)).filter(|it| it == name));
                }
                ComponentKind::Div(inner) => self.find_taken(inner, taken),
                ComponentKind::Include(include) => {
                    self.find_taken(&include.included, taken);
                    self.find_taken(&include.overrides, taken);
                }
                ComponentKind::Definition(_) | ComponentKind::Annotation(_) => {}
            }
        }
    }

    pub(super) fn external_module(&mut self, reference: &Element) -> Result<(), Error> {
        let file = self.loader.external(
            reference.word("url").unwrap_or_default(),
            &[],
            self.namespace,
            reference.span,
        )?;
        let mut include = self.loader.include(file, Vec::new(), reference.span)?;
        if let Some(prefix) = reference.word("prefix") {
            rename_components(&mut include.included, &|name| name.insert_str(0, prefix), 0);
        }
        let mut taken = Vec::new();
        self.find_taken(&include.included, &mut taken);
        let step_aside = |name: &mut String| {
            if taken.contains(name) {
                name.insert_str(0, "external.");
            }
        };
        rename_components(&mut include.included, &step_aside, 0);
        self.adopt(&mut include.included);
        self.components.push(Component::new(ComponentKind::Include(include), reference.span));
        for content in reference.all("content") {
            let mut grammar = content.clone();
            grammar.name = Name::new(RELAX_NG, "grammar");
            grammar.attributes.clear();
            grammar.children.retain(|child| matches!(child, Child::Element(_)));
            trim_parameters(&mut grammar);
            if let PatternKind::Grammar(mut components) =
                xml_syntax::lower_embedded(self.loader, &grammar, self.namespace)?.kind
            {
                self.adopt(&mut components);
                self.components.extend(components);
            }
        }
        Ok(())
    }
}

/// Changes the names of one grammar. `depth` counts the grammars inside that one.
fn rename_components(components: &mut [Component], change: &dyn Fn(&mut String), depth: usize) {
    for component in components {
        match &mut component.kind {
            ComponentKind::Definition(Definition { name, pattern, .. }) => {
                name.iter_mut().filter(|_| depth == 0).for_each(change);
                rename(pattern, change, depth);
            }
            ComponentKind::Div(inner) => rename_components(inner, change, depth),
            ComponentKind::Include(include) => {
                rename_components(&mut include.included, change, depth);
                rename_components(&mut include.overrides, change, depth);
            }
            ComponentKind::Annotation(_) => {}
        }
    }
}

fn rename(pattern: &mut Pattern, change: &dyn Fn(&mut String), depth: usize) {
    match (&mut pattern.kind, depth) {
        (PatternKind::Ref(name), 0) | (PatternKind::ParentRef(name), 1) => change(name),
        (PatternKind::Grammar(components), _) => rename_components(components, change, depth + 1),
        _ => pattern.children_mut().iter_mut().for_each(|child| rename(child, change, depth)),
    }
}
