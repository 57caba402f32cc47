//! `tei validate`.

mod backlog;
mod check;
mod included;
mod inputs;
mod measured;
mod model;
mod ordered;
mod plan;
mod pointers;
mod progress;
mod remark;
mod report;
mod schemas;
mod tally;

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use self::backlog::Backlog;
use self::check::Checker;
use self::inputs::{Input, Selection};
use self::plan::{Choice, Planner};
use self::report::{Format, Reporter};
use self::schemas::Schemas;
use crate::globs::Glob;
use crate::options::{Notation, Reading};
use crate::outcome::{Failure, Outcome, note};
use crate::surroundings::Surroundings;

/// Check documents against TEI P5 or other schemas
#[derive(Args)]
#[command(after_help = "\
Examples:
  tei validate edition.xml
  tei validate texts/                         every .xml and .tei file under it
  tei validate                                the project of the nearest tei.toml
  tei validate --xml-model --pointers texts/  against the schemas that each file names
  tei validate --schema project.rng --schema project.sch texts/
  tei validate --schema project.rng           the schema alone
  tei validate --include '*.mei' --xml-model --format summary .
  cat edition.xml | tei validate --format json -")]
pub(crate) struct Arguments {
    /// Files and folders; - is standard input [default: the files of tei.toml, or else standard input]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print problems [default: pretty on a terminal, else short]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// How many files to check at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// A grammar or Schematron to use in place of the built-in TEI P5; a file must pass all
    #[arg(long, value_name = "S", help_heading = "Checks")]
    schema: Vec<PathBuf>,
    /// Use the schemas that each file names in <?xml-model?>
    #[arg(long, help_heading = "Checks")]
    xml_model: bool,
    /// Of the xml-model instructions, use those of this group
    #[arg(long, value_name = "NAME", help_heading = "Checks")]
    group: Option<String>,
    /// The Schematron phase, or #ALL [default: the one that the file or the schema names]
    #[arg(long, value_name = "P", help_heading = "Checks")]
    phase: Option<String>,
    /// Check the grammar only, not the Schematron rules
    #[arg(long, help_heading = "Checks")]
    no_rules: bool,
    /// Warn of pointers such as #id and file.xml#id that lead nowhere
    #[arg(long, help_heading = "Checks")]
    pointers: bool,
    /// Fail on a warning, and on a rule that could not be checked
    #[arg(long, help_heading = "Checks")]
    strict: bool,
    /// Undo --xml-model, or that key of tei.toml
    #[arg(long, overrides_with = "xml_model", help_heading = "Checks")]
    no_xml_model: bool,
    /// Undo --pointers, or that key of tei.toml
    #[arg(long, overrides_with = "pointers", help_heading = "Checks")]
    no_pointers: bool,
    /// Undo --strict, or that key of tei.toml
    #[arg(long, overrides_with = "strict", help_heading = "Checks")]
    no_strict: bool,

    /// In folders, take the files that match [default: *.xml and *.tei]
    #[arg(long, value_name = "GLOB", value_parser = Glob::new, help_heading = "Files")]
    include: Vec<Glob>,
    /// Leave out the files and folders that match
    #[arg(long, value_name = "GLOB", value_parser = Glob::new, help_heading = "Files")]
    exclude: Vec<Glob>,
    /// Pass over a named file that would not be taken from its folder, as a commit hook needs
    #[arg(long, help_heading = "Files")]
    force_exclude: bool,

    #[command(flatten)]
    notation: Notation,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub(crate) fn run(self) -> Outcome {
        let around = self.reading.places.survey()?;
        let project = around.project.as_ref();
        let strict = self.strict || (!self.no_strict && project.is_some_and(|it| it.strict));
        let pointers =
            self.pointers || (!self.no_pointers && project.is_some_and(|it| it.pointers));
        // Taking a large schema apart would only delay the exit.
        let schemas =
            ManuallyDrop::new(Schemas::new(&around, &self.notation, &self.schema, strict));
        let planner = Planner::new(&around, &schemas, self.choice(&around));
        let given = planner.given()?;
        let phase_error = || {
            let phase = self.phase.as_ref().filter(|_| planner.lacks_phase());
            phase.map(|phase| format!("no schema of this run has the phase `{phase}`"))
        };
        if let Some(cause) = phase_error().filter(|_| planner.knows_all_schemas()) {
            return Err(Failure::trouble(format!("error: {cause}")));
        }
        let inputs = self.inputs(&around)?;

        let default = if io::stdout().is_terminal() { Format::Pretty } else { Format::Short };
        let format = self.format.unwrap_or(default);
        let files = inputs.as_deref().unwrap_or_default();
        let checker = Checker::new(&around, &self.reading, &planner, files, format, pointers);
        let mut reporter = Reporter::new(format, &around, checker.progress(), strict)?;
        reporter.remarks(&given.remarks)?;
        let (mut backlog, jobs) = (Backlog::new(&checker), self.jobs(files));
        ordered::map(
            files.len(),
            jobs,
            |index| files[index].size(),
            |index| (jobs > 1).then(|| checker.check_ahead(index))?,
            |index, checked| backlog.add(index, checked, &mut reporter),
        )?;
        backlog.flush(&mut reporter)?;
        phase_error().into_iter().try_for_each(|cause| reporter.refuse(cause))?;
        let tally = reporter.finish()?;
        if inputs.is_none() {
            self.schema
                .iter()
                .for_each(|it| note(format!("{}: the schema is correct", it.display())));
        }
        if self.paths.is_empty() && !matches!(files, [Input::Stdin]) && inputs::is_piped() {
            let outcome = if inputs.is_none() {
                "no document was checked"
            } else {
                "standard input was not read"
            };
            note(format!("note: {outcome}; name `-` to check standard input"));
        }
        tally.notes().for_each(note);
        if inputs.is_some() || tally.has_problems() {
            note(tally.summary());
        }
        Ok(tally.status())
    }

    fn choice<'a>(&'a self, around: &Surroundings) -> Choice<'a> {
        // A schema on the command line wins over all that the project says about schemas.
        let configured = around.project.as_ref().and_then(|project| project.xml_model);
        let xml_model = match (self.xml_model, self.no_xml_model || !self.schema.is_empty()) {
            (true, _) => Some(true),
            (false, true) => Some(false),
            (false, false) => configured,
        };
        let (phase, group) = (self.phase.as_deref(), self.group.as_deref());
        Choice { given: &self.schema, xml_model, group, phase, rules: !self.no_rules }
    }

    /// The documents; none if the schemas alone are to be checked.
    fn inputs(&self, around: &Surroundings) -> Result<Option<Vec<Input>>, Failure> {
        let project = around.project.as_ref();
        let selection = Selection::new(project, &self.include, &self.exclude, &self.paths);
        let has_globs =
            !self.include.is_empty() || project.is_some_and(|it| !it.include.is_empty());
        Ok(Some(match &self.paths[..] {
            [] if has_globs || (project.is_some() && self.schema.is_empty()) => selection.all(),
            [] if !self.schema.is_empty() => return Ok(None),
            [] if io::stdin().is_terminal() => {
                return Err(Failure::trouble(
                    "error: name a file or a folder, or - for standard input",
                ));
            }
            [] => vec![Input::Stdin],
            paths => selection.expand(paths, self.force_exclude),
        }))
    }

    fn jobs(&self, inputs: &[Input]) -> usize {
        let cores = || std::thread::available_parallelism().ok();
        if inputs.len() < 2 { 1 } else { self.jobs.or_else(cores).map_or(1, NonZeroUsize::get) }
    }
}
