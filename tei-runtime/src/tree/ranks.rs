//! Where children stand among comments and other extras after an edit.

/// Gives each child a rank that is not below the one before it, and not below `first`.
///
/// As many as can keep their `own` do. The others take the places below `end` that
/// were children's and are free, so that a replaced child stands where the old one did.
/// Without such a place, a child stays beside the one before it.
pub(super) fn rising(
    own: Vec<Option<u32>>,
    first: u32,
    end: u32,
    was_child: &dyn Fn(u32) -> bool,
) -> Vec<u32> {
    let is_unedited = own.iter().all(Option::is_some) && own.is_sorted();
    let kept = if is_unedited { own } else { longest_rising(&own) };
    let (mut ranks, mut rank, mut free) = (Vec::with_capacity(kept.len()), first, first);
    for run in kept.split_inclusive(Option::is_some) {
        let limit = run.last().copied().flatten().unwrap_or(end);
        for own in run {
            while own.is_none() && free < limit && !was_child(free) {
                free += 1;
            }
            if let Some(place) = own.or((free < limit).then_some(free)) {
                (rank, free) = (place, place + 1);
            }
            ranks.push(rank);
        }
    }
    ranks
}

/// Blanks all but a longest strictly rising subsequence.
fn longest_rising(ranks: &[Option<u32>]) -> Vec<Option<u32>> {
    // `ends[n]` is the index at which the best subsequence of length `n + 1` ends.
    let (mut ends, mut before) = (Vec::<usize>::new(), vec![None; ranks.len()]);
    for (index, rank) in ranks.iter().enumerate().filter(|(_, rank)| rank.is_some()) {
        let length = ends.partition_point(|&end| ranks[end] < *rank);
        before[index] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut kept = vec![None; ranks.len()];
    for index in std::iter::successors(ends.last().copied(), |&index| before[index]) {
        kept[index] = ranks[index];
    }
    kept
}
