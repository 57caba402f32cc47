//! The syntax tree. It is the same whichever notation a schema was written in.
//!
//! Where the XML syntax has an implicit group or choice, the tree has an explicit one.

use std::fmt;
use std::sync::Arc;

use crate::source::Span;

/// The namespace of the XML syntax.
pub const RELAX_NG: &str = "http://relaxng.org/ns/structure/1.0";
/// The namespace of `documentation` and `defaultValue`.
pub const COMPATIBILITY: &str = "http://relaxng.org/ns/compatibility/annotations/1.0";
/// The datatype library of XML Schema.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema-datatypes";

/// A name with its namespace. It displays as `{namespace}local`, or `local` without a namespace.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    local: Box<str>,
    namespace: Arc<str>,
}

impl Name {
    /// The name `local` in `namespace`, which is "" for none.
    pub fn new(namespace: impl Into<Arc<str>>, local: &str) -> Self {
        Self { local: local.into(), namespace: namespace.into() }
    }

    /// The namespace, or "" for none.
    pub fn namespace(&self) -> &str {
        &self.namespace
    }

    /// The name without its namespace.
    pub fn local(&self) -> &str {
        &self.local
    }

    /// Whether this is `local` in `namespace`.
    pub fn is(&self, namespace: &str, local: &str) -> bool {
        *self.local == *local && *self.namespace == *namespace
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace() {
            "" => f.write_str(&self.local),
            namespace => write!(f, "{{{namespace}}}{}", self.local),
        }
    }
}

/// A pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// What it is.
    pub kind: PatternKind,
    /// Its annotations.
    pub annotations: Annotations,
    /// Where it is.
    pub span: Span,
}

/// The kinds of [`Pattern`]. RELAX NG is a finished standard, so there will be no others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternKind {
    /// `element name { content }`
    Element(Box<NameClass>, Box<Pattern>),
    /// `attribute name { value }`
    Attribute(Box<NameClass>, Box<Pattern>),
    /// `a, b`
    Group(Vec<Pattern>),
    /// `a & b`
    Interleave(Vec<Pattern>),
    /// `a | b`
    Choice(Vec<Pattern>),
    /// `a?`
    Optional(Box<Pattern>),
    /// `a*`
    ZeroOrMore(Box<Pattern>),
    /// `a+`
    OneOrMore(Box<Pattern>),
    /// `list { a }`
    List(Box<Pattern>),
    /// `mixed { a }`
    Mixed(Box<Pattern>),
    /// A reference to a definition of this grammar.
    Ref(String),
    /// `parent name`
    ParentRef(String),
    /// `empty`
    Empty,
    /// `text`
    Text,
    /// `notAllowed`
    NotAllowed,
    /// `xsd:token { pattern = "…" } - except`
    Data(Box<Data>),
    /// `xsd:integer "1"`
    Value(Box<Value>),
    /// `external "file"`, as the pattern of that file.
    External(Box<Pattern>),
    /// `grammar { … }`, or a file of definitions.
    Grammar(Vec<Component>),
}

impl Pattern {
    pub(crate) fn new(kind: PatternKind, span: Span) -> Self {
        Self { kind, annotations: Annotations::default(), span }
    }

    /// The only member, or the members joined by `join`.
    pub(crate) fn joined(
        mut members: Vec<Self>,
        join: fn(Vec<Self>) -> PatternKind,
        span: Span,
    ) -> Self {
        match members.pop() {
            Some(only) if members.is_empty() => only,
            last => {
                members.extend(last);
                Self::new(join(members), span)
            }
        }
    }

