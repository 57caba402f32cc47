//! A DTD as a grammar. The runtime's parser has resolved its entities and conditional sections.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::path::Path;

use tei_xml::dtd::{
    self, AttributeDeclaration, AttributeDefault, AttributeType, Dtd, ElementDeclaration, Particle,
};
use tei_xml::{Mark, Session};

use crate::ast::{Name, Pattern, PatternKind};
use crate::error::Error;
use crate::loader::Loader;
use crate::make::At;
use crate::source::Span;
use crate::{checks, dom};

/// Whether a text starts with a declaration, after any comments and processing instructions.
pub(crate) fn is_dtd(text: &str) -> bool {
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_ascii_start();
    while let Some((_, after)) = [("<!--", "-->"), ("<?", "?>")]
        .iter()
        .find_map(|(open, close)| rest.strip_prefix(open)?.split_once(close))
    {
        rest = after.trim_ascii_start();
    }
    rest.starts_with("<!") && !rest.starts_with("<!DOCTYPE") && !rest.starts_with("<!--")
}

pub(crate) fn lower(loader: &mut Loader<'_>, file: u32) -> Result<Pattern, Error> {
    let source = loader.files[file as usize].clone();
    let path = source.path.as_deref();
    let mut session = Session::new(path, &loader.settings.options);
    let outcome = dtd::read_external(&source.text, path.unwrap_or(Path::new("")), &mut session);
    loader.depend_on_all(&session);
    if let Some(diagnostic) = session.take_report("").first() {
        let sgml = "`- -` or `- O` after a name is SGML; TEI P4 needs a driver file that sets `TEI.XML` to `INCLUDE`";
        return Err(dom::error_of(loader, file, diagnostic)
            .with_any_help(diagnostic.message().ends_with("found `-`").then_some(sgml)));
    }
    let dtd = outcome.unwrap_or_default();
    let mut lowering = Lowering {
        loader,
        file,
        session: &session,
        dtd: &dtd,
        definitions: HashMap::new(),
        namespaces: HashMap::from(dom::USUAL_PREFIXES),
        defaults: HashMap::new(),
    };
    if let (Some(cause), Some(mark)) = (&dtd.unread, session.first_unread) {
        let span = lowering.span(mark);
        return Err(loader.error(span, cause));
    }
    lowering.grammar()
}

struct Lowering<'a, 'r> {
    loader: &'a mut Loader<'r>,
    file: u32,
    session: &'a Session,
    dtd: &'a Dtd,
    /// The name of the definition of each declared element.
    definitions: HashMap<&'a str, String>,
    /// The default namespace of each element.
    defaults: HashMap<&'a str, &'a str>,
    /// What `xmlns:…` attributes have as their defaults, by prefix.
    namespaces: HashMap<&'a str, &'a str>,
}

fn names_in(particle: &Particle) -> Vec<&str> {
    match particle {
        Particle::Name(name) => vec![name],
        Particle::Sequence(members) | Particle::Choice(members) => {
            members.iter().flat_map(names_in).collect()
        }
        Particle::Optional(inner) | Particle::ZeroOrMore(inner) | Particle::OneOrMore(inner) => {
            names_in(inner)
        }
        Particle::Empty | Particle::Any | Particle::Text => Vec::new(),
    }
}

fn default_of(attribute: &AttributeDeclaration) -> Option<&str> {
    match &attribute.default {
        AttributeDefault::Value(text) | AttributeDefault::Fixed(text) => Some(text),
        AttributeDefault::Required | AttributeDefault::Implied => None,
    }
}

/// The prefix that an attribute declares, if it is a namespace declaration.
fn declared_prefix(attribute: &AttributeDeclaration) -> Option<&str> {
    attribute.name.strip_prefix("xmlns:").or((&*attribute.name == "xmlns").then_some(""))
}

