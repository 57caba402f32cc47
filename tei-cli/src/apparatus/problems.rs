//! What `--check` found, in each format. Keys and columns may be added; none is removed or changed.

use std::io;

use serde::Serialize;
use tei_apparatus::Problem;
use tei_types::report::Severity;

use super::sheet::{self, Listing};
use crate::outcome::placed;

#[derive(Serialize)]
struct Checked<'a> {
    problems: Vec<Row<'a>>,
    valid: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    file: String,
    line: u64,
    column: u64,
    severity: String,
    code: &'static str,
    message: &'a str,
}

/// `is_whole` is false if a part of the document could not be examined.
pub(super) fn render(
    name: &str,
    problems: &[Problem],
    is_whole: bool,
    listing: Listing,
) -> io::Result<String> {
    let rows = problems.iter().map(|problem| Row {
        file: problem
            .location()
            .and_then(|location| location.file())
            .map_or(name.to_owned(), |file| file.display().to_string()),
        line: problem.location().map_or(0, |location| location.position().line()),
        column: problem.location().map_or(0, |location| location.position().column()),
        severity: problem.severity().to_string(),
        code: problem.kind().as_str(),
        message: problem.message(),
    });
    match listing {
        Listing::Table => {
            let line = |(problem, count): (&Problem, usize)| {
                let times = if count > 1 { format!(" ({count} times)") } else { String::new() };
                format!("{}{times}\n", placed(name, problem.location(), problem))
            };
            Ok(Problem::distinct(problems).into_iter().map(line).collect())
        }
        Listing::Csv => sheet::csv(
            ["file", "line", "column", "severity", "code", "message"],
            rows.map(|row| {
                [
                    row.file,
                    row.line.to_string(),
                    row.column.to_string(),
                    row.severity,
                    row.code.to_owned(),
                    row.message.to_owned(),
                ]
            }),
        ),
        Listing::Json => {
            let valid =
                is_whole && problems.iter().all(|problem| problem.severity() != Severity::Error);
            Ok(serde_json::to_string(&Checked { problems: rows.collect(), valid })? + "\n")
        }
    }
}
