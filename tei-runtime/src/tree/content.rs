//! The enums of elements: content enums and model classes.

use std::fmt;

use super::element::Element;
use super::field::Item;
use super::node::{Node, NodeRef};
use super::reflect::{AnyElement, ElementType};
use super::tagged::{Places, Tagged};
use super::text::{Comment, ProcessingInstruction, Text};

/// What every content enum, every model class and [`Node`] can do without a `match`.
pub trait Content: Variants {
    /// The item as a node; `None` for [`Node::Missing`].
    fn as_node(&self) -> Option<NodeRef<'_>> {
        self.__view()
    }

    /// The element, if the item is one.
    fn as_element(&self) -> Option<&AnyElement> {
        self.__view()?.as_element()
    }

    /// The element, if the item is one.
    fn as_element_mut(&mut self) -> Option<&mut AnyElement> {
        self.__element_mut()
    }

    /// The text, if the item is character data.
    fn as_text(&self) -> Option<&str> {
        self.__view()?.as_text()
    }
}

impl<T: Variants> Content for T {}

/// The enums among the [`Item`]s.
pub trait Variants: Item {}

impl<E: Tagged + Item> Variants for E {}
impl Variants for Node {}

/// A named set of elements, such as `model.pLike`.
pub trait ModelClass: Content {
    /// The name of the class in the schema.
    const NAME: &'static str;

    #[doc(hidden)]
    const __PLACES: &'static Places;

    /// Whether `element` is a member of the class, directly or through another class.
    fn contains(element: &(impl Element + ?Sized)) -> bool {
        Self::__PLACES.has(element.as_any_element())
    }
}

/// Says that the enum `E` has a place for a value, so that `value.into()` makes an `E`.
#[diagnostic::on_unimplemented(
    message = "the schema does not allow `{Self}` in `{E}`",
    label = "not allowed here"
)]
pub trait Member<E>: Into<Node> {}

/// [`Member`] from the enum's side. When `into()` fails, rustc prints only a message that is on
/// the target's side, and with this in between it does not list thousands of members.
#[diagnostic::on_unimplemented(
    message = "the schema does not allow `{T}` in `{Self}`",
    label = "not allowed here",
    note = "the variants of `{Self}` are what it allows; a child with a field of its own goes there"
)]
pub trait Allows<T> {
    /// The member as a node.
    fn node(member: T) -> Node;
}

#[diagnostic::do_not_recommend]
impl<E, T: Member<E>> Allows<T> for E {
    fn node(member: T) -> Node {
        member.into()
    }
}

/// Marks an enum with an `Other` variant.
pub trait Open {}
/// Marks an enum with a `Text` variant.
pub trait Mixed {}

impl<E, T: Member<E> + ElementType> Member<E> for super::boxed::Boxed<T> {}
impl<E: Open> Member<E> for Node {}
impl<E: Open> Member<E> for Comment {}
impl<E: Open> Member<E> for ProcessingInstruction {}
impl<E: Mixed> Member<E> for Text {}
impl<E: Mixed> Member<E> for &str {}
impl<E: Mixed> Member<E> for String {}

/// Puts a node into an enum that is known to have a place for it.
pub fn member<E: Item>(node: Node) -> E {
    E::__from_node(node, true).unwrap_or_else(no_place)
}

#[cold]
fn no_place<E>(_: Node) -> E {
    unreachable!("`Member` is implemented only where the enum has a place")
}

/// Puts an element into an enum if the schema allows it there.
pub fn try_member<E: Item>(element: Box<AnyElement>) -> Result<E, Box<AnyElement>> {
    E::__from_node(Node::Element(element), false).map_err(|node| match node {
        Node::Element(element) => element,
        other => no_place(other),
    })
}

/// A deep copy of an enum's item.
pub fn clone_item<E: Item>(item: &E) -> E {
    member(item.__view().map_or(Node::Missing, NodeRef::to_node))
}

// Generated code calls these two, because turning each type into `AnyElement` there would make the
// compiler prove again that it is `Send` and `Sync`.
/// `PartialEq` for an element.
pub fn equal_elements<T: ElementType>(left: &T, right: &T) -> bool {
    left.as_any_element() == right.as_any_element()
}

/// `Debug` for an element.
pub fn debug_element<T: ElementType>(element: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    fmt::Debug::fmt(element.as_any_element(), f)
}

/// A deep copy of an element.
pub fn clone_element<T: ElementType>(element: &T) -> T {
    let mut copy = T::__blank();
    copy_into(element, &mut copy);
    copy
}

fn copy_into(element: &AnyElement, copy: &mut AnyElement) {
    *copy.__base_mut() = element.__base().clone();
    if let (Some(generic), Some(copy)) = (
        element.downcast_ref::<crate::GenericElement>(),
        copy.downcast_mut::<crate::GenericElement>(),
    ) {
        copy.name.clone_from(&generic.name);
    }
    let mut index = 0;
    while let (Some(field), Some(target)) = (element.field(index), copy.field_mut(index)) {
        let length = field.size().1;
        for node in (0..length).filter_map(|item| field.get(item)) {
            // The same field of the same type has a place for it.
            let _ = target.put(node.to_node(), true, length - 1);
        }
        index += 1;
    }
}

impl ToOwned for AnyElement {
    type Owned = Box<Self>;

    fn to_owned(&self) -> Box<Self> {
        let mut copy = (self.layout().create)();
        copy_into(self, &mut *copy);
        copy
    }
}

impl Clone for Box<AnyElement> {
    fn clone(&self) -> Self {
        (**self).to_owned()
    }
}

impl Item for Node {
    #[inline]
    fn __view(&self) -> Option<NodeRef<'_>> {
        self.view()
    }

    fn __element_mut(&mut self) -> Option<&mut AnyElement> {
        if let Self::Element(element) = self { Some(&mut **element) } else { None }
    }

    fn __from_node(node: Node, _: bool) -> Result<Self, Node> {
        Ok(node)
    }
}
