//! RELAX NG inside an ODD, which may have Pure ODD inside it again.

use super::content::SEQUENCES;
use super::lowering::Lowering;
use super::markup::suggestion;
use crate::ast::{Name, Pattern, PatternKind, RELAX_NG};
use crate::dom::{Attribute, Child, Element};
use crate::error::Error;
use crate::make::At;
use crate::xml_syntax;

/// With an index, the name of a reference that stands for a piece of Pure ODD.
const PLACEHOLDER: &str = "_odd.";

/// RELAX NG keeps the white space around the value of a parameter, but the Stylesheets do not.
pub(super) fn trim_parameters(element: &mut Element) {
    if element.name.is(RELAX_NG, "param") && element.elements().next().is_none() {
        element.children = vec![Child::Text(element.text().trim_ascii().to_owned(), element.span)];
    }
    element.elements_mut().for_each(trim_parameters);
}

impl Lowering<'_, '_> {
    pub(super) fn embedded(
        &mut self,
        element: &Element,
        spec: &Element,
    ) -> Result<Option<Pattern>, Error> {
        let (mut element, mut pure) = (element.clone(), Vec::new());
        self.lift(&mut element, spec, &mut pure)?;
        trim_parameters(&mut element);
        let pattern = xml_syntax::lower_embedded(self.loader, &element, self.namespace)?;
        Ok(self.linked(pattern, &mut pure))
    }

    /// Moves the Pure ODD into `pure`, and leaves placeholders.
    fn lift(
        &mut self,
        parent: &mut Element,
        spec: &Element,
        pure: &mut Vec<Option<Pattern>>,
    ) -> Result<(), Error> {
        self.loader.enter(parent.span)?;
        for child in parent.elements_mut() {
            if child.name.namespace() == RELAX_NG {
                self.lift(child, spec, pure)?;
            } else if !matches!(child.kind(), "" | "desc" | "gloss") {
                let value = format!("{PLACEHOLDER}{}", pure.len());
                pure.push(
                    self.part(child, spec)?
                        .map(|part| self.repeated(part, child))
                        .transpose()?
                        .flatten(),
                );
                child.name = Name::new(RELAX_NG, "ref");
                child.attributes =
                    vec![Attribute { name: Name::new("", "name"), value, span: child.span }];
                child.children.clear();
            }
        }
        self.loader.leave();
        Ok(())
    }

    /// Points the references at the definitions that they mean.
    fn linked(&mut self, mut pattern: Pattern, pure: &mut [Option<Pattern>]) -> Option<Pattern> {
        use PatternKind::*;
        let at = At(pattern.span);
        let mut take =
            |inner: &mut Pattern| self.linked(std::mem::replace(inner, at.pattern(Empty)), pure);
        match &mut pattern.kind {
            Ref(name) => {
                let index =
                    name.strip_prefix(PLACEHOLDER).and_then(|index| index.parse::<usize>().ok());
                return index
                    .and_then(|index| pure.get_mut(index))
                    .map_or_else(|| self.link(name, at), Option::take);
            }
            Group(members) | Choice(members) | Interleave(members) => {
                *members = members.iter_mut().filter_map(take).collect();
                members.first()?;
            }
            Element(_, inner) | Attribute(_, inner) | Mixed(inner) => {
                **inner = take(inner).unwrap_or(at.pattern(Empty))
            }
            Optional(inner) | ZeroOrMore(inner) | OneOrMore(inner) | List(inner) => {
                **inner = take(inner)?
            }
            Data(data) => data.except = data.except.as_mut().and_then(take),
            _ => {}
        }
        Some(pattern)
    }

    fn stale(&mut self, name: &str, at: At) -> Option<Pattern> {
        self.warn(at.0, |this| {
            let known = this.assembly.known.specs.iter().chain(&this.external);
            format!("there is no pattern `{name}`{}", suggestion(name, known.map(String::as_str)))
        });
        None
    }

    fn link(&mut self, name: &str, at: At) -> Option<Pattern> {
        let prefix = self.schema.word("prefix").unwrap_or_default();
        let is_known = |name: &str| {
            let unprefixed = name.strip_prefix(prefix).unwrap_or(name);
            self.specs.contains_key(name) || self.assembly.known.specs.contains(unprefixed)
        };
        let (base, suffix) = match name.find(".attribute").or_else(|| name.rfind('_')) {
            Some(end) if !is_known(name) => name.split_at(end),
            _ => (name, ""),
        };
        // Earlier releases of P5 had `data.word` for `teidata.word`.
        let renamed =
            name.strip_prefix("data.").and_then(|rest| self.specs.get(&format!("teidata.{rest}")));
        let spec = match self.specs.get(base).or(renamed) {
            _ if self.external.contains(name) => return Some(at.reference(name)),
            Some(spec) => *spec,
            None if is_known(base) => return None,
            None => return self.stale(name, at),
        };
        let is_deleted = |attribute: &&Element| {
            attribute.is_deleted()
                && suffix.strip_prefix(".attribute.") == Some(&attribute.ident().replace(':', ""))
        };
        match SEQUENCES.into_iter().find(|(name, _)| suffix.strip_prefix('_') == Some(name)) {
            Some((_, wrapper)) => self.expanded(&self.elements_of(spec), Some(wrapper), at),
            None if spec.att_defs().iter().any(is_deleted) => None,
            None if suffix.starts_with('_') && suffix != "_alternation" => self.stale(name, at),
            None => {
                Some(at.reference(self.definition(spec) + suffix.trim_end_matches("_alternation")))
            }
        }
    }
}
