//! Tables that store equal values once.

use foldhash::HashMap;
use std::hash::Hash;

use crate::tables::Rows;

/// Numbers distinct values in the order in which they come.
pub struct Interner<T> {
    /// The values.
    pub items: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: HashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// The number of a value.
    pub fn intern(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

/// Lays distinct lists end to end.
pub struct Lists<T> {
    /// The lists.
    pub items: Vec<T>,
    places: HashMap<Vec<T>, Rows>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), places: HashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Lists<T> {
    /// The rows of a list.
    pub fn intern(&mut self, list: Vec<T>) -> Rows {
        *self.places.entry(list).or_insert_with_key(|list| {
            let start = self.items.len() as u32;
            self.items.extend_from_slice(list);
            Rows(start, self.items.len() as u32)
        })
    }
}
