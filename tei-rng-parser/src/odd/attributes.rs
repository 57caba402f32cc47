//! The attributes of elements and classes: their own, and those that they inherit.

use std::rc::Rc;

use super::lowering::{Inherited, Lowering, is_attribute_class, written_name};
use super::markup::{Mode, suggestion};
use super::merge::{self, Misses, is_same_attribute};
use crate::ast::{Annotations, Name, Pattern, PatternKind};
use crate::checks;
use crate::dom::Element;
use crate::error::Error;
use crate::make::At;

fn find<'i, 'a>(all: &'i [Inherited<'a>], attribute: &Element) -> Option<&'i Inherited<'a>> {
    all.iter().find(|known| is_same_attribute(&known.attribute, attribute))
}

impl<'a> Lowering<'a, '_> {
    /// What an `attDef` comes to. None if it deletes, or changes what is not there.
    fn settled(&mut self, own: &Element, inherited: &[Inherited<'_>]) -> Option<Element> {
        let old = find(inherited, own).map(|found| &*found.attribute);
        match own.mode() {
            Some(Mode::Delete) => None,
            Some(Mode::Change) => {
                let (mut changed, mut misses) = (old?.clone(), Misses::new());
                if own.child("valList").is_some_and(|list| list.mode().is_none()) {
                    changed.remove(|part| part.kind() == "valList");
                }
                merge::change(&mut changed, own, &mut misses);
                misses.into_iter().for_each(|(span, cause)| self.warn(span, |_| cause));
                Some(changed)
            }
            _ => Some(old.map_or_else(|| own.clone(), |old| merge::replacement(old, own))),
        }
    }

    fn attribute_classes(&mut self, spec: &Element) -> Vec<&'a Element> {
        self.classes_of(spec).into_iter().filter(|class| is_attribute_class(class)).collect()
    }

    /// What `spec` gets from its classes and from `attRef`, each attribute once.
    fn received(&mut self, spec: &'a Element) -> Result<Vec<Inherited<'a>>, Error> {
        let mut all = Vec::new();
        for class in self.attribute_classes(spec) {
            all.extend_from_slice(&self.offered(class)?);
        }
        for reference in spec.find_all(&["attRef"]) {
            all.extend(self.referred(reference, spec)?);
        }
        let mut distinct = Vec::new();
        for inherited in all {
            if find(&distinct, &inherited.attribute).is_none() {
                distinct.push(inherited);
            }
        }
        Ok(distinct)
    }

    fn referred(
        &mut self,
        reference: &Element,
        spec: &'a Element,
    ) -> Result<Vec<Inherited<'a>>, Error> {
        let (key, name) = match (reference.word("class"), reference.word("name")) {
            (Some(key), name) => (key, name),
            (None, Some(name)) if self.external.contains(name) => {
                let mut attribute = reference.clone();
                attribute.set_attribute("ident", name);
                return Ok(vec![Inherited { class: spec, attribute: attribute.into() }]);
            }
            // The name of a definition, as earlier releases of P5 had it.
            (None, Some(name)) => match name.split_once(".attribute") {
                Some((key, rest)) => (key, rest.strip_prefix('.')),
                None => (name, None),
            },
            (None, None) => {
                let cause = "`attRef` needs the attribute `class` or `name`";
                return Err(self.loader.error(reference.span, cause));
            }
        };
        let Some(class) = self.find_class(key, reference.span) else { return Ok(Vec::new()) };
        let is_wanted = |found: &&Inherited<'_>| {
            name.is_none_or(|name| {
                name.replace(':', "") == found.attribute.ident().replace(':', "")
            })
        };
        let offered = self.offered(class)?;
        let found: Vec<_> = offered.iter().filter(is_wanted).cloned().collect();
        if let Some(name) = name.filter(|_| found.is_empty()) {
            let near = || suggestion(name, offered.iter().map(|it| it.attribute.ident()));
            self.warn(reference.span, |_| format!("`{key}` has no attribute `{name}`{}", near()));
        }
        Ok(found)
    }

    /// All that the members of a class get from it.
    fn offered(&mut self, class: &'a Element) -> Result<Rc<[Inherited<'a>]>, Error> {
        match self.inherited.get(class.ident()) {
            Some(Some(known)) => return Ok(Rc::clone(known)),
            Some(None) => {
                return Err(self
                    .loader
                    .error(class.span, format!("`{}` inherits from itself", class.ident())));
            }
            None => self.inherited.insert(class.ident(), None),
        };
        self.loader.enter(class.span)?;
        let all: Rc<[_]> = self.all_attributes(class)?.into();
        self.loader.leave();
        self.inherited.insert(class.ident(), Some(Rc::clone(&all)));
        Ok(all)
    }

    /// The attributes that an element or a class has in the end.
    pub(super) fn all_attributes(
        &mut self,
        spec: &'a Element,
    ) -> Result<Vec<Inherited<'a>>, Error> {
        let (mut all, own) = (self.received(spec)?, spec.att_defs());
        let added: Vec<_> = own.iter().filter_map(|own| self.settled(own, &all)).collect();
        all.retain(|found| own.iter().all(|own| !is_same_attribute(own, &found.attribute)));
        all.extend(added.into_iter().map(|it| Inherited { class: spec, attribute: it.into() }));
        Ok(all)
    }

    fn attribute_definition(&self, class: &Element, attribute: &Element) -> String {
        let namespace =
            attribute.word("ns").unwrap_or_default().chars().filter(char::is_ascii_alphanumeric);
        format!(
            "{}.attribute.{}{}",
            self.definition(class),
            attribute.ident().replace(':', ""),
            namespace.collect::<String>()
        )
    }

    fn refer_to(&self, Inherited { class, attribute }: &Inherited<'_>, at: At) -> Pattern {
        match attribute.kind() {
            "attRef" => at.reference(attribute.ident()),
            _ => at.reference(self.attribute_definition(class, attribute)),
        }
    }

    /// A class is taken whole unless `spec` overrides one of its attributes, or has one already.
    pub(super) fn attributes(&mut self, spec: &'a Element) -> Result<Vec<Pattern>, Error> {
        let (at, own, received) = (At(spec.span), spec.att_defs(), self.received(spec)?);
        let mut list = List { spec, received: &received, taken: Vec::new() };
        let (mut patterns, mut listed) = (Vec::new(), Vec::new());
        for own_list in spec.all("attList") {
            listed.extend(self.list(own_list, &mut list)?);
        }
        for class in self.attribute_classes(spec) {
            let offered = self.offered(class)?;
            let wanted = list.take(&offered, &own);
            if wanted.len() == offered.len() {
                patterns.push(at.reference(self.definition(class) + ".attributes"));
            } else {
                patterns.extend(wanted.iter().map(|found| self.refer_to(found, at)));
            }
        }
        patterns.extend(listed);
        Ok(patterns)
    }

    fn list(&mut self, element: &Element, list: &mut List<'_, 'a>) -> Result<Vec<Pattern>, Error> {
        let (at, mut members) = (At(element.span), Vec::new());
        for child in element.elements() {
            match child.kind() {
                "attList" => {
                    let inner = self.list(child, list)?;
                    members.extend((!inner.is_empty()).then(|| at.group(inner)));
                }
                "attRef" => {
                    let wanted =
                        list.take(&self.referred(child, list.spec)?, &list.spec.att_defs());
                    members.extend(wanted.iter().map(|found| self.refer_to(found, At(child.span))));
                }
                "attDef" => members.extend(self.own_attribute(child, list)?),
                _ => {
                    return Err(self.loader.error(
                        child.span,
                        format!("`{}` is not supported in an `attList`", child.name.local()),
                    ));
                }
            }
        }
        // The Consortium's own schemas take no notice of `org` on the outermost list of an element.
        let is_outermost = list.spec.kind() == "elementSpec"
            && list.spec.elements().any(|child| std::ptr::eq(child, element));
        let is_choice = element.word("org") == Some("choice")
            && !(is_outermost && self.assembly.known.is_finished(element.span));
        Ok(if is_choice && !members.is_empty() { vec![at.choice(members)] } else { members })
    }

    fn own_attribute(
        &mut self,
        own: &Element,
        list: &List<'_, 'a>,
    ) -> Result<Option<Pattern>, Error> {
        let Some(attribute) = self.settled(own, list.received) else {
            // What is deleted may have gone already, with its class or its module.
            if !(own.is_deleted() && self.assembly.known.has_attribute(own)) {
                let (name, mode) = (own.ident(), own.word("mode").unwrap_or_default());
                let near = || suggestion(name, list.received.iter().map(|it| it.attribute.ident()));
                let owner = list.spec.ident();
                self.warn(own.span, |_| {
                    format!("`{owner}` has no attribute `{name}` to {mode}{}", near())
                });
            }
            return Ok(None);
        };
        let pattern = self.attribute(&attribute)?;
        if list.spec.kind() == "elementSpec" {
            return Ok(Some(pattern));
        }
        let name = self.attribute_definition(list.spec, &attribute);
        self.define(own.span, name.clone(), pattern, Annotations::default());
        Ok(Some(At(own.span).reference(name)))
    }

    pub(super) fn attribute_name(&self, attribute: &Element) -> Result<Name, Error> {
        let written = written_name(attribute);
        let (prefix, local) = written.split_once(':').unwrap_or(("", &written));
        let namespace =
            attribute.attribute_namespace(prefix).ok_or_else(|| checks::undeclared_prefix(prefix));
        checks::nc_name(local)
            .and(namespace)
            .map(|namespace| Name::new(namespace, local))
            .map_err(|cause| self.loader.error(attribute.span, cause))
    }

    fn attribute(&mut self, attribute: &Element) -> Result<Pattern, Error> {
        let (at, datatype) = (At(attribute.span), attribute.child("datatype"));
        if let Some(second) = merge::remaining(attribute, "valList").nth(1) {
            self.loader.warn(second.span, format!("`{}` has a list of values already, so this one has no effect; give it a `mode`", attribute.ident()));
        }
        let parts = datatype
            .map(|datatype| self.parts(datatype, attribute))
            .transpose()?
            .unwrap_or_default();
        let mut value = self
            .with_values(attribute, (!parts.is_empty()).then(|| at.group(parts)))
            .unwrap_or(at.pattern(PatternKind::Text));
        if let Some(datatype) = datatype {
            let is_list = self.counts(datatype)?.1 != Some(1);
            let item = if is_list && value.kind == PatternKind::Text {
                at.data("token", Vec::new())
            } else {
                value
            };
            let items = at.group(self.repeated(item, datatype)?.into_iter().collect());
            value = if is_list { at.wrap(PatternKind::List, items) } else { items };
        }
        let (default, is_required) = (
            attribute.child("defaultVal").map(Element::text),
            attribute.word("usage") == Some("req"),
        );
        let name = self.attribute_name(attribute)?;
        if let Some((prefix, _)) = attribute.ident().split_once(':').filter(|it| it.0 != "xml") {
            self.loader.note_prefix(prefix, name.namespace());
        }
        let mut pattern = at.attribute(
            name,
            value,
            default.as_deref().filter(|_| !is_required).map(str::trim_ascii),
        );
        pattern.annotations.elements = self.documentation(attribute).elements;
        Ok(if is_required { pattern } else { at.wrap(PatternKind::Optional, pattern) })
    }
}

/// The attributes of one specification while they are gathered.
struct List<'l, 'a> {
    spec: &'a Element,
    received: &'l [Inherited<'a>],
    taken: Vec<Inherited<'a>>,
}

impl<'a> List<'_, 'a> {
    /// Takes those of `offered` that are neither taken nor overridden, and returns them.
    fn take(&mut self, offered: &[Inherited<'a>], own: &[&Element]) -> Vec<Inherited<'a>> {
        let is_new = |found: &&Inherited<'_>| {
            find(&self.taken, &found.attribute).is_none()
                && own.iter().all(|own| !is_same_attribute(own, &found.attribute))
        };
        let wanted: Vec<_> = offered.iter().filter(is_new).cloned().collect();
        self.taken.extend_from_slice(&wanted);
        wanted
    }
}
