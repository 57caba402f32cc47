//! Puts the content of each `specGrp` in the place of its first use.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use tei_xml::uri::percent_decoded;

use super::markup::{SPECS, suggestion};
use crate::dom::{self, Child, Element};
use crate::error::Error;
use crate::loader::Loader;

/// The references, specifications, constraints and `constraintDecl`s that `schema` comes to.
pub(super) fn flatten(
    loader: &mut Loader<'_>,
    root: &Element,
    schema: &Element,
) -> Result<Vec<Element>, Error> {
    let mut groups = Groups::default();
    groups.declare(root);
    groups.flatten(loader, &Index::of(root), schema)?;
    Ok(groups.items)
}

/// The elements of one file that a `specGrpRef` may point at.
struct Index<'e>(HashMap<&'e str, &'e Element>);

impl<'e> Index<'e> {
    fn of(root: &'e Element) -> Self {
        let (mut pending, mut by_id) = (vec![root], HashMap::new());
        while let Some(element) = pending.pop() {
            if let ("specGrp", Some(id)) = (element.kind(), element.xml_attribute("id")) {
                by_id.entry(id.trim_ascii()).or_insert(element);
            }
            pending.extend(element.elements().rev().filter(|child| !child.kind().is_empty()));
        }
        Self(by_id)
    }
}

#[derive(Default)]
struct Groups {
    /// The other files, by their real paths. They stay, so that `seen` holds.
    files: HashMap<PathBuf, Rc<Element>>,
    seen: HashSet<*const Element>,
    items: Vec<Element>,
}

impl Groups {
    /// Takes the `constraintDecl`s of a file that stand in no `schemaSpec`.
    fn declare(&mut self, root: &Element) {
        let found = root.find_all(&["constraintDecl", "schemaSpec"]).into_iter();
        self.items.extend(found.filter(|it| it.kind() == "constraintDecl").cloned());
    }

    fn flatten(
        &mut self,
        loader: &mut Loader<'_>,
        index: &Index<'_>,
        group: &Element,
    ) -> Result<(), Error> {
        if !self.seen.insert(group) {
            return Ok(());
        }
        loader.enter(group.span)?;
        let holds_no_text = matches!(group.kind(), "schemaSpec" | "specGrp");
        for child in &group.children {
            let child = match child {
                Child::Element(child) => child,
                Child::Text(text, span) => {
                    if holds_no_text && !text.trim_ascii().is_empty() {
                        loader.warn(*span, "this text has no effect; if it is the fallback of an XInclude, that has failed");
                    }
                    continue;
                }
            };
            match child.kind() {
                "specGrp" | "p" | "ab" => self.flatten(loader, index, child)?,
                "specGrpRef" => self.follow(loader, index, child)?,
                "moduleRef" | "constraintSpec" => self.items.push(child.clone()),
                kind if SPECS.contains(&kind) || child.is_import() => {
                    self.items.push(child.clone())
                }
                _ if group.kind() != "schemaSpec" => {}
                "constraintDecl" => self.items.push(child.clone()),
                "moduleSpec" | "gloss" | "desc" | "altIdent" | "equiv" | "listRef"
                | "outputRendition" => {}
                _ => {
                    return Err(loader.error(
                        child.span,
                        format!("`{}` is not supported in a `schemaSpec`", child.name.local()),
                    ));
                }
            }
        }
        loader.leave();
        Ok(())
    }

    fn follow(
        &mut self,
        loader: &mut Loader<'_>,
        own: &Index<'_>,
        reference: &Element,
    ) -> Result<(), Error> {
        let target = reference.word("target").unwrap_or_default();
        let (href, id) = target.split_once('#').unwrap_or((target, ""));
        if href.is_empty() {
            return self.enter(loader, own, id, reference);
        }
        let path = loader.locate(href, &[], reference.span)?;
        let Ok(real) = path.canonicalize() else {
            let near = if own.0.contains_key(href) { "; write `#` before an ID" } else { "" };
            loader.warn(reference.span, format!("there is no file `{href}`{near}"));
            return Ok(());
        };
        let is_own = loader.real_path(reference.span.file).is_some_and(|it| it == real);
        if is_own && own.0.contains_key(&*percent_decoded(id)) {
            return self.enter(loader, own, id, reference);
        }
        if !self.files.contains_key(&real) {
            let file = loader.open(&path, Some(reference.span))?;
            let root = dom::parse(loader, file, true)?;
            self.declare(&root);
            self.files.insert(real.clone(), Rc::new(root));
        }
        let root = Rc::clone(&self.files[&real]);
        let index = Index::of(&root);
        match id.is_empty() && root.kind() == "specGrp" {
            true => self.flatten(loader, &index, &root),
            false => self.enter(loader, &index, id, reference),
        }
    }

    fn enter(
        &mut self,
        loader: &mut Loader<'_>,
        index: &Index<'_>,
        id: &str,
        reference: &Element,
    ) -> Result<(), Error> {
        let id = &*percent_decoded(id);
        match index.0.get(id) {
            Some(group) => return self.flatten(loader, index, group),
            None if id.is_empty() => loader.warn(reference.span, "the target names no `specGrp`"),
            None => {
                let near = suggestion(id, index.0.keys().copied());
                loader.warn(reference.span, format!("there is no `specGrp` `{id}`{near}"));
            }
        }
        Ok(())
    }
}
