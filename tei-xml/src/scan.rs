//! Searches and comparisons of the short runs that XML is made of, a machine word at a time.
//!
//! For these, a call to `memchr` or `memcmp` costs more than the work.

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const HIGH: u64 = ONES << 7;

/// The high bit of each byte that is below `limit`. Only the lowest such bit is exact.
#[inline(always)]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & HIGH
}

#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

/// Where the text at `at` ends: at `<`, at `&`, or with the bytes.
#[inline(always)]
pub(crate) fn text_end(bytes: &[u8], mut at: usize) -> usize {
    for _ in 0..4 {
        let Some(word) = bytes[at..].first_chunk().copied().map(u64::from_le_bytes) else { break };
        match equal(word, b'<') | equal(word, b'&') {
            0 => at += 8,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
    memchr::memchr2(b'<', b'&', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

/// How many ASCII letters `bytes` start with, of the first eight if there are that many.
#[inline(always)]
pub(crate) fn first_letters(bytes: &[u8]) -> usize {
    let Some(word) = bytes.first_chunk().copied().map(u64::from_le_bytes) else { return 0 };
    let small = word & !HIGH | (ONES * 0x20);
    let is_from = |first: u8| small + ONES * u64::from(0x80 - first);
    ((!is_from(b'a') | is_from(b'z' + 1) | word) & HIGH).trailing_zeros() as usize / 8
}

/// Where `byte` first is.
#[inline]
pub(crate) fn find(byte: u8, bytes: &[u8]) -> Option<usize> {
    let within = |start: usize| {
        let found = equal(u64::from_le_bytes(*bytes[start..].first_chunk()?), byte);
        (found != 0).then(|| start + found.trailing_zeros() as usize / 8)
    };
    match bytes.len() {
        ..8 => bytes.iter().position(|&it| it == byte),
        length @ ..=40 => {
            (0..length - 8).step_by(8).find_map(within).or_else(|| within(length - 8))
        }
        _ => memchr::memchr(byte, bytes),
    }
}

/// Where an attribute value needs a second look: at `quote`, `<`, `&`, a control character or the end.
#[inline(always)]
pub(crate) fn value_stop(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    while let Some(word) = bytes[at..].first_chunk().copied().map(u64::from_le_bytes) {
        match equal(word, quote) | equal(word, b'<') | equal(word, b'&') | below(word, b' ') {
            0 => at += 8,
            found => return at + found.trailing_zeros() as usize / 8,
        }
    }
    let is_stop = |&byte: &u8| byte == quote || matches!(byte, b'<' | b'&' | ..b' ');
    bytes[at..].iter().position(is_stop).map_or(bytes.len(), |length| at + length)
}

/// `left == right`
#[inline(always)]
pub fn same(left: &[u8], right: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        (left.first_chunk::<N>() == right.first_chunk())
            & (left.last_chunk::<N>() == right.last_chunk())
    }
    match left.len() {
        length if length != right.len() => false,
        0 => true,
        length @ 1..4 => {
            (left[0] == right[0])
                & (left[length / 2] == right[length / 2])
                & (left[length - 1] == right[length - 1])
        }
        4..8 => ends::<4>(left, right),
        8..16 => ends::<8>(left, right),
        16..=32 => ends::<16>(left, right),
        33..=64 => ends::<32>(left, right),
        _ => left == right,
    }
}

/// A hash of the length and four bytes of a name. It is the same on every platform, because tables
/// that use it are printed into crates.
#[inline(always)]
pub fn rough_hash(name: &str) -> usize {
    let bytes = name.as_bytes();
    let sample = |index: usize| u32::from(bytes.get(index).copied().unwrap_or(0));
    let last = bytes.len().wrapping_sub(1);
    let key = sample(0)
        | sample(bytes.len() / 2) << 8
        | sample(last) << 16
        | sample(last.wrapping_sub(1)) << 24;
    ((key ^ (bytes.len() as u32).rotate_left(5)).wrapping_mul(0x9E37_79B1) >> 12) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_end_at_any_other_byte() {
        for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..8).map(move |at| (byte, at))) {
            let mut name = *b"azAZzaZAa";
            name[at] = byte;
            assert_eq!(first_letters(&name), if byte.is_ascii_alphabetic() { 8 } else { at });
        }
    }

    #[test]
    fn one_odd_byte_is_found_at_any_place() {
        for length in 1..70 {
            let plain = "aé=".bytes().cycle().take(length).collect::<Vec<_>>();
            assert_eq!((text_end(&plain, 0), value_stop(&plain, 0, b'"')), (length, length));
            assert!(same(&plain, &plain) && !same(&plain, &plain[1..]));
            for at in 0..length {
                let mut odd = plain.clone();
                odd[at] = b'&';
                assert_eq!((text_end(&odd, 0), value_stop(&odd, 0, b'"')), (at, at));
                assert_eq!((find(b'&', &odd), find(b'&', &plain)), (Some(at), None));
                assert!(!same(&plain, &odd));
            }
        }
    }
}
