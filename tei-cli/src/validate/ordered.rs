//! Works on items in parallel, and hands over each result as soon as those before it are done.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{io, thread};

/// How many items may be done ahead of their turn.
const BATCH: usize = 128;
/// As much as the main thread has, so that it does not matter which one gets an item.
const STACK: usize = 8 << 20;

/// Works on the indices below `count`. Within a batch the costliest start first, so that none is
/// left to run alone at the end.
pub(super) fn map<R: Send>(
    count: usize,
    jobs: usize,
    cost: impl Fn(usize) -> u64,
    work: impl Fn(usize) -> R + Sync,
    mut consume: impl FnMut(usize, R) -> io::Result<()>,
) -> io::Result<()> {
    let (next, mut order) = (AtomicUsize::new(0), Vec::from_iter(0..count));
    if jobs > 1 {
        order
            .chunks_mut(BATCH)
            .for_each(|batch| batch.sort_by_cached_key(|&index| Reverse(cost(index))));
    }
    let take = || {
        let index = *order.get(next.fetch_add(1, Ordering::Relaxed))?;
        Some((index, work(index)))
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(BATCH);
        for sender in std::iter::repeat_n(sender, jobs.min(count).saturating_sub(1)) {
            // If the system has no more threads to give, the others do the work.
            let _ = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                std::iter::from_fn(take).try_for_each(|done| sender.send(done).ok())
            });
        }
        // This thread works too, and passes results on between its items.
        let (mut waiting, mut wanted) = (BTreeMap::new(), 0);
        while let Some((index, result)) =
            receiver.try_recv().ok().or_else(take).or_else(|| receiver.recv().ok())
        {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&wanted) {
                consume(wanted, result)?;
                wanted += 1;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn results_come_in_order_when_the_first_is_done_last() {
        let (items, mut seen, last_is_reached) =
            (Vec::from_iter(0..50), Vec::new(), Barrier::new(2));
        let work = |item: usize| {
            if item == 0 || item == 49 {
                last_is_reached.wait();
            }
            item
        };
        map(
            items.len(),
            2,
            |item| item as u64 % 7,
            work,
            |_, item| {
                seen.push(item);
                Ok(())
            },
        )
        .unwrap();
        assert_eq!(seen, items);
    }
}
