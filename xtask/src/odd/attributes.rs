//! Attributes as `attDef`s, and the classes that an element is a member of.

use std::collections::BTreeMap;

use tei_rng_parser::Error;
use tei_rng_parser::ast::{Annotation, COMPATIBILITY, Name, NameClassKind, Pattern, PatternKind};

use super::content::{members, value_item};
use super::index::Index;
use super::markup::{described, description, odd, push, set};

/// Attributes by their names.
type Declarations<'s> = BTreeMap<String, &'s Pattern>;

pub(super) fn is_attribute(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Attribute(..) => true,
        PatternKind::Ref(name) => name.starts_with("att."),
        _ => pattern.children().iter().any(is_attribute),
    }
}

fn ident(name: &Name) -> String {
    match name.namespace() {
        "http://www.w3.org/XML/1998/namespace" => format!("xml:{}", name.local()),
        _ => name.local().to_owned(),
    }
}

fn reference(pattern: &Pattern) -> Option<&str> {
    if let PatternKind::Ref(name) = &pattern.kind { Some(name) } else { None }
}

impl<'s> Index<'s> {
    /// The parts of a class, with those of its attributes in place that have definitions.
    pub(super) fn of_class(&self, class: &str, pattern: &'s Pattern) -> Vec<&'s Pattern> {
        let is_own = |name: &&str| name.split_once(".attribute.").is_some_and(|it| it.0 == class);
        let resolved = |it| {
            reference(it)
                .filter(is_own)
                .and_then(|name| self.definitions.get(name).copied())
                .unwrap_or(it)
        };
        members(pattern).iter().map(resolved).collect()
    }

    fn declarations(&self, patterns: impl IntoIterator<Item = &'s Pattern>) -> Declarations<'s> {
        let (mut pending, mut found) = (Vec::from_iter(patterns), Declarations::new());
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                PatternKind::Attribute(class, _) => {
                    if let NameClassKind::Name(name) = &class.kind {
                        found.insert(ident(name), pattern);
                    }
                }
                PatternKind::Ref(name) => pending.extend(self.definitions.get(name.as_str())),
                _ => pending.extend(pattern.children()),
            }
        }
        found
    }

