//! Numbers for the names that have come lately, found with no branch on their length.

use std::num::NonZeroU128;

use crate::scan::same;

const PAIRS: usize = 256;
const MOST_NAMESPACES: usize = 16;

/// A name of at most 16 bytes as it is written, filled up with zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortName(NonZeroU128);

impl ShortName {
    /// The first `length` bytes. None also if there are not 16 to read.
    #[inline(always)]
    pub(crate) fn at_start_of(bytes: &[u8], length: usize) -> Option<Self> {
        /// For each length, the bits of that many bytes.
        static MASKS: [u128; 17] = {
            let (mut masks, mut length) = ([0; 17], 1);
            while length <= 16 {
                masks[length] = u128::MAX >> (128 - 8 * length);
                length += 1;
            }
            masks
        };
        NonZeroU128::new(u128::from_le_bytes(*bytes.first_chunk()?) & MASKS.get(length)?).map(Self)
    }

    pub(crate) fn text(self) -> String {
        String::from_utf8_lossy(&self.0.get().to_le_bytes()).trim_end_matches('\0').to_owned()
    }

    #[inline(always)]
    fn pair(self, namespace: &str) -> usize {
        let bits = self.0.get();
        let folded = (bits as u64 ^ ((bits >> 64) as u64).rotate_left(3)) ^ namespace.len() as u64;
        (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - PAIRS.ilog2())) as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    name: Option<ShortName>,
    namespace: u32,
    number: u32,
}

/// The later name first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Pair([Slot; 2]);

/// A cache in front of a table of names.
#[derive(Debug, Default)]
pub struct RecentNames {
    pairs: Vec<Pair>,
    namespaces: Vec<Box<str>>,
}

impl RecentNames {
    /// The number of a name, if it is at hand.
    #[inline(always)]
    pub fn get(&self, namespace: &str, name: Option<ShortName>) -> Option<u32> {
        let Pair(pair) = self.pairs.get(name?.pair(namespace))?;
        let slot = Some(&pair[usize::from(pair[0].name != name)]).filter(|it| it.name == name)?;
        same(self.namespaces[slot.namespace as usize].as_bytes(), namespace.as_bytes())
            .then_some(slot.number)
    }

    /// Notes the number of a name, perhaps in place of another.
    pub fn insert(&mut self, namespace: &str, name: Option<ShortName>, number: u32) {
        let Some(name) = name else { return };
        let known = self.namespaces.iter().position(|it| **it == *namespace);
        let index = known.unwrap_or(self.namespaces.len());
        if index < MOST_NAMESPACES {
            self.namespaces.extend(known.is_none().then(|| namespace.into()));
            self.pairs.resize(PAIRS, Pair::default());
            let Pair(pair) = &mut self.pairs[name.pair(namespace)];
            *pair = [Slot { name: Some(name), namespace: index as u32, number }, pair[0]];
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
