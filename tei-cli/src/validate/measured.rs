//! Spares the call to the system that would only find the end of a file.

use std::io::{self, Read};

pub(super) struct Measured<R> {
    file: R,
    left: Option<u64>,
    has_ended: bool,
}

impl<R> Measured<R> {
    /// `size` is what a regular file says that it has. It may have more or less.
    pub(super) fn new(file: R, size: Option<u64>) -> Self {
        Self { file, left: size, has_ended: false }
    }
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
            let text = io::read_to_string(Measured::new(&b"12345"[..], size)).unwrap();
            assert_eq!(text, "12345", "{size:?}");
        }
    }
}