    /// An element that overrides an attribute of a class has the others one by one. Finds those
    /// classes, the largest first, with what each gives.
    fn overridden_classes(&self, patterns: &[&'s Pattern]) -> (Vec<&'s str>, Declarations<'s>) {
        let is_single =
            |it: &&Pattern| reference(it).is_some_and(|name| name.contains(".attribute."));
        let singles = self.declarations(patterns.iter().copied().filter(is_single));
        let own = self.declarations(patterns.iter().copied().filter(|it| reference(it).is_none()));
        let classes =
            self.entries.iter().filter(|it| it.ident.starts_with("att.") && !singles.is_empty());
        let mut classes: Vec<_> =
            classes.map(|it| (it.ident, self.declarations(it.pattern))).collect();
        classes.sort_by_key(|(_, offered)| std::cmp::Reverse(offered.len()));
        let (mut found, mut inherited) = (Vec::new(), Declarations::new());
        for (class, offered) in classes {
            let is_taken = |(name, it): (&String, &&Pattern)| {
                singles.get(name).is_some_and(|single| std::ptr::eq(*single, *it))
            };
            let fits = offered.iter().all(|it| is_taken(it) || own.contains_key(it.0));
            let has_own_share = patterns
                .iter()
                .filter_map(|it| reference(it)?.split_once(".attribute."))
                .any(|it| it.0 == class);
            if fits
                && has_own_share
                && offered.iter().any(|it| is_taken(it) && !inherited.contains_key(it.0))
            {
                found.push(class);
                inherited.extend(offered);
            }
        }
        (found, inherited)
    }

    /// The content of an `attList`. The classes go into `classes`.
    pub(super) fn attributes(
        &self,
        patterns: &[&'s Pattern],
        is_element: bool,
        classes: &mut Vec<&'s str>,
    ) -> Result<Vec<Annotation>, Error> {
        let (overridden, inherited) =
            if is_element { self.overridden_classes(patterns) } else { Default::default() };
        let mut list = Vec::new();
        for &pattern in patterns {
            match reference(pattern).map(|name| (name, name.split_once(".attribute."))) {
                None => list.push(self.attribute(pattern, &inherited)?),
                Some((name, None)) => classes.push(name.trim_end_matches(".attributes")),
                Some((_, Some((class, _)))) => {
                    let names = self
                        .declarations([pattern])
                        .into_keys()
                        .filter(|it| !inherited.contains_key(it));
                    list.extend(names.map(|name| {
                        odd("attRef", &[("class", class), ("name", &name)], Vec::new())
                    }));
                }
            }
        }
        classes.extend(overridden);
        Ok(list)
    }

    fn attribute(
        &self,
        whole: &Pattern,
        inherited: &Declarations<'_>,
    ) -> Result<Annotation, Error> {
        let (pattern, usage) = match &whole.kind {
            PatternKind::Optional(inner) => (&**inner, "opt"),
            PatternKind::Choice(members) => {
                let members = members.iter().map(|it| self.attribute(it, inherited));
                return Ok(odd(
                    "attList",
                    &[("org", "choice")],
                    members.collect::<Result<_, _>>()?,
                ));
            }
            _ => (whole, "req"),
        };
        let PatternKind::Attribute(class, value) = &pattern.kind else {
            return Err(self.refusal(whole));
        };
        let NameClassKind::Name(name) = &class.kind else { return Err(self.refusal(whole)) };
        let (ident, text) = (ident(name), description(&pattern.annotations));
        let (text, samples) = text.split_once("Sample values: ").unwrap_or((&text, ""));
        let mut definition =
            odd("attDef", &[("ident", &ident), ("usage", usage)], Vec::from_iter(described(text)));
        if ident == name.local() && !name.namespace().is_empty() {
            set(&mut definition, "ns", name.namespace());
        }
        if let Some(old) = inherited.get(&ident) {
            // A change would keep the values and the default of the class.
            let theirs = self.attribute(old, &Declarations::new())?;
            let is_plain =
                theirs.elements().all(|it| matches!(it.name.local(), "desc" | "datatype"));
            set(&mut definition, "mode", if is_plain { "change" } else { "replace" });
        }
        let (datatype, list) = self.values(value)?;
        let samples = samples.trim_end_matches('.').split(", ").filter(|it| !it.is_empty());
        let samples: Vec<_> =
            samples.map(|it| odd("valItem", &[("ident", it)], Vec::new())).collect();
        let list =
            list.or((!samples.is_empty()).then(|| odd("valList", &[("type", "open")], samples)));
        let default = pattern.annotations.attribute(COMPATIBILITY, "defaultValue");
        let default = default.map(|text| odd("defaultVal", &[], Vec::new()).with_text(text));
        [datatype].into_iter().chain(default).chain(list).for_each(|it| push(&mut definition, it));
        Ok(definition)
    }

    /// The `datatype` of an attribute, and its `valList` if it has one.
    fn values(&self, value: &Pattern) -> Result<(Annotation, Option<Annotation>), Error> {
        let (item, min, max) = match &value.kind {
            PatternKind::Optional(inner) => (&**inner, 0, Some(1)),
            PatternKind::List(inner) => counted(members(inner)).unwrap_or((value, 1, Some(1))),
            _ => (value, 1, Some(1)),
        };
        let choices = match &item.kind {
            PatternKind::Choice(members) => members,
            _ => std::slice::from_ref(item),
        };
        let listed: Vec<_> = choices.iter().map_while(value_item).collect();
        let (base, kind) = match &choices[listed.len()..] {
            [] => (odd("dataRef", &[("key", "teidata.enumerated")], Vec::new()), Some("closed")),
            [rest] if !listed.is_empty() => (self.part(rest)?, Some("semi")),
            _ => (self.part(item)?, None),
        };
        let mut datatype = odd("datatype", &[], vec![base]);
        if (min, max) != (1, Some(1)) {
            set(&mut datatype, "minOccurs", &min.to_string());
            set(
                &mut datatype,
                "maxOccurs",
                &max.map_or("unbounded".to_owned(), |max| max.to_string()),
            );
        }
        Ok((datatype, kind.map(|kind| odd("valList", &[("type", kind)], listed))))
    }
}

/// The one item of a list, with how often it must and may come.
fn counted(parts: &[Pattern]) -> Option<(&Pattern, usize, Option<usize>)> {
    let (mut found, mut min, mut max) = (None, 0, Some(0));
    for part in parts {
        let (item, least, is_repeated) = match &part.kind {
            PatternKind::Optional(item) => (&**item, 0, false),
            PatternKind::ZeroOrMore(item) => (&**item, 0, true),
            PatternKind::OneOrMore(item) => (&**item, 1, true),
            _ => (part, 1, false),
        };
        if *found.get_or_insert(item) != item {
            return None;
        }
        (min, max) = (min + least, max.filter(|_| !is_repeated).map(|max| max + 1));
    }
    Some((found?, min, max)).filter(|_| max != Some(1))
}
