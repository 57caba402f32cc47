//! Where the elements of a document are, so that pointers into it cost one pass in all.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::path::{Label, Step};
use super::pointer::Route;
use crate::chars;
use crate::event::{Expansion, ExpansionKind, Handler, Scope, StartTag, TextRun};
use crate::prolog::Dialect;
use crate::session::Session;

/// A text that elements are written in.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub(super) text: Arc<str>,
    pub(super) path: Arc<Path>,
    pub(super) dialect: Arc<Dialect>,
    /// For an internal entity: the text of its file, and the reference there.
    pub(super) reference: Option<(Arc<str>, Range<usize>)>,
}

/// What an element passes on to its content.
#[derive(Debug)]
struct Heritage {
    declarations: Vec<(Box<str>, Arc<str>)>,
    bases: Vec<String>,
    /// The bases further out do not count, because a file starts here.
    starts_file: bool,
    outer: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Entry {
    source: usize,
    pub(super) span: Range<usize>,
    inherited: Option<usize>,
    children: Vec<usize>,
}

/// The elements of a document, with those that it includes.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    sources: Vec<Source>,
    heritages: Vec<Heritage>,
    entries: Vec<Entry>,
    /// One for each entry, if pointers may have paths.
    labels: Vec<Label>,
    tops: Vec<usize>,
    ids: HashMap<Box<str>, usize>,
}

impl Outline {
    /// The elements that a route leads to, in document order.
    pub(super) fn follow(&self, route: &Route) -> Vec<&Entry> {
        let mut found = BTreeSet::new();
        match route {
            Route::Children { id, steps } => found.extend(self.descend(id.as_deref(), steps)),
            Route::Paths(paths) => paths.iter().for_each(|steps| found.extend(self.select(steps))),
        }
        found.into_iter().map(|index| &self.entries[index]).collect()
    }

    fn children(&self, parent: Option<usize>) -> &[usize] {
        parent.map_or(&self.tops, |index| &self.entries[index].children)
    }

    fn descend(&self, id: Option<&str>, steps: &[usize]) -> Option<usize> {
        let mut reached = match id {
            Some(id) => Some(*self.ids.get(id)?),
            None => None,
        };
        for step in steps {
            reached = Some(*self.children(reached).get(step - 1)?);
        }
        reached
    }

    fn select(&self, steps: &[Step]) -> impl Iterator<Item = usize> {
        let mut reached = vec![None];
        for step in steps {
            let mut seen = BTreeSet::new();
            while let Some(parent) = reached.pop() {
                let new = self.children(parent).iter().filter(|&&child| seen.insert(child));
                reached.extend(new.filter(|_| step.is_deep).map(|&child| Some(child)));
            }
            reached.extend(seen.into_iter().filter(|&it| step.admits(&self.labels[it])).map(Some));
        }
        reached.into_iter().flatten()
    }

    pub(super) fn source(&self, entry: &Entry) -> &Source {
        &self.sources[entry.source]
    }

    fn inherited(&self, entry: &Entry) -> Vec<&Heritage> {
        let at = |index: Option<usize>| index.map(|index| &self.heritages[index]);
        let mut line: Vec<_> =
            std::iter::successors(at(entry.inherited), |it| at(it.outer)).collect();
        line.reverse();
        line
    }

    /// The namespace declarations around an element, the outermost first.
    pub(super) fn declarations(
        &self,
        entry: &Entry,
    ) -> impl Iterator<Item = &(Box<str>, Arc<str>)> {
        self.inherited(entry).into_iter().flat_map(|it| &it.declarations)
    }

    /// The values of `xml:base` around an element in its file, the outermost first.
    pub(super) fn bases(&self, entry: &Entry) -> Vec<String> {
        let line = self.inherited(entry);
        let start = line.iter().rposition(|it| it.starts_file).unwrap_or(0);
        line[start..].iter().flat_map(|it| it.bases.iter().cloned()).collect()
    }
}

/// Makes an outline of what it hears. The first event must be that a file is entered.
#[derive(Default)]
pub(super) struct Outliner {
    pub(super) outline: Outline,
    /// The texts that are being read, each with the heritage outside it.
    sources: Vec<(usize, Option<usize>)>,
    open: Vec<usize>,
    heritage: Option<usize>,
    /// The next element is the first of a document, or of a part of one.
    is_fresh: bool,
}

impl Outliner {
    fn inherit(
        &mut self,
        declarations: &[(Box<str>, Arc<str>)],
        bases: Vec<String>,
        starts_file: bool,
    ) {
        let outer = self.heritage.replace(self.outline.heritages.len());
        let declarations = declarations.to_vec();
        self.outline.heritages.push(Heritage { declarations, bases, starts_file, outer });
    }
}

impl Handler for Outliner {
    fn dialect(&mut self, dialect: &Arc<Dialect>) {
        if let Some(&(source, _)) = self.sources.last() {
            self.outline.sources[source].dialect = Arc::clone(dialect);
        }
    }

    fn start(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        self.outline.labels.extend(session.options.path_pointers.then(|| Label::of(tag)));
        let namespaces = tag.scope.namespaces;
        if std::mem::take(&mut self.is_fresh) {
            self.inherit(namespaces.declared(), Vec::new(), false);
        }
        let (index, source) =
            (self.outline.entries.len(), self.sources.last().map_or(0, |it| it.0));
        let (span, inherited) = (tag.span.clone(), self.heritage);
        self.outline.entries.push(Entry { source, span, inherited, children: Vec::new() });
        match self.open.last() {
            Some(&parent) => self.outline.entries[parent].children.push(index),
            None => self.outline.tops.push(index),
        }
        self.open.push(index);
        for attribute in tag.attributes() {
            if tag.is_id(&attribute) {
                self.outline.ids.entry(chars::trim(attribute.value).into()).or_insert(index);
            }
        }
        let bases = Vec::from_iter(tag.attribute("xml:base").map(str::to_owned));
        if tag.declarations() > 0 || !bases.is_empty() {
            self.inherit(namespaces.innermost(tag.declarations()), bases, false);
        }
    }

    fn end(&mut self, span: Range<usize>, _: Scope<'_>, _: &mut Session) {
        if let Some(entry) = self.open.pop().map(|index| &mut self.outline.entries[index]) {
            (entry.span.end, self.heritage) = (span.end, entry.inherited);
        }
    }

    fn text(&mut self, _: &TextRun<'_>, _: &mut Session) {}

    fn enter(&mut self, expansion: &Expansion<'_>) {
        let outer = self.sources.last().map(|it| &self.outline.sources[it.0]);
        let dialect = outer.map(|outer| Arc::clone(&outer.dialect)).unwrap_or_default();
        let (path, reference) = match (expansion.path, outer) {
            (Some(path), _) => (Arc::clone(path), None),
            (None, Some(outer)) => {
                let own = || (Arc::clone(&outer.text), expansion.reference.clone());
                (Arc::clone(&outer.path), Some(outer.reference.clone().unwrap_or_else(own)))
            }
            (None, None) => return,
        };
        self.sources.push((self.outline.sources.len(), self.heritage));
        let text = Arc::clone(expansion.text);
        self.outline.sources.push(Source { text, path, dialect, reference });
        if expansion.path.is_some() {
            self.inherit(&[], expansion.bases.to_vec(), true);
        }
        self.is_fresh |= matches!(expansion.kind, ExpansionKind::Whole | ExpansionKind::Part);
    }

    fn leave(&mut self) {
        if let Some((_, heritage)) = self.sources.pop() {
            self.heritage = heritage;
        }
    }
}
