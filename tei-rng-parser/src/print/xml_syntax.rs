//! Prints the tree in the XML syntax.

use tei_xml::chars;

use super::markup::document;
use super::prefixes::Prefixes;
use crate::ast::{
    Annotation, AnnotationContent, Annotations, Combine, Component, ComponentKind, Data, Name,
    NameClass, NameClassKind, Pattern, PatternKind, RELAX_NG, Value, XSD,
};
use crate::schema::Schema;

impl Schema {
    /// The schema as one file in the XML syntax of RELAX NG, with its annotations.
    pub fn to_xml(&self) -> String {
        let printer = Printer(Prefixes::new(self));
        let mut top = &self.pattern;
        while let PatternKind::External(inner) = &top.kind {
            top = inner;
        }
        let mut root = match &top.kind {
            PatternKind::Grammar(_) if top.annotations.following.is_empty() => {
                printer.pattern(top).swap_remove(0)
            }
            _ => rng("grammar", &[], vec![rng("start", &[], printer.pattern(top))]),
        };
        let inherited = [("ns", printer.0.default), ("datatypeLibrary", XSD)];
        root.attributes
            .extend(inherited.map(|(name, value)| (Name::new("", name), value.to_owned())));
        document(&printer.0, &root)
    }
}

struct Printer<'a>(Prefixes<'a>);

fn rng(local: &str, attributes: &[(&str, &str)], children: Vec<Annotation>) -> Annotation {
    Annotation::element(RELAX_NG, local, attributes, children)
}

/// An element with its annotations, and then those that follow it.
fn annotated(mut element: Annotation, annotations: &Annotations) -> Vec<Annotation> {
    let holds_text = matches!(element.name.local(), "value" | "param" | "name");
    let (inside, beside): (&[_], &[_]) =
        if holds_text { (&[], &annotations.elements) } else { (&annotations.elements, &[]) };
    element.attributes.extend(annotations.attributes.iter().cloned());
    element.children.splice(..0, inside.iter().cloned().map(AnnotationContent::Element));
    [element].into_iter().chain(beside.iter().chain(&annotations.following).cloned()).collect()
}

/// The attributes that name a datatype.
fn datatype(name: &Name) -> Vec<(&str, &str)> {
    let library = Some(("datatypeLibrary", name.namespace())).filter(|it| it.1 != XSD);
    [("type", name.local())].into_iter().chain(library).collect()
}

