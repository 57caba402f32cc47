//! Looks up and sideways from an element, which knows only its children.

use std::any::{Any, TypeId};
use std::fmt;
use std::hash::{BuildHasherDefault, Hasher};

use foldhash::HashMap;

use super::boxed::Boxed;
use super::element::Element;
use super::ids::IdIndex;
use super::reflect::{AnyElement, ElementType};
use super::walk::Walk;

/// An element as a program has it at hand: typed, untyped, or in the box of an enum's variant.
pub trait AsElement {
    #[doc(hidden)]
    fn __element(&self) -> &AnyElement;
}

impl<T: Element + ?Sized> AsElement for T {
    fn __element(&self) -> &AnyElement {
        self.as_any_element()
    }
}

impl<T> AsElement for Boxed<T> {
    fn __element(&self) -> &AnyElement {
        &*self.__element
    }
}

impl AsElement for Box<AnyElement> {
    fn __element(&self) -> &AnyElement {
        &**self
    }
}

/// Knows where each element of a tree stands. Returned by `Document::navigator` and
/// [`Element::navigator`](crate::Element::navigator).
///
/// It is built in one pass. After that, no question takes longer than the depth of the tree and a
/// binary search. An element that it does not [contain](Self::contains), such as a clone, has
/// nothing around it.
#[derive(Clone)]
pub struct Navigator<'a> {
    /// In document order.
    entries: Vec<Entry<'a>>,
    by_address: std::collections::HashMap<usize, usize, BuildHasherDefault<Nearby>>,
    by_type: HashMap<TypeId, Vec<usize>>,
    ids: IdIndex<'a>,
}

#[derive(Clone)]
struct Entry<'a> {
    element: &'a AnyElement,
    parent: Option<usize>,
    previous: Option<usize>,
    /// The index after that of the last element inside it.
    end: usize,
}

/// A child that is a field may have the address of its parent, but their bases differ.
fn address(element: &AnyElement) -> usize {
    std::ptr::from_ref(element.__base()).addr()
}

/// Hashes an address so that those of one page of memory get neighbouring slots. Elements are
/// mostly asked about in the order of their addresses, so a large table then stays in the cache.
#[derive(Default)]
struct Nearby(u64);

impl Hasher for Nearby {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0 << 8 | u64::from(byte));
    }

    fn write_usize(&mut self, address: usize) {
        self.0 = address as u64;
    }

    fn finish(&self) -> u64 {
        let scatter = |bits: u64| bits.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        // The table takes the slot from the low bits, and tells keys apart by the high ones.
        let slot = (scatter(self.0 >> 12) >> 24) + (self.0 >> 5 & 0x7F);
        slot | scatter(self.0) >> 57 << 57
    }
}

