//! The restrictions of section 7, which make a grammar one that XML documents can be checked against.

use foldhash::HashSet;
use tei_rng_parser::Error;
use tei_rng_parser::ast::{Name, NameClass};

use super::name_class::{atoms, overlap, single_name};
use super::{Grammar, Kind, NodeId};

pub(super) fn check(grammar: &Grammar<'_>) -> Result<(), Error> {
    let mut checker = Checker { grammar, seen: vec![0; grammar.nodes.len()] };
    checker.check(grammar.start, Context::Start)?;
    grammar
        .reachable_elements()
        .try_for_each(|(_, element)| checker.check(element.content, Context::Element))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Start,
    Element,
    Repeated,
    RepeatedGroup,
    Attribute,
    List,
    Except,
}

struct Checker<'a, 's> {
    grammar: &'a Grammar<'s>,
    /// For each node, a bit for each context that it has been checked in.
    seen: Vec<u8>,
}

impl<'s> Checker<'_, 's> {
    fn refuse(&self, id: NodeId, message: impl Into<String>) -> Result<(), Error> {
        Err(self.grammar.schema.error(self.grammar.nodes[id].span, message))
    }

    fn check(&mut self, id: NodeId, context: Context) -> Result<(), Error> {
        let bit = 1 << context as u8;
        if self.seen[id] & bit != 0 {
            return Ok(());
        }
        self.seen[id] |= bit;
        self.check_place(id, context)?;
        let kind = self.grammar.kind(id);
        let inner = match (kind, context) {
            (Kind::Attribute { .. }, _) => Context::Attribute,
            (Kind::List(_), _) => Context::List,
            (Kind::Data { .. }, _) => Context::Except,
            (Kind::OneOrMore(_), Context::Element) => Context::Repeated,
            (Kind::Group(_) | Kind::Interleave(_), Context::Repeated) => Context::RepeatedGroup,
            _ => context,
        };
        for &child in kind.children() {
            self.check(child, inner)?;
        }
        if context != Context::List {
            self.check_strings(id)?;
        }
        match kind {
            Kind::Group(members) => self.check_attributes(members),
            Kind::Interleave(members) => {
                self.check_attributes(members).and_then(|()| self.check_interleave(members))
            }
            _ => Ok(()),
        }
    }

    /// Section 7.1: prohibited paths.
    fn check_place(&self, id: NodeId, context: Context) -> Result<(), Error> {
        use Context::*;
        let (what, prohibited): (_, &[Context]) = match self.grammar.kind(id) {
            Kind::Attribute { name, .. }
                if context == Element
                    && atoms(name).iter().any(|atom| single_name(atom).is_none()) =>
            {
                return self.refuse(
                    id,
                    "an attribute with a wildcard name must be repeated with `*` or `+`",
                );
            }
            Kind::Attribute { .. } => {
                ("an attribute", &[Start, RepeatedGroup, Attribute, List, Except])
            }
            Kind::Element(_) => ("an element", &[Attribute, List, Except]),
            Kind::Text => ("`text`", &[Start, List, Except]),
            Kind::List(_) => ("a list", &[Start, List, Except]),
            Kind::Interleave(_) => ("an interleave", &[Start, List, Except]),
            Kind::Group(_) => ("a sequence", &[Start, Except]),
            Kind::OneOrMore(_) => ("a repetition", &[Start, Except]),
            Kind::Empty => ("something empty or optional", &[Start, Except]),
            Kind::Data { .. } | Kind::Value { .. } => ("a value", &[Start]),
            Kind::NotAllowed | Kind::Choice(_) | Kind::Ref(..) => return Ok(()),
        };
        let place = match context {
            _ if !prohibited.contains(&context) => return Ok(()),
            Start => "at the start, which must be a choice of elements",
            Attribute => "in an attribute",
            List => "in a list",
            Except => "among the exceptions of a datatype",
            Element | Repeated | RepeatedGroup => "in a sequence or interleave that is repeated",
        };
        self.refuse(id, format!("{what} may not stand {place}"))
    }

    /// Section 7.2: a typed value is the whole of an element's content or of an attribute's value.
    fn check_strings(&self, id: NodeId) -> Result<(), Error> {
        let has = |id: NodeId| self.grammar.nodes[id].has;
        match self.grammar.kind(id) {
            _ if !has(id).data => Ok(()),
            Kind::OneOrMore(_) => {
                self.refuse(id, "a datatype or value may be repeated only in a list")
            }
            Kind::Group(members) | Kind::Interleave(members)
                if members.iter().filter(|&&member| has(member).content()).count() > 1 =>
            {
                self.refuse(
                    id,
                    "a datatype or value may not stand beside other content, except in a list",
                )
            }
            _ => Ok(()),
        }
    }

    /// Section 7.3.
    fn check_attributes(&self, members: &[NodeId]) -> Result<(), Error> {
        let members: Vec<_> = members
            .iter()
            .copied()
            .filter(|&member| self.grammar.nodes[member].has.attributes)
            .collect();
        let name_of = |leaf| {
            if let Kind::Attribute { name, .. } = self.grammar.kind(leaf) {
                Some(*name)
            } else {
                None
            }
        };
        match self.find_overlap(&members, name_of) {
            Some((member, Some(name))) => {
                self.refuse(member, format!("an element would have the attribute `{name}` twice"))
            }
            Some((member, None)) => self.refuse(
                member,
                "this attribute wildcard overlaps another attribute of the same element",
            ),
            None => Ok(()),
        }
    }

    /// Section 7.4.
    fn check_interleave(&self, members: &[NodeId]) -> Result<(), Error> {
        let grammar = self.grammar;
        if let Some(&second) =
            members.iter().filter(|&&member| grammar.nodes[member].has.text).nth(1)
        {
            return self.refuse(second, "text may stand on only one side of an interleave");
        }
        let name_of = |leaf| {
            if let Kind::Element(index) = grammar.kind(leaf) {
                Some(grammar.elements[*index].name)
            } else {
                None
            }
        };
        match self.find_overlap(members, name_of) {
            Some((member, Some(name))) => self.refuse(
                member,
                format!("the element `{name}` may stand on only one side of an interleave"),
            ),
            Some((member, None)) => self.refuse(
                member,
                "this wildcard overlaps an element on another side of the interleave",
            ),
            None => Ok(()),
        }
    }

    /// The first member that shares a name with an earlier one, and that name unless it is a wildcard.
    fn find_overlap(
        &self,
        members: &[NodeId],
        name_of: impl Fn(NodeId) -> Option<&'s NameClass>,
    ) -> Option<(NodeId, Option<&'s Name>)> {
        if members.len() < 2 {
            return None;
        }
        let (mut names, mut earlier, mut wildcards) =
            (HashSet::default(), Vec::<&NameClass>::new(), Vec::<&NameClass>::new());
        for &member in members {
            let own: Vec<_> = self
                .grammar
                .leaves(member)
                .into_iter()
                .filter_map(&name_of)
                .flat_map(atoms)
                .collect();
            let clashes = |atom: &&&NameClass| match single_name(atom) {
                Some(name) => {
                    names.contains(name) || wildcards.iter().any(|wildcard| overlap(wildcard, atom))
                }
                None => earlier.iter().any(|other| overlap(other, atom)),
            };
            if let Some(atom) = own.iter().find(clashes) {
                return Some((member, single_name(atom)));
            }
            names.extend(own.iter().filter_map(|atom| single_name(atom)));
            wildcards.extend(own.iter().filter(|atom| single_name(atom).is_none()));
            earlier.extend(own);
        }
        None
    }
}
