//! Reads a small file with one call to the system, where that is most of the cost.

use std::io::{self, BufReader, Read};

/// `size` is what a regular file says that it has. It may have more or less.
pub(super) fn in_few_calls(file: impl Read, size: Option<u64>) -> impl Read {
    let room = size.filter(|&size| size < 64 << 10).map_or(0, |size| size as usize + 1);
    BufReader::with_capacity(room, Measured { file, left: size, has_ended: false })
}

struct Measured<R> {
    file: R,
    left: Option<u64>,
    has_ended: bool,
}

impl<R: Read> Read for Measured<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended {
            return Ok(0);
        }
        let count = self.file.read(buffer)?;
        self.left = self.left.and_then(|left| left.checked_sub(count as u64));
        // It had the chance to give more, and stopped just where it was said to end.
        self.has_ended = self.left == Some(0) && count < buffer.len();
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_size_loses_nothing() {
        for size in [None, Some(0), Some(4), Some(5), Some(6), Some(1 << 20)] {
            let text = io::read_to_string(in_few_calls(&b"12345"[..], size)).unwrap();
            assert_eq!(text, "12345", "{size:?}");
        }
    }
}