    /// The patterns directly inside this one. Those of a grammar are in its components.
    pub fn children(&self) -> &[Self] {
        use PatternKind::*;
        match &self.kind {
            Group(members) | Interleave(members) | Choice(members) => members,
            Element(_, inner)
            | Attribute(_, inner)
            | Optional(inner)
            | ZeroOrMore(inner)
            | OneOrMore(inner)
            | List(inner)
            | Mixed(inner)
            | External(inner) => std::slice::from_ref(inner),
            Data(data) => data.except.as_slice(),
            Ref(_) | ParentRef(_) | Empty | Text | NotAllowed | Value(_) | Grammar(_) => &[],
        }
    }

    pub(crate) fn children_mut(&mut self) -> &mut [Self] {
        use PatternKind::*;
        match &mut self.kind {
            Group(members) | Interleave(members) | Choice(members) => members,
            Element(_, inner)
            | Attribute(_, inner)
            | Optional(inner)
            | ZeroOrMore(inner)
            | OneOrMore(inner)
            | List(inner)
            | Mixed(inner)
            | External(inner) => std::slice::from_mut(inner),
            Data(data) => data.except.as_mut_slice(),
            Ref(_) | ParentRef(_) | Empty | Text | NotAllowed | Value(_) | Grammar(_) => &mut [],
        }
    }
}

/// A datatype with its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Data {
    /// The datatype. Its namespace is its library, which is "" for `string` and `token`.
    pub datatype: Name,
    /// The parameters.
    pub parameters: Vec<Parameter>,
    /// The values that are left out.
    pub except: Option<Pattern>,
}

/// A parameter of a datatype.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name, such as `pattern`.
    pub name: String,
    /// The value.
    pub value: String,
    /// Its annotations.
    pub annotations: Annotations,
    /// Where it is.
    pub span: Span,
}

/// One value of a datatype.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// The datatype. Its namespace is its library, which is "" for `string` and `token`.
    pub datatype: Name,
    /// The value as written.
    pub text: String,
    /// For a `QName` or a `NOTATION`, the namespace that its prefix, or the lack of one, stands for.
    pub namespace: Option<String>,
}

/// A set of names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameClass {
    /// What it is.
    pub kind: NameClassKind,
    /// Its annotations.
    pub annotations: Annotations,
    /// Where it is.
    pub span: Span,
}

impl NameClass {
    pub(crate) fn new(kind: NameClassKind, span: Span) -> Self {
        Self { kind, annotations: Annotations::default(), span }
    }

    /// The only member, or a choice of the members.
    pub(crate) fn choice(members: Vec<Self>, span: Span) -> Self {
        match <[Self; 1]>::try_from(members) {
            Ok([only]) => only,
            Err(members) => Self::new(NameClassKind::Choice(members), span),
        }
    }
}

/// The kinds of [`NameClass`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NameClassKind {
    /// One name.
    Name(Name),
    /// `*`, but for some names.
    Any(Option<Box<NameClass>>),
    /// `prefix:*`: the names of a namespace, but for some.
    Namespace(String, Option<Box<NameClass>>),
    /// `a | b`
    Choice(Vec<NameClass>),
}

/// A part of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// What it is.
    pub kind: ComponentKind,
    /// Its annotations.
    pub annotations: Annotations,
    /// Where it is.
    pub span: Span,
}

impl Component {
    pub(crate) fn new(kind: ComponentKind, span: Span) -> Self {
        Self { kind, annotations: Annotations::default(), span }
    }
}

/// The kinds of [`Component`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ComponentKind {
    /// `name = pattern` or `start = pattern`
    Definition(Definition),
    /// `div { … }`
    Div(Vec<Component>),
    /// `include "file" { overrides }`
    Include(Include),
    /// An annotation that stands between components.
    Annotation(Annotation),
}

/// A definition, or one part of a combined one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name; none for `start`.
    pub name: Option<String>,
    /// How it joins other definitions of the name.
    pub combine: Option<Combine>,
    /// The pattern.
    pub pattern: Pattern,
}

/// How definitions of one name are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    /// `|=`
    Choice,
    /// `&=`
    Interleave,
}

