//! `validUntil` as rules that warn where a document uses what is deprecated.

use super::constraints::{quoted, schematron};
use super::lowering::{Inherited, Lowering, written_name};
use super::merge::remaining;
use crate::ast::Annotation;
use crate::dom::Element;
use crate::error::Error;

impl Element {
    pub(super) fn has_deprecations(&self) -> bool {
        !self.kind().is_empty()
            && (self.attribute("validUntil").is_some()
                || self.elements().any(Self::has_deprecations))
    }
}

impl<'a> Lowering<'a, '_> {
    /// The rules for an element, for each attribute that it has in the end, and for their values.
    pub(super) fn deprecations(&mut self, spec: &'a Element) -> Result<(), Error> {
        let name = self.element_name(spec);
        let (element, mut rules) = (self.name_test(&name), Vec::new());
        let mut add_rule = |context: &str, reports: Vec<Annotation>| {
            let rule = |reports| schematron("rule", &[("context", context)], reports, spec.span);
            rules.extend(Some(reports).filter(|reports| !reports.is_empty()).map(rule));
        };
        let subject = format!("`{}`", name.local());
        add_rule(&element, Vec::from_iter(self.report(spec, &subject, "true()")));
        for Inherited { class, attribute } in self.all_attributes(spec)? {
            let subject = format!("the attribute `{}` of {subject}", written_name(&attribute));
            let owners =
                [&*attribute].into_iter().chain(Some(class).filter(|it| it.kind() == "classSpec"));
            let whole = owners.filter_map(|owner| self.report(owner, &subject, "true()")).take(1);
            let values = remaining(&attribute, "valList").flat_map(|it| remaining(it, "valItem"));
            let values = values.filter_map(|item| {
                let value = written_name(item);
                let test = format!("(normalize-space(), tokenize(., '\\s+')) = {}", quoted(&value));
                self.report(item, &format!("the value \"{value}\" of {subject}"), &test)
            });
            let reports: Vec<_> = whole.chain(values).collect();
            if attribute.kind() == "attDef" && !reports.is_empty() {
                let name = self.attribute_name(&attribute)?;
                add_rule(&format!("{element}/@{}", self.name_test(&name)), reports);
            }
        }
        if !rules.is_empty() {
            let id = format!("{}-deprecated", spec.ident());
            self.annotate(schematron("pattern", &[("id", &id)], rules, spec.span));
        }
        Ok(())
    }

    fn report(&self, owner: &Element, subject: &str, test: &str) -> Option<Annotation> {
        let date = owner.word("validUntil")?;
        let reason = self.best_text(owner.elements().filter(|it| it.is_deprecation_info()));
        let reason = reason.map(|text| format!(": {text}")).unwrap_or_default();
        let report =
            schematron("report", &[("test", test), ("role", "warning")], Vec::new(), owner.span);
        Some(report.with_text(&format!("{subject} is deprecated, and may go after {date}{reason}")))
    }
}
