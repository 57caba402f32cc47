//! Puts what was found into words, and gathers the elements that share a change.

use std::collections::{BTreeMap, BTreeSet};

use tei_rng_parser::ast::Name;

use super::language::{Finding, What};
use super::rust::{Origin, Surface};
use super::side::Symbol;
use super::values::Excess;
use super::{Change, Effects, NEW, OLD};
use crate::Model;
use crate::model::{Element, attribute_key};

struct Listing<'a> {
    models: &'a [Model; 2],
    lost: Surface,
    /// The losses that a change has been charged with.
    explained: BTreeSet<Origin>,
    subjects: BTreeMap<(Effects, String), BTreeSet<String>>,
}

pub(super) fn list(findings: &[Finding<'_>], models: &[Model; 2], lost: Surface) -> Vec<Change> {
    let mut listing =
        Listing { models, lost, explained: BTreeSet::new(), subjects: BTreeMap::new() };
    listing.elements(!findings.is_empty());
    let same_list = |left: &Finding<'_>, right: &Finding<'_>| match (&left.what, &right.what) {
        (What::Value(one, Excess::Literal(_)), What::Value(other, Excess::Literal(_))) => {
            (left.element, left.within, left.accepted_by, &left.given, one)
                == (right.element, right.within, right.accepted_by, &right.given, other)
        }
        _ => false,
    };
    findings.chunk_by(same_list).for_each(|findings| listing.finding(findings));
    listing.classes();
    listing.unexplained();

    let mut changes: Vec<Change> = Vec::new();
    for ((effects, description), subjects) in listing.subjects {
        let change = Change { subjects: subjects.into_iter().collect(), description, effects };
        if !changes.iter_mut().any(|known| absorb(known, &change)) {
            changes.push(change);
        }
    }
    changes.sort_by_cached_key(|change| {
        (change.is_note(), change.subjects.len() == 1, change.subjects[0].clone())
    });
    changes
}

/// Makes one change of two that differ only in the attribute that they end in.
fn absorb(known: &mut Change, change: &Change) -> bool {
    let Some((verb, name)) = change.description.split_once(" the attribute ") else { return false };
    let (one, several) = (format!("{verb} the attribute `"), format!("{verb} the attributes `"));
    let listed = known.description.strip_prefix(&one).or(known.description.strip_prefix(&several));
    let is_alike = (known.effects, &known.subjects) == (change.effects, &change.subjects);
    let listed = listed.filter(|listed| {
        is_alike
            && !name.contains(' ')
            && !listed.contains(" when ")
            && !listed.contains(" without ")
    });
    listed
        .map(|listed| format!("{several}{listed}, {name}"))
        .map(|merged| known.description = merged)
        .is_some()
}

fn name((namespace, local): Symbol<'_>) -> Name {
    Name::new(namespace, local)
}

fn attribute(symbol: Symbol<'_>) -> String {
    match symbol {
        ("*", _) => "attributes of any namespace".to_owned(),
        ("", "*") => "attributes of any name".to_owned(),
        _ => format!("the attribute `{}`", attribute_key(&name(symbol))),
    }
}

fn keys(symbols: &[Symbol<'_>]) -> String {
    abridged(symbols.iter().map(|&symbol| format!("`{}`", attribute_key(&name(symbol)))))
}

/// The first few of a list, and a count of the rest.
fn abridged(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let items: Vec<_> = items.into_iter().collect();
    match items.len() {
        length if length > SHOWN + 1 => {
            format!("{} and {} more", items[..SHOWN].join(", "), length - SHOWN)
        }
        _ => items.join(", "),
    }
}

impl<'a> Listing<'a> {
    fn label(&self, name: &Name) -> String {
        let is_home = self.models.iter().any(|model| model.namespace == name.namespace());
        match (name.namespace(), name.local()) {
            ("*", _) => "(any element)".to_owned(),
            _ if is_home && self.models[OLD].namespace == self.models[NEW].namespace => {
                name.local().to_owned()
            }
            _ => name.to_string(),
        }
    }

    fn element(&self, side: usize, name: &Name) -> Option<&'a Element> {
        let elements = &self.models[side].elements;
        elements.binary_search_by(|element| element.name.cmp(name)).ok().map(|kind| &elements[kind])
    }

    /// Adds a change, which breaks callers if something of `origin` is lost.
    fn add(
        &mut self,
        subject: String,
        description: String,
        effects: Effects,
        origin: Option<Origin>,
    ) {
        let origin = origin.filter(|origin| self.lost.contains_key(origin));
        let effects = Effects { breaks: origin.is_some(), ..effects };
        self.explained.extend(origin);
        self.subjects.entry((effects, description)).or_default().insert(subject);
    }

    fn note(&mut self, subject: String, description: String, origin: Option<Origin>) {
        self.add(subject, description, Effects { is_note: true, ..Effects::default() }, origin);
    }

    /// A wildcard may take the place of an element, so these are notes unless the languages differ.
    fn elements(&mut self, differ: bool) {
        for side in [OLD, NEW] {
            for element in &self.models[side].elements {
                let (subject, origin) =
                    (self.label(&element.name), Origin::Element(element.name.clone()));
                let effects =
                    Effects { is_note: !differ, invalidates: differ && side == OLD, breaks: false };
                match self.element(1 - side, &element.name) {
                    None => self.add(
                        subject,
                        ["element removed", "element added"][side].to_owned(),
                        effects,
                        Some(origin),
                    ),
                    Some(new) if side == OLD && new.description != element.description => {
                        self.note(subject, "its description changed".to_owned(), None);
                    }
                    Some(_) => {}
                }
            }
        }
    }

    /// One finding, or several literals of one value.
    fn finding(&mut self, findings: &[Finding<'_>]) {
        let Finding { element, within, accepted_by: side, given, what } = &findings[0];
        let (element, verb) = (element.map(name), ["no longer accepts", "now accepts"][*side]);
        let of_attribute = |make: fn(Name, Name) -> Origin, symbol| {
            element.clone().map(|element| make(element, name(symbol)))
        };
        let content = element.clone().map_or(Origin::Root, Origin::Content);
        let (text, origin) = match what {
            What::Attribute(symbol, companions) => {
                let condition = match &companions[..] {
                    [] => String::new(),
                    [only] => format!(" without {}", keys(&[*only])),
                    several => format!(" without one of {}", keys(several)),
                };
                let text = format!("{verb} {}{condition}", attribute(*symbol));
                (text, of_attribute(Origin::Attribute, *symbol))
            }
            What::Absence(symbol, others) => {
                let verb = ["now requires", "no longer requires"][*side];
                let wanted = match others.is_empty() {
                    true => attribute(*symbol),
                    false => {
                        format!("one of the attributes {} and {}", keys(others), keys(&[*symbol]))
                    }
                };
                (format!("{verb} {wanted}"), of_attribute(Origin::Presence, *symbol))
            }
            What::Value(symbol, excess) => {
                let literals = findings.iter().filter_map(|finding| match &finding.what {
                    What::Value(_, Excess::Literal(text)) => Some(format!("{text:?}")),
                    _ => None,
                });
                let values = match excess {
                    Excess::Literal(_) => {
                        format!("{verb} {}", literals.collect::<Vec<_>>().join(", "))
                    }
                    Excess::Datatype(words, Some(example)) => {
                        format!("{verb} {example:?} (as {words})")
                    }
                    Excess::Datatype(words, None) => format!(
                        "may {} all that is {words}",
                        ["no longer accept", "now accept"][*side]
                    ),
                };
                match symbol {
                    Some(symbol) => (
                        format!("{} {values}", attribute(*symbol)),
                        of_attribute(Origin::Attribute, *symbol),
                    ),
                    None => (format!("its text {values}"), Some(content)),
                }
            }
            What::Children(children) => (
                format!("{verb} {}", self.children(element.as_ref(), children, *side)),
                Some(content),
            ),
            What::Unknown => {
                ("may accept other content: it is too large to compare".to_owned(), Some(content))
            }
        };
        let given = Some(keys(given))
            .filter(|given| !given.is_empty())
            .map(|given| format!(" when it has {given}"));
        // What is merely added is charged with a loss only if nothing else can be.
        let origin = origin.filter(|origin| *side == OLD || !self.explained.contains(origin));
        let subject = element.map_or("(document)".to_owned(), |element| self.label(&element));
        let effects = Effects { invalidates: *side == OLD, ..Effects::default() };
        let within = within.map(|parent| format!(" inside `{}`", self.label(&name(parent))));
        self.add(
            subject,
            text + &within.unwrap_or_default() + &given.unwrap_or_default(),
            effects,
            origin,
        );
    }

    /// An example, and the children that only this side has.
    fn children(
        &self,
        parent: Option<&Name>,
        children: &[Option<Symbol<'_>>],
        side: usize,
    ) -> String {
        let Some(parent) = parent else {
            return format!(
                "the root `{}`",
                abridged(children.iter().flatten().map(|&root| self.label(&name(root))))
            );
        };
        let labels = children
            .iter()
            .map(|child| child.map_or("#text".to_owned(), |child| self.label(&name(child))));
        let example = match children {
            [] => "empty content".to_owned(),
            _ => format!("the content `{}`", labels.collect::<Vec<_>>().join(", ")),
        };
        let Some((own, other)) = self.element(side, parent).zip(self.element(1 - side, parent))
        else {
            return example;
        };
        let only = own.children.iter().filter(|child| other.children.binary_search(child).is_err());
        match abridged(only.map(|child| self.label(child))) {
            only if only.is_empty() => example,
            only => format!("{example} (children {}: {only})", ["removed", "added"][side]),
        }
    }

    fn classes(&mut self) {
        let classes = self.models.each_ref().map(|model| {
            let enums = model.model_classes.iter().map(|class| (&class.name, &class.members));
            let traits = model.attribute_classes.iter().map(|class| (&class.name, &class.members));
            enums.chain(traits).collect::<BTreeMap<_, _>>()
        });
        for side in [OLD, NEW] {
            for (&class, &members) in &classes[side] {
                let Some(others) = classes[1 - side].get(class) else {
                    self.explained.extend(
                        members
                            .iter()
                            .map(|member| Origin::Membership(class.clone(), member.clone())),
                    );
                    self.note(
                        class.clone(),
                        ["class removed", "class added"][side].to_owned(),
                        Some(Origin::Class(class.clone())),
                    );
                    continue;
                };
                for member in members.iter().filter(|member| !others.contains(member)) {
                    if self.element(1 - side, member).is_some() {
                        let origin = Origin::Membership(class.clone(), member.clone());
                        self.note(
                            self.label(member),
                            format!("{} `{class}`", ["left", "joined"][side]),
                            Some(origin),
                        );
                    }
                }
            }
        }
    }

    /// Rust items can change though the same documents are valid: a name collides, a choice is regrouped.
    fn unexplained(&mut self) {
        for (origin, pieces) in self.lost.clone() {
            let subject = match &origin {
                _ if self.explained.contains(&origin) => continue,
                Origin::Root => "(document)".to_owned(),
                Origin::Class(class) => class.clone(),
                Origin::Element(element)
                | Origin::Attribute(element, _)
                | Origin::Presence(element, _)
                | Origin::Content(element)
                | Origin::Membership(_, element) => self.label(element),
            };
            self.note(subject, format!("in Rust, changes {}", abridged(pieces)), Some(origin));
        }
    }
}
