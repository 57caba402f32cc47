//! Checks the attributes of a start tag.

use std::cell::OnceCell;
use std::sync::Arc;

use foldhash::HashSet;
use tei_xml::{Attribute, Code, Diagnostic, Session, StartTag, XML_NAMESPACE, nearest};

use super::descent::Descent;
use super::describe::{self, quoted, shortened};
use super::{Candidate, Validator};
use crate::schema::{
    DEAD, EMPTY, Matcher, NOT_ALLOWED, NameClass, Pattern, PatternId, Reach, StateId,
};

/// How an attribute fits.
#[derive(Clone, Copy)]
struct Taken {
    value: PatternId,
    /// It depends on no other attribute, and its value has matched before.
    is_habitual: bool,
}

/// What the refusals in one tag share.
#[derive(Default)]
struct Refused<'a> {
    /// The names that were probably meant.
    meant: Vec<String>,
    present: OnceCell<HashSet<&'a str>>,
}

impl Validator<'_> {
    /// Whether the tag has all that it needs, and nothing that has not been right before.
    #[inline(always)]
    pub(super) fn has_known_attributes(&self, descent: Descent, tag: &StartTag<'_>) -> bool {
        let (Some(required), Some(all)) = (descent.required, tag.literal_attributes()) else {
            return false;
        };
        let mut seen = 0;
        for written in all {
            match self.known.accepted.attribute(descent.child.element, written) {
                Some(is_required) => seen += u32::from(is_required),
                None => return false,
            }
        }
        seen >= required
    }

    #[inline]
    pub(super) fn check_attributes(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        let mut refused = Refused::default();
        match tag.literal_attributes().filter(|_| self.current().len() == 1) {
            Some(all) => {
                for (index, written) in all.enumerate() {
                    let last = self.candidates.len() - 1;
                    let candidate = &mut self.candidates[last];
                    match self.known.accepted.attribute(candidate.element, written) {
                        Some(is_required) => candidate.required_seen += u32::from(is_required),
                        None => self.check_attribute(
                            &tag.attribute_at(index),
                            Some(written),
                            tag,
                            &mut refused,
                            session,
                        ),
                    }
                }
            }
            None => tag
                .attributes()
                .for_each(|it| self.check_attribute(&it, None, tag, &mut refused, session)),
        }
        let complete = self.narrow(
            #[inline(always)]
            |this, candidate| {
                let required = this.tables.elements[candidate.element as usize].required_count;
                if candidate.required_seen < required {
                    DEAD
                } else {
                    this.automaton.after_start_tag(candidate.state, NOT_ALLOWED)
                }
            },
        );
        if !complete {
            self.refuse_missing_attributes(&refused.meant, tag, session);
            self.narrow(|this, candidate| this.automaton.after_start_tag(candidate.state, EMPTY));
        }
    }

    /// With how it is `written`, there must be one candidate, and the outcome may be remembered.
    #[inline(never)]
    fn check_attribute<'a>(
        &mut self,
        attribute: &Attribute<'_>,
        written: Option<&[u8]>,
        tag: &StartTag<'a>,
        refused: &mut Refused<'a>,
        session: &mut Session,
    ) {
        let (mut taken, before) = (None, self.candidates[self.candidates.len() - 1]);
        let accepted = self.narrow(
            #[inline(always)]
            |this, candidate| this.take_attribute(candidate, attribute, tag, true, &mut taken),
        );
        let Some(Taken { value, is_habitual }) = taken.filter(|_| accepted) else {
            let meant = self.refuse_attribute(attribute, tag, &refused.present, session);
            return refused.meant.extend(meant);
        };
        let is_identifier = self.note_identifier(value, attribute, tag, session);
        if let Some(written) = written.filter(|_| is_habitual && !is_identifier) {
            let is_required =
                self.candidates[self.candidates.len() - 1].required_seen > before.required_seen;
            self.known.accepted.add_attribute(before.element, written, is_required);
        }
    }

    /// The candidate's state after `attribute`. What took it goes into `taken`.
    #[inline(always)]
    fn take_attribute(
        &mut self,
        candidate: &mut Candidate,
        attribute: &Attribute<'_>,
        tag: &StartTag<'_>,
        check_value: bool,
        taken: &mut Option<Taken>,
    ) -> StateId {
        let tables = self.tables;
        let matcher = Matcher { tables, added: &[], context: &tag.scope };
        let rule = &tables.elements[candidate.element as usize];
        let name = tables.attribute_names.find(attribute.namespace, attribute.local);
        let mut rows =
            name.map_or(0..0, |name| tables.attribute_names.names[name as usize].rows.iter());
        if let Some(row) = rows.find(|&row| tables.attribute_sets.contains(rule.allowed, row)) {
            candidate.required_seen +=
                u32::from(tables.attribute_sets.contains(rule.required, row));
            let pattern = tables.attributes[row as usize];
            let is_habitual = self.known.accepted.knows(pattern, attribute.value);
            if check_value
                && !is_habitual
                && !self.known.accepted.try_out(matcher, pattern, attribute.value)
            {
                return DEAD;
            }
            *taken = Some(Taken { value: pattern, is_habitual });
            return candidate.state;
        }
        self.take_dependent_attribute(candidate.state, attribute, &mut |pattern| {
            let fits = !check_value || matcher.accepts(pattern, attribute.value);
            *taken = fits.then_some(Taken { value: pattern, is_habitual: false }).or(*taken);
            fits
        })
    }

    #[inline(never)]
    fn take_dependent_attribute(
        &mut self,
        state: StateId,
        attribute: &Attribute<'_>,
        fits: &mut dyn FnMut(PatternId) -> bool,
    ) -> StateId {
        let (tables, pattern) = (self.tables, self.automaton.state(state).pattern);
        let rest = self.automaton.patterns.after_attribute(pattern, |class, value| {
            tables.class_contains(class, attribute.namespace, attribute.local) && fits(value)
        });
        if rest == NOT_ALLOWED { DEAD } else { self.automaton.state_of(rest) }
    }

    /// Reports an attribute that does not fit, and returns the name that was probably meant.
    /// `present` keeps the names in the tag for the next call.
    #[cold]
    fn refuse_attribute<'a>(
        &mut self,
        attribute: &Attribute<'_>,
        tag: &StartTag<'a>,
        present: &OnceCell<HashSet<&'a str>>,
        session: &mut Session,
    ) -> Option<String> {
        let (name, element) = (attribute.name, tag.local);
        let mark = session.mark_in_tag(attribute.span.clone(), tag.span.end);
        let mut patterns = Vec::new();
        let name_fits = self.narrow(|this, candidate| {
            let mut taken = None;
            let state = this.take_attribute(candidate, attribute, tag, false, &mut taken);
            patterns.extend(taken.map(|it| it.value));
            state
        });
        if name_fits {
            let pattern = self.automaton.patterns.choice_of(&patterns);
            let subject = format!("the attribute `{name}` of `{element}`");
            let diagnostic = self.invalid_value(&subject, pattern, attribute.value, &tag.scope);
            self.report(diagnostic, None, mark, session);
            return None;
        }
        let [known, dependent] = self.attribute_names();
        let mut meant = None;
        let diagnostic = if dependent.iter().any(|known| known == name) {
            let rivals = tag.attributes().take_while(|other| other.name != name);
            let rivals: Vec<_> = rivals
                .map(|other| other.name.to_owned())
                .filter(|other| dependent.contains(other))
                .collect();
            let message = match rivals.as_slice() {
                [] => format!(
                    "the attribute `{name}` does not go with the other attributes of `{element}`"
                ),
                _ => format!(
                    "`{element}` may not have `{name}` together with {}",
                    describe::listed(&describe::coded(&rivals), "and")
                ),
            };
            Diagnostic::error(Code::ConflictingAttribute, message)
        } else {
            let present = present.get_or_init(|| tag.attributes().map(|it| it.name).collect());
            let absent = || known.iter().map(String::as_str).filter(|it| !present.contains(it));
            let same_local =
                absent().find(|known| known.rsplit([':', '}']).next() == Some(attribute.local));
            meant = same_local.or_else(|| nearest(name, absent())).map(str::to_owned);
            let message = format!("`{element}` has no attribute `{}`", shortened(name));
            let diagnostic = Diagnostic::error(Code::UnknownAttribute, message);
            diagnostic
                .expecting(known)
                .with_help(meant.as_ref().map(|meant| format!("did you mean `{meant}`?")))
        };
        self.report(diagnostic.with_found(shortened(name)), None, mark, session);
        meant
    }

    /// The names of the attributes of the innermost element: all in order, and those in its pattern.
    fn attribute_names(&mut self) -> [Arc<[String]>; 2] {
        let rows = Vec::from_iter(self.candidates[self.current()].iter().map(|it| it.element));
        if let Some(known) = self.known.words.attributes.get(&rows) {
            return known.clone();
        }
        let (mut all, mut dependent) = (Vec::new(), Vec::new());
        for rule in rows.iter().map(|&row| self.tables.elements[row as usize]) {
            let independent = self.names_in(rule.allowed);
            all.extend(independent.map(|(namespace, local)| attribute_name(namespace, local)));
            dependent.extend(self.names_within(self.automaton.state(rule.content).pattern));
        }
        all.extend_from_slice(&dependent);
        all.sort_unstable();
        all.dedup();
        self.known.words.attributes.entry(rows).or_insert([all.into(), dependent.into()]).clone()
    }

    fn names_in(&self, set: u32) -> impl Iterator<Item = (&str, &str)> {
        let tables = self.tables;
        let names = tables.attribute_names.names.iter();
        names
            .filter(move |name| {
                name.rows.iter().any(|row| tables.attribute_sets.contains(set, row))
            })
            .map(|name| (&*name.namespace, &*name.local))
    }

    fn names_within(&self, pattern: PatternId) -> Vec<String> {
        let leaves = self.automaton.patterns.leaves(pattern, Reach::Ever).into_iter();
        let name = |leaf| match leaf {
            Pattern::Attribute(class, _) => match &self.tables.name_classes[class as usize] {
                NameClass::Name(namespace, local) => Some(attribute_name(namespace, local)),
                _ => None,
            },
            _ => None,
        };
        leaves.filter_map(name).collect()
    }

    /// The attributes of which at least one is needed for the start tag to end.
    fn needed_attributes(&mut self, pattern: PatternId) -> Vec<String> {
        if self.automaton.patterns.after_start_tag(pattern, NOT_ALLOWED) != NOT_ALLOWED {
            return Vec::new();
        }
        match self.automaton.patterns.node(pattern).0 {
            Pattern::Choice(left, right)
            | Pattern::Group(left, right)
            | Pattern::Interleave(left, right) => {
                [self.needed_attributes(left), self.needed_attributes(right)].concat()
            }
            Pattern::OneOrMore(inner) => self.needed_attributes(inner),
            _ => self.names_within(pattern),
        }
    }

    #[cold]
    fn refuse_missing_attributes(
        &mut self,
        misspelt: &[String],
        tag: &StartTag<'_>,
        session: &mut Session,
    ) {
        let candidate = self.candidates[self.current().start];
        let required = self.names_in(self.tables.elements[candidate.element as usize].required);
        let is_absent = |&(namespace, local): &(&str, &str)| {
            !tag.attributes()
                .any(|present| present.local == local && present.namespace == namespace)
        };
        let mut needs: Vec<Vec<String>> = required
            .filter(is_absent)
            .map(|(namespace, local)| vec![attribute_name(namespace, local)])
            .collect();
        let pattern = self.automaton.state(candidate.state).pattern;
        if self.automaton.after_start_tag(candidate.state, NOT_ALLOWED) == DEAD {
            let mut names = self.needed_attributes(pattern);
            names.sort_unstable();
            names.dedup();
            needs.push(names);
        }
        for expected in
            needs.into_iter().filter(|names| !names.iter().any(|name| misspelt.contains(name)))
        {
            let message = match expected.as_slice() {
                [] => format!("`{}` lacks a required attribute", tag.local),
                _ => format!(
                    "`{}` needs the attribute {}",
                    tag.local,
                    describe::listed(&describe::coded(&expected), "or")
                ),
            };
            let mark = session.mark_in_tag(tag.name_span(), tag.span.end);
            self.report(
                Diagnostic::error(Code::MissingAttribute, message).expecting(expected),
                None,
                mark,
                session,
            );
        }
    }

    /// The diagnostic for a value that does not match `pattern`.
    pub(super) fn invalid_value(
        &mut self,
        subject: &str,
        pattern: PatternId,
        value: &str,
        scope: &tei_xml::Scope<'_>,
    ) -> Diagnostic {
        let patterns = &self.automaton.patterns;
        let help = describe::advice(patterns, self.matcher(scope), pattern, value);
        let all = self.known.words.values.entry(pattern);
        let all = Arc::clone(all.or_insert_with(|| describe::values(patterns, pattern).into()));
        let expected = describe::listed(&all, "or");
        let message = format!("{subject} cannot be {}; expected {expected}", quoted(value));
        let diagnostic =
            Diagnostic::error(Code::InvalidValue, message).with_found(shortened(value));
        diagnostic.expecting(all).with_help(help)
    }
}

fn attribute_name(namespace: &str, local: &str) -> String {
    match namespace {
        "" => local.to_owned(),
        XML_NAMESPACE => format!("xml:{local}"),
        _ => format!("{{{namespace}}}{local}"),
    }
}
