//! `--pointers`: finds the pointers that lead nowhere.

mod ids;
mod prefixes;

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use tei_runtime::internal::schema::Tables;
use tei_runtime::internal::xsd::Builtin;
use tei_types::report::Code;
use tei_types::{Diagnostic, ReadOptions};
use tei_xml::uri::{Address, Located, Refusal, percent_decoded};
use tei_xml::{Expansion, Handler, Mark, Scope, Session, StartTag, Stream, TextRun, chars};
use tei_xpath::Memo;

use self::ids::{Ids, Types};
use self::prefixes::Prefixes;

/// The IDs of the files that pointers lead to, by real path, or why a file has none to tell.
pub(super) type Targets = Memo<PathBuf, Result<Arc<Ids>, String>>;

/// One item of an attribute's value, which the end of the document will decide on.
struct Pointer {
    text: Box<str>,
    attribute: Box<str>,
    base: Rc<Address>,
    mark: Mark,
}

/// What is wrong with a pointer, as the end of a sentence.
enum Fault {
    Dangling(String),
    Unchecked(String),
}

pub(super) struct Pointers<'a> {
    targets: &'a Targets,
    root: Option<&'a Path>,
    options: &'a ReadOptions,
    types: Types,
    ids: Ids,
    prefixes: Prefixes,
    /// The base of the document, and of each open element and expansion.
    bases: Vec<Rc<Address>>,
    pending: Vec<Pointer>,
    located: HashMap<PathBuf, Result<Located, Refusal>>,
}

impl<'a> Pointers<'a> {
    pub(super) fn new(
        targets: &'a Targets,
        grammars: &[&'static Tables],
        path: Option<&Path>,
        root: Option<&'a Path>,
        options: &'a ReadOptions,
    ) -> Self {
        let base = Address::of_document(path, root);
        let (ids, prefixes, pending, located) = Default::default();
        Self {
            targets,
            root,
            options,
            types: Types::new(grammars),
            ids,
            prefixes,
            bases: vec![base.into()],
            pending,
            located,
        }
    }

    fn base(&self) -> Rc<Address> {
        Rc::clone(self.bases.last().expect("the document's base stays"))
    }

    fn check(&mut self, pointer: &Pointer) -> Result<(), Fault> {
        let prefixed = pointer.text.split_once(':');
        let Some((prefix, rest)) = prefixed.filter(|(prefix, _)| self.prefixes.defines(prefix))
        else {
            return self.follow(&pointer.text, &pointer.base);
        };
        let (expanded, base) = self.prefixes.expand(prefix, rest)?;
        // The Guidelines do not say whether the result starts at the definition or at the pointer.
        let outcome =
            self.follow(&expanded, &base).or_else(|_| self.follow(&expanded, &pointer.base));
        outcome.map_err(|fault| match fault {
            Fault::Dangling(cause) => {
                Fault::Dangling(format!("it stands for `{expanded}`, and {cause}"))
            }
            unchecked => unchecked,
        })
    }

    fn follow(&mut self, pointer: &str, base: &Address) -> Result<(), Fault> {
        let Some((file, fragment)) = pointer.split_once('#') else { return Ok(()) };
        // `xpath(…)` and `page=2` are no IDs.
        let id = Some(percent_decoded(fragment)).filter(|id| !id.contains(['(', '=']));
        if file.is_empty() {
            let absent = id.filter(|id| !self.ids.has(id, &mut self.types));
            return absent.map_or(Ok(()), |id| {
                Err(Fault::Dangling(format!("no element has the ID \"{id}\"")))
            });
        }
        let Address::File(path) = base.join(file) else { return Ok(()) };
        let located = self.located.entry(path).or_insert_with_key(|path| {
            Located::under(path.clone(), &[self.root.ok_or(Refusal::NoRoot)?])
        });
        let target = located.as_ref().map_err(|refusal| match refusal {
            Refusal::Absent | Refusal::Irregular => Fault::Dangling(format!("`{file}` {refusal}")),
            _ => Fault::Unchecked(format!("`{file}` {refusal}")),
        })?;
        let Some(id) = id else { return Ok(()) };
        let ids =
            self.targets.get(target.canonical.clone(), || read_ids(&target.path, self.options));
        match ids
            .map_err(|cause| Fault::Unchecked(format!("`{file}` {cause}")))?
            .has(&id, &mut self.types)
        {
            true => Ok(()),
            false => Err(Fault::Dangling(format!("no element of `{file}` has the ID \"{id}\""))),
        }
    }
}

fn read_ids(path: &Path, options: &ReadOptions) -> Result<Arc<Ids>, String> {
    let mut ids = Ids::default();
    let report = File::open(path)
        .and_then(|it| Stream::new(it, Session::new(Some(path), options)).run(&mut ids));
    let report = report.map_err(|error| format!("cannot be read: {error}"))?;
    match report.errors().find(|found| found.code() != Code::UnresolvedEntity) {
        Some(error) => Err(format!("cannot be read as XML: {}", error.message())),
        None => Ok(Arc::new(ids)),
    }
}

impl Handler for Pointers<'_> {
    fn start(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        let base = tag.attribute("xml:base").map_or(self.base(), |it| self.base().join(it).into());
        self.ids.start(tag, session);
        self.prefixes.note(tag, &base);
        for attribute in
            tag.attributes().filter(|it| it.value.contains(['#', ':']) && it.name != "xml:base")
        {
            let names = [tag.namespace, tag.local, attribute.namespace, attribute.local];
            if self.types.of(names).is_some_and(|types| types.contains(&Builtin::AnyUri)) {
                let is_settled = |item: &&str| {
                    item.strip_prefix('#').is_some_and(|id| self.ids.has_declared(id))
                };
                let mut mark = None;
                for item in chars::tokens(attribute.value).filter(|item| !is_settled(item)) {
                    let mark = *mark.get_or_insert_with(|| {
                        session.mark_in_tag(attribute.span.clone(), tag.span.end)
                    });
                    let (text, attribute, base) =
                        (item.into(), attribute.name.into(), Rc::clone(&base));
                    self.pending.push(Pointer { text, attribute, base, mark });
                }
            }
        }
        self.bases.push(base);
    }

    fn end(&mut self, _: Range<usize>, _: Scope<'_>, _: &mut Session) {
        self.bases.pop();
    }

    fn text(&mut self, _: &TextRun<'_>, _: &mut Session) {}

    fn enter(&mut self, expansion: &Expansion<'_>) {
        let within = |file: &Arc<Path>| {
            let start = Address::File(file.to_path_buf());
            expansion.bases.iter().fold(start, |base, step| base.join(step)).into()
        };
        self.bases.push(expansion.path.map_or(self.base(), within));
    }

    fn leave(&mut self) {
        self.bases.pop();
    }

    fn finish(&mut self, session: &mut Session) {
        let mut said = HashSet::new();
        for pointer in std::mem::take(&mut self.pending) {
            let (text, attribute) = (&*pointer.text, &pointer.attribute);
            let warning = match self.check(&pointer) {
                Err(Fault::Dangling(cause)) => Diagnostic::warning(
                    Code::DanglingPointer,
                    format!("`{text}` in `{attribute}` leads nowhere: {cause}"),
                ),
                Err(Fault::Unchecked(cause)) if said.insert(cause.clone()) => Diagnostic::warning(
                    Code::UncheckedPointer,
                    format!("pointers such as `{text}` are not checked: {cause}"),
                ),
                Ok(()) | Err(Fault::Unchecked(_)) => continue,
            };
            session.report(warning.with_found(text), pointer.mark, None);
        }
    }
}
