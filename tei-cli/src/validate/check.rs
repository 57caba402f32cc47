//! Checks one document.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use tei_codegen::internal::Subject;
use tei_runtime::internal::too_large_for_rules;
use tei_types::report::{Code, Location, Severity};
use tei_types::{Diagnostic, ReadOptions};
use tei_xml::{ExpansionKind, Handler, Session, lines};

use super::included::Inclusions;
use super::inputs::Input;
use super::measured::Measured;
use super::model::Head;
use super::plan::{Plan, Planner};
use super::pointers::{Pointers, Targets};
use super::progress::Progress;
use super::report::{Checked, Format, Reporter, Verdict, Wording};
use crate::options::Reading;
use crate::surroundings::Surroundings;

/// How many diagnostics of one file are held at a time.
const PART: usize = 4096;

struct Opened<'a> {
    head: Head,
    /// What follows the head.
    reader: Box<dyn Read + 'a>,
    size: Option<u64>,
    /// The document itself, if it will be needed again and cannot be read twice.
    held: Option<Rc<[u8]>>,
}

pub(super) struct Checker<'a> {
    around: &'a Surroundings,
    reading: &'a Reading,
    planner: &'a Planner<'a>,
    inputs: &'a [Input],
    format: Format,
    /// The files that pointers lead to, if those are checked.
    targets: Option<Targets>,
    /// Looked for only when a file has something to report.
    inclusions: OnceLock<Inclusions>,
    progress: Progress,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        around: &'a Surroundings,
        reading: &'a Reading,
        planner: &'a Planner<'a>,
        inputs: &'a [Input],
        format: Format,
        pointers: bool,
    ) -> Self {
        let (targets, progress) = (pointers.then(Targets::default), Progress::new(inputs));
        Self {
            around,
            reading,
            planner,
            inputs,
            format,
            targets,
            inclusions: OnceLock::new(),
            progress,
        }
    }

    pub(super) fn progress(&self) -> &Progress {
        &self.progress
    }

    /// None if the file must wait for [`check_aloud`](Self::check_aloud): it has too much to
    /// report to hold that until its turn, or it might have and cannot be read twice.
    pub(super) fn check(&self, input: &Input) -> Option<Checked> {
        input.file()?;
        self.check_in_parts(input, &mut |_| ControlFlow::Break(()))
    }

    /// Checks a file whose turn it is, and reports its problems as they are found.
    pub(super) fn check_aloud(&self, input: &Input, reporter: &mut Reporter<'_>) -> io::Result<()> {
        let mut outcome = Ok(());
        let last = self.check_in_parts(input, &mut |part| {
            outcome = reporter.add(part);
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        last.map_or(outcome, |last| reporter.add(last))
    }

    /// Gives `spill` all parts but the last, which it returns unless `spill` breaks.
    fn check_in_parts(
        &self,
        input: &Input,
        spill: &mut dyn FnMut(Checked) -> ControlFlow<()>,
    ) -> Option<Checked> {
        let unreadable = |error: io::Error| {
            Checked::new(input, Verdict::Unreadable(error.to_string()), Plan::default())
        };
        let root = self.planner.root_for(input);
        let (mut document, root) = match self.open(input) {
            Ok(document) => (document, root.as_deref()),
            Err(error) => return Some(unreadable(error)),
        };
        let mut plan = self.planner.plan(input, root, &document.head);
        let (mut part, mut has_errors) = (std::mem::take(&mut plan.problems), false);
        let mut wording = Wording::new(self.format, input, document.held.take());
        let (mut is_first, mut host, mut is_dropped) = (true, None, false);
        let outcome = self.read(input, document, root, &plan, &mut |found| {
            part.push(found);
            if part.len() < PART {
                return ControlFlow::Continue(());
            }
            host = std::mem::take(&mut is_first).then(|| self.host(input, &plan, &part)).flatten();
            if host.is_some() {
                return ControlFlow::Break(());
            }
            let unfinished = Checked::new(input, Verdict::Unfinished, plan.clone());
            let unfinished = wording.add(std::mem::take(&mut part), unfinished);
            has_errors |= unfinished.errors > 0;
            spill(unfinished).map_break(|()| is_dropped = true)
        });
        if is_dropped {
            return None;
        }
        if let Err(error) = outcome {
            return Some(unreadable(error));
        }
        if let Some(host) = if is_first { self.host(input, &plan, &part) } else { host } {
            return Some(Checked::new(input, Verdict::Included(host.name()), Plan::default()));
        }
        let verdict = match has_errors || part.iter().any(|it| it.severity() == Severity::Error) {
            true => Verdict::Invalid,
            false if plan.unusable.is_some() => Verdict::Unchecked,
            false => Verdict::Valid,
        };
        Some(wording.add(part, Checked::new(input, verdict, plan)))
    }

    fn options(&self, file: &Path) -> ReadOptions {
        self.reading.options(self.around, self.around.root_for(Some(file)))
    }

    fn head(&self, reader: &mut dyn Read, size: Option<u64>) -> io::Result<Head> {
        match self.planner.needs_head() {
            true => Head::read(reader, size, self.reading.max_size),
            false => Ok(Head::default()),
        }
    }

    fn open(&self, input: &Input) -> io::Result<Opened<'_>> {
        let (mut size, mut held) = (None, None);
        let mut reader: Box<dyn Read> = match input {
            Input::Unreadable(_, cause) => return Err(io::Error::other(cause.clone())),
            Input::File(path) | Input::Other(path) => {
                let file = File::open(path)?;
                size = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
                Box::new(self.progress.counting(Measured::new(file, size)))
            }
            Input::Stdin => Box::new(io::stdin().lock()),
        };
        // An excerpt needs the text again, and a pipe gives it only once.
        if self.format == Format::Pretty && size.is_none() {
            let mut bytes = Vec::new();
            reader.read_to_end(&mut bytes)?;
            reader = Box::new(Cursor::new(Rc::clone(held.insert(Rc::<[u8]>::from(bytes)))));
        }
        Ok(Opened { head: self.head(&mut reader, size)?, reader, size, held })
    }

    fn read(
        &self,
        input: &Input,
        Opened { head, reader, size, .. }: Opened<'_>,
        root: Option<&Path>,
        plan: &Plan,
        sink: &mut dyn FnMut(Diagnostic) -> ControlFlow<()>,
    ) -> io::Result<()> {
        // The tree is seldom under twice the text, and to find that out for a large file takes long.
        let limit = (self.reading.max_size / 2).max(self.reading.max_size.min(256 << 20));
        if size.is_some_and(|size| size > limit) && !plan.checks.rules_to_fire().is_empty() {
            let start = Location::new(input.path().map(Arc::from), lines::file_start(""), 0..0);
            let _ = sink(too_large_for_rules(limit, plan.checks.advice).at(start));
            return Ok(());
        }
        let options = self.reading.options(self.around, root);
        let mut pointers = self.targets.as_ref().map(|targets| {
            Pointers::new(targets, &plan.checks.grammars, input.path(), root, &options)
        });
        let further = pointers.as_mut().map(|it| it as &mut dyn Handler);
        let session = Session::new(input.path(), &options);
        let subject = Subject { reader: &mut head.bytes.chain(reader), size, session };
        plan.checks.run(subject, further, sink)
    }

    /// The file of the run in which this one is checked, if there is nothing to say about it alone.
    fn host(&self, input: &Input, plan: &Plan, diagnostics: &[Diagnostic]) -> Option<&'a Input> {
        let has_news = !diagnostics.is_empty() || plan.unusable.is_some();
        let path = input.path().filter(|_| has_news && self.inputs.len() > 1)?;
        let all =
            self.inclusions.get_or_init(|| Inclusions::find(self.inputs, &|it| self.options(it)));
        let is_no_document = diagnostics.iter().any(|found| {
            matches!(
                found.code(),
                Code::UnknownElement | Code::MisplacedElement | Code::WrongNamespace
            ) && found.path().is_some_and(|path| path.rfind('/') == Some(0))
        });
        // A document in its own right is left to its host only if that does all the same checks.
        let does_as_much = |host: &Input| {
            let Some(path) = host.path().filter(|path| all.of(path).is_empty()) else {
                return false;
            };
            let head = File::open(path).and_then(|mut file| self.head(&mut file, None));
            let theirs =
                head.map(|head| self.planner.plan(host, self.around.root_for(Some(path)), &head));
            plan.unusable.is_none() && theirs.is_ok_and(|theirs| theirs.checks_the_same(plan))
        };
        let is_faulty_model = diagnostics.iter().any(|found| found.code() == Code::XmlModel);
        let found = all.of(path).into_iter().find(|it| match it.kind {
            ExpansionKind::Entity => true,
            _ if is_no_document => true,
            kind => {
                kind == ExpansionKind::Whole
                    && !is_faulty_model
                    && does_as_much(&self.inputs[it.host])
            }
        });
        Some(&self.inputs[found?.host])
    }
}
