//! Prints the tree in compact syntax.

mod annotations;
mod layout;
pub(crate) mod markup;
mod prefixes;
mod xml_syntax;

use tei_xml::chars;

use self::layout::Doc;
use self::prefixes::Prefixes;
use crate::ast::{
    Combine, Component, ComponentKind, Data, Name, NameClass, NameClassKind, Pattern, PatternKind,
    Value,
};
use crate::compact::KEYWORDS;
use crate::schema::Schema;

/// Prints the patterns of one schema in compact syntax, with the schema's own prefixes.
#[derive(Debug)]
pub struct Printer<'a> {
    schema: &'a Schema,
    prefixes: Prefixes<'a>,
    with_annotations: bool,
}

/// How tightly the surroundings of a pattern bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// Alone in a definition or in brackets.
    Alone,
    /// Beside `,`, `|` or `&`.
    Member,
    /// Before `?`, `*` or `+`.
    Repeated,
    /// After `-`.
    Excepted,
}

impl<'a> Printer<'a> {
    /// A printer for the patterns of `schema`.
    pub fn new(schema: &'a Schema) -> Self {
        Self { schema, prefixes: Prefixes::new(schema), with_annotations: false }
    }

    /// One pattern, without annotations and without declarations of its prefixes.
    pub fn pattern(&self, pattern: &Pattern) -> String {
        self.placed(pattern, Place::Alone).render()
    }

    pub(crate) fn schema(mut self) -> String {
        self.with_annotations = true;
        let mut top = &self.schema.pattern;
        while let PatternKind::External(inner) = &top.kind {
            top = inner;
        }
        let body = match &top.kind {
            PatternKind::Grammar(components) => Doc::Indented(0, self.components(components)),
            _ if top.annotations.following.is_empty() => self.placed(top, Place::Alone),
            _ => Doc::Group(vec!["start = ".into(), self.placed(top, Place::Alone)]),
        };
        let body = body.render();
        self.prefixes.declarations() + &body + "\n"
    }

    /// Included files are printed in place, so the output stands alone.
    fn components(&self, components: &[Component]) -> Vec<Doc> {
        let mut docs = Vec::new();
        for component in components {
            let body = match &component.kind {
                ComponentKind::Annotation(annotation) if self.with_annotations => {
                    self.annotation(annotation)
                }
                ComponentKind::Annotation(_) => continue,
                ComponentKind::Div(inner) => block("div {", self.components(inner)),
                ComponentKind::Include(include) => {
                    let (included, overrides) =
                        (self.components(&include.included), self.components(&include.overrides));
                    let gap = (!included.is_empty() && !overrides.is_empty())
                        .then_some([Doc::Break, Doc::Break]);
                    block(
                        "div {",
                        included
                            .into_iter()
                            .chain(gap.into_iter().flatten())
                            .chain(overrides)
                            .collect(),
                    )
                }
                ComponentKind::Definition(definition) => {
                    let name = definition.name.as_deref().map_or("start".to_owned(), identifier);
                    let assign = match definition.combine {
                        None => "=",
                        Some(Combine::Choice) => "|=",
                        Some(Combine::Interleave) => "&=",
                    };
                    let pattern = vec![Doc::Gap, self.placed(&definition.pattern, Place::Alone)];
                    Doc::Group(vec![format!("{name} {assign}").into(), Doc::Indented(2, pattern)])
                }
            };
            if !docs.is_empty() {
                docs.extend([Doc::Break, Doc::Break]);
            }
            docs.push(self.led(&component.annotations, false, body));
        }
        docs
    }

