//! `tei apparatus`, and what it shares with `tei witness`.

mod edition;
mod matrix;
mod problems;
mod sheet;
mod variants;
mod witness;
mod wording;

use clap::{Args, ValueEnum};
use tei_types::report::Severity;

use self::edition::Edition;
use self::sheet::Listing;
pub(crate) use self::witness::Witness;
use self::wording::Wording;
use crate::outcome::{Failure, Outcome, Output, Status, counted, note};

fn entries(count: usize) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}

/// List the variants of an edition, show them on a page, or check its apparatus
#[derive(Args)]
#[command(after_help = "\
Examples:
  tei apparatus edition.xml
  tei apparatus edition.xml --format html > edition.html
  tei apparatus edition.xml --format matrix --layer first > matrix.csv
  tei apparatus edition.xml --check")]
pub(crate) struct Apparatus {
    #[command(flatten)]
    edition: Edition,
    /// How to print the variants, or the problems
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Report broken pointers, ambiguous readings, and witnesses that are not accounted for
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    wording: Wording,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For reading
    Table,
    /// A row for each reading or problem
    Csv,
    /// One JSON document
    Json,
    /// A CSV of witnesses by entries, for stemmatic tools
    Matrix,
    /// One page with the text, its apparatus and the witnesses side by side
    Html,
}

impl Apparatus {
    pub(crate) fn run(self) -> Outcome {
        let listing = match self.format {
            Format::Table => Some(Listing::Table),
            Format::Csv => Some(Listing::Csv),
            Format::Json => Some(Listing::Json),
            Format::Matrix | Format::Html => None,
        };
        if listing.is_none() && self.check {
            return Err(Failure::trouble("error: `--check` prints as `table`, `csv` or `json`"));
        } else if listing.is_some() && !self.wording.is_default() {
            let cause = "the flags that choose a text are for `--format matrix` and `html`; a listing has all states";
            return Err(Failure::trouble(format!("error: {cause}")));
        }
        let severity = if self.check { Severity::Error } else { Severity::Warning };
        let (opened, name) = (self.edition.read(severity)?, self.edition.name());
        let (apparatus, options) =
            (opened.apparatus(), self.wording.options(&name, &opened.document));
        Output::print(match (listing, self.format) {
            (Some(listing), _) if self.check => {
                return check(&name, &apparatus, opened.hidden, listing);
            }
            (Some(listing), _) => variants::render(&apparatus, listing)?,
            (None, Format::Html) => apparatus.to_html(&options),
            (None, _) => matrix::render(&name, &apparatus, &options)?,
        })?;
        Ok(Status::Fine)
    }
}

fn check(
    name: &str,
    apparatus: &tei_apparatus::Apparatus<'_>,
    hidden: usize,
    listing: Listing,
) -> Outcome {
    let problems = apparatus.check();
    Output::print(problems::render(name, &problems, hidden == 0, listing)?)?;
    let errors = problems.iter().filter(|problem| problem.severity() == Severity::Error).count();
    let (entries, warnings) =
        (entries(apparatus.entries().len()), counted(problems.len() - errors, "warning"));
    note(format!("{entries}: {}, {warnings}", counted(errors + hidden, "error")));
    Ok(if errors + hidden == 0 { Status::Fine } else { Status::Found })
}