impl Printer<'_> {
    /// Included files are printed in place, so the output stands alone.
    fn components(&self, components: &[Component]) -> Vec<Annotation> {
        let print = |component: &Component| {
            let element = match &component.kind {
                ComponentKind::Annotation(annotation) => annotation.clone(),
                ComponentKind::Div(inner) => rng("div", &[], self.components(inner)),
                ComponentKind::Include(include) => {
                    let parts =
                        [&include.included, &include.overrides].map(|it| self.components(it));
                    rng("div", &[], parts.into_iter().flatten().collect())
                }
                ComponentKind::Definition(definition) => {
                    let combine = definition.combine.map(|combine| match combine {
                        Combine::Choice => ("combine", "choice"),
                        Combine::Interleave => ("combine", "interleave"),
                    });
                    let name = definition.name.as_deref().map(|name| ("name", name));
                    let attributes = Vec::from_iter(name.into_iter().chain(combine));
                    match name {
                        Some(_) => rng("define", &attributes, self.grouped(&definition.pattern)),
                        None => rng("start", &attributes, self.pattern(&definition.pattern)),
                    }
                }
            };
            annotated(element, &component.annotations)
        };
        components.iter().flat_map(print).collect()
    }

    /// For a parent that makes a group of its children.
    fn grouped(&self, pattern: &Pattern) -> Vec<Annotation> {
        match &pattern.kind {
            PatternKind::Group(members) if pattern.annotations.is_empty() => self.patterns(members),
            _ => self.pattern(pattern),
        }
    }

    fn patterns(&self, patterns: &[Pattern]) -> Vec<Annotation> {
        patterns.iter().flat_map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&self, pattern: &Pattern) -> Vec<Annotation> {
        let around = |local, inner| rng(local, &[], self.grouped(inner));
        let element = match &pattern.kind {
            PatternKind::Element(class, inner) => self.named("element", class, self.grouped(inner)),
            PatternKind::Attribute(class, inner) => {
                self.named("attribute", class, self.pattern(inner))
            }
            PatternKind::Group(members) => rng("group", &[], self.patterns(members)),
            PatternKind::Interleave(members) => rng("interleave", &[], self.patterns(members)),
            PatternKind::Choice(members) => rng("choice", &[], self.patterns(members)),
            PatternKind::Optional(inner) => around("optional", inner),
            PatternKind::ZeroOrMore(inner) => around("zeroOrMore", inner),
            PatternKind::OneOrMore(inner) => around("oneOrMore", inner),
            PatternKind::List(inner) => around("list", inner),
            PatternKind::Mixed(inner) => around("mixed", inner),
            PatternKind::External(inner) => around("group", inner),
            PatternKind::Ref(name) => rng("ref", &[("name", name)], Vec::new()),
            PatternKind::ParentRef(name) => rng("parentRef", &[("name", name)], Vec::new()),
            PatternKind::Empty => rng("empty", &[], Vec::new()),
            PatternKind::Text => rng("text", &[], Vec::new()),
            PatternKind::NotAllowed => rng("notAllowed", &[], Vec::new()),
            PatternKind::Data(data) => self.data(data),
            PatternKind::Value(value) => Self::value(value),
            PatternKind::Grammar(components) => rng("grammar", &[], self.components(components)),
        };
        annotated(element, &pattern.annotations)
    }

    fn named(&self, local: &str, class: &NameClass, content: Vec<Annotation>) -> Annotation {
        let default = if local == "element" { self.0.default } else { "" };
        match &class.kind {
            // No prefix can stand for no namespace.
            NameClassKind::Name(name)
                if class.annotations.is_empty()
                    && (default.is_empty() || !name.namespace().is_empty()) =>
            {
                rng(local, &[("name", &self.0.qualified(name, default))], content)
            }
            _ => rng(local, &[], name_class(class).into_iter().chain(content).collect()),
        }
    }

    fn data(&self, data: &Data) -> Annotation {
        let parameters = data.parameters.iter().flat_map(|it| {
            let parameter = rng("param", &[("name", &it.name)], Vec::new()).with_text(&it.value);
            annotated(parameter, &it.annotations)
        });
        // The library of the datatype must not pass to its exceptions.
        let library =
            Vec::from_iter((data.datatype.namespace() != XSD).then_some(("datatypeLibrary", XSD)));
        let except = data.except.iter().map(|except| rng("except", &library, self.pattern(except)));
        rng("data", &datatype(&data.datatype), parameters.chain(except).collect())
    }

    fn value(value: &Value) -> Annotation {
        let (mut attributes, mut text) = (datatype(&value.datatype), &*value.text);
        if value.datatype.is("", "token") {
            attributes.clear();
        }
        if let Some(namespace) = &value.namespace {
            attributes.push(("ns", namespace));
            text = chars::trim(text).rsplit(':').next().unwrap_or_default();
        }
        rng("value", &attributes, Vec::new()).with_text(text)
    }
}

fn name_class(class: &NameClass) -> Vec<Annotation> {
    let except = |except: &Option<Box<NameClass>>| {
        except.iter().map(|except| rng("except", &[], name_class(except))).collect()
    };
    let element = match &class.kind {
        NameClassKind::Name(name) => {
            rng("name", &[("ns", name.namespace())], Vec::new()).with_text(name.local())
        }
        NameClassKind::Any(exceptions) => rng("anyName", &[], except(exceptions)),
        NameClassKind::Namespace(uri, exceptions) => {
            rng("nsName", &[("ns", uri)], except(exceptions))
        }
        NameClassKind::Choice(members) => {
            rng("choice", &[], members.iter().flat_map(name_class).collect())
        }
    };
    annotated(element, &class.annotations)
}
