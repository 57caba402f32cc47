//! Works out which specifications a `schemaSpec` has, after all its changes.

use std::rc::Rc;

use super::markup::{Mode, TEI, suggestion};
use super::merge::{self, Misses};
use super::source::Specs;
use crate::dom::{Child, Element};
use crate::error::Error;
use crate::loader::Loader;

/// Each item that is an import comes with its source.
pub(super) fn assemble(
    loader: &mut Loader<'_>,
    schema: &Element,
    mut items: Vec<(Element, Option<Rc<Specs>>)>,
) -> Result<Specs, Error> {
    // The order of the specifications is that of a class expanded to a sequence.
    items.sort_by_key(|(item, _)| match (item.kind(), item.ident()) {
        ("moduleRef", "tei") => 0,
        ("moduleRef", "core") => 1,
        ("moduleRef", _) => 2,
        _ => 3,
    });
    let stands_alone = items.iter().all(|(_, source)| source.is_none());
    let mut this = Assembler { loader, schema, specs: Specs::default(), misses: Misses::new() };
    if stands_alone && schema.child("moduleSpec").is_some() {
        // A compiled ODD still refers to all that it has left out.
        this.specs.known.finished_files.push(schema.span.file..this.loader.files.len() as u32);
    }
    let (mut sources, mut changes) = (Vec::<Rc<Specs>>::new(), Vec::new());
    for (item, source) in items {
        if let Some(source) = source {
            match item.kind() {
                "moduleRef" => this.import_module(&item, &source),
                _ => this.import(&item, &source),
            }
            if !sources.iter().any(|known| Rc::ptr_eq(known, &source)) {
                sources.push(source);
            }
            continue;
        }
        // It also keeps the `mode` of the changes that have been made.
        let is_done = || {
            let is_compiled = this.specs.known.is_finished(item.span);
            stands_alone
                && !item.is_deleted()
                && (is_compiled || item.attribute("module").is_some())
                && this.position(&item).is_none()
        };
        match item.kind() {
            "moduleRef" => this.specs.grammars.push(item),
            "constraintDecl" => this.specs.declarations.push(item),
            _ if item.is_amendment() && !is_done() => changes.push(item),
            "constraintSpec" => this.specs.constraints.push(item),
            _ => this.add(item)?,
        }
    }
    for source in &sources {
        this.specs.declarations.extend(source.declarations.iter().cloned());
        this.specs.known.extend(&source.known);
    }
    changes.iter().for_each(|change| this.specs.known.add_attributes(change));
    sources.iter().for_each(|source| this.report_left_behind(source, &changes));
    for change in changes {
        match change.kind() {
            "constraintSpec" => this.change_constraint(change, &sources),
            _ => this.apply(change)?,
        }
    }
    let Assembler { loader, specs, misses, .. } = this;
    let own = misses.into_iter().filter(|(span, _)| !specs.known.is_finished(*span));
    own.for_each(|(span, cause)| loader.warn(span, cause));
    Ok(specs)
}

struct Assembler<'a, 'r> {
    loader: &'a mut Loader<'r>,
    schema: &'a Element,
    specs: Specs,
    misses: Misses,
}

impl Assembler<'_, '_> {
    fn position(&self, spec: &Element) -> Option<usize> {
        let namespace = |spec| Element::word(spec, "ns").or(self.schema.word("ns")).unwrap_or(TEI);
        let (ident, wanted) = (spec.ident(), namespace(spec));
        self.specs.all.iter().position(|known| known.ident() == ident && namespace(known) == wanted)
    }

    fn take(&mut self, spec: &Element) -> &mut Element {
        let index = self.position(spec).unwrap_or_else(|| {
            self.specs.all.push(spec.clone());
            self.specs.all.len() - 1
        });
        &mut self.specs.all[index]
    }

    /// `include` and `except` choose among a module's elements. Its other parts always come, and first.
    fn import_module(&mut self, reference: &Element, source: &Specs) {
        let key = reference.ident();
        let is_member = |spec: &&Element| spec.word("module") == Some(key);
        let (elements, others): (Vec<_>, Vec<_>) =
            source.all.iter().filter(is_member).partition(|spec| spec.kind() == "elementSpec");
        if elements.is_empty() && others.is_empty() {
            let near = suggestion(key, source.all.iter().filter_map(|spec| spec.word("module")));
            return self
                .loader
                .warn(reference.span, format!("the source has no module `{key}`{near}"));
        }
        let names = || elements.iter().map(|spec| spec.ident());
        for name in reference.words("include").chain(reference.words("except")) {
            if names().chain(others.iter().map(|spec| spec.ident())).all(|known| known != name) {
                let home = source.all.iter().find(|spec| spec.ident() == name);
                let hint = match home.and_then(|spec| spec.word("module")) {
                    Some(module) => format!("; it is in `{module}`"),
                    None => suggestion(name, names()),
                };
                let cause = format!("the module `{key}` has no element `{name}`{hint}");
                self.loader.warn(reference.span, cause);
            }
        }
        let elements = elements.into_iter().filter(|spec| reference.admits(spec.ident()));
        others.into_iter().chain(elements).for_each(|spec| _ = self.take(spec));
        for constraint in source.constraints.iter().filter(is_member) {
            if self.specs.constraints.iter().all(|known| known.ident() != constraint.ident()) {
                self.specs.constraints.push(constraint.clone());
            }
        }
    }

