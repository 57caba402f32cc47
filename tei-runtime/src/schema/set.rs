//! A small bit set.

/// A set of rows of a table.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Set(Box<[u64]>);

impl Set {
    /// An empty set of `width` words.
    pub fn new(width: usize) -> Self {
        Self(vec![0; width].into())
    }

    /// The words.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// Adds a member.
    pub fn insert(&mut self, member: u32) {
        self.0[member as usize / 64] |= 1 << (member % 64);
    }

    /// Whether it has a member.
    pub fn contains(&self, member: u32) -> bool {
        has(&self.0, member)
    }

    /// Adds the members of `other`.
    pub fn add(&mut self, other: &[u64]) {
        self.0.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
    }

    /// Removes the members of `other`.
    pub fn remove(&mut self, other: &[u64]) {
        self.0.iter_mut().zip(other).for_each(|(word, other)| *word &= !other);
    }

    /// The members that `other` has too.
    pub fn common(&self, other: &[u64]) -> Self {
        Self(self.0.iter().zip(other).map(|(word, other)| word & other).collect())
    }

    /// Whether it has every member of `other`.
    pub fn covers(&self, other: &[u64]) -> bool {
        self.0.iter().zip(other).all(|(word, other)| other & !word == 0)
    }

    /// How many members it has.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// The members in rising order.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().zip(0..).flat_map(|(&word, index)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| index * 64 + rest.trailing_zeros())
        })
    }
}

impl From<&[u64]> for Set {
    fn from(words: &[u64]) -> Self {
        Self(words.into())
    }
}

pub(super) fn has(words: &[u64], member: u32) -> bool {
    words[member as usize / 64] >> (member % 64) & 1 != 0
}
