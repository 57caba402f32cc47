//! The box that enums keep their elements in.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::element::Element;
use super::field::{self, Item};
use super::node::{Node, NodeRef};
use super::reflect::{self, AnyElement, ElementType};

/// An element on the heap. Like a `Box`, it dereferences to the element, and `into()` makes one.
///
/// Unlike a `Box`, it hides the element's fields from the compiler. A large vocabulary is hundreds
/// of mutually recursive types; with `Box`, asking whether one is `Send`, or dropping one, would
/// pass the recursion limit of every crate that uses it.
///
/// Its layout, and that of the enums, may change.
#[repr(transparent)]
pub struct Boxed<T> {
    /// Always a `T`. Both fields were public in 0.1.0.
    #[doc(hidden)]
    pub __element: Box<AnyElement>,
    #[doc(hidden)]
    pub __type: PhantomData<fn() -> T>,
}

impl<T> Boxed<T> {
    /// `element` must be a `T`.
    fn of(element: Box<AnyElement>) -> Self {
        Self { __element: element, __type: PhantomData }
    }
}

impl<T: ElementType> Boxed<T> {
    /// Moves the element out of the box.
    pub fn into_inner(self) -> T {
        *reflect::cast(self.__element)
    }
}

impl<T: ElementType> From<T> for Boxed<T> {
    fn from(element: T) -> Self {
        Self::of(Box::new(element))
    }
}

impl<T: ElementType> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.__element.downcast_ref().unwrap_or_else(|| reflect::wrong_type())
    }
}

impl<T: ElementType> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.__element.downcast_mut().unwrap_or_else(|| reflect::wrong_type())
    }
}

impl<T: ElementType> AsRef<T> for Boxed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: ElementType> AsMut<T> for Boxed<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T> Clone for Boxed<T> {
    fn clone(&self) -> Self {
        Self::of(self.__element.clone())
    }
}

impl<T> PartialEq for Boxed<T> {
    fn eq(&self, other: &Self) -> bool {
        *self.__element == *other.__element
    }
}

impl<T> Eq for Boxed<T> {}

impl<T> fmt::Debug for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.__element.fmt(f)
    }
}

impl<T> From<Boxed<T>> for Node {
    fn from(boxed: Boxed<T>) -> Self {
        Self::Element(boxed.__element)
    }
}

impl<T: ElementType> Item for Boxed<T> {
    fn __view(&self) -> Option<NodeRef<'_>> {
        Some(NodeRef::Element(&*self.__element))
    }

    fn __element_mut(&mut self) -> Option<&mut AnyElement> {
        Some(&mut *self.__element)
    }

    fn __from_node(node: Node, _: bool) -> Result<Self, Node> {
        field::element_of_type(node, TypeId::of::<T>()).map(Self::of)
    }

    fn __stand_in() -> Self {
        Self::of(reflect::create::<T>())
    }
}

// No element has state that a panic could leave half changed behind a shared reference.
impl<T> std::panic::UnwindSafe for Boxed<T> {}
impl<T> std::panic::RefUnwindSafe for Boxed<T> {}
