//! Prints the results of a run, in one of several formats.

mod finding;
mod github;
mod json;
mod pretty;
mod sarif;
mod summary;

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;
use std::sync::Arc;

use clap::ValueEnum;
use tei_types::Diagnostic;
use tei_types::report::Severity;

use self::finding::Finding;
use self::github::Github;
use self::json::Json;
use self::pretty::Excerpts;
use self::sarif::Sarif;
use self::summary::Summary;
use super::included::Claim;
use super::inputs::Input;
use super::plan::Plan;
use super::progress::Progress;
use super::remark::{Remark, Remarks, Topic};
use super::tally::Tally;
use crate::outcome::{Output, Status, note, placed};
use crate::surroundings::Surroundings;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// file:line:column: error: message
    Short,
    /// With an excerpt of the source
    Pretty,
    /// One JSON document
    Json,
    /// Each distinct message once, with its count and first places
    Summary,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub(super) enum Verdict {
    Valid,
    Invalid,
    /// One of its schemas cannot be used, and the others find no error.
    Unchecked,
    /// With the cause.
    Unreadable(String),
    /// These are some of its diagnostics, and more follow.
    Unfinished,
    /// It is checked in the file of this name.
    Included(String),
}

/// What became of one input.
pub(super) struct Checked {
    name: String,
    pub(super) verdict: Verdict,
    pub(super) plan: Plan,
    pub(super) errors: usize,
    pub(super) warnings: usize,
    /// Set if all this is void should the file be a part of another.
    pub(super) claim: Option<Claim>,
    /// The diagnostics as text, if the format needs nothing of other files.
    text: String,
    diagnostics: Vec<Diagnostic>,
}

impl Checked {
    pub(super) fn new(input: &Input, verdict: Verdict, plan: Plan) -> Self {
        let (text, diagnostics) = Default::default();
        Self {
            name: input.name(),
            verdict,
            plan,
            errors: 0,
            warnings: 0,
            claim: None,
            text,
            diagnostics,
        }
    }

    /// Roughly how many bytes it takes.
    pub(super) fn size(&self) -> usize {
        512 * (1 + self.diagnostics.len()) + self.text.len()
    }

    /// Its diagnostics that are not yet text, or why it could not be read.
    fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        let unreadable = match &self.verdict {
            Verdict::Unreadable(cause) => Some(Finding::unreadable(&self.name, cause)),
            _ => None,
        };
        self.diagnostics.iter().map(|found| Finding::of(&self.name, found)).chain(unreadable)
    }
}

/// Puts the diagnostics of one input into the form that its printer takes.
pub(super) struct Wording {
    format: Format,
    excerpts: Excerpts,
}

impl Wording {
    /// `held` is the document itself, if it cannot be read again.
    pub(super) fn new(format: Format, input: &Input, held: Option<Rc<[u8]>>) -> Self {
        Self { format, excerpts: Excerpts::new(input.path(), held.as_deref()) }
    }

    pub(super) fn add(&mut self, all: Vec<Diagnostic>, mut checked: Checked) -> Checked {
        checked.errors = all.iter().filter(|found| found.severity() == Severity::Error).count();
        checked.warnings = all.len() - checked.errors;
        let name = &checked.name;
        match self.format {
            Format::Short => {
                checked.text = all.iter().map(|it| placed(name, it.location(), it) + "\n").collect()
            }
            Format::Pretty => checked.text = self.excerpts.render(name, &all),
            Format::Json => checked.text = json::diagnostics(name, &all),
            Format::Summary | Format::Sarif | Format::Github => checked.diagnostics = all,
        }
        checked
    }
}

/// One format.
trait Printer {
    fn begin(&mut self, _out: &mut Output) -> io::Result<()> {
        Ok(())
    }

    fn file(&mut self, checked: &Checked, out: &mut Output) -> io::Result<()>;

    /// It has been printed on standard error already.
    fn remark(&mut self, _remark: &Remark, _out: &mut Output) -> io::Result<()> {
        Ok(())
    }

    fn end(&mut self, _status: Status, _out: &mut Output) -> io::Result<()> {
        Ok(())
    }
}

/// The formats in which each file's text is all there is.
struct Plain;

impl Printer for Plain {
    fn file(&mut self, checked: &Checked, out: &mut Output) -> io::Result<()> {
        out.write_all(checked.text.as_bytes())
    }
}

pub(super) struct Reporter<'a> {
    printer: Box<dyn Printer>,
    out: Output,
    is_live: bool,
    around: &'a Surroundings,
    progress: &'a Progress,
    tally: Tally,
    subjects: HashSet<String>,
    /// The lists of several remarks that have been made, which many files bring again.
    made: Vec<Remarks>,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(
        format: Format,
        around: &'a Surroundings,
        progress: &'a Progress,
        strict: bool,
    ) -> io::Result<Self> {
        let mut printer: Box<dyn Printer> = match format {
            Format::Short | Format::Pretty => Box::new(Plain),
            Format::Json => Box::<Json>::default(),
            Format::Summary => Box::<Summary>::default(),
            Format::Sarif => Box::<Sarif>::default(),
            Format::Github => Box::<Github>::default(),
        };
        let (mut out, is_live) = (Output::new(), io::stdout().is_terminal());
        printer.begin(&mut out)?;
        Ok(Self {
            printer,
            out,
            is_live,
            around,
            progress,
            tally: Tally::new(strict),
            subjects: HashSet::new(),
            made: Vec::new(),
        })
    }

    /// Whether somebody is watching the output.
    pub(super) fn is_live(&self) -> bool {
        self.is_live
    }

    /// Makes the remarks that have not been made yet.
    pub(super) fn remarks(&mut self, all: &[Remarks]) -> io::Result<()> {
        let is_new = |list: &&Remarks| !self.made.iter().any(|it| Arc::ptr_eq(it, list));
        let new = Vec::from_iter(all.iter().filter(|list| !list.is_empty()).filter(is_new));
        self.made.extend(new.iter().copied().filter(|list| list.len() > 1).cloned());
        for remark in new.into_iter().flat_map(|remarks| remarks.iter()) {
            if !self.subjects.contains(&remark.subject) {
                self.subjects.insert(remark.subject.clone());
                self.tally.add_remark(remark.topic);
                self.progress.aside(true, || {
                    self.printer.remark(remark, &mut self.out)?;
                    self.out.flush().map(|()| note(remark.with_advice(self.around)))
                })?;
            }
        }
        Ok(())
    }

    /// Fails the run for a cause that is no one schema's.
    pub(super) fn refuse(&mut self, cause: String) -> io::Result<()> {
        self.remarks(&[[Remark::new(Topic::Unusable, cause, None)].into()])
    }

    pub(super) fn add(&mut self, checked: Checked) -> io::Result<()> {
        self.remarks(&checked.plan.remarks)?;
        self.tally.add(&checked);
        let cause =
            if let Verdict::Unreadable(cause) = &checked.verdict { Some(cause) } else { None };
        self.progress.aside(checked.errors + checked.warnings > 0 || cause.is_some(), || {
            self.printer.file(&checked, &mut self.out)?;
            if self.is_live || cause.is_some() {
                self.out.flush()?;
            }
            cause.iter().for_each(|cause| note(format!("{}: error: {cause}", checked.name)));
            Ok(())
        })
    }

    pub(super) fn finish(mut self) -> io::Result<Tally> {
        self.progress.finish();
        self.printer.end(self.tally.status(), &mut self.out)?;
        self.out.flush().map(|()| self.tally)
    }
}
