//! How the runtime sees into generated types.

use std::any::Any;

use super::base::Base;
use super::element::Element;
use super::field::Field;
use super::generic::GenericElement;
use super::node::Node;
use crate::schema::Tables;

/// An element of any type: what [`Element::children`](crate::Element::children) yields.
///
/// It has all the methods of [`Element`](crate::Element), the downcasts among them. A
/// `Box<AnyElement>` owns one. `xml::Kind::of` makes an enum of it, to `match` on, and the
/// functions in `att` give it the methods of an attribute class.
pub type AnyElement = dyn Reflect + Send + Sync;

/// The kind of a [`GenericElement`]. Any other kind is the index of the element's name.
pub const GENERIC: u32 = u32::MAX;

/// The types of one generated crate.
pub struct Vocabulary {
    /// The compiled schema.
    pub tables: &'static Tables,
    /// The layout of each type, by kind.
    pub layouts: &'static [Layout],
    /// The default namespace of a fragment.
    pub namespace: &'static str,
    /// The attributes of type ID other than `xml:id`, each after its element's kind; sorted.
    pub ids: &'static [(u32, &'static str)],
}

/// The shape of one element type.
pub struct Layout {
    /// The name of the struct.
    pub name: &'static str,
    /// Its fields in order: the name, and the kind if it holds one kind of element.
    pub fields: &'static [(&'static str, Option<u32>)],
    /// Text is content, so white space and comments are in the `content` field.
    pub mixed: bool,
    /// Makes a value without children.
    pub create: fn() -> Box<AnyElement>,
}

impl Layout {
    /// Whether a field or a variant is meant for elements of the type `child`.
    pub(crate) fn has_place_for(&self, child: &Self) -> bool {
        let mut parent = (self.create)();
        let takes =
            |field: &mut dyn Field| field.put(Node::Element((child.create)()), false, 0).is_ok();
        (0..self.fields.len()).any(|index| parent.field_mut(index).is_some_and(takes))
    }
}

/// The struct of one element. Only generated code implements it.
pub trait ElementType: Fields + Any + Send + Sync + Sized {
    #[doc(hidden)]
    const __KIND: u32;
    #[doc(hidden)]
    const __VOCABULARY: VocabularyOf;
    /// A value that [`is_missing`](crate::Element::is_missing).
    #[doc(hidden)]
    fn __blank() -> Self;
}

/// The way into an element's struct.
pub trait Fields: Any {
    #[doc(hidden)]
    fn __parts(&self, field: usize) -> Parts<'_>;
    #[doc(hidden)]
    fn __parts_mut(&mut self, field: usize) -> PartsMut<'_>;
}

/// The vocabulary of a type; none for [`GenericElement`].
pub type VocabularyOf = Option<fn() -> &'static Vocabulary>;
/// An element's base, and one of its fields if it has that many.
pub type Parts<'a> = (&'a Base, Option<&'a dyn Field>);
/// The same as [`Parts`], to change them.
pub type PartsMut<'a> = (&'a mut Base, Option<&'a mut dyn Field>);

pub use self::object::AnyElement as Reflect;

/// Rustdoc spells out an alias from another crate, so the trait has the alias's name.
mod object {
    use super::{Any, Fields, VocabularyOf};

    /// What makes an [`AnyElement`](super::AnyElement), which signatures show as
    /// `dyn AnyElement + Send + Sync`. Its methods are those of [`Element`](crate::Element).
    // With `Send` as a supertrait, the compiler would prove it anew for each attribute trait of
    // each element, which takes longer than all else in a large crate.
    pub trait AnyElement: Fields + Any {
        #[doc(hidden)]
        fn __type(&self) -> (u32, VocabularyOf);
        #[doc(hidden)]
        fn __any(&self) -> &super::AnyElement;
        #[doc(hidden)]
        fn __any_mut(&mut self) -> &mut super::AnyElement;
    }
}

/// An element of any type that is known to be in some attribute class. It is not [`AnyElement`],
/// which would then have the methods of all classes at once.
pub type ClassMember = dyn Reflect + Send;

/// What has the methods of [`Element`].
///
/// Attribute traits build on this, not on `Element`, if one of their methods has a name that
/// `Element` has too: theirs then wins in generic code.
pub trait Untyped: Reflect {
    #[doc(hidden)]
    #[inline]
    fn __untyped(&self) -> &AnyElement {
        self.__any()
    }

    #[doc(hidden)]
    #[inline]
    fn __untyped_mut(&mut self) -> &mut AnyElement {
        self.__any_mut()
    }
}

impl<T: ElementType> Untyped for T {}
impl Untyped for ClassMember {}

impl Untyped for AnyElement {
    #[inline]
    fn __untyped(&self) -> &AnyElement {
        self
    }

