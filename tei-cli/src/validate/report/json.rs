//! `--format json`. Keys may be added; none is ever removed or changed.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};
use tei_types::Diagnostic;
use tei_types::report::Location;

use super::{Checked, Printer, Verdict};
use crate::outcome::{Output, Status};
use crate::validate::remark::Remark;

#[derive(Default)]
pub(super) struct Json {
    has_files: bool,
    /// The list of a file whose verdict is not yet known has been begun.
    is_in_list: bool,
    included: Vec<Value>,
    remarks: Vec<Value>,
}

impl Printer for Json {
    fn begin(&mut self, out: &mut Output) -> io::Result<()> {
        write!(out, "{{\"files\":[")
    }

    fn file(&mut self, checked: &Checked, out: &mut Output) -> io::Result<()> {
        let Checked { name, verdict, plan, text, .. } = checked;
        let error = match verdict {
            Verdict::Included(host) => {
                self.included.push(json!({ "file": name, "in": host }));
                return Ok(());
            }
            Verdict::Unreadable(cause) => Some(cause.clone()),
            _ => {
                plan.unusable.as_ref().map(|schema| format!("its schema `{schema}` cannot be used"))
            }
        };
        let (name, valid, error) = (json!(name), matches!(verdict, Verdict::Valid), json!(error));
        let has_no_grammar = error.is_null() && plan.checks.grammars.is_empty();
        let grammar = if has_no_grammar { ",\"grammar\":false" } else { "" };
        let judgement = format!("\"valid\":{valid},\"error\":{error}{grammar}");
        let separator = if std::mem::replace(&mut self.has_files, true) { "," } else { "" };
        let goes_on = matches!(verdict, Verdict::Unfinished);
        match (std::mem::replace(&mut self.is_in_list, goes_on), goes_on) {
            (false, false) => {
                write!(out, "{separator}\n{{\"file\":{name},{judgement},\"diagnostics\":[{text}]}}")
            }
            (false, true) => write!(out, "{separator}\n{{\"file\":{name},\"diagnostics\":[{text}"),
            (true, true) => write!(out, ",{text}"),
            (true, false) => {
                write!(out, "{}{text}],{judgement}}}", if text.is_empty() { "" } else { "," })
            }
        }
    }

    fn remark(&mut self, remark: &Remark, _: &mut Output) -> io::Result<()> {
        self.remarks.push(json!({
            "severity": remark.topic.severity().to_string(),
            "code": remark.topic.code(),
            "message": remark.message,
            "file": remark.file,
            "line": remark.position.map(|(line, _)| line),
            "column": remark.position.map(|(_, column)| column),
        }));
        Ok(())
    }

    fn end(&mut self, status: Status, out: &mut Output) -> io::Result<()> {
        write!(out, "\n]")?;
        for (key, items) in [("included", &self.included), ("schema_diagnostics", &self.remarks)] {
            if !items.is_empty() {
                write!(out, ",\"{key}\":{}", json!(items))?;
            }
        }
        writeln!(out, ",\"valid\":{}}}", status == Status::Fine)
    }
}

#[derive(Serialize)]
struct Found<'a> {
    severity: String,
    code: &'static str,
    message: &'a str,
    #[serde(flatten)]
    place: Option<Place>,
    path: Option<&'a str>,
    found: Option<&'a str>,
    expected: &'a [String],
    help: Option<&'a str>,
    related: Option<Place>,
    rule: Option<&'a str>,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: u64,
    column: u64,
    span: std::ops::Range<u64>,
}

/// Diagnostics as the items of a list.
pub(super) fn diagnostics(name: &str, diagnostics: &[Diagnostic]) -> String {
    let place = |location: &Location| Place {
        file: location.file().map_or(name.to_owned(), |file| file.display().to_string()),
        line: location.position().line(),
        column: location.position().column(),
        span: location.span(),
    };
    let diagnostics = diagnostics.iter().map(|diagnostic| Found {
        severity: diagnostic.severity().to_string(),
        code: diagnostic.code().as_str(),
        message: diagnostic.message(),
        place: diagnostic.location().map(place),
        path: diagnostic.path(),
        found: diagnostic.found(),
        expected: diagnostic.expected(),
        help: diagnostic.help(),
        related: diagnostic.related().map(place),
        rule: diagnostic.rule(),
    });
    let item = |it| serde_json::to_string(&it).expect("these types always serialise");
    diagnostics.map(item).collect::<Vec<_>>().join(",")
}
