//! What the elements and attributes of an ODD say.

use tei_xml::chars;

use crate::dom::{Element, USUAL_PREFIXES};

pub(crate) const TEI: &str = "http://www.tei-c.org/ns/1.0";

pub(super) const SPECS: [&str; 4] = ["elementSpec", "classSpec", "macroSpec", "dataSpec"];

/// What a specification does to an earlier one of its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Add,
    Change,
    Replace,
    Delete,
}

impl Mode {
    pub(super) const NAMES: [&str; 4] = ["add", "change", "replace", "delete"];

    fn parse(text: &str) -> Option<Self> {
        let all = [Self::Add, Self::Change, Self::Replace, Self::Delete];
        Some(all[Self::NAMES.iter().position(|name| *name == text)?])
    }
}

impl Element {
    /// The local name if it is a TEI element, else "".
    pub(super) fn kind(&self) -> &str {
        if self.name.namespace() == TEI { self.name.local() } else { "" }
    }

    pub(super) fn all<'e>(&'e self, kind: &'e str) -> impl Iterator<Item = &'e Self> + Clone {
        self.elements().filter(move |child| child.kind() == kind)
    }

    pub(super) fn child(&self, kind: &str) -> Option<&Self> {
        self.elements().find(|child| child.kind() == kind)
    }

    /// The outermost elements of some kinds, this one included. Examples are not searched.
    pub(super) fn find_all(&self, kinds: &[&str]) -> Vec<&Self> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(element) = pending.pop() {
            match element.kind() {
                "" | "exemplum" => {}
                kind if kinds.contains(&kind) => found.push(element),
                _ => pending.extend(element.elements().rev()),
            }
        }
        found
    }

    /// The first element that passes a test, this one included.
    pub(super) fn find_mut(&mut self, test: &dyn Fn(&Self) -> bool) -> Option<&mut Self> {
        if test(self) { Some(self) } else { self.elements_mut().find_map(|it| it.find_mut(test)) }
    }

    /// An attribute without the white space around it.
    pub(super) fn word(&self, attribute: &str) -> Option<&str> {
        self.attribute(attribute).map(chars::trim)
    }

    pub(super) fn words(&self, attribute: &str) -> impl Iterator<Item = &str> + Clone {
        chars::tokens(self.attribute(attribute).unwrap_or_default())
    }

    /// What identifies it: its `ident`, or for a reference its `key`.
    pub(super) fn ident(&self) -> &str {
        // The Stylesheets let these have a `name` in its place.
        let has_name = matches!(self.kind(), "elementRef" | "classRef" | "macroRef");
        let name = || self.word("name").filter(|_| has_name);
        self.word("ident").or_else(|| self.word("key")).or_else(name).unwrap_or_default()
    }

    pub(super) fn mode(&self) -> Option<Mode> {
        self.word("mode").and_then(Mode::parse)
    }

    /// Whether its `include` and `except` let a member through.
    pub(super) fn admits(&self, member: &str) -> bool {
        let is_included =
            self.attribute("include").is_none() || self.words("include").any(|name| name == member);
        is_included && self.words("except").all(|name| name != member)
    }

    /// The `attDef` elements of a specification or an `attList`, in nested lists too.
    pub(super) fn att_defs(&self) -> Vec<&Self> {
        self.find_all(&["attDef"])
    }

    pub(super) fn is_deleted(&self) -> bool {
        self.mode() == Some(Mode::Delete)
    }

    pub(super) fn is_deprecation_info(&self) -> bool {
        self.kind() == "desc" && self.word("type") == Some("deprecationInfo")
    }

    /// Whether it is meant for an earlier one of its name.
    pub(super) fn is_amendment(&self) -> bool {
        self.mode().is_some_and(|mode| mode != Mode::Add)
    }

    /// Whether it takes something from a source, if it stands in a `schemaSpec`.
    pub(super) fn is_import(&self) -> bool {
        match self.kind() {
            "moduleRef" => self.attribute("url").is_none(),
            kind => matches!(kind, "elementRef" | "classRef" | "macroRef" | "dataRef"),
        }
    }

    /// The namespace of an attribute that is written with `prefix`, if it is known.
    pub(super) fn attribute_namespace(&self, prefix: &str) -> Option<&str> {
        let usual = || USUAL_PREFIXES.iter().find(|it| it.0 == prefix).map(|it| it.1);
        match (prefix, self.word("ns")) {
            ("xml", _) => usual(),
            (_, Some(namespace)) => Some(namespace),
            ("", None) => Some(""),
            (_, None) => self.namespace_of(prefix).or_else(usual),
        }
    }
}

pub(super) fn suggestion<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> String {
    tei_xml::nearest(name, known)
        .map(|near| format!("; did you mean `{near}`?"))
        .unwrap_or_default()
}
