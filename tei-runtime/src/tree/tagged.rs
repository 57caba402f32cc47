//! Reaches the element in a generated enum without a `match` on its variants.
//!
//! TEI's enums have 11,700 variants. Matching on them to look, to change and to construct takes
//! the compiler a third of its time for the crate, so this is the one module with `unsafe`. It
//! relies on the layout that the language defines for an enum with `#[repr(u32)]`: each variant is
//! a `#[repr(C)]` struct of its index and its fields.

#![allow(unsafe_code, reason = "see above")]

use std::mem::ManuallyDrop;

use super::node::Node;
use super::reflect::{AnyElement, Vocabulary, kind_in};

/// Which variants of an enum hold elements.
pub struct Places {
    /// The index of the first. The others follow it.
    first: u32,
    /// The kind of each, in rising order.
    kinds: &'static [u32],
    /// The lower kinds as bits, which are quicker to look up, and the place of each word's first.
    words: [(u32, u32); WORDS],
    vocabulary: fn() -> &'static Vocabulary,
}

const WORDS: usize = 24;

/// An enum with a variant for each of some elements.
///
/// # Safety
///
/// Unless the `kinds` of its [`Places`] are none, the enum must have `#[repr(u32)]` and no explicit
/// discriminant. Each of its `kinds.len()` variants from the index `first` on must have one field,
/// a [`Boxed`](crate::Boxed). Of which type does not matter here, as a `Boxed` checks that itself.
pub unsafe trait Tagged: Sized {
    /// Its variants for elements.
    const PLACES: &'static Places;
}

/// One of those variants. A `Boxed` is transparent.
#[repr(C)]
struct Variant {
    index: u32,
    element: Box<AnyElement>,
}

#[repr(C)]
union Overlay<E> {
    item: ManuallyDrop<E>,
    variant: ManuallyDrop<Variant>,
}

impl Places {
    /// The variants from the index `first` on are for `kinds`, which must rise.
    pub const fn new(
        first: u32,
        kinds: &'static [u32],
        vocabulary: fn() -> &'static Vocabulary,
    ) -> Self {
        let (mut words, mut place) = ([(0, 0); WORDS], kinds.len());
        while place > 0 {
            place -= 1;
            let (word, bit) = (kinds[place] as usize / 32, kinds[place] % 32);
            if word < WORDS {
                words[word] = (words[word].0 | 1 << bit, place as u32);
            }
        }
        Self { first, kinds, words, vocabulary }
    }

    /// Whether the enum has a variant for `element`.
    pub fn has(&self, element: &AnyElement) -> bool {
        self.index_for(element).is_some()
    }

    #[inline]
    fn index_for(&self, element: &AnyElement) -> Option<u32> {
        let kind = kind_in(element, (self.vocabulary)())?;
        let place = match (self.words.get(kind as usize / 32), 1 << (kind % 32)) {
            (Some(&(bits, start)), bit) => (start + (bits & (bit - 1)).count_ones()) as usize,
            (None, _) => self.kinds.partition_point(|&it| it < kind),
        };
        (self.kinds.get(place) == Some(&kind)).then_some(self.first + place as u32)
    }

    fn variant_for(&self, node: Node) -> Result<ManuallyDrop<Variant>, Node> {
        let Node::Element(element) = node else { return Err(node) };
        match self.index_for(&*element) {
            Some(index) => Ok(ManuallyDrop::new(Variant { index, element })),
            None => Err(Node::Element(element)),
        }
    }

    /// Panics unless `item` is a [`Variant`].
    ///
    /// # Safety
    ///
    /// `item` must point to a value of the enum that has these places.
    #[inline]
    unsafe fn expect_element(&self, item: *const Variant) {
        // SAFETY: an enum with places starts with the index of its variant.
        let place = || unsafe { *item.cast::<u32>() }.wrapping_sub(self.first) as usize;
        assert!(!self.kinds.is_empty() && place() < self.kinds.len(), "it is no element");
    }

    /// # Safety
    ///
    /// `item` must be a reference for `'a` to a value of the enum that has these places.
    #[inline]
    unsafe fn element<'a>(&self, item: *const Variant) -> &'a AnyElement {
        // SAFETY: after the check, `item` is a `Variant`.
        unsafe {
            self.expect_element(item);
            &*(*item).element
        }
    }

    /// # Safety
    ///
    /// As for [`element`](Self::element), with an exclusive reference.
    #[inline]
    unsafe fn element_mut<'a>(&self, item: *mut Variant) -> &'a mut AnyElement {
        // SAFETY: after the check, `item` is a `Variant`.
        unsafe {
            self.expect_element(item);
            &mut *(*item).element
        }
    }
}

/// The element of a variant that has one.
#[inline]
pub fn element_of<E: Tagged>(item: &E) -> &AnyElement {
    // SAFETY: the places are those of `item`, and the result has its lifetime.
    unsafe { E::PLACES.element(item as *const E as *const Variant) }
}

/// The same as [`element_of`], to change it.
#[inline]
pub fn element_of_mut<E: Tagged>(item: &mut E) -> &mut AnyElement {
    // SAFETY: as in `element_of`.
    unsafe { E::PLACES.element_mut(item as *mut E as *mut Variant) }
}

/// The same as [`element_of`], to own it.
#[inline]
pub fn into_element<E: Tagged>(item: E) -> Node {
    // SAFETY: after the check, `item` is a `Variant`. It is not dropped, so the box has one owner.
    let variant = unsafe {
        E::PLACES.expect_element(&raw const item as *const Variant);
        Overlay { item: ManuallyDrop::new(item) }.variant
    };
    Node::Element(ManuallyDrop::into_inner(variant).element)
}

/// Puts an element into its variant. Any other node is handed back.
#[inline]
#[allow(clippy::question_mark, reason = "`?` is one more function to compile for each enum")]
pub fn with_element<E: Tagged>(node: Node) -> Result<E, Node> {
    let variant = match E::PLACES.variant_for(node) {
        Ok(variant) => variant,
        Err(node) => return Err(node),
    };
    // SAFETY: the index is among the places, so these are all the fields of a variant of `E`.
    Ok(ManuallyDrop::into_inner(unsafe { Overlay { variant }.item }))
}