    #[inline]
    fn __untyped_mut(&mut self) -> &mut AnyElement {
        self
    }
}

impl<T: ElementType> Reflect for T {
    fn __type(&self) -> (u32, VocabularyOf) {
        (T::__KIND, T::__VOCABULARY)
    }

    #[inline]
    fn __any(&self) -> &AnyElement {
        self
    }

    #[inline]
    fn __any_mut(&mut self) -> &mut AnyElement {
        self
    }
}

impl AnyElement {
    /// Unboxes the element as a `T`, or hands it back if it is something else.
    pub fn downcast<T: ElementType>(self: Box<Self>) -> Result<Box<T>, Box<Self>> {
        if (&*self as &dyn Any).is::<T>() { Ok(cast(self)) } else { Err(self) }
    }

    /// The `xml:id`, which any element may have.
    pub fn xml_id(&self) -> Option<&str> {
        self.attribute("xml:id").map(tei_xml::chars::trim)
    }

    #[inline]
    pub(crate) fn kind(&self) -> (u32, Option<&'static Vocabulary>) {
        let (kind, vocabulary) = self.__type();
        (kind, vocabulary.map(|vocabulary| vocabulary()))
    }

    #[inline]
    pub(crate) fn field(&self, index: usize) -> Option<&dyn Field> {
        self.__parts(index).1
    }

    #[inline]
    pub(crate) fn field_mut(&mut self, index: usize) -> Option<&mut dyn Field> {
        self.__parts_mut(index).1
    }

    #[inline]
    pub(crate) fn layout(&self) -> &'static Layout {
        match self.kind() {
            (kind, Some(vocabulary)) => &vocabulary.layouts[kind as usize],
            (_, None) => &GenericElement::LAYOUT,
        }
    }

    /// The namespace and the local name.
    #[inline]
    pub(crate) fn expanded_name(&self) -> (&str, &str) {
        match self.kind() {
            (kind, Some(vocabulary)) => {
                let name = &vocabulary.tables.element_names.names[kind as usize];
                (&name.namespace, &name.local)
            }
            (_, None) => {
                (self as &dyn Any).downcast_ref().map_or(("", ""), GenericElement::expanded_name)
            }
        }
    }

    #[inline]
    pub(crate) fn is_absent(&self) -> bool {
        let base = self.__base();
        base.is_stand_in()
            && base.attributes().next().is_none()
            && self.all_nodes().next().is_none()
    }
}

/// The base of a stand-in.
pub const MISSING_BASE: Base = Base::missing();
/// The stand-in for a required child that may be one of several elements.
pub const MISSING: Node = Node::Missing;

/// The stand-in for a required child.
#[inline]
pub fn blank<T: ElementType>() -> T {
    T::__blank()
}

/// The constructor of a [`Layout`].
pub fn create<T: ElementType>() -> Box<AnyElement> {
    Box::new(T::__blank())
}

/// Unboxes an element whose kind is known.
pub(crate) fn cast<T: ElementType>(element: Box<AnyElement>) -> Box<T> {
    (element as Box<dyn Any>).downcast().unwrap_or_else(|_| wrong_type())
}

#[cold]
pub(crate) fn wrong_type() -> ! {
    unreachable!("an element's kind determines its type")
}

/// The kind of `element`, unless it is of another vocabulary.
#[inline]
pub fn kind_in(element: &AnyElement, vocabulary: &'static Vocabulary) -> Option<u32> {
    let (kind, own) = element.kind();
    own.is_none_or(|own| std::ptr::eq(own, vocabulary)).then_some(kind)
}

/// The element, if the bit of its kind is set in `kinds`.
pub fn as_member<'a>(
    element: &'a AnyElement,
    vocabulary: &'static Vocabulary,
    kinds: &[u64],
) -> Option<&'a ClassMember> {
    let kind = kind_in(element, vocabulary)?;
    (kinds.get(kind as usize / 64)? >> (kind % 64) & 1 != 0).then_some(element)
}

/// The same as [`as_member`], to change it.
pub fn as_member_mut<'a>(
    element: &'a mut AnyElement,
    vocabulary: &'static Vocabulary,
    kinds: &[u64],
) -> Option<&'a mut ClassMember> {
    as_member(element, vocabulary, kinds)?;
    Some(element)
}

/// An element whose kind is known, as its type.
#[inline]
pub fn typed<T: Any>(element: &AnyElement) -> &T {
    (element as &dyn Any).downcast_ref().unwrap_or_else(|| wrong_type())
}

/// The same as [`typed`], to change it.
#[inline]
pub fn typed_mut<T: Any>(element: &mut AnyElement) -> &mut T {
    (element as &mut dyn Any).downcast_mut().unwrap_or_else(|| wrong_type())
}