    fn placed(&self, pattern: &Pattern, place: Place) -> Doc {
        let braced =
            |open: Doc, inner| Doc::bracketed(open, vec![self.placed(inner, Place::Alone)], "}");
        let named = |keyword: &str, class, inner| {
            let name = self.name_class(class, keyword == "element", Place::Alone);
            braced(
                Doc::Group(vec![
                    format!("{keyword} ").into(),
                    Doc::Indented(4, vec![name]),
                    " {".into(),
                ]),
                inner,
            )
        };
        let repeated = |inner, sign: &str| {
            (Doc::Group(vec![self.placed(inner, Place::Repeated), sign.into()]), Place::Member)
        };
        let primary = |doc| (doc, Place::Excepted);
        // The tightest place where it can stand without parentheses.
        let (doc, tightest) = match &pattern.kind {
            PatternKind::Element(class, inner) => primary(named("element", class, inner)),
            PatternKind::Attribute(class, inner) => primary(named("attribute", class, inner)),
            PatternKind::Group(members) => (self.joined(members, ",", ""), Place::Alone),
            PatternKind::Interleave(members) => (self.joined(members, "", "& "), Place::Alone),
            PatternKind::Choice(members) => (self.joined(members, "", "| "), Place::Alone),
            PatternKind::Optional(inner) => repeated(inner, "?"),
            PatternKind::ZeroOrMore(inner) => repeated(inner, "*"),
            PatternKind::OneOrMore(inner) => repeated(inner, "+"),
            PatternKind::List(inner) => primary(braced("list {".into(), inner)),
            PatternKind::Mixed(inner) => primary(braced("mixed {".into(), inner)),
            PatternKind::Ref(name) => primary(identifier(name).into()),
            PatternKind::ParentRef(name) => primary(format!("parent {}", identifier(name)).into()),
            PatternKind::Empty => primary("empty".into()),
            PatternKind::Text => primary("text".into()),
            PatternKind::NotAllowed => primary("notAllowed".into()),
            PatternKind::Data(data) => (
                self.data(data),
                if data.except.is_some() { Place::Alone } else { Place::Excepted },
            ),
            PatternKind::Value(value) => primary(self.value(value).into()),
            PatternKind::External(inner) => primary(self.placed(inner, Place::Excepted)),
            PatternKind::Grammar(components) => {
                primary(block("grammar {", self.components(components)))
            }
        };
        let is_led = self.with_annotations
            && !(pattern.annotations.attributes.is_empty()
                && pattern.annotations.elements.is_empty());
        // Annotations before a compound pattern would go to its first part.
        let is_wrapped = place > tightest
            || (is_led
                && (tightest < Place::Excepted
                    || matches!(pattern.kind, PatternKind::External(_))));
        let doc = if is_wrapped { parenthesised(doc) } else { doc };
        self.annotated(
            &pattern.annotations,
            matches!(pattern.kind, PatternKind::Value(_)),
            doc,
            place,
            is_wrapped || tightest > Place::Alone,
        )
    }

    fn joined(&self, members: &[Pattern], after: &str, before: &str) -> Doc {
        // The Stylesheets end every element in `empty`, which says nothing.
        let says_nothing = |member: &&Pattern| {
            !self.with_annotations && after == "," && member.kind == PatternKind::Empty
        };
        let mut docs = Vec::new();
        for member in members.iter().filter(|member| !says_nothing(member)) {
            if !docs.is_empty() {
                docs.extend([after.into(), Doc::Gap, before.into()]);
            }
            docs.push(Doc::Indented(before.len(), vec![self.placed(member, Place::Member)]));
        }
        if docs.is_empty() { "empty".into() } else { Doc::Group(docs) }
    }

    fn datatype(&self, name: &Name) -> String {
        match (name.namespace(), name.local()) {
            ("", local @ ("string" | "token")) => local.to_owned(),
            (library, local) => format!("{}:{local}", self.prefixes.library(library)),
        }
    }

