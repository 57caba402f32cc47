//! Gathers the annotations of a tree.

use crate::ast::{
    Annotation, Annotations, Component, ComponentKind, NameClass, NameClassKind, Pattern,
    PatternKind,
};

pub(crate) fn all(pattern: &Pattern) -> Vec<&Annotation> {
    let mut found = Found(Vec::new());
    found.pattern(pattern);
    found.0
}

struct Found<'a>(Vec<&'a Annotation>);

impl<'a> Found<'a> {
    fn around(&mut self, annotations: &'a Annotations, inside: impl FnOnce(&mut Self)) {
        self.0.extend(&annotations.elements);
        inside(self);
        self.0.extend(&annotations.following);
    }

    fn pattern(&mut self, pattern: &'a Pattern) {
        self.around(&pattern.annotations, |this| {
            match &pattern.kind {
                PatternKind::Grammar(components) => this.components(components),
                PatternKind::Element(name, _) | PatternKind::Attribute(name, _) => this.name(name),
                PatternKind::Data(data) => data
                    .parameters
                    .iter()
                    .for_each(|parameter| this.around(&parameter.annotations, |_| {})),
                _ => {}
            }
            pattern.children().iter().for_each(|child| this.pattern(child));
        });
    }

    fn name(&mut self, name: &'a NameClass) {
        self.around(&name.annotations, |this| match &name.kind {
            NameClassKind::Name(_) => {}
            NameClassKind::Any(except) | NameClassKind::Namespace(_, except) => {
                except.iter().for_each(|except| this.name(except))
            }
            NameClassKind::Choice(members) => members.iter().for_each(|member| this.name(member)),
        });
    }

    fn components(&mut self, components: &'a [Component]) {
        for component in components {
            self.around(&component.annotations, |this| match &component.kind {
                ComponentKind::Definition(definition) => this.pattern(&definition.pattern),
                ComponentKind::Div(inner) => this.components(inner),
                ComponentKind::Include(include) => {
                    this.components(&include.included);
                    this.components(&include.overrides);
                }
                ComponentKind::Annotation(annotation) => this.0.push(annotation),
            });
        }
    }
}
