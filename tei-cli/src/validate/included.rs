//! Which files of a run are parts of others.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use memchr::memmem::Finder;
use tei_types::report::Code;
use tei_types::{Diagnostic, ReadOptions};
use tei_xml::{Expansion, ExpansionKind, Handler, Scope, Session, StartTag, Stream, TextRun};

use super::inputs::Input;
use crate::paths;

/// One file inside another.
#[derive(Clone, Copy)]
pub(super) struct Inclusion {
    /// The index of the outer one among the inputs.
    pub(super) host: usize,
    pub(super) kind: ExpansionKind,
}

/// What the problems of a file say about whether it should be judged alone.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) is_no_document: bool,
    pub(super) is_faulty_model: bool,
}

impl Claim {
    pub(super) fn of(diagnostics: &[Diagnostic]) -> Self {
        let is_wrong_root = |found: &Diagnostic| {
            matches!(
                found.code(),
                Code::UnknownElement | Code::MisplacedElement | Code::WrongNamespace
            ) && found.path().is_some_and(|path| path.rfind('/') == Some(0))
        };
        Self {
            is_no_document: diagnostics.iter().any(is_wrong_root),
            is_faulty_model: diagnostics.iter().any(|found| found.code() == Code::XmlModel),
        }
    }
}

pub(super) struct Inclusions {
    /// By the real path of the inner file.
    hosts: HashMap<PathBuf, Vec<Inclusion>>,
    /// The real path of each input that is a host.
    paths: HashMap<usize, PathBuf>,
}

impl Inclusions {
    /// It does not read the inputs whose index `is_alone`.
    pub(super) fn find(
        inputs: &[Input],
        is_alone: &dyn Fn(usize) -> bool,
        options: &dyn Fn(&Path) -> ReadOptions,
    ) -> Self {
        let (mut hosts, mut paths) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        let mut scanner = Scanner::new();
        for (host, input) in inputs.iter().enumerate().filter(|(index, _)| !is_alone(*index)) {
            // A pipe can be read only once. A file that cannot be read is reported in its turn.
            let Some(path) = input.file().filter(|it| scanner.may_include(it).unwrap_or(false))
            else {
                continue;
            };
            let mut parts = Parts(Vec::new());
            let _ = File::open(path).and_then(|it| {
                Stream::new(it, Session::new(Some(path), &options(path))).run(&mut parts)
            });
            paths.insert(host, paths::real(path));
            for (part, kind) in parts.0 {
                hosts.entry(paths::real(&part)).or_default().push(Inclusion { host, kind });
            }
        }
        Self { hosts, paths }
    }

    /// Where a file is included. Files that include each other do not count, or none would be checked.
    pub(super) fn of(&self, file: &Path) -> Vec<Inclusion> {
        if self.hosts.is_empty() {
            return Vec::new();
        }
        let file = paths::real(file);
        let all = self.hosts.get(&file).into_iter().flatten();
        all.filter(|inclusion| !self.is_inside(inclusion.host, &file)).copied().collect()
    }

    fn is_inside(&self, host: usize, file: &Path) -> bool {
        let (mut pending, mut seen) = (vec![host], HashSet::new());
        while let Some(path) = pending.pop().map(|host| &self.paths[&host]) {
            if path == file {
                return true;
            }
            let outer = self.hosts.get(path).into_iter().flatten().map(|inclusion| inclusion.host);
            pending.extend(outer.filter(|&host| seen.insert(host)));
        }
        false
    }
}

/// Looks for what a file needs to include another.
struct Scanner {
    namespace: Finder<'static>,
    element: Finder<'static>,
    doctype: Finder<'static>,
    window: Vec<u8>,
}

impl Scanner {
    const OVERLAP: usize = 16;

    fn new() -> Self {
        let [namespace, element, doctype] =
            ["2001/XInclude", "include", "<!DOCTYPE"].map(Finder::new);
        Self { namespace, element, doctype, window: vec![b' '; 64 << 10] }
    }

    /// Whether a file has a DOCTYPE or an XInclude, or is in UTF-16 and so may have.
    fn may_include(&mut self, path: &Path) -> io::Result<bool> {
        let (mut file, mut kept) = (File::open(path)?, 0);
        let (mut has_namespace, mut has_element) = (false, false);
        while let count @ 1.. = file.read(&mut self.window[kept..])? {
            let text = &self.window[..kept + count];
            let is_name = |at: usize| at > 0 && matches!(text[at - 1], b'<' | b':');
            // Many projects declare the namespace in every file, and never use it.
            has_element = has_element || self.element.find_iter(text).any(is_name);
            has_namespace = has_namespace || self.namespace.find(text).is_some();
            let is_wide = text.iter().take(Self::OVERLAP).any(|&byte| byte == 0);
            if is_wide || has_namespace && has_element || self.doctype.find(text).is_some() {
                return Ok(true);
            }
            let tail = text.len().saturating_sub(Self::OVERLAP)..text.len();
            kept = tail.len();
            self.window.copy_within(tail, 0);
        }
        Ok(false)
    }
}

/// Notes the files that are read as markup.
struct Parts(Vec<(PathBuf, ExpansionKind)>);

impl Handler for Parts {
    fn start(&mut self, _: &StartTag<'_>, _: &mut Session) {}

    fn end(&mut self, _: Range<usize>, _: Scope<'_>, _: &mut Session) {}

    fn text(&mut self, _: &TextRun<'_>, _: &mut Session) {}

    fn enter(&mut self, expansion: &Expansion<'_>) {
        let path = expansion.path.filter(|_| expansion.kind != ExpansionKind::Text);
        self.0.extend(path.map(|path| (path.to_path_buf(), expansion.kind)));
    }
}
