//! Work that is done once in a run, by whichever thread needs it first.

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
