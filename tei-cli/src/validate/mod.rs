//! `tei validate`.

mod inputs;
mod json;
mod ordered;
mod pretty;
mod progress;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use tei_codegen::Validator;
use tei_runtime::internal::schema::Tables;
use tei_types::{Diagnostic, Report};

use self::inputs::Input;
use self::progress::Progress;
use crate::options::{Notation, Reading};
use crate::outcome::{Failure, Outcome, Output, Status, counted, note, placed};

/// Check documents against TEI P5 or another schema
#[derive(Args)]
#[command(after_help = "\
Examples:
  tei validate edition.xml
  tei validate texts/                         every .xml and .tei file under it
  tei validate --schema project.rng texts/
  tei validate --schema project.rng           the schema alone
  cat edition.xml | tei validate --format json -")]
pub(crate) struct Arguments {
    /// Files and folders; - is standard input, which is also the default without --schema
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A schema to use in place of the built-in TEI P5
    #[arg(long, value_name = "S")]
    schema: Option<PathBuf>,
    /// Check the grammar only, not the Schematron rules
    #[arg(long)]
    no_rules: bool,
    /// How to print problems [default: pretty on a terminal, else short]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// How many files to check at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    notation: Notation,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// file:line:column: error: message
    Short,
    /// With an excerpt of the source
    Pretty,
    /// One JSON document
    Json,
}

/// What became of one input, ready to be printed.
struct Checked {
    text: String,
    errors: usize,
    warnings: usize,
    unreadable: Option<String>,
}

#[derive(Default)]
struct Tally {
    valid: usize,
    invalid: usize,
    unreadable: usize,
    errors: usize,
    warnings: usize,
}

impl Arguments {
    pub(crate) fn run(self) -> Outcome {
        let root = self.reading.root.checked()?;
        let compiled = self.schema.as_ref().map(|path| {
            let compile = if self.no_rules { Validator::new } else { Validator::with_rules };
            let mut validator = compile(&self.notation.read(path, root)?)?;
            validator.skipped_rules().iter().for_each(note);
            validator.__tables.adopt_root_hints(tei_types::__tables());
            Ok::<_, Failure>(validator)
        });
        let compiled = compiled.transpose()?;
        let tables =
            compiled.as_ref().map_or(tei_types::__tables(), |validator| &validator.__tables);
        if compiled.is_none() && !self.no_rules {
            tables.rules.skipped().iter().for_each(note);
        }
        let format = self.format.unwrap_or(if io::stdout().is_terminal() {
            Format::Pretty
        } else {
            Format::Short
        });
        let inputs = match (&self.schema, self.paths.as_slice()) {
            (Some(_), []) => Vec::new(),
            (None, []) if io::stdin().is_terminal() => {
                return Err(Failure::trouble(
                    "error: name a file or a folder, or - for standard input",
                ));
            }
            (None, []) => vec![Input::Stdin],
            (_, paths) => inputs::expand(paths),
        };
        let tally = self.check_all(tables, &inputs, format)?;
        match &self.schema {
            Some(schema) if inputs.is_empty() => {
                note(format!("{}: the schema is correct", schema.display()))
            }
            _ => note(tally.summary()),
        }
        Ok(tally.status())
    }

    fn check_all(&self, tables: &Tables, inputs: &[Input], format: Format) -> io::Result<Tally> {
        let (mut out, mut tally, progress) =
            (Output::new(), Tally::default(), Progress::new(inputs));
        let jobs = match (self.jobs, inputs.len()) {
            (_, 0 | 1) => 1,
            (jobs, _) => jobs
                .or_else(|| std::thread::available_parallelism().ok())
                .map_or(1, NonZeroUsize::get),
        };
        let is_live = io::stdout().is_terminal();
        if format == Format::Json {
            write!(out, "{}", json::OPENING)?;
        }
        ordered::map(
            inputs,
            jobs,
            Input::size,
            |input| self.check(tables, input, format, &progress),
            |checked: Checked| {
                let separator =
                    if format == Format::Json { json::separator(tally.files()) } else { "" };
                tally.add(&checked);
                progress.aside(!checked.text.is_empty() || checked.unreadable.is_some(), || {
                    write!(out, "{separator}{}", checked.text)?;
                    if is_live || checked.unreadable.is_some() {
                        out.flush()?;
                    }
                    checked.unreadable.iter().for_each(note);
                    Ok(())
                })
            },
        )?;
        if format == Format::Json {
            write!(out, "{}", json::closing(tally.status() == Status::Fine))?;
        }
        out.flush().map(|()| tally)
    }

    fn check(
        &self,
        tables: &Tables,
        input: &Input,
        format: Format,
        progress: &Progress,
    ) -> Checked {
        let name = input.name();
        let mut held = None;
        let check = if self.no_rules { Tables::validate_reader } else { Tables::check_reader };
        let mut validate = || -> io::Result<Report> {
            let options = self.reading.options(input.path());
            let mut reader: Box<dyn Read> = match input {
                Input::Unreadable(_, cause) => return Err(io::Error::other(cause.clone())),
                Input::File(path) => Box::new(progress.counting(File::open(path)?)),
                Input::Stdin => Box::new(io::stdin().lock()),
            };
            // An excerpt needs the text again, and a pipe gives it only once.
            if format == Format::Pretty && !input.path().is_some_and(|path| path.is_file()) {
                let bytes = held.insert(Vec::new());
                reader.read_to_end(bytes)?;
                return check(tables, &mut bytes.as_slice(), input.path(), &options);
            }
            check(tables, &mut reader, input.path(), &options)
        };
        let result = validate();
        let report = result.as_ref().ok();
        let diagnostics: &[Diagnostic] = report.map_or(&[], |report| report);
        Checked {
            text: match format {
                Format::Short => diagnostics
                    .iter()
                    .map(|found| placed(&name, found.location(), found) + "\n")
                    .collect(),
                Format::Pretty => pretty::render(&name, input.path(), held, diagnostics),
                Format::Json => json::file(&name, result.as_ref()),
            },
            errors: report.map_or(0, |report| report.errors().count()),
            warnings: report.map_or(0, |report| report.warnings().count()),
            unreadable: result.err().map(|error| format!("{name}: error: {error}")),
        }
    }
}

impl Tally {
    fn add(&mut self, checked: &Checked) {
        match checked {
            Checked { unreadable: Some(_), .. } => self.unreadable += 1,
            Checked { errors: 0, .. } => self.valid += 1,
            Checked { .. } => self.invalid += 1,
        }
        self.errors += checked.errors;
        self.warnings += checked.warnings;
    }

    fn files(&self) -> usize {
        self.valid + self.invalid + self.unreadable
    }

    fn status(&self) -> Status {
        match self {
            Self { unreadable: 1.., .. } => Status::Trouble,
            Self { invalid: 1.., .. } => Status::Found,
            _ => Status::Fine,
        }
    }

    fn summary(&self) -> String {
        let verdicts =
            [(self.valid, "valid"), (self.invalid, "invalid"), (self.unreadable, "unreadable")];
        let verdicts: Vec<_> = verdicts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, word)| format!("{count} {word}"))
            .collect();
        let problems = [(self.errors, "error"), (self.warnings, "warning")];
        let problems: Vec<_> = problems
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, noun)| counted(*count, noun))
            .collect();
        let problems =
            if problems.is_empty() { String::new() } else { format!(" ({})", problems.join(", ")) };
        format!("{}: {}{problems}", counted(self.files(), "file"), verdicts.join(", "))
    }
}
