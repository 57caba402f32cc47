//! Explains content that does not fit, and finds the state to go on from.
//!
//! Where it is unclear whether something is stray or something else is missing, both readings
//! are kept, so that one mistake gives one diagnostic.

use std::ops::Range;
use std::sync::Arc;

use tei_xml::{Code, Diagnostic, Mark, Scope, Session, StartTag, chars, nearest};

use super::Validator;
use super::describe::{self, coded, listed, quoted, shortened};
use super::names::NameId;
use crate::schema::{EMPTY, NOT_ALLOWED, Pattern, PatternId, Reach, Set};

/// How many suggestions are remembered.
const MAX_SUGGESTIONS: usize = 10_000;

impl Validator<'_> {
    /// What is left of the innermost element's content, over all its candidates.
    fn remainder(&mut self) -> PatternId {
        let states = self.candidates[self.current()].iter().map(|candidate| candidate.state);
        let patterns: Vec<_> = states.map(|state| self.automaton.state(state).pattern).collect();
        self.automaton.patterns.choice_of(&patterns)
    }

    /// Lets every candidate also go on from what `also` makes of its pattern.
    fn widen(&mut self, mut also: impl FnMut(&mut Self, PatternId) -> PatternId) {
        self.narrow(|this, candidate| {
            let other = also(this, this.automaton.state(candidate.state).pattern);
            let other = this.automaton.state_of(other);
            this.automaton.either(candidate.state, other)
        });
    }

    fn after_any(&mut self, pattern: PatternId, rows: &[u32]) -> PatternId {
        let patterns = &mut self.automaton.patterns;
        let rests: Vec<_> =
            rows.iter().map(|&row| patterns.after_early_element(pattern, row)).collect();
        patterns.choice_of(&rests)
    }

    pub(super) fn excuse_missing_elements(&mut self) {
        self.widen(|this, pattern| {
            let later: Vec<u32> =
                this.automaton.patterns.elements_within(pattern, Reach::Ever).iter().collect();
            let rest = this.after_any(pattern, &later);
            this.automaton.patterns.choice(rest, EMPTY)
        });
    }

    fn local(&self, name: NameId) -> String {
        shortened(self.known.names.local(self.tables, name))
    }

    /// The declared names that have a row in `set`.
    fn names_of(&self, set: Set) -> impl Iterator<Item = (NameId, &crate::schema::Name)> {
        let names = (0..).zip(self.tables.element_names.names.iter());
        names.filter(move |(_, name)| name.rows.iter().any(|row| set.contains(row)))
    }

    /// What may come next in `pattern`, as a list and as a phrase.
    fn expected_next(&mut self, pattern: PatternId) -> &(Arc<[String]>, String) {
        let patterns = &self.automaton.patterns;
        self.known.words.next.entry(pattern).or_insert_with(|| {
            let leaves = patterns.leaves(pattern, Reach::Next);
            let mut words = Vec::new();
            if leaves.contains(&Pattern::Text) {
                words.push("any text".to_owned());
            } else if leaves.iter().any(|leaf| {
                !matches!(leaf, Pattern::Elements(_) | Pattern::Empty | Pattern::NotAllowed)
            }) {
                words.push("a value".to_owned());
            }
            words.extend(describe::elements(
                patterns.tables,
                &patterns.elements_within(pattern, Reach::Next),
            ));
            if patterns.is_nullable(pattern) && words.len() < 4 {
                words.push("the end tag".to_owned());
            }
            let phrase = listed(&coded(&words), "or");
            (words.into(), phrase)
        })
    }

    /// The elements of which one is needed in `pattern`, unless one was seen out of place already.
    fn needed(&self, pattern: PatternId) -> Option<Vec<String>> {
        let needed = self.automaton.patterns.elements_within(pattern, Reach::Required);
        let seen = |(name, _)| self.misplaced.contains(&(self.frames.len(), name));
        (!self.names_of(needed.clone()).any(seen)).then(|| describe::elements(self.tables, &needed))
    }

    /// Reports a child that fits none of the innermost element's candidates.
    #[cold]
    pub(super) fn refuse_element(
        &mut self,
        name: NameId,
        rows: &[u32],
        has_wildcard: bool,
        tag: &StartTag<'_>,
        session: &mut Session,
    ) {
        let is_root = self.frames.len() == 1;
        let diagnostic = if !self.current().is_empty() {
            if rows.is_empty() {
                Some(self.unknown(name, tag))
            } else {
                self.out_of_place(name, rows)
            }
        } else {
            // Inside an unknown element, foreign names are its business; ours are still checked.
            let ours = || {
                self.tables.element_names.names.iter().any(|known| known.namespace == tag.namespace)
            };
            (rows.is_empty() && !has_wildcard && (is_root || ours()))
                .then(|| self.unknown(name, tag))
        };
        if let Some(diagnostic) = diagnostic {
            let mark = session.mark_in_tag(tag.name_span(), tag.span.end);
            self.report(diagnostic.with_found(self.local(name)), Some(name), mark, session);
        }
    }

    /// "X is not allowed here; expected …"
    fn not_allowed(&mut self, code: Code, complaint: String) -> Diagnostic {
        let remainder = self.remainder();
        let (expected, phrase) = self.expected_next(remainder);
        let message =
            if expected.is_empty() { complaint } else { format!("{complaint}; expected {phrase}") };
        Diagnostic::error(code, message).expecting(Arc::clone(expected))
    }

    fn unknown(&mut self, name: NameId, tag: &StartTag<'_>) -> Diagnostic {
        let (local, remainder) = (self.local(name), self.remainder());
        let hint = self.tables.root_hints.iter().find(|(root, _)| root == tag.local);
        if let Some((_, hint)) = hint.filter(|_| self.frames.len() == 1) {
            let diagnostic = self
                .not_allowed(Code::UnknownElement, format!("`{local}` cannot be the root element"));
            return diagnostic.with_help(hint.to_string());
        }
        let key = (remainder, tag.namespace.to_owned(), tag.local.to_owned());
        let meant = match self.known.words.suggestions.get(&key) {
            Some(&known) if self.frames.len() > 1 => known,
            _ => self.suggest(remainder, tag),
        };
        if self.frames.len() > 1 && self.known.words.suggestions.len() < MAX_SUGGESTIONS {
            self.known.words.suggestions.insert(key, meant);
        }
        let meant = meant.map(|meant| &self.tables.element_names.names[meant as usize]);
        let diagnostic = match meant {
            Some(meant) if meant.local == tag.local => {
                let place = |namespace: &str| match namespace {
                    "" => "no namespace".to_owned(),
                    _ => format!("the namespace {}", quoted(namespace)),
                };
                let message = format!(
                    "`{local}` is in {}, but belongs in {}",
                    place(tag.namespace),
                    place(&meant.namespace)
                );
                let declaration = tag
                    .name
                    .split_once(':')
                    .map_or("xmlns".to_owned(), |(prefix, _)| format!("xmlns:{prefix}"));
                let diagnostic = Diagnostic::error(Code::WrongNamespace, message);
                diagnostic
                    .expecting(vec![meant.namespace.to_string()])
                    .with_help(format!("declare `{declaration}=\"{}\"`", meant.namespace))
            }
            _ => self
                .not_allowed(
                    Code::UnknownElement,
                    format!("the schema has no element `{}`", shortened(tag.name)),
                )
                .with_help(meant.map(|meant| format!("did you mean `{}`?", meant.local))),
        };
        // It may stand in for the element that was meant, or else for one that is needed here.
        let stand_ins: Vec<u32> = match meant {
            Some(meant) => meant.rows.iter().collect(),
            None => {
                self.automaton.patterns.elements_within(remainder, Reach::Required).iter().collect()
            }
        };
        self.widen(|this, pattern| this.after_any(pattern, &stand_ins));
        diagnostic
    }

    fn suggest(&self, remainder: PatternId, tag: &StartTag<'_>) -> Option<NameId> {
        let names = &self.tables.element_names;
        let next = self.automaton.patterns.elements_within(remainder, Reach::Ever);
        let fitting: Vec<_> = self.names_of(next).collect();
        let is_ours = names.names.iter().any(|known| known.namespace == tag.namespace);
        let namesake =
            fitting.iter().find(|(_, known)| known.local == tag.local).map(|&(id, _)| id);
        if namesake.is_some() || !is_ours {
            let is_root = self.frames.len() == 1;
            let anywhere =
                || (0..).zip(names.names.iter()).find(|(_, known)| known.local == tag.local);
            return namesake
                .or_else(|| Some(anywhere().filter(|_| is_root || tag.namespace.is_empty())?.0));
        }
        let near = nearest(tag.local, fitting.iter().map(|(_, known)| &*known.local))
            .or_else(|| nearest(tag.local, names.names.iter().map(|known| &*known.local)))?;
        names.find(tag.namespace, near)
    }

    fn out_of_place(&mut self, name: NameId, rows: &[u32]) -> Option<Diagnostic> {
        let (local, remainder) = (self.local(name), self.remainder());
        if self.frames.len() == 1 {
            return Some(self.not_allowed(
                Code::MisplacedElement,
                format!("`{local}` cannot be the root element"),
            ));
        }
        let parent = self.local(self.frame().name);
        let is_early = self.after_any(remainder, rows) != NOT_ALLOWED;
        let diagnostic = if is_early {
            self.needed(remainder).map(|expected| {
                let message = format!(
                    "`{parent}` needs {} before `{local}`",
                    listed(&coded(&expected), "or")
                );
                Diagnostic::error(Code::MissingElement, message).expecting(expected)
            })
        } else {
            let help = self.order_hint(name, rows);
            let place = if help.is_some() { "here in" } else { "in" };
            Some(
                self.not_allowed(
                    Code::MisplacedElement,
                    format!("`{local}` is not allowed {place} `{parent}`"),
                )
                .with_help(help),
            )
        };
        self.widen(|this, pattern| this.after_any(pattern, rows));
        if !self.misplaced.contains(&(self.frames.len(), name)) {
            self.misplaced.push((self.frames.len(), name));
        }
        diagnostic
    }

    /// How to mend the order, if the parent takes the element at some other point.
    fn order_hint(&mut self, name: NameId, rows: &[u32]) -> Option<String> {
        let rule = self.tables.elements[self.candidates[self.current().start].element as usize];
        let whole = self.automaton.state(rule.content).pattern;
        let whole = self.automaton.patterns.after_start_tag(whole, EMPTY);
        let takes_it = |this: &Self, pattern| {
            let later = this.automaton.patterns.elements_within(pattern, Reach::Ever);
            rows.iter().any(|&row| later.contains(row))
        };
        if !takes_it(self, whole) {
            return None;
        }
        let local = self.local(name);
        let after_one = self.after_any(whole, rows);
        if self.known.names.count(name, self.frames.len()) > 1 && !takes_it(self, after_one) {
            return Some(format!("only one `{local}` is allowed"));
        }
        let Some(previous) = self.frame().last_child else {
            return Some(format!("`{local}` does not go with the attributes or text before it"));
        };
        let previous_rows = self
            .tables
            .element_names
            .names
            .get(previous as usize)
            .map_or(0..0, |known| known.rows.iter());
        let later = self.automaton.patterns.elements_within(after_one, Reach::Ever);
        if !previous_rows.into_iter().any(|row| later.contains(row)) {
            return Some(format!("`{local}` does not go with what comes before it"));
        }
        let transitions = self.automaton.patterns.transitions(whole);
        let is_other = |set: &Set| set.iter().any(|row| !rows.contains(&row));
        Some(if transitions.iter().any(|(set, rest)| is_other(set) && takes_it(self, *rest)) {
            format!("`{local}` must come before `{}`", self.local(previous))
        } else {
            format!("`{local}` must come first")
        })
    }

    #[cold]
    pub(super) fn refuse_text(&mut self, text: &str, mark: Mark, session: &mut Session) {
        if std::mem::replace(&mut self.frame_mut().text_refused, true) {
            return;
        }
        let text = chars::trim(text);
        let place = match self.frames.len() {
            1 => "outside the root element".to_owned(),
            _ => format!("here in `{}`", self.local(self.frame().name)),
        };
        let invisible = text.chars().next().filter(|_| text.trim().is_empty());
        let diagnostic = self
            .not_allowed(
                Code::MisplacedText,
                format!("the text {} is not allowed {place}", quoted(text)),
            )
            .with_help(
                invisible.map(|c| format!("{} is not white space in XML", chars::describe(c))),
            );
        self.report(diagnostic.with_found(shortened(text)), None, mark, session);
        // The text probably stands for the element that should have held it.
        self.widen(|this, pattern| {
            let needed: Vec<u32> =
                this.automaton.patterns.elements_within(pattern, Reach::Required).iter().collect();
            this.after_any(pattern, &needed)
        });
    }

    /// Reports an element that ends before its content is complete, or whose value is wrong.
    #[cold]
    pub(super) fn refuse_end(
        &mut self,
        span: Range<usize>,
        scope: &Scope<'_>,
        session: &mut Session,
    ) {
        let (local, remainder) = (self.local(self.frame().name), self.remainder());
        let diagnostic = if self.frame().typed {
            let (subject, value) = (format!("the content of `{local}`"), self.value.clone());
            Some(self.invalid_value(&subject, remainder, &value, scope))
        } else {
            // With no element needed, a value is, and the child that took its place was reported.
            self.needed(remainder).filter(|expected| !expected.is_empty()).map(|expected| {
                let message = format!(
                    "`{local}` is incomplete; expected {}",
                    listed(&coded(&expected), "or")
                );
                Diagnostic::error(Code::MissingElement, message).expecting(expected)
            })
        };
        if let Some(diagnostic) = diagnostic {
            let mark = session.mark_in_tag(span.clone(), span.end);
            self.report(diagnostic, None, mark, session);
        }
    }
}
