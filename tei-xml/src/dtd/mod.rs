//! Document type declarations: entities, attribute lists and content models.

mod declarations;
mod scanner;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use self::declarations::Reader;
use crate::chars::Version;
use crate::fault::Stopped;
use crate::files::File;
use crate::session::{Mark, Session};

/// The declarations of a DTD. Of two declarations of one name, the first holds.
#[derive(Debug, Default)]
pub struct Dtd {
    pub entities: HashMap<Box<str>, Entity>,
    /// The attributes of each element, by the element's name.
    pub attributes: HashMap<Box<str>, AttributeList>,
    /// The element declarations, in the order read.
    pub elements: Vec<ElementDeclaration>,
    /// Why some file of the DTD was not read.
    pub unread: Option<String>,
    /// The entities that the internal subset does not declare in so many words.
    indirect: Vec<Box<str>>,
}

impl Dtd {
    /// For a document with `standalone="yes"`.
    pub(crate) fn withhold_indirect_entities(&mut self) {
        self.entities.extend(self.indirect.drain(..).map(|name| (name, Entity::Withheld)));
    }

    /// Whether an attribute is declared as an ID. Both names are as they are written.
    pub fn is_id(&self, element: &str, attribute: &str) -> bool {
        let declared = self.attributes.get(element).and_then(|list| list.get(attribute));
        declared.is_some_and(|declared| declared.kind == AttributeType::Id)
    }

    pub fn is_unparsed_entity(&self, name: &str) -> bool {
        matches!(self.entities.get(name), Some(Entity::Unparsed(_)))
    }
}

#[derive(Clone, Debug)]
pub enum Entity {
    Internal(Arc<str>),
    External(ExternalId),
    /// With its system identifier.
    Unparsed(String),
    /// Declared where a document that says it stands alone may not look.
    Withheld,
}

#[derive(Clone, Debug)]
pub struct ExternalId {
    pub(super) system: String,
    /// "" if there is none.
    pub(super) public: String,
    /// The file of the declaration.
    pub(super) base: Option<Arc<Path>>,
}

/// The attributes that are declared for one element.
#[derive(Debug, Default)]
pub struct AttributeList {
    /// The declarations, in the order read.
    pub declarations: Vec<AttributeDeclaration>,
    by_name: HashMap<Box<str>, usize>,
    defaults: Vec<usize>,
}

impl AttributeList {
    fn add(&mut self, declaration: AttributeDeclaration) {
        if self.by_name.contains_key(&declaration.name) {
            return;
        }
        if matches!(declaration.default, AttributeDefault::Value(_) | AttributeDefault::Fixed(_)) {
            self.defaults.push(self.declarations.len());
        }
        self.by_name.insert(declaration.name.clone(), self.declarations.len());
        self.declarations.push(declaration);
    }

    pub(super) fn get(&self, name: &str) -> Option<&AttributeDeclaration> {
        self.by_name.get(name).map(|&index| &self.declarations[index])
    }

    pub(super) fn with_defaults(&self) -> impl Iterator<Item = &AttributeDeclaration> {
        self.defaults.iter().map(|&index| &self.declarations[index])
    }
}

/// One attribute of an `<!ATTLIST>`.
#[derive(Debug)]
pub struct AttributeDeclaration {
    /// The name, with any prefix.
    pub name: Box<str>,
    /// The type.
    pub kind: AttributeType,
    /// What holds when the attribute is absent.
    pub default: AttributeDefault,
    /// Where it is declared.
    pub mark: Mark,
}

/// The type of a declared attribute.
#[derive(Debug, PartialEq, Eq)]
pub enum AttributeType {
    /// `CDATA`
    CData,
    /// `ID`
    Id,
    /// Another tokenised type, by its keyword, which is also its name in XML Schema.
    Token(&'static str),
    /// A list of names or of notations.
    Enumeration(Vec<String>),
}

/// What holds when a declared attribute is absent.
#[derive(Debug)]
pub enum AttributeDefault {
    /// `#REQUIRED`
    Required,
    /// `#IMPLIED`
    Implied,
    /// A default value.
    Value(String),
    /// `#FIXED` and the only value.
    Fixed(String),
}

/// An `<!ELEMENT>`.
#[derive(Debug)]
pub struct ElementDeclaration {
    /// The name, with any prefix.
    pub name: Box<str>,
    /// The content model.
    pub content: Particle,
    /// Where it is declared.
    pub mark: Mark,
}

/// A content model, or a part of one.
#[derive(Debug)]
pub enum Particle {
    /// `EMPTY`
    Empty,
    /// `ANY`
    Any,
    /// `#PCDATA`
    Text,
    /// An element.
    Name(Box<str>),
    /// `(a, b)`
    Sequence(Vec<Particle>),
    /// `(a | b)`
    Choice(Vec<Particle>),
    /// `a?`
    Optional(Box<Particle>),
    /// `a*`
    ZeroOrMore(Box<Particle>),
    /// `a+`
    OneOrMore(Box<Particle>),
}

/// Reads the DOCTYPE at `at`, with its internal and external subsets, and moves `at` past it.
pub(super) fn read_doctype(
    text: &str,
    at: &mut usize,
    version: Version,
    path: Option<&Arc<Path>>,
    session: &mut Session,
) -> Result<Dtd, Stopped> {
    let end = doctype_length(&text[*at..]).map_or(text.len(), |length| *at + length);
    let mut reader = Reader::new(text[..end].into(), *at, version, path.cloned(), session);
    let result = reader.doctype();
    let (dtd, end) = reader.finish(result)?;
    *at = end;
    Ok(dtd)
}

/// Reads a DTD that is a file of its own. Every mark of the result has a location.
pub fn read_external(text: &str, path: &Path, session: &mut Session) -> Result<Dtd, Stopped> {
    session.bytes_read += text.len() as u64;
    let file =
        File { path: path.into(), canonical: path.into(), bytes: text.into(), is_decoded: true };
    let mut reader = Reader::new("".into(), 0, Version::V10, None, session);
    let result = reader.external_subset(&file);
    Ok(reader.finish(result)?.0)
}

/// The length of the DOCTYPE at the start of `text`, if it ends there.
pub(super) fn doctype_length(text: &str) -> Option<usize> {
    let (mut at, mut in_subset) = (1, false);
    loop {
        at += text[at..].find(['"', '\'', '<', '>', '[', ']'])?;
        let rest = &text[at..];
        let past = |opening: &str, closing: &str| {
            Some(opening.len() + rest[opening.len()..].find(closing)? + closing.len())
        };
        at += match rest.as_bytes()[0] {
            b'"' | b'\'' => past(&rest[..1], &rest[..1])?,
            b'<' if rest.starts_with("<!--") => past("<!--", "-->")?,
            b'<' if rest.starts_with("<?") => past("<?", "?>")?,
            b'>' if !in_subset => return Some(at + 1),
            bracket @ (b'[' | b']') => {
                in_subset = bracket == b'[';
                1
            }
            _ => 1,
        };
    }
}
