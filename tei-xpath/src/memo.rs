//! What the threads of a run share, so that no work is done twice.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

/// Values by their keys, each made once.
pub struct Memo<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    /// Only those who want the same key wait for `make`.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        self.get_fresh(key, |_| true, make)
    }

    /// Forgets all values if they are more than `most`.
    pub(crate) fn clear_beyond(&self, most: usize) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if all.len() > most {
            all.clear();
        }
    }

    /// [`get`](Self::get), but a known value that is not fresh is made again.
    pub fn get_fresh(
        &self,
        key: K,
        is_fresh: impl FnOnce(&V) -> bool,
        make: impl FnOnce() -> V,
    ) -> V {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = all.entry(key).or_default();
        if !cell.get().is_none_or(is_fresh) {
            *cell = Arc::default();
        }
        let cell = Arc::clone(cell);
        drop(all);
        cell.get_or_init(make).clone()
    }
}

/// Things that are done with, for whichever thread next needs one.
#[derive(Debug)]
pub struct Spares<T>(Mutex<Vec<T>>);

impl<T> Default for Spares<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Spares<T> {
    /// None yet.
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The last one that was kept.
    pub fn take(&self) -> Option<T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }

    /// Adds one.
    pub fn keep(&self, spare: T) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(spare);
    }
}
