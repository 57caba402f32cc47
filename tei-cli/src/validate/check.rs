//! Checks one document.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use tei_codegen::internal::{Extent, Subject};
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
use super::report::{Checked, Format, Verdict, Wording};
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

    /// Whether the input of an index is a file, which keeps nobody waiting and can be read twice.
    pub(super) fn is_file(&self, index: usize) -> bool {
        self.inputs[index].file().is_some()
    }

    /// Checks an input before its turn; the result is yet to be [settled](Self::settled). None if
    /// it has too much to report to hold that, or might have and cannot be read twice.
    pub(super) fn check_ahead(&self, index: usize) -> Option<Checked> {
        let give_up = &mut |_| ControlFlow::Break(());
        self.is_file(index).then(|| self.check_in_parts(index, give_up))?.continue_value()
    }

    /// Checks an input whose turn it is. If it has much to say, all but the last part of that goes
    /// to `report` as it is found.
    pub(super) fn check_in_turn(
        &self,
        index: usize,
        report: &mut dyn FnMut(Checked) -> io::Result<()>,
    ) -> io::Result<Checked> {
        let mut spill = |part| match self.settled(index, part) {
            last @ Checked { verdict: Verdict::Included(_), .. } => ControlFlow::Break(Ok(last)),
            part => {
                report(part).map_or_else(|it| ControlFlow::Break(Err(it)), ControlFlow::Continue)
            }
        };
        match self.check_in_parts(index, &mut spill) {
            ControlFlow::Continue(last) => Ok(last),
            ControlFlow::Break(outcome) => outcome,
        }
    }

    /// Whether to settle a result would mean reading the files that have not been checked yet.
    pub(super) fn is_costly_to_settle(&self, checked: &Checked) -> bool {
        checked.claim.is_some() && self.inclusions.get().is_none()
    }

    /// The result, unless the file turns out to be checked in another.
    pub(super) fn settled(&self, index: usize, checked: Checked) -> Checked {
        let input = &self.inputs[index];
        match checked.claim.and_then(|claim| self.host(input, &checked.plan, claim)) {
            Some(host) => Checked::new(input, Verdict::Included(host.name()), Plan::default()),
            None => checked,
        }
    }

    /// Gives `spill` all parts but the last. The first has the claim.
    fn check_in_parts<B>(
        &self,
        index: usize,
        spill: &mut dyn FnMut(Checked) -> ControlFlow<B>,
    ) -> ControlFlow<B, Checked> {
        let input = &self.inputs[index];
        let unreadable = |error: io::Error| {
            let verdict = Verdict::Unreadable(error.to_string());
            ControlFlow::Continue(Checked::new(input, verdict, Plan::default()))
        };
        let root = self.planner.root_for(input);
        let (mut document, root) = match self.open(input) {
            Ok(document) => (document, root.as_deref()),
            Err(error) => return unreadable(error),
        };
        let mut plan = self.planner.plan(input, root, &document.head);
        let mut part = std::mem::take(&mut plan.problems);
        let (mut wording, mut is_first) =
            (Wording::new(self.format, input, document.held.take()), true);
        let mut worded = |part: Vec<_>, verdict, plan| {
            let claim = std::mem::take(&mut is_first).then(|| self.claim(&plan, &part)).flatten();
            let mut checked = Checked::new(input, verdict, plan);
            checked.claim = claim;
            wording.add(part, checked)
        };
        let (mut has_errors, mut flow) = (false, ControlFlow::Continue(()));
        let outcome = self.read(input, document, root, &plan, &mut |found| {
            part.push(found);
            if part.len() >= PART {
                let unfinished =
                    worded(std::mem::take(&mut part), Verdict::Unfinished, plan.clone());
                has_errors |= unfinished.errors > 0;
                flow = spill(unfinished);
            }
            if flow.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        flow?;
        match outcome {
            Ok(extent) => self.is_alone[index].store(extent == Extent::OneFile, Ordering::Relaxed),
            Err(error) => return unreadable(error),
        }
        let verdict = match has_errors || part.iter().any(|it| it.severity() == Severity::Error) {
            true => Verdict::Invalid,
            false if plan.unusable.is_some() => Verdict::Unchecked,
            false => Verdict::Valid,
        };
        ControlFlow::Continue(worded(part, verdict, plan))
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
    ) -> io::Result<Extent> {
        // The tree is seldom under twice the text, and to find that out for a large file takes long.
        let limit = (self.reading.max_size / 2).max(self.reading.max_size.min(256 << 20));
        if size.is_some_and(|size| size > limit) && !plan.checks.rules_to_fire().is_empty() {
            let start = Location::new(input.path().map(Arc::from), lines::file_start(""), 0..0);
            let _ = sink(too_large_for_rules(limit, plan.checks.advice).at(start));
            return Ok(Extent::Unknown);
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