    fn data(&self, data: &Data) -> Doc {
        let mut parameters = Vec::new();
        for parameter in &data.parameters {
            let doc = format!("{} = {}", parameter.name, quoted(&parameter.value)).into();
            parameters.extend((!parameters.is_empty()).then_some(Doc::Gap));
            parameters.push(self.led(&parameter.annotations, true, doc));
        }
        let name = self.datatype(&data.datatype);
        let mut docs = vec![if parameters.is_empty() {
            name.into()
        } else {
            Doc::bracketed(name + " {", parameters, "}")
        }];
        docs.extend(
            data.except
                .iter()
                .flat_map(|except| [" - ".into(), self.placed(except, Place::Excepted)]),
        );
        Doc::Group(docs)
    }

    fn value(&self, value: &Value) -> String {
        let local = chars::trim(&value.text).rsplit(':').next().unwrap_or_default();
        let text = match value.namespace.as_deref() {
            None => quoted(&value.text),
            Some(namespace) => quoted(
                &self.prefixes.qualified(&Name::new(namespace, local), self.prefixes.default),
            ),
        };
        if value.datatype.is("", "token") {
            text
        } else {
            format!("{} {text}", self.datatype(&value.datatype))
        }
    }

    fn name_class(&self, class: &NameClass, of_element: bool, place: Place) -> Doc {
        let wildcard = |star: String, except: &Option<Box<NameClass>>| match except {
            None => (star.into(), false),
            Some(except) => (
                Doc::Group(vec![
                    (star + " - ").into(),
                    self.name_class(except, of_element, Place::Excepted),
                ]),
                true,
            ),
        };
        let (doc, is_compound) = match &class.kind {
            NameClassKind::Name(name) => (
                self.prefixes
                    .qualified(name, if of_element { self.prefixes.default } else { "" })
                    .into(),
                false,
            ),
            NameClassKind::Any(except) => wildcard("*".to_owned(), except),
            NameClassKind::Namespace(uri, except) => {
                wildcard(format!("{}:*", self.prefixes.namespace(uri)), except)
            }
            NameClassKind::Choice(members) => {
                let members =
                    members.iter().map(|member| self.name_class(member, of_element, Place::Member));
                (
                    Doc::Group(
                        members
                            .flat_map(|member| [Doc::Gap, "| ".into(), member])
                            .skip(2)
                            .collect(),
                    ),
                    true,
                )
            }
        };
        let is_wrapped = is_compound
            && (place > Place::Alone || (self.with_annotations && !class.annotations.is_empty()));
        let doc = if is_wrapped { parenthesised(doc) } else { doc };
        self.annotated(
            &class.annotations,
            matches!(class.kind, NameClassKind::Name(_)),
            doc,
            place,
            true,
        )
    }
}

fn block(open: &str, components: Vec<Doc>) -> Doc {
    Doc::bracketed(open, components, "}")
}

fn parenthesised(doc: Doc) -> Doc {
    Doc::Group(vec!["(".into(), Doc::Indented(1, vec![doc]), ")".into()])
}

fn identifier(name: &str) -> String {
    if KEYWORDS.contains(&name) { format!("\\{name}") } else { name.to_owned() }
}

/// Keeps a backslash from starting an escape, and line ends from ending the line.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let starts_escape = || {
            text[at + 1..].starts_with('x')
                && text[at + 1..].trim_start_matches('x').starts_with('{')
        };
        if matches!(c, '\n' | '\r') || (c == '\\' && starts_escape()) {
            out.push_str(&format!("\\x{{{:X}}}", u32::from(c)));
        } else {
            out.push(c);
        }
    }
    out
}

/// A literal with this value.
fn quoted(text: &str) -> String {
    let text = escaped(text);
    match (text.contains('"'), text.contains('\'')) {
        (false, _) => format!("\"{text}\""),
        (true, false) => format!("'{text}'"),
        (true, true) => {
            let parts =
                text.split('"').flat_map(|part| ["'\"'".to_owned(), format!("\"{part}\"")]).skip(1);
            parts.filter(|part| part != "\"\"").collect::<Vec<_>>().join(" ~ ")
        }
    }
}

impl Schema {
    /// The schema as one file in compact syntax, with its annotations.
    pub fn to_compact(&self) -> String {
        Printer::new(self).schema()
    }
}
