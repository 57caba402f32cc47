//! Reads an edition, with the lists of witnesses that it cites.

use std::io::{self, Read};
use std::path::PathBuf;

use clap::Args;
use tei_apparatus::{Apparatus, WitnessLists};
use tei_types::report::{Code, Severity};
use tei_types::{App, Document, Error};
use tei_xml::uri::{Address, Refusal};

use crate::options::Reading;
use crate::outcome::{Failure, Status, note, placed};

pub(super) struct Opened {
    pub(super) document: Document,
    lists: WitnessLists,
    /// How many faults hide a part of it.
    pub(super) hidden: usize,
}

impl Opened {
    pub(super) fn apparatus(&self) -> Apparatus<'_> {
        Apparatus::with_lists(&self.document, &self.lists)
    }
}

/// The edition that a command works on.
#[derive(Args)]
pub(super) struct Edition {
    /// The edition, valid or not; - is standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Edition {
    fn is_stdin(&self) -> bool {
        self.file.as_os_str() == "-"
    }

    pub(super) fn name(&self) -> String {
        if self.is_stdin() { "<stdin>".to_owned() } else { self.file.display().to_string() }
    }

    /// Prints the faults that hide a part of the document with `severity`.
    pub(super) fn read(&self, severity: Severity) -> Result<Opened, Failure> {
        let around = self.reading.places.survey()?;
        let root = around.root_for(Some(&*self.file).filter(|_| !self.is_stdin()));
        let options = self.reading.options(&around, root);
        let (name, mut bytes) = (self.name(), Vec::new());
        let outcome = if self.is_stdin() {
            let mut input = io::stdin().take(self.reading.max_size.saturating_add(1));
            input
                .read_to_end(&mut bytes)
                .map_err(|error| Failure::trouble(format!("{name}: error: {error}")))?;
            Document::from_bytes_lenient_with(bytes, &options)
        } else {
            Document::read_lenient_with(&self.file, &options)
        };
        let (document, report) =
            outcome.map_err(|error| match (&error, error.diagnostics().last()) {
                (Error::Io { .. }, _) | (_, None) => Failure::trouble(&error),
                (_, Some(fatal)) => Failure(Status::Found, placed(&name, fatal.location(), fatal)),
            })?;
        // Other faults lose nothing, but these hide text or all the markup.
        let has_entries = || document.descendants::<App>().next().is_some();
        let is_at_root = |path: &str| path.rfind('/') == Some(0) && !has_entries();
        let hiding: Vec<_> = report
            .iter()
            .filter(|found| match found.code() {
                Code::Include | Code::UnresolvedEntity => true,
                Code::WrongNamespace | Code::UnknownElement => found.path().is_some_and(is_at_root),
                _ => false,
            })
            .collect();
        for found in &hiding {
            let place =
                found.location().map(|location| format!("{location}: ")).unwrap_or_default();
            note(placed(
                &name,
                found.location(),
                format!("{place}{severity}: {}", found.message()),
            ));
        }
        let base = Address::File(self.file.clone());
        let lists = WitnessLists::read(&document, |reference| {
            let outcome = match around.resolver.locate(&base, reference, None, root, false) {
                Ok(list) => Document::read_lenient_with(list.path, &options)
                    .map_err(|error| format!("cannot be read: {error}")),
                Err(Refusal::Remote(_)) => return None,
                Err(refusal) => Err(refusal.to_string()),
            };
            let warn = |cause: &String| {
                note(format!("{name}: warning: the witness list `{reference}` {cause}"))
            };
            Some(outcome.inspect_err(warn).ok()?.0)
        });
        Ok(Opened { hidden: hiding.len(), document, lists })
    }
}