/// An included grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Include {
    /// The components of the file, without the definitions that are overridden.
    pub included: Vec<Component>,
    /// The components that override definitions of the file.
    pub overrides: Vec<Component>,
}

/// The foreign attributes and elements of one construct.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotations {
    /// The attributes.
    pub attributes: Vec<(Name, String)>,
    /// The elements that belong to it, `##` comments among them.
    pub elements: Vec<Annotation>,
    /// The elements that follow it: `>> …`. All those of a value, name or parameter are here.
    pub following: Vec<Annotation>,
}

impl Annotations {
    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.attributes.is_empty() && self.elements.is_empty() && self.following.is_empty()
    }

    /// The value of an attribute.
    pub fn attribute(&self, namespace: &str, local: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(name, _)| name.is(namespace, local))
            .map(|(_, value)| value.as_str())
    }
}

/// A foreign element.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotation {
    /// The name.
    pub name: Name,
    /// The attributes.
    pub attributes: Vec<(Name, String)>,
    /// The content. White space is left out where there is no other text.
    pub children: Vec<AnnotationContent>,
    /// Where it is.
    pub span: Span,
}

/// A child of an [`Annotation`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnnotationContent {
    /// Text.
    Text(String),
    /// An element.
    Element(Annotation),
}

impl Annotation {
    pub(crate) fn new(
        name: Name,
        attributes: Vec<(Name, String)>,
        content: Vec<AnnotationContent>,
        span: Span,
    ) -> Self {
        let mut children = Vec::with_capacity(content.len());
        for child in content {
            match (children.last_mut(), child) {
                (Some(AnnotationContent::Text(text)), AnnotationContent::Text(more)) => {
                    text.push_str(&more)
                }
                (_, child) => children.push(child),
            }
        }
        let is_text = |child: &AnnotationContent| matches!(child, AnnotationContent::Text(_));
        let has_words = |child: &AnnotationContent| matches!(child, AnnotationContent::Text(text) if !text.trim_ascii().is_empty());
        if !children.iter().any(has_words) {
            children.retain(|child| !is_text(child));
        }
        Self { name, attributes, children, span }
    }

    /// An element that has no place in any file. Its attributes have no namespace.
    #[doc(hidden)]
    pub fn element(
        namespace: &str,
        local: &str,
        attributes: &[(&str, &str)],
        children: Vec<Self>,
    ) -> Self {
        let attribute = |(name, value): &(&str, &str)| (Name::new("", name), (*value).to_owned());
        Self {
            name: Name::new(namespace, local),
            attributes: attributes.iter().map(attribute).collect(),
            children: children.into_iter().map(AnnotationContent::Element).collect(),
            span: Span::default(),
        }
    }

    /// With a text as its last child.
    #[doc(hidden)]
    #[must_use]
    pub fn with_text(mut self, text: &str) -> Self {
        self.children.push(AnnotationContent::Text(text.to_owned()));
        self
    }

    pub(crate) fn documentation(text: String, span: Span) -> Self {
        Self::new(
            Name::new(COMPATIBILITY, "documentation"),
            Vec::new(),
            vec![AnnotationContent::Text(text)],
            span,
        )
    }

    /// Whether this is a `##` comment or an `a:documentation`.
    pub fn is_documentation(&self) -> bool {
        self.name.is(COMPATIBILITY, "documentation")
    }

    /// The value of an attribute without a namespace.
    pub fn attribute(&self, local: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name.is("", local)).map(|(_, value)| value.as_str())
    }

    /// The child elements.
    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|child| match child {
            AnnotationContent::Element(element) => Some(element),
            AnnotationContent::Text(_) => None,
        })
    }

    /// All the text inside it.
    pub fn text(&self) -> String {
        let text = |child: &AnnotationContent| match child {
            AnnotationContent::Text(text) => text.clone(),
            AnnotationContent::Element(element) => element.text(),
        };
        self.children.iter().map(text).collect()
    }
}
