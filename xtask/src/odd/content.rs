//! Patterns as content models in Pure ODD.

use tei_rng_parser::Error;
use tei_rng_parser::ast::{Annotation, Data, Pattern, PatternKind, RELAX_NG, XSD};

use super::index::{Index, ODD};
use super::markup::{described, description, odd, set};

/// The members of a plain group, or else the pattern alone.
pub(super) fn members(pattern: &Pattern) -> &[Pattern] {
    match &pattern.kind {
        PatternKind::Group(members) if pattern.annotations.attributes.is_empty() => members,
        _ => std::slice::from_ref(pattern),
    }
}

/// The `valItem` of a plain value.
pub(super) fn value_item(pattern: &Pattern) -> Option<Annotation> {
    let PatternKind::Value(value) = &pattern.kind else { return None };
    let parts = Vec::from_iter(described(&description(&pattern.annotations)));
    value.datatype.is("", "token").then(|| odd("valItem", &[("ident", &value.text)], parts))
}

impl Index<'_> {
    pub(super) fn content(&self, patterns: &[&Pattern]) -> Result<Annotation, Error> {
        let mut parts = patterns.iter().map(|it| self.part(it)).collect::<Result<Vec<_>, _>>()?;
        if parts.len() != 1 {
            parts = vec![odd(if parts.is_empty() { "empty" } else { "sequence" }, &[], parts)];
        }
        Ok(odd("content", &[], parts))
    }

    pub(super) fn part(&self, pattern: &Pattern) -> Result<Annotation, Error> {
        let noted = |local| pattern.annotations.attribute(ODD, local);
        if let Some((key, expand)) = noted("class").zip(noted("expand")) {
            return Ok(odd("classRef", &[("key", key), ("expand", expand)], Vec::new()));
        }
        let joined = |local, members: &[Pattern]| {
            Ok(odd(
                local,
                &[],
                members.iter().map(|it| self.part(it)).collect::<Result<_, Error>>()?,
            ))
        };
        match &pattern.kind {
            PatternKind::Group(members) => joined("sequence", members),
            PatternKind::Interleave(members) => joined("interleave", members),
            PatternKind::Choice(members) => self.alternatives(members),
            PatternKind::Value(_) if value_item(pattern).is_some() => {
                self.alternatives(std::slice::from_ref(pattern))
            }
            PatternKind::Optional(inner) => self.counted(inner, "0", "1"),
            PatternKind::ZeroOrMore(inner) => self.counted(inner, "0", "unbounded"),
            PatternKind::OneOrMore(inner) => self.counted(inner, "1", "unbounded"),
            PatternKind::List(inner) => {
                Ok(Annotation::element(RELAX_NG, "list", &[], vec![self.part(inner)?]))
            }
            PatternKind::Text => Ok(odd("textNode", &[], Vec::new())),
            PatternKind::Empty => Ok(odd("empty", &[], Vec::new())),
            PatternKind::Ref(name) => Ok(reference(name)),
            PatternKind::Data(data)
                if data.datatype.namespace() == XSD && data.except.is_none() =>
            {
                Ok(data_ref(data))
            }
            _ => Err(self.refusal(pattern)),
        }
    }

    fn alternatives(&self, members: &[Pattern]) -> Result<Annotation, Error> {
        let (mut parts, is_value) = (Vec::new(), |it: &Pattern| value_item(it).is_some());
        for run in members.chunk_by(|left, right| is_value(left) && is_value(right)) {
            parts.push(match run.iter().map(value_item).collect() {
                Some(items) => odd("valList", &[("type", "closed")], items),
                None => self.part(&run[0])?,
            });
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { odd("alternate", &[], parts) })
    }

    fn counted(&self, inner: &Pattern, min: &str, max: &str) -> Result<Annotation, Error> {
        let mut part = self.part(inner)?;
        if part.attribute("minOccurs").is_some() {
            part = odd("sequence", &[], vec![part]);
        }
        set(&mut part, "minOccurs", min);
        set(&mut part, "maxOccurs", max);
        Ok(part)
    }
}

fn reference(name: &str) -> Annotation {
    let kind = match name.split_once('.').map(|it| it.0) {
        Some("anyElement") => return odd("anyElement", &[], Vec::new()),
        Some("model") => "classRef",
        Some("macro") => "macroRef",
        Some("teidata") => "dataRef",
        _ => "elementRef",
    };
    odd(kind, &[("key", name)], Vec::new())
}

fn data_ref(data: &Data) -> Annotation {
    let facets = data.parameters.iter();
    let facets =
        facets.map(|it| odd("dataFacet", &[("name", &it.name), ("value", &it.value)], Vec::new()));
    odd("dataRef", &[("name", data.datatype.local())], facets.collect())
}
