//! IDs must be unique, and IDREFs must name one.

use std::collections::hash_map::Entry;

use foldhash::HashMap;
use tei_xml::{Attribute, Code, Diagnostic, Mark, Session, StartTag, chars, nearest};

use super::Validator;
use super::describe::quoted;
use crate::schema::{Pattern, PatternId};
use crate::xsd::Builtin;

#[derive(Default)]
pub(super) struct Ids {
    declared: HashMap<Box<str>, Mark>,
    /// References to IDs that had not been declared yet, with their element's path.
    forward: Vec<(Box<str>, Mark, String)>,
}

impl Ids {
    pub(super) fn report_unresolved(&mut self, session: &mut Session) {
        // Each suggestion looks at every ID, so only the first few get one.
        let mut suggestions = 0..20;
        for (id, mark, path) in self.forward.drain(..) {
            if !self.declared.contains_key(&id) {
                let near = suggestions
                    .next()
                    .and_then(|_| nearest(&id, self.declared.keys().map(|id| &**id)));
                let diagnostic = Diagnostic::error(
                    Code::UnresolvedIdref,
                    format!("no element has the ID {}", quoted(&id)),
                )
                .with_help(near.map(|near| format!("did you mean {}?", quoted(near))))
                .with_found(id)
                .with_path(path);
                session.report(diagnostic, mark, None);
            }
        }
    }
}

impl Validator<'_> {
    /// Notes an attribute that has matched `value`, if that is an ID or refers to one, and says so.
    #[inline]
    pub(super) fn note_identifier(
        &mut self,
        value: PatternId,
        attribute: &Attribute<'_>,
        tag: &StartTag<'_>,
        session: &mut Session,
    ) -> bool {
        let builtin = match self.tables.patterns[value as usize].0 {
            Pattern::Data(row) => self.tables.datatypes[row as usize].0,
            Pattern::Value(row) => self.tables.literals[row as usize].0,
            Pattern::Except(base, _) => return self.note_identifier(base, attribute, tag, session),
            _ => return false,
        };
        let mut mark = || session.mark_in_tag(attribute.span.clone(), tag.span.end);
        match builtin {
            Builtin::Id => {
                let (id, mark) = (chars::trim(attribute.value), mark());
                match self.ids.declared.entry(id.into()) {
                    Entry::Vacant(entry) => _ = entry.insert(mark),
                    Entry::Occupied(first) => {
                        let first = *first.get();
                        let message = format!("the ID {} is used twice", quoted(id));
                        let diagnostic = Diagnostic::error(Code::DuplicateId, message)
                            .with_found(id)
                            .with_help("it was first used at".to_owned())
                            .with_path(self.path(None));
                        session.report(diagnostic, mark, Some(first));
                    }
                }
            }
            Builtin::IdRef | Builtin::IdRefs => {
                for id in chars::tokens(attribute.value) {
                    if !self.ids.declared.contains_key(id) {
                        self.ids.forward.push((id.into(), mark(), self.path(None)));
                    }
                }
            }
            _ => return false,
        }
        true
    }
}
