//! Spells out value patterns so that those of equal structure read the same.

use tei_runtime::internal::xsd::{Builtin, Facet};

use super::{Grammar, Kind, NodeId};

impl Grammar<'_> {
    /// The alternatives of a pattern, through references.
    pub(crate) fn alternatives(&self, id: NodeId) -> Vec<NodeId> {
        match self.kind(self.target(id)) {
            Kind::Choice(members) => {
                members.iter().flat_map(|&member| self.alternatives(member)).collect()
            }
            _ => vec![self.target(id)],
        }
    }

    /// A choice of value patterns in compact syntax, sorted and without references.
    pub(crate) fn structure(&self, alternatives: &[NodeId]) -> String {
        let all = alternatives.iter().flat_map(|&id| self.alternatives(id));
        let mut parts: Vec<_> = all.map(|id| self.spell(id)).collect();
        parts.sort();
        parts.dedup();
        parts.join(" | ")
    }

    fn spell(&self, id: NodeId) -> String {
        let inner = |id: &NodeId| match self.alternatives(*id).as_slice() {
            [only] if !matches!(self.kind(*only), Kind::Group(_) | Kind::Interleave(_)) => {
                self.spell(*only)
            }
            several => format!("({})", self.structure(several)),
        };
        match self.kind(id) {
            Kind::Empty => "empty".to_owned(),
            Kind::Text => "text".to_owned(),
            Kind::Group(members) => members.iter().map(inner).collect::<Vec<_>>().join(", "),
            Kind::Interleave(members) => members.iter().map(inner).collect::<Vec<_>>().join(" & "),
            Kind::OneOrMore(item) => inner(item) + "+",
            Kind::List(items) => format!("list {{ {} }}", self.structure(&[*items])),
            Kind::Value { builtin: Builtin::Token, text, .. } => {
                format!("\"{}\"", Builtin::Token.normalize(text))
            }
            Kind::Value { builtin, text, namespace: "", .. } => {
                format!("xsd:{} \"{text}\"", builtin.name())
            }
            Kind::Value { builtin, text, namespace, .. } => {
                format!(
                    "xsd:{} \"{{{namespace}}}{}\"",
                    builtin.name(),
                    text.rsplit(':').next().unwrap_or(text).trim()
                )
            }
            Kind::Data { builtin, facets, except } => {
                let mut facets: Vec<_> =
                    facets.iter().map(|facet| self.spell_facet(facet)).collect();
                facets.sort();
                let facets = if facets.is_empty() {
                    String::new()
                } else {
                    format!(" {{ {} }}", facets.join(" "))
                };
                let except =
                    except.iter().map(|except| format!(" - {}", inner(except))).collect::<String>();
                format!("xsd:{}{facets}{except}", builtin.name())
            }
            _ => "notAllowed".to_owned(),
        }
    }

    fn spell_facet(&self, facet: &Facet) -> String {
        let (name, value) = match facet {
            Facet::Pattern(regex) => ("pattern", self.regexes[*regex as usize].source.to_string()),
            Facet::Length(length) => ("length", length.to_string()),
            Facet::MinLength(length) => ("minLength", length.to_string()),
            Facet::MaxLength(length) => ("maxLength", length.to_string()),
            Facet::TotalDigits(digits) => ("totalDigits", digits.to_string()),
            Facet::FractionDigits(digits) => ("fractionDigits", digits.to_string()),
            Facet::MinInclusive(limit) => ("minInclusive", limit.to_string()),
            Facet::MinExclusive(limit) => ("minExclusive", limit.to_string()),
            Facet::MaxInclusive(limit) => ("maxInclusive", limit.to_string()),
            Facet::MaxExclusive(limit) => ("maxExclusive", limit.to_string()),
        };
        format!("{name} = \"{value}\"")
    }
}
