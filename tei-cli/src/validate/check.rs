//! Checks one document.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use tei_codegen::internal::Subject;
use tei_runtime::internal::too_large_for_rules;
use tei_types::report::{Location, Severity};
use tei_types::{Diagnostic, ReadOptions};
use tei_xml::{ExpansionKind, Handler, Session, lines};

use super::included::{Claim, Inclusions};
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

fn included(input: &Input, host: &Input) -> Checked {
    Checked::new(input, Verdict::Included(host.name()), Plan::default())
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
    /// For each input, whether its check has shown that it includes nothing.
    is_alone: Vec<AtomicBool>,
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
            is_alone: inputs.iter().map(|_| AtomicBool::new(false)).collect(),
            progress,
        }
    }

    pub(super) fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Checks the input of an index; the result is yet to be [settled](Self::settled). None if the
    /// file must wait for [`check_aloud`](Self::check_aloud): it has too much to report to hold that
    /// until its turn, or it might have and cannot be read twice.
    pub(super) fn check(&self, index: usize) -> Option<Checked> {
        self.inputs[index].file().filter(|_| self.inputs.len() > 1)?;
        self.check_in_parts(index, None)
    }

    /// Checks a file whose turn it is, and reports its problems as they are found.
    pub(super) fn check_aloud(&self, index: usize, reporter: &mut Reporter<'_>) -> io::Result<()> {
        let mut outcome = Ok(());
        let mut spill = |part| {
            outcome = reporter.add(part);
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let last = self.check_in_parts(index, Some(&mut spill));
        last.map_or(outcome, |last| reporter.add(self.settled(index, last)))
    }

    /// Whether to settle a result would mean reading the files that have not been checked yet.
    pub(super) fn is_costly_to_settle(&self, checked: &Checked) -> bool {
        checked.claim.is_some() && self.inclusions.get().is_none()
    }

    /// The result, unless the file turns out to be checked in another.
    pub(super) fn settled(&self, index: usize, checked: Checked) -> Checked {
        let input = &self.inputs[index];
        match checked.claim.and_then(|claim| self.host(input, &checked.plan, claim)) {
            Some(host) => included(input, host),
            None => checked,
        }
    }

    /// Gives `spill` all parts but the last, which it returns unless `spill` breaks or is missed.
    fn check_in_parts(
        &self,
        index: usize,
        mut spill: Option<&mut dyn FnMut(Checked) -> ControlFlow<()>>,
    ) -> Option<Checked> {
        let input = &self.inputs[index];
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
            let Some(spill) = &mut spill else {
                is_dropped = true;
                return ControlFlow::Break(());
            };
            let claim = std::mem::take(&mut is_first).then(|| self.claim(&plan, &part)).flatten();
            host = claim.and_then(|claim| self.host(input, &plan, claim));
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
        match outcome {
            Ok(is_alone) => self.is_alone[index].store(is_alone, Ordering::Relaxed),
            Err(error) => return Some(unreadable(error)),
        }
        if let Some(host) = host {
            return Some(included(input, host));
        }
        let claim = is_first.then(|| self.claim(&plan, &part)).flatten();
        let verdict = match has_errors || part.iter().any(|it| it.severity() == Severity::Error) {
            true => Verdict::Invalid,
            false if plan.unusable.is_some() => Verdict::Unchecked,
            false => Verdict::Valid,
        };
        let mut checked = Checked::new(input, verdict, plan);
        checked.claim = claim;
        Some(wording.add(part, checked))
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
    ) -> io::Result<bool> {
        // The tree is seldom under twice the text, and to find that out for a large file takes long.
        let limit = (self.reading.max_size / 2).max(self.reading.max_size.min(256 << 20));
        if size.is_some_and(|size| size > limit) && !plan.checks.rules_to_fire().is_empty() {
            let start = Location::new(input.path().map(Arc::from), lines::file_start(""), 0..0);
            let _ = sink(too_large_for_rules(limit, plan.checks.advice).at(start));
            return Ok(false);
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

    /// None if it does not matter whether the file is a part of another.
    fn claim(&self, plan: &Plan, diagnostics: &[Diagnostic]) -> Option<Claim> {
        let has_news = !diagnostics.is_empty() || plan.unusable.is_some();
        (has_news && self.inputs.len() > 1).then(|| Claim::of(diagnostics))
    }

    /// The file of the run in which this one is checked, if there is nothing to say about it alone.
    fn host(&self, input: &Input, plan: &Plan, claim: Claim) -> Option<&'a Input> {
        let (path, Claim { is_no_document, is_faulty_model }) = (input.path()?, claim);
        let is_alone = |index: usize| self.is_alone[index].load(Ordering::Relaxed);
        let find = || Inclusions::find(self.inputs, &is_alone, &|it| self.options(it));
        let all = self.inclusions.get_or_init(find);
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