/// Indexes the elements of a walk.
pub fn navigator(mut walk: Walk<'_>) -> Navigator<'_> {
    let (mut entries, mut open) = (Vec::<Entry<'_>>::new(), Vec::<usize>::new());
    let (mut by_type, mut ids) = (HashMap::<_, Vec<_>>::default(), IdIndex::empty());
    while let Some(element) = walk.next() {
        let (index, depth) = (entries.len(), walk.ancestors().len());
        let previous = open.get(depth).copied();
        open.drain(depth..).for_each(|closed| entries[closed].end = index);
        entries.push(Entry { element, parent: open.last().copied(), previous, end: 0 });
        open.push(index);
        by_type.entry((element as &dyn Any).type_id()).or_default().push(index);
        ids.add(element);
    }
    open.into_iter().for_each(|closed| entries[closed].end = entries.len());
    let by_address = entries.iter().map(|entry| address(entry.element)).zip(0..).collect();
    Navigator { entries, by_address, by_type, ids }
}

impl<'a> Navigator<'a> {
    fn index(&self, element: &(impl AsElement + ?Sized)) -> Option<usize> {
        self.by_address.get(&address(element.__element())).copied()
    }

    fn chain(&self, from: Option<usize>, step: Step) -> Relatives<'_, 'a> {
        Relatives { entries: &self.entries, last: from, step }
    }

    fn all_of<T: ElementType>(&self) -> &[usize] {
        self.by_type.get(&TypeId::of::<T>()).map_or(&[], Vec::as_slice)
    }

    /// Whether this very element is in the tree, not only an equal one.
    pub fn contains(&self, element: &(impl AsElement + ?Sized)) -> bool {
        self.index(element).is_some()
    }

    /// The element that it is a child of.
    pub fn parent(&self, element: &(impl AsElement + ?Sized)) -> Option<&'a AnyElement> {
        self.ancestors(element).next()
    }

    /// The elements around it, from its parent outwards.
    pub fn ancestors(&self, element: &(impl AsElement + ?Sized)) -> Relatives<'_, 'a> {
        self.chain(self.index(element), Step::Up)
    }

    /// The nearest `T` around it.
    pub fn ancestor<T: ElementType>(&self, element: &(impl AsElement + ?Sized)) -> Option<&'a T> {
        self.ancestors(element).find_map(Element::downcast_ref)
    }

    /// The elements before it in its parent, the nearest first.
    pub fn preceding_siblings(&self, element: &(impl AsElement + ?Sized)) -> Relatives<'_, 'a> {
        self.chain(self.index(element), Step::Back)
    }

    /// The elements after it in its parent, the nearest first.
    pub fn following_siblings(&self, element: &(impl AsElement + ?Sized)) -> Relatives<'_, 'a> {
        self.chain(self.index(element), Step::Forward)
    }

    /// The nearest `T` that ends before it starts, as XPath's `preceding::t[1]`.
    pub fn preceding<T: ElementType>(&self, element: &(impl AsElement + ?Sized)) -> Option<&'a T> {
        let (index, all) = (self.index(element)?, self.all_of::<T>());
        let earlier = all[..all.partition_point(|&other| other < index)].iter().rev();
        let found = earlier.map(|&other| &self.entries[other]).find(|other| other.end <= index)?;
        found.element.downcast_ref()
    }

    /// The nearest `T` that starts after it ends, as XPath's `following::t[1]`.
    pub fn following<T: ElementType>(&self, element: &(impl AsElement + ?Sized)) -> Option<&'a T> {
        let (end, all) = (self.entries[self.index(element)?].end, self.all_of::<T>());
        self.entries[*all.get(all.partition_point(|&other| other < end))?].element.downcast_ref()
    }

    /// An attribute of the element, or else of its nearest ancestor that has it.
    pub fn inherited(&self, element: &(impl AsElement + ?Sized), name: &str) -> Option<&'a str> {
        let own = self.entries[self.index(element)?].element;
        std::iter::once(own).chain(self.ancestors(own)).find_map(|it| it.attribute(name))
    }

    /// The `T` that a pointer of the form `#id` names. Other pointers and types give `None`.
    pub fn resolve<T: ElementType>(&self, pointer: impl AsRef<str>) -> Option<&'a T> {
        self.ids.resolve(pointer)?.downcast_ref()
    }

    /// The elements by ID, whatever their types.
    pub fn ids(&self) -> &IdIndex<'a> {
        &self.ids
    }
}

impl fmt::Debug for Navigator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Navigator").field("elements", &self.entries.len()).finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
enum Step {
    Up,
    Back,
    Forward,
}

/// The ancestors or siblings of an element, the nearest first. Returned by a [`Navigator`].
#[derive(Clone)]
pub struct Relatives<'n, 'a> {
    entries: &'n [Entry<'a>],
    last: Option<usize>,
    step: Step,
}

impl<'a> Iterator for Relatives<'_, 'a> {
    type Item = &'a AnyElement;

    fn next(&mut self) -> Option<&'a AnyElement> {
        let last = &self.entries[self.last?];
        self.last = match self.step {
            Step::Up => last.parent,
            Step::Back => last.previous,
            Step::Forward => {
                self.entries.get(last.end).filter(|it| it.parent == last.parent).map(|_| last.end)
            }
        };
        Some(self.entries[self.last?].element)
    }
}

impl fmt::Debug for Relatives<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone().map(Element::local_name)).finish()
    }
}
