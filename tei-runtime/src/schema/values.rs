//! Matches text against the patterns of attribute values and typed content.

use std::collections::BTreeSet;

use tei_xml::chars;

use super::{EMPTY, Literal, NULLABLE, Node, Pattern, PatternId, Tables, patterns};
use crate::xsd::Context;

/// Matches values without building a pattern, so it needs nothing mutable.
#[derive(Clone, Copy)]
pub struct Matcher<'a> {
    /// The tables.
    pub tables: &'a Tables,
    /// The patterns that follow those of the tables.
    pub added: &'a [Node],
    /// What prefixes and entity names mean.
    pub context: &'a dyn Context,
}

impl Matcher<'_> {
    #[inline]
    fn node(&self, id: PatternId) -> Node {
        patterns::node(self.tables, self.added, id)
    }

    fn is_nullable(&self, id: PatternId) -> bool {
        self.node(id).1 & NULLABLE != 0
    }

    /// Whether `text` may be the whole of an attribute's value or an element's content.
    #[inline]
    pub fn accepts(&self, id: PatternId, text: &str) -> bool {
        self.matches(id, text) || (self.is_nullable(id) && chars::is_blank(text))
    }

    /// Whether the pattern matches `text` as one piece of text.
    pub fn matches(&self, id: PatternId, text: &str) -> bool {
        let tables = self.tables;
        match self.node(id).0 {
            Pattern::Text => true,
            Pattern::Data(row) => {
                let datatype = tables.datatypes[row as usize];
                datatype.0.allows(
                    text,
                    datatype.1.of(&tables.facets),
                    &tables.regexes,
                    self.context,
                )
            }
            Pattern::Value(row) => {
                let Literal(builtin, literal, namespace) = &tables.literals[row as usize];
                builtin.equal(literal, namespace, text, self.context)
            }
            Pattern::Except(base, except) => {
                self.matches(base, text) && !self.matches(except, text)
            }
            Pattern::List(items) => self.matches_list(items, text),
            Pattern::Choice(left, right) => match tables.choice(id) {
                Some(choice) => {
                    choice.texts.iter().any(|(builtin, all)| {
                        builtin.key(text).is_some_and(|key| all.contains(&*key))
                    }) || choice.others.iter().any(|&other| self.matches(other, text))
                }
                None => self.matches(left, text) || self.matches(right, text),
            },
            Pattern::Group(left, right) | Pattern::Interleave(left, right) => {
                (self.is_nullable(right) && self.matches(left, text))
                    || (self.is_nullable(left) && self.matches(right, text))
            }
            Pattern::OneOrMore(inner) => self.matches(inner, text),
            Pattern::NotAllowed
            | Pattern::Empty
            | Pattern::Elements(_)
            | Pattern::Attribute(..) => false,
        }
    }

    fn matches_list(&self, items: PatternId, text: &str) -> bool {
        if self.plainly_matches_list(items, text) {
            return true;
        }
        let tokens: Vec<&str> = chars::tokens(text).collect();
        self.advance(items, &tokens, BTreeSet::from([0])).contains(&tokens.len())
    }

    /// Accepts the usual lists without allocation: some single items, and then one that repeats.
    fn plainly_matches_list(&self, items: PatternId, mut text: &str) -> bool {
        match self.node(items).0 {
            _ if chars::is_blank(text) => self.is_nullable(items),
            Pattern::Choice(EMPTY, rest) => self.plainly_matches_list(rest, text),
            Pattern::OneOrMore(item) => chars::tokens(text).all(|token| self.matches(item, token)),
            Pattern::Group(first, rest) => {
                chars::next_token(&mut text).is_some_and(|token| self.matches(first, token))
                    && self.plainly_matches_list(rest, text)
            }
            _ => {
                chars::next_token(&mut text).is_some_and(|token| self.matches(items, token))
                    && chars::is_blank(text)
            }
        }
    }

    fn has_only_texts(&self, choice: PatternId) -> bool {
        self.tables.choice(choice).is_some_and(|it| it.others.is_empty())
    }

    /// The positions among `tokens` at which the pattern can end when it starts at one of `starts`.
    fn advance(&self, id: PatternId, tokens: &[&str], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match self.node(id).0 {
            _ if starts.is_empty() => starts,
            Pattern::Empty => starts,
            Pattern::Group(left, right) => {
                self.advance(right, tokens, self.advance(left, tokens, starts))
            }
            Pattern::Choice(left, right) if !self.has_only_texts(id) => {
                let mut ends = self.advance(left, tokens, starts.clone());
                ends.extend(self.advance(right, tokens, starts));
                ends
            }
            Pattern::OneOrMore(inner) => {
                let (mut ends, mut fresh) = (BTreeSet::new(), starts);
                while !fresh.is_empty() {
                    fresh = self.advance(inner, tokens, fresh);
                    fresh.retain(|&end| ends.insert(end));
                }
                ends
            }
            _ => {
                let fits =
                    |&at: &usize| tokens.get(at).is_some_and(|token| self.matches(id, token));
                starts.into_iter().filter(fits).map(|at| at + 1).collect()
            }
        }
    }
}
