//! Content models in Pure ODD.
//!
//! A reference to what the schema leaves out is dropped, and so is a group that it leaves empty.

use super::lowering::{Lowering, is_attribute_class, written_name};
use super::markup::{TEI, suggestion};
use super::merge::remaining;
use crate::ast::{
    Annotations, COMPATIBILITY, Name, NameClass, NameClassKind, Parameter, Pattern, PatternKind,
    RELAX_NG,
};
use crate::checks;
use crate::dom::Element;
use crate::error::Error;
use crate::make::At;

/// How many parts one count of occurrences may be written out to.
const MAX_PARTS: usize = 10_000;
const EXAMPLES: &str = "http://www.tei-c.org/ns/Examples";

pub(super) type Wrapper = fn(Box<Pattern>) -> PatternKind;

/// The values of `expand` that make a sequence, each with what it does to a member.
pub(super) const SEQUENCES: [(&str, Option<Wrapper>); 4] = [
    ("sequence", None),
    ("sequenceOptional", Some(PatternKind::Optional)),
    ("sequenceOptionalRepeatable", Some(PatternKind::ZeroOrMore)),
    ("sequenceRepeatable", Some(PatternKind::OneOrMore)),
];

fn size(pattern: &Pattern) -> usize {
    1 + pattern.children().iter().map(size).sum::<usize>()
}

fn joined(members: Vec<Pattern>, join: fn(Vec<Pattern>) -> PatternKind, at: At) -> Option<Pattern> {
    (!members.is_empty()).then(|| Pattern::joined(members, join, at.0))
}

