//! What every element can do.

use std::any::Any;

use super::attributes::Attributes;
use super::base::Base;
use super::children::{self, ChildNodes, Children};
use super::node::{Node, NodeRef};
use super::reflect::{AnyElement, ElementType, Reflect};
use super::walk::{self, Descendants, Walk};
use crate::{Error, Location, Position, Report, write};

/// What every element can do, whatever its type. [`AnyElement`] has these methods too.
///
/// The methods that take an attribute's name want `wit` for a name in no namespace, `xml:id` for
/// one in the XML namespace, and `{uri}name` for any other, whatever prefix the document uses.
pub trait Element: Reflect {
    /// The element, without its type.
    fn as_any_element(&self) -> &AnyElement;

    /// The element, without its type.
    fn as_any_element_mut(&mut self) -> &mut AnyElement;

    #[doc(hidden)]
    #[inline]
    fn __base(&self) -> &Base {
        self.__parts(usize::MAX).0
    }

    #[doc(hidden)]
    #[inline]
    fn __base_mut(&mut self) -> &mut Base {
        self.__parts_mut(usize::MAX).0
    }

    /// The name, without a prefix.
    fn local_name(&self) -> &str {
        self.as_any_element().expanded_name().1
    }

    /// The namespace, or "" for none.
    fn namespace_uri(&self) -> &str {
        self.as_any_element().expanded_name().0
    }

    /// Whether the element is a `T`.
    fn is<T: ElementType>(&self) -> bool {
        self.downcast_ref::<T>().is_some()
    }

    /// The element as a `T`, if it is one.
    fn downcast_ref<T: ElementType>(&self) -> Option<&T> {
        (self.as_any_element() as &dyn Any).downcast_ref()
    }

    /// The element as a `T`, if it is one.
    fn downcast_mut<T: ElementType>(&mut self) -> Option<&mut T> {
        (self.as_any_element_mut() as &mut dyn Any).downcast_mut()
    }

    /// The value of an attribute as text, even if the schema does not allow it.
    fn attribute(&self, name: &str) -> Option<&str> {
        self.__base().get(name)
    }

    /// All attributes as text, without namespace declarations.
    fn attributes(&self) -> Attributes<'_> {
        self.__base().attributes()
    }

    /// Sets an attribute without asking the schema. Writing fails if `name` is no XML name.
    fn set_attribute(&mut self, name: &str, value: &str) {
        self.__base_mut().set(name, value);
    }

    /// Removes an attribute without asking the schema.
    fn remove_attribute(&mut self, name: &str) {
        self.__base_mut().remove(name);
    }

    /// The child elements in document order, whichever field holds them.
    fn children(&self) -> Children<'_> {
        Children(self.as_any_element().all_nodes())
    }

    /// All children in document order, but for white space where the schema allows no text.
    fn child_nodes(&self) -> ChildNodes<'_> {
        ChildNodes::new(self.as_any_element())
    }

    /// Whether the schema allows text in the element. If not, white space between its children is
    /// only layout.
    fn allows_text(&self) -> bool {
        self.as_any_element().layout().mixed
    }

    /// The children that no field holds.
    ///
    /// Where the schema allows no text, these are comments and processing instructions. After
    /// lenient reading they are also stray text, and stray elements if there is no `content` list.
    /// They keep their places when the element is written.
    fn extras(&self) -> impl Iterator<Item = NodeRef<'_>> {
        let extras = self.__base().extras().iter().filter_map(|(_, node)| node.view());
        extras.filter(|node| !children::is_blank_text(*node))
    }

    /// Removes the [`extras`](Self::extras) and returns them.
    fn take_extras(&mut self) -> Vec<Node> {
        let extras = self.__base_mut().rare.as_mut().map(|rare| std::mem::take(&mut rare.extras));
        let nodes = extras.into_iter().flatten().map(|(_, node)| node);
        nodes.filter(|node| !node.view().is_some_and(children::is_blank_text)).collect()
    }

    /// Puts the children in the order of the fields. Lenient reading keeps a wrong order otherwise.
    fn sort_children(&mut self) {
        self.__base_mut().rare.iter_mut().for_each(|rare| rare.disordered = false);
    }

    /// Every `T` inside the element, at any depth, in document order.
    fn descendants<T: ElementType>(&self) -> Descendants<'_, T> {
        let mut walk = self.walk();
        walk.next();
        Descendants::new(walk)
    }

    /// Calls `visit` with every `T` inside the element, at any depth, in document order.
    fn for_each_mut<T: ElementType>(&mut self, mut visit: impl FnMut(&mut T)) {
        let mut typed = |element: &mut AnyElement| element.downcast_mut().map_or((), &mut visit);
        self.as_any_element_mut().each_child_mut(&mut |child| walk::visit_mut(child, &mut typed));
    }

    /// Calls `visit` with each child element, in document order.
    fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut AnyElement)) {
        self.as_any_element_mut().each_child_mut(&mut visit);
    }

    /// The element and all the elements in it, with their ancestors.
    fn walk(&self) -> Walk<'_> {
        Walk::new(Some(self.as_any_element()))
    }

    /// All the text inside the element, white space included, as XPath's `string()` gives it.
    fn text_content(&self) -> String {
        let mut text = String::new();
        walk::push_text(self.as_any_element(), &mut text);
        text
    }

    /// The file, position and byte range that the element was read from. Edits do not change it.
    fn source_location(&self) -> Option<Location> {
        let base = self.__base();
        Some(
            base.source
                .as_ref()?
                .location(base.start as usize..base.end.max(base.content) as usize),
        )
    }

    /// The line and column of the `<` that the element was read from.
    fn source_position(&self) -> Option<Position> {
        self.source_location().map(|location| location.position())
    }

    /// Whether this only fills a required field for which lenient reading found no element.
    ///
    /// Such an element is not written or walked, until it is given an attribute or a child.
    fn is_missing(&self) -> bool {
        self.as_any_element().is_absent()
    }

    /// Checks what the types cannot: order, counts, required parts and duplicate IDs.
    ///
    /// Each diagnostic has a [`path`](crate::Diagnostic::path) that starts at this element.
    fn validate(&self) -> Report {
        super::document::validate_element(self.as_any_element())
    }

    /// The element as XML 1.0 that stands on its own, with the namespaces it needs.
    ///
    /// # Errors
    ///
    /// [`Error::Unwritable`] if it holds something that XML cannot express.
    fn to_xml(&self) -> Result<String, Error> {
        write::element(self.as_any_element(), "")
    }

    /// The element as a fragment that `parse` reads back: like [`to_xml`](Self::to_xml), but the
    /// schema's main namespace is taken to be the default.
    ///
    /// # Errors
    ///
    /// [`Error::Unwritable`] if it holds something that XML cannot express.
    fn to_fragment(&self) -> Result<String, Error> {
        write::element(
            self.as_any_element(),
            self.as_any_element().kind().1.map_or("", |vocabulary| vocabulary.namespace),
        )
    }
}

impl<T: ElementType> Element for T {
    #[inline]
    fn as_any_element(&self) -> &AnyElement {
        self
    }

    #[inline]
    fn as_any_element_mut(&mut self) -> &mut AnyElement {
        self
    }
}

impl Element for AnyElement {
    #[inline]
    fn as_any_element(&self) -> &AnyElement {
        self
    }

    #[inline]
    fn as_any_element_mut(&mut self) -> &mut AnyElement {
        self
    }
}
