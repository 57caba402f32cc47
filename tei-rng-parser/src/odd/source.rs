//! What an ODD can take its specifications from.

use std::collections::HashSet;
use std::ops::Range;

use super::markup::SPECS;
use crate::dom::{Child, Element};
use crate::source::Span;

/// The specifications of TEI itself or of another ODD, or those of a schema after its changes.
#[derive(Default)]
pub(super) struct Specs {
    /// Elements, classes, macros and datatypes, in the order in which they came in.
    pub(super) all: Vec<Element>,
    /// The references to grammars in RELAX NG.
    pub(super) grammars: Vec<Element>,
    /// Each `constraintSpec` that stands in the schema itself.
    pub(super) constraints: Vec<Element>,
    /// Each `constraintDecl`.
    pub(super) declarations: Vec<Element>,
    pub(super) known: Known,
}

/// What an ODD and its sources have, whether the schema takes it or not.
#[derive(Default)]
pub(super) struct Known {
    pub(super) specs: HashSet<String>,
    /// The local names.
    attributes: HashSet<String>,
    /// The numbers of the files that are a release or were compiled by another tool.
    pub(super) finished_files: Vec<Range<u32>>,
}

fn local_name(attribute: &Element) -> &str {
    attribute.ident().rsplit(':').next().unwrap_or_default()
}

impl Known {
    pub(super) fn add(&mut self, spec: &Element) {
        self.specs.insert(spec.ident().to_owned());
        self.add_attributes(spec);
    }

    pub(super) fn add_attributes(&mut self, spec: &Element) {
        let defined = spec.att_defs().into_iter().filter(|it| !it.is_deleted());
        self.attributes.extend(defined.map(|it| local_name(it).to_owned()));
    }

    pub(super) fn extend(&mut self, other: &Self) {
        self.specs.extend(other.specs.iter().cloned());
        self.attributes.extend(other.attributes.iter().cloned());
        self.finished_files.extend(other.finished_files.iter().cloned());
    }

    pub(super) fn has_attribute(&self, attribute: &Element) -> bool {
        self.attributes.contains(local_name(attribute))
    }

    /// Whether something is written in a finished file, and so is not the user's to mend.
    pub(super) fn is_finished(&self, span: Span) -> bool {
        self.finished_files.iter().any(|files| files.contains(&span.file))
    }
}

impl Specs {
    /// All that stands anywhere in `p5subset.xml`, or in a compiled ODD.
    pub(super) fn gather(root: Element, files: Range<u32>) -> Self {
        let mut specs = Self::default();
        specs.take(root);
        specs.all.iter().for_each(|spec| specs.known.add(spec));
        specs.known.finished_files.push(files);
        specs
    }

    fn take(&mut self, element: Element) {
        match element.kind() {
            "" | "exemplum" => {}
            "constraintDecl" => self.declarations.push(element),
            "constraintSpec" => self.constraints.push(element),
            "moduleRef" if !element.is_import() => self.grammars.push(element),
            kind if SPECS.contains(&kind) => self.all.push(element),
            _ => {
                for child in element.children {
                    if let Child::Element(child) = child {
                        self.take(child);
                    }
                }
            }
        }
    }
}

/// Drops examples and remarks, and the names that are meant for a schema in another language.
pub(super) fn trim(element: &mut Element, language: &str) {
    element.remove(|child| match child.kind() {
        "altIdent" => child.xml_attribute("lang").is_some_and(|own| own != language),
        kind => matches!(kind, "exemplum" | "remarks"),
    });
    element.elements_mut().for_each(|child| trim(child, language));
}