    fn import(&mut self, reference: &Element, source: &Specs) {
        let (key, kind) = (reference.ident(), reference.kind().replace("Ref", "Spec"));
        let namesakes = source.all.iter().filter(|spec| spec.ident() == key);
        match namesakes.min_by_key(|spec| spec.kind() != kind) {
            Some(spec) => {
                merge::remove_att_defs(self.take(spec), &|it| !reference.admits(it.ident()))
            }
            None => {
                let alike = source.all.iter().filter(|spec| spec.kind() == kind);
                let near = suggestion(key, alike.map(Element::ident));
                self.loader
                    .warn(reference.span, format!("the source has no `{kind}` `{key}`{near}"));
            }
        }
    }

    /// Only what is in a module or has a reference of its own kind can be taken from a source.
    fn report_left_behind(&mut self, source: &Specs, changes: &[Element]) {
        let file_name = |grammar: &Element| {
            grammar.word("url").and_then(|url| url.rsplit('/').next()).map(str::to_owned)
        };
        for grammar in &source.grammars {
            if self.specs.grammars.iter().all(|own| file_name(own) != file_name(grammar)) {
                let url = grammar.word("url").unwrap_or_default();
                let cause = format!(
                    "the grammar `{url}` of the source is not inherited; repeat its `moduleRef` here"
                );
                self.loader.warn(self.schema.span, cause);
            }
        }
        for constraint in source.constraints.iter().filter(|it| it.attribute("module").is_none()) {
            let ident = constraint.ident();
            if self.specs.constraints.iter().chain(changes).all(|own| own.ident() != ident) {
                let cause = format!(
                    "the constraint `{ident}` of the source's `schemaSpec` is not inherited; name it here with the `mode` `change` to keep it, or `delete`"
                );
                self.loader.warn(self.schema.span, cause);
            }
        }
    }

    fn add(&mut self, mut spec: Element) -> Result<(), Error> {
        if self.position(&spec).is_some() {
            let error =
                self.loader.error(spec.span, format!("the schema already has `{}`", spec.ident()));
            return Err(error.with_help("give `mode` the value `change` or `replace`"));
        }
        if spec.attribute("module").is_none() {
            // The name by which the Stylesheets let a further ODD take it.
            spec.set_attribute("module", &format!("derived-module-{}", self.schema.ident()));
        }
        self.specs.known.add(&spec);
        self.specs.all.push(spec);
        Ok(())
    }

    /// A constraint in the schema itself may be meant for one that stands anywhere.
    fn change_constraint(&mut self, change: Element, sources: &[Rc<Specs>]) {
        let is_it = |it: &&Element| it.ident() == change.ident();
        if !self.specs.constraints.iter().any(|it| is_it(&it)) {
            let inherited = sources.iter().flat_map(|source| &source.constraints).find(is_it);
            self.specs.constraints.extend(inherited.cloned());
        }
        let owners = self.specs.constraints.iter_mut().chain(&mut self.specs.all);
        let mut holder = self.schema.without_children();
        holder.children.push(Child::Element(change));
        merge::change_constraints(&mut Vec::from_iter(owners), &mut holder, &mut self.misses);
        self.specs.constraints.extend(holder.elements().cloned());
    }

    fn apply(&mut self, mut change: Element) -> Result<(), Error> {
        let ident = change.ident();
        let namesake = self.specs.all.iter().position(|spec| spec.ident() == ident);
        let namesake_fits = change.attribute("ns").is_none();
        let Some(index) = self.position(&change).or(namesake.filter(|_| namesake_fits)) else {
            // Else it is in a module that the schema leaves out.
            if namesake.is_some() || !self.specs.known.specs.contains(ident) {
                let cause = format!(
                    "there is no `{ident}`{} to {}{}",
                    change.word("ns").map(|uri| format!(" in \"{uri}\"")).unwrap_or_default(),
                    change.word("mode").unwrap_or_default(),
                    suggestion(ident, self.specs.known.specs.iter().map(String::as_str))
                );
                self.misses.push((change.span, cause));
            }
            return Ok(());
        };
        let old = &mut self.specs.all[index];
        if old.kind() != change.kind() {
            let cause = format!("`{ident}` is specified by `{}`", old.kind());
            return Err(self.loader.error(change.span, cause));
        }
        match change.mode() {
            Some(Mode::Delete) => _ = self.specs.all.remove(index),
            Some(Mode::Replace) => {
                if let (None, Some(module)) = (change.attribute("module"), old.attribute("module"))
                {
                    change.set_attribute("module", module);
                }
                *old = change;
            }
            _ => {
                merge::change_constraints(&mut [&mut *old], &mut change, &mut self.misses);
                merge::change(old, &change, &mut self.misses);
            }
        }
        Ok(())
    }
}