impl<'a> Lowering<'a, '_> {
    /// The content of an element, a macro or a datatype.
    pub(super) fn content(&mut self, spec: &Element) -> Result<Option<Pattern>, Error> {
        let content = match spec.child("content") {
            Some(content) => {
                let (at, parts) = (At(content.span), self.parts(content, spec)?);
                if matches!(content.word("allowText"), Some("true" | "1")) {
                    Some(at.wrap(PatternKind::Mixed, at.group(parts)))
                } else {
                    joined(parts, PatternKind::Group, at)
                }
            }
            None => None,
        };
        Ok(self.with_values(spec, content))
    }

    /// Narrows or widens a datatype by the `valList` of its owner.
    pub(super) fn with_values(
        &self,
        owner: &Element,
        datatype: Option<Pattern>,
    ) -> Option<Pattern> {
        let Some(list) = remaining(owner, "valList").next() else { return datatype };
        let (at, mut values) = (At(list.span), self.values(list));
        match list.word("type") {
            Some("closed") => {}
            Some("semi") => values.push(datatype.unwrap_or_else(|| at.data("Name", Vec::new()))),
            _ => return datatype,
        }
        Some(at.choice(values))
    }

    fn values(&self, list: &Element) -> Vec<Pattern> {
        let value = |item: &Element| {
            let annotations = Annotations {
                following: self.documentation(item).elements,
                ..Annotations::default()
            };
            Pattern { annotations, ..At(item.span).value("token", &written_name(item)) }
        };
        remaining(list, "valItem").map(value).collect()
    }

    pub(super) fn parts(
        &mut self,
        parent: &Element,
        spec: &Element,
    ) -> Result<Vec<Pattern>, Error> {
        self.loader.enter(parent.span)?;
        let mut parts = Vec::new();
        for child in parent.elements().filter(|child| child.name.namespace() != COMPATIBILITY) {
            if let Some(part) = self.part(child, spec)? {
                parts.extend(self.repeated(part, child)?);
            }
        }
        self.loader.leave();
        Ok(parts)
    }

    pub(super) fn part(
        &mut self,
        part: &Element,
        spec: &Element,
    ) -> Result<Option<Pattern>, Error> {
        let at = At(part.span);
        let is_unordered = matches!(part.word("preserveOrder"), Some("false" | "0"));
        Ok(match part.kind() {
            "sequence" if !is_unordered => joined(self.parts(part, spec)?, PatternKind::Group, at),
            "sequence" | "interleave" => {
                joined(self.parts(part, spec)?, PatternKind::Interleave, at)
            }
            "alternate" => joined(self.parts(part, spec)?, PatternKind::Choice, at),
            "textNode" => Some(at.pattern(PatternKind::Text)),
            "empty" => Some(at.pattern(PatternKind::Empty)),
            "valList" => Some(at.choice(self.values(part))),
            "anyElement" => Some(self.any_element(part, spec)),
            "elementRef" | "classRef" | "macroRef" | "dataRef"
                if self.external.contains(part.ident()) =>
            {
                Some(at.reference(part.ident()))
            }
            "dataRef" if part.attribute("key").is_none() => Some(self.data(part)?),
            "dataRef"
                if part.attribute("restriction").is_some() || part.child("dataFacet").is_some() =>
            {
                return Err(self.loader.error(
                    at.0,
                    "only a `dataRef` with a `name` can have a restriction or facets",
                ));
            }
            // As in the Stylesheets, the key counts and the kind of reference does not.
            kind @ ("elementRef" | "classRef" | "macroRef" | "dataRef") => {
                match self.find(part.ident(), &kind.replace("Ref", "Spec"), at.0) {
                    Some(class) if class.kind() == "classSpec" => self.class_ref(part, class)?,
                    found => found.map(|found| at.reference(self.definition(found))),
                }
            }
            _ if part.name.namespace() == RELAX_NG => self.embedded(part, spec)?,
            _ => {
                return Err(self.loader.error(
                    at.0,
                    format!("`{}` is not supported in a content model", part.name.local()),
                ));
            }
        })
    }

    /// `minOccurs` and `maxOccurs`. None if the most is zero.
    pub(super) fn repeated(
        &self,
        pattern: Pattern,
        counted: &Element,
    ) -> Result<Option<Pattern>, Error> {
        let (at, (min, max)) = (At(counted.span), self.counts(counted)?);
        let copies = max.unwrap_or(min);
        if copies > 1 && size(&pattern).saturating_mul(copies) > MAX_PARTS {
            return Err(self.loader.error(
                at.0,
                format!("with its count written out, this passes the limit of {MAX_PARTS} parts"),
            ));
        }
        let mut members = vec![pattern.clone(); if max.is_none() && min == 1 { 0 } else { min }];
        match max {
            Some(max) => members.resize(max, at.wrap(PatternKind::Optional, pattern)),
            None => members.push(at.wrap(
                if min == 1 { PatternKind::OneOrMore } else { PatternKind::ZeroOrMore },
                pattern,
            )),
        }
        Ok(joined(members, PatternKind::Group, at))
    }

    pub(super) fn counts(&self, counted: &Element) -> Result<(usize, Option<usize>), Error> {
        let count = |name: &str, default: usize| match counted.find_attribute("", name) {
            None => Ok(default),
            Some(found) => found.value.trim_ascii().parse().map_err(|_| {
                self.loader.error(found.span, format!("`{}` is not a count", found.value))
            }),
        };
        let min = count("minOccurs", 1)?;
        let max = if counted.word("maxOccurs") == Some("unbounded") {
            None
        } else {
            Some(count("maxOccurs", min.max(1))?)
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.loader.error(counted.span, "`maxOccurs` is less than `minOccurs`"));
        }
        Ok((min, max))
    }

    fn data(&self, reference: &Element) -> Result<Pattern, Error> {
        let Some(name) = reference.word("name") else {
            return Err(self.loader.error(
                reference.span,
                "a `dataRef` without a `key` or a `name` is not supported",
            ));
        };
        let parameter = |name: &str, value: Option<&str>, span| Parameter {
            name: name.to_owned(),
            value: value.unwrap_or_default().to_owned(),
            annotations: Annotations::default(),
            span,
        };
        let restriction = reference
            .find_attribute("", "restriction")
            .map(|found| parameter("pattern", Some(&found.value), found.span));
        let facets = reference.all("dataFacet").map(|facet| {
            parameter(facet.word("name").unwrap_or_default(), facet.attribute("value"), facet.span)
        });
        Ok(At(reference.span).data(name, restriction.into_iter().chain(facets).collect()))
    }

    fn class_ref(
        &mut self,
        reference: &Element,
        class: &'a Element,
    ) -> Result<Option<Pattern>, Error> {
        let (at, expand) = (At(reference.span), reference.word("expand").unwrap_or("alternation"));
        let sequence = SEQUENCES.into_iter().find(|(name, _)| *name == expand);
        if sequence.is_none() && !matches!(expand, "alternation" | "alternate") {
            return Err(self
                .loader
                .error(at.0, format!("`{expand}` is not a way to expand a class")));
        }
        if is_attribute_class(class) {
            return Err(self.loader.error(
                at.0,
                format!("`{}` is a class of attributes; join it with `memberOf`", class.ident()),
            ));
        }
        if sequence.is_none()
            && reference.attribute("include").or(reference.attribute("except")).is_none()
        {
            return Ok(Some(at.reference(self.definition(class))));
        }
        let mut elements = self.elements_of(class);
        let mut named = Vec::new();
        for name in reference.words("include").chain(reference.words("except")) {
            match self.specs.get(name) {
                Some(spec) => named.extend(self.elements_of(spec).into_iter().map(Element::ident)),
                None if self.assembly.known.specs.contains(name) => {}
                None => self.warn(at.0, |_| {
                    let near = suggestion(name, elements.iter().map(|it| it.ident()));
                    format!("`{}` has no member `{name}`{near}", class.ident())
                }),
            }
        }
        let includes =
            reference.attribute("include").is_some() && reference.words("except").next().is_none();
        elements.retain(|element| named.contains(&element.ident()) == includes);
        Ok(self.expanded(&elements, sequence.map(|(_, wrapper)| wrapper), at))
    }

    pub(super) fn expanded(
        &self,
        elements: &[&Element],
        sequence: Option<Option<Wrapper>>,
        at: At,
    ) -> Option<Pattern> {
        let members = elements.iter().map(|element| at.reference(self.definition(element)));
        match sequence {
            None => Some(at.choice(members.collect())),
            Some(wrapper) => joined(
                members
                    .map(|member| {
                        wrapper.into_iter().fold(member, |member, wrapper| at.wrap(wrapper, member))
                    })
                    .collect(),
                PatternKind::Group,
                at,
            ),
        }
    }

    fn any_element(&mut self, any: &Element, spec: &Element) -> Pattern {
        let at = At(any.span);
        let name = format!("anyElement_{}_{}", spec.ident().replace(':', ""), self.wildcards + 1);
        let holder = [(any, "except"), (self.schema, "defaultExceptions")]
            .into_iter()
            .find(|(holder, name)| holder.words(name).next().is_some());
        let exceptions = match holder {
            Some((holder, name)) => {
                holder.words(name).map(|word| exception(holder, word)).collect()
            }
            None => vec![
                NameClassKind::Namespace(TEI.to_owned(), None),
                NameClassKind::Name(Name::new(EXAMPLES, "egXML")),
            ],
        };
        let except = NameClass::choice(
            exceptions.into_iter().map(|kind| NameClass::new(kind, at.0)).collect(),
            at.0,
        );
        let attribute = at.pattern(PatternKind::Attribute(
            at.names(NameClassKind::Any(None)),
            Box::new(at.pattern(PatternKind::Text)),
        ));
        let children = at.choice(vec![at.pattern(PatternKind::Text), at.reference(&name)]);
        let content = at
            .group([attribute, children].map(|part| at.wrap(PatternKind::ZeroOrMore, part)).into());
        let element = at.pattern(PatternKind::Element(
            at.names(NameClassKind::Any(Some(Box::new(except)))),
            Box::new(content),
        ));
        self.wildcards += 1;
        self.define(at.0, name.clone(), element, Annotations::default());
        self.require_namespaces(any, spec);
        at.reference(name)
    }
}

/// A prefixed name if its prefix is declared, and else a namespace.
fn exception(holder: &Element, word: &str) -> NameClassKind {
    let name = word.split_once(':').filter(|(_, local)| checks::nc_name(local).is_ok()).and_then(
        |(prefix, local)| {
            let usual =
                [("tei", TEI), ("teix", EXAMPLES)].into_iter().find(|(usual, _)| *usual == prefix);
            Some(Name::new(holder.namespace_of(prefix).or(usual.map(|(_, uri)| uri))?, local))
        },
    );
    name.map_or(NameClassKind::Namespace(word.to_owned(), None), NameClassKind::Name)
}
