//! `--format json`. Keys may be added; none is ever removed or changed.

use std::io;

use serde::Serialize;
use tei_types::report::Location;
use tei_types::{Diagnostic, Report};

pub(super) const OPENING: &str = "{\"files\":[";

pub(super) fn separator(files_before: usize) -> &'static str {
    if files_before == 0 { "\n" } else { ",\n" }
}

pub(super) fn closing(valid: bool) -> String {
    format!("\n],\"valid\":{valid}}}\n")
}

#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    valid: bool,
    /// Why the file could not be read.
    error: Option<String>,
    diagnostics: Vec<Found<'a>>,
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

pub(super) fn file(name: &str, result: Result<&Report, &io::Error>) -> String {
    let place = |location: &Location| Place {
        file: location.file().map_or(name.to_owned(), |file| file.display().to_string()),
        line: location.position().line(),
        column: location.position().column(),
        span: location.span(),
    };
    let diagnostics: &[Diagnostic] = result.map_or(&[], |report| report);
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
    let (valid, error) =
        (result.is_ok_and(Report::is_valid), result.err().map(ToString::to_string));
    serde_json::to_string(&File { file: name, valid, error, diagnostics: diagnostics.collect() })
        .expect("these types always serialise")
}
