//! Numbers for the names that have come lately, found with no branch on their length.

use crate::scan::same;

const SLOTS: usize = 512;
const MOST_NAMESPACES: usize = 16;

/// A name of at most 16 bytes as it is written, filled up with zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ShortName(u128);

impl ShortName {
    /// The first `length` bytes. None also if there are not 16 to read.
    #[inline(always)]
    pub(crate) fn at_start_of(bytes: &[u8], length: usize) -> Option<Self> {
        let unused = 16_usize.checked_sub(length).filter(|&it| it < 16)?;
        Some(Self(u128::from_le_bytes(*bytes.first_chunk()?) & u128::MAX >> (8 * unused)))
    }

    #[inline(always)]
    fn slot(self, namespace: &str) -> usize {
        let folded =
            (self.0 as u64 ^ ((self.0 >> 64) as u64).rotate_left(3)) ^ namespace.len() as u64;
        (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    name: ShortName,
    namespace: u32,
    number: u32,
}

/// A cache in front of a table of names.
#[derive(Debug, Default)]
pub struct RecentNames {
    slots: Vec<Slot>,
    namespaces: Vec<Box<str>>,
}

impl RecentNames {
    /// The number of a name, if it is at hand.
    #[inline(always)]
    pub fn get(&self, namespace: &str, name: Option<ShortName>) -> Option<u32> {
        let slot = self.slots.get(name?.slot(namespace)).filter(|it| Some(it.name) == name)?;
        same(self.namespaces[slot.namespace as usize].as_bytes(), namespace.as_bytes())
            .then_some(slot.number)
    }

    /// Notes the number of a name, in place of whatever has its slot.
    pub fn insert(&mut self, namespace: &str, name: Option<ShortName>, number: u32) {
        let Some(name) = name else { return };
        let known = self.namespaces.iter().position(|it| **it == *namespace);
        let index = known.unwrap_or(self.namespaces.len());
        if index < MOST_NAMESPACES {
            self.namespaces.extend(known.is_none().then(|| namespace.into()));
            self.slots.resize(SLOTS, Slot::default());
            self.slots[name.slot(namespace)] = Slot { name, namespace: index as u32, number };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_told_from_its_beginnings_and_from_its_namesakes() {
        let name = |length| ShortName::at_start_of(b"abcdefghijklmnopqr", length);
        assert_eq!([name(0), name(17), ShortName::at_start_of(b"abc", 3)], [None; 3]);
        for length in 1..=16 {
            let mut recent = RecentNames::default();
            recent.insert("urn:a", name(length), 7);
            for other in 0..=17 {
                assert_eq!(recent.get("urn:a", name(other)), (other == length).then_some(7));
                assert_eq!(recent.get("urn:b", name(other)), None);
            }
        }
    }
}
