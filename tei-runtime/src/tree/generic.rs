//! The element without a type of its own.

use std::sync::Arc;

use super::base::Base;
use super::node::Node;
use super::reflect::{self, ElementType, Fields, GENERIC, Layout, Parts, PartsMut, VocabularyOf};

/// An element that a wildcard matches, or that the schema does not know. It keeps everything.
///
/// Its name and attributes are reached through [`Element`](crate::Element). A child that the
/// schema does know has its own type.
pub struct GenericElement {
    /// The children, in document order.
    pub content: Vec<Node>,
    pub(crate) name: Option<Arc<(Box<str>, Box<str>)>>,
    base: Base,
}

impl GenericElement {
    pub(crate) const LAYOUT: Layout = Layout {
        name: "GenericElement",
        fields: &[("content", None)],
        mixed: true,
        create: reflect::create::<Self>,
    };

    /// An empty element. `namespace` is "" for none. Writing fails if `local_name` is no XML name.
    pub fn new(namespace: &str, local_name: &str) -> Self {
        Self {
            content: Vec::new(),
            name: Some(Arc::new((namespace.into(), local_name.into()))),
            base: Base::new(),
        }
    }

    /// Appends a child: an element, a string or any other [`Node`].
    #[must_use]
    pub fn with_content(mut self, child: impl Into<Node>) -> Self {
        self.content.push(child.into());
        self
    }

    pub(crate) fn expanded_name(&self) -> (&str, &str) {
        self.name.as_deref().map_or(("", ""), |(namespace, local)| (namespace, local))
    }
}

impl ElementType for GenericElement {
    const __KIND: u32 = GENERIC;
    const __VOCABULARY: VocabularyOf = None;

    fn __blank() -> Self {
        Self { content: Vec::new(), name: None, base: Base::missing() }
    }
}

impl Fields for GenericElement {
    fn __parts(&self, field: usize) -> Parts<'_> {
        (&self.base, (field == 0).then_some(&self.content))
    }

    fn __parts_mut(&mut self, field: usize) -> PartsMut<'_> {
        (&mut self.base, (field == 0).then_some(&mut self.content))
    }
}

crate::__value_traits!(GenericElement);