impl<'a> Lowering<'a, '_> {
    fn span(&mut self, mark: Mark) -> Span {
        dom::span_of(self.loader, self.file, &self.session.location(mark))
    }

    fn attributes_of(&self, element: &str) -> &'a [AttributeDeclaration] {
        self.dtd.attributes.get(element).map_or(&[], |list| &list.declarations)
    }

    fn grammar(&mut self) -> Result<Pattern, Error> {
        let (at, mut elements) = (At(Span::new(self.file, 0..0)), Vec::new());
        let mut taken: BTreeSet<_> =
            self.dtd.elements.iter().map(|element| element.name.to_string()).collect();
        for element in &self.dtd.elements {
            if self.definitions.contains_key(&*element.name) {
                continue;
            }
            let mut name = element.name.replace(':', "-");
            while element.name.contains(':') && !taken.insert(name.clone()) {
                name.push('_');
            }
            self.definitions.insert(&element.name, name);
            elements.push(element);
            for attribute in self.attributes_of(&element.name) {
                if let (Some(prefix), Some(uri)) =
                    (declared_prefix(attribute), default_of(attribute))
                {
                    self.namespaces.insert(prefix, uri);
                    self.loader.note_prefix(prefix, uri);
                }
            }
        }
        if elements.is_empty() {
            return Err(self.loader.error(at.0, "the DTD declares no element"));
        }
        self.inherit_namespaces(&elements);
        // A DTD does not say which element is the root, so any may be.
        let any = at.choice(
            elements
                .iter()
                .map(|element| at.reference(&self.definitions[&*element.name]))
                .collect(),
        );
        let mut components = vec![at.define(None, any.clone(), Default::default())];
        for element in elements {
            let pattern = self.element(element, &any)?;
            components.push(At(pattern.span).define(
                Some(self.definitions[&*element.name].clone()),
                pattern,
                Default::default(),
            ));
        }
        Ok(at.pattern(PatternKind::Grammar(components)))
    }

    fn declared_namespace(&self, element: &str, prefix: &str) -> Option<&'a str> {
        self.attributes_of(element)
            .iter()
            .find(|attribute| declared_prefix(attribute) == Some(prefix))
            .and_then(default_of)
    }

    /// An element without an `xmlns` of its own has that of the likeliest root that can hold it.
    fn inherit_namespaces(&mut self, elements: &[&'a ElementDeclaration]) {
        let children: HashMap<_, _> =
            elements.iter().map(|element| (&*element.name, names_in(&element.content))).collect();
        let held: BTreeSet<_> = children.values().flatten().copied().collect();
        let mut roots: Vec<_> = elements.iter().map(|element| &*element.name).collect();
        roots
            .sort_by_key(|name| (held.contains(name), self.declared_namespace(name, "").is_none()));
        for root in roots {
            let mut pending = VecDeque::from([(root, "")]);
            while let Some((name, inherited)) = pending.pop_front() {
                if !self.defaults.contains_key(name) {
                    let namespace = self.declared_namespace(name, "").unwrap_or(inherited);
                    self.defaults.insert(name, namespace);
                    pending.extend(
                        children.get(name).into_iter().flatten().map(|child| (*child, namespace)),
                    );
                }
            }
        }
    }

    fn element(&mut self, element: &ElementDeclaration, any: &Pattern) -> Result<Pattern, Error> {
        let (at, mut parts) = (At(self.span(element.mark)), Vec::new());
        for attribute in self
            .attributes_of(&element.name)
            .iter()
            .filter(|attribute| declared_prefix(attribute).is_none())
        {
            parts.push(self.attribute(&element.name, attribute)?);
        }
        parts.push(self.particle(&element.content, at, any));
        Ok(at.element(self.name(&element.name, &element.name, true, at)?, parts))
    }

    /// A name on the element `owner`, whose own namespace declarations come first.
    fn name(&self, written: &str, owner: &str, is_element: bool, at: At) -> Result<Name, Error> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        checks::nc_name(local).map_err(|cause| self.loader.error(at.0, cause))?;
        let declared =
            self.declared_namespace(owner, prefix).or(self.namespaces.get(prefix).copied());
        let namespace = match (prefix, declared) {
            ("", _) if is_element => self.defaults[owner],
            ("", _) => "",
            (_, Some(uri)) => uri,
            (_, None) => {
                let error = self.loader.error(at.0, checks::undeclared_prefix(prefix));
                return Err(error.with_help(format!(
                    "declare `xmlns:{prefix}` as an attribute with a fixed value"
                )));
            }
        };
        Ok(Name::new(namespace, local))
    }

    fn attribute(
        &mut self,
        owner: &str,
        attribute: &AttributeDeclaration,
    ) -> Result<Pattern, Error> {
        let at = At(self.span(attribute.mark));
        let value = match (&attribute.kind, &attribute.default) {
            (AttributeType::CData, AttributeDefault::Fixed(text)) => at.value("string", text),
            (_, AttributeDefault::Fixed(text)) => at.value("token", text),
            (AttributeType::CData, _) => at.pattern(PatternKind::Text),
            (AttributeType::Id, _) => at.data("ID", Vec::new()),
            (AttributeType::Token(keyword), _) => at.data(keyword, Vec::new()),
            (AttributeType::Enumeration(values), _) => {
                at.choice(values.iter().map(|value| at.value("token", value)).collect())
            }
        };
        let pattern = at.attribute(
            self.name(&attribute.name, owner, false, at)?,
            value,
            default_of(attribute),
        );
        Ok(if matches!(attribute.default, AttributeDefault::Required) {
            pattern
        } else {
            at.wrap(PatternKind::Optional, pattern)
        })
    }

    fn particle(&self, particle: &Particle, at: At, any: &Pattern) -> Pattern {
        let one = |particle| self.particle(particle, at, any);
        match particle {
            Particle::Empty => at.pattern(PatternKind::Empty),
            Particle::Text => at.pattern(PatternKind::Text),
            Particle::Any => at.wrap(
                PatternKind::ZeroOrMore,
                at.choice(vec![at.pattern(PatternKind::Text), any.clone()]),
            ),
            // A model may name an element that is not declared, but no document may have it.
            Particle::Name(name) => self
                .definitions
                .get(&**name)
                .map_or(at.pattern(PatternKind::NotAllowed), |name| at.reference(name)),
            Particle::Sequence(members) => at.group(members.iter().map(one).collect()),
            Particle::Choice(members) => at.choice(members.iter().map(one).collect()),
            Particle::Optional(inner) => at.wrap(PatternKind::Optional, one(inner)),
            Particle::ZeroOrMore(inner) => at.wrap(PatternKind::ZeroOrMore, one(inner)),
            Particle::OneOrMore(inner) => at.wrap(PatternKind::OneOrMore, one(inner)),
        }
    }
}
