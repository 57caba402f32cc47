//! The namespace declarations in force.

use std::sync::Arc;

/// The namespace of the prefix `xml`.
pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
/// The namespace of namespace declarations.
pub const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// A stack of prefix bindings. The prefix "" is the default namespace, the URI "" is none.
#[derive(Clone, Debug)]
pub struct Namespaces {
    bindings: Vec<(Box<str>, Arc<str>)>,
    /// The index of the innermost binding of "".
    default: usize,
}

impl Namespaces {
    /// The indices of the bindings that every document starts with.
    pub(crate) const NONE: usize = 0;
    pub(crate) const XML: usize = 1;
    pub(crate) const XMLNS: usize = 2;

    /// The bindings outside the root element.
    pub fn new(default: &str) -> Self {
        let fixed = [("", ""), ("xml", XML_NAMESPACE), ("xmlns", XMLNS_NAMESPACE), ("", default)];
        Self { bindings: fixed.map(|(prefix, uri)| (prefix.into(), uri.into())).into(), default: 3 }
    }

    /// The height of the stack, for [`truncate`](Self::truncate).
    #[inline]
    pub fn height(&self) -> usize {
        self.bindings.len()
    }

    /// Adds a binding.
    pub fn bind(&mut self, prefix: &str, uri: &str) {
        if prefix.is_empty() {
            self.default = self.bindings.len();
        }
        self.bindings.push((prefix.into(), uri.into()));
    }

    /// Removes the bindings that were added since the stack had this height.
    #[inline]
    pub fn truncate(&mut self, height: usize) {
        if height < self.bindings.len() {
            self.bindings.truncate(height);
            if self.default >= height {
                self.default = self.bindings.iter().rposition(|(p, _)| p.is_empty()).unwrap_or(0);
            }
        }
    }

    #[inline]
    pub(crate) fn find(&self, prefix: &str) -> Option<usize> {
        match prefix {
            "" => Some(self.default),
            "xml" => Some(Self::XML),
            _ => {
                let index = self.bindings.iter().rposition(|(bound, _)| **bound == *prefix)?;
                (!self.bindings[index].1.is_empty()).then_some(index)
            }
        }
    }

    #[inline]
    pub(crate) fn uri_at(&self, index: usize) -> &str {
        &self.bindings[index].1
    }

    /// The namespace that `prefix` stands for. The prefix "" is always bound, if only to "".
    #[inline]
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        self.find(prefix).map(|index| self.uri_at(index))
    }

    /// The prefixes that are in force, innermost first, with their namespaces.
    pub fn in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        let all = self.bindings.iter().enumerate().rev();
        all.filter(|(index, (prefix, _))| {
            *index != Self::XMLNS && self.find(prefix) == Some(*index)
        })
        .map(|(_, (prefix, uri))| (&**prefix, &**uri))
    }

    /// The innermost `count` bindings, outermost first.
    #[inline]
    pub fn innermost(&self, count: usize) -> &[(Box<str>, Arc<str>)] {
        &self.bindings[self.bindings.len() - count..]
    }

    /// Every binding that a document can change, outermost first.
    pub fn declared(&self) -> &[(Box<str>, Arc<str>)] {
        &self.bindings[Self::XMLNS + 1..]
    }
}
