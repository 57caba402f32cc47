//! What a reader may open, and how much it may take in.

use std::path::PathBuf;

use crate::resolver::Resolver;

/// How to read or validate a document: which other files it may open, and the limits.
///
/// The defaults are safe for input from strangers. No option makes a reader use the network.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) root: Option<PathBuf>,
    pub(crate) resolver: Resolver,
    pub(crate) xinclude: bool,
    pub(crate) path_pointers: bool,
    pub(crate) max_depth: usize,
    pub(crate) max_expansion: u64,
    pub(crate) max_includes: usize,
    pub(crate) max_size: u64,
}

impl ReadOptions {
    /// Typed values are dropped and cloned recursively; this depth fits a small thread's stack.
    #[doc(hidden)]
    pub const MAX_TREE_DEPTH: usize = 1024;

    /// The defaults.
    pub fn new() -> Self {
        Self {
            root: None,
            resolver: Resolver::new(),
            xinclude: false,
            path_pointers: false,
            max_depth: 256,
            max_expansion: 8 << 20,
            max_includes: 10_000,
            max_size: 1 << 30,
        }
    }

    /// Sets the folder under which DTDs, entities and included files may be read.
    ///
    /// The default is the document's own folder. Input from memory or a reader opens no file
    /// unless a root is set; its relative references then start at the root.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.root = Some(folder.into());
        self
    }

    /// Lets an include point with plain paths in `xpointer()`. One include may then bring several
    /// elements, which a tree that is written back cannot record, so this is for schemas.
    #[doc(hidden)]
    pub fn path_pointers(mut self) -> Self {
        self.path_pointers = true;
        self
    }

    /// Sets what maps URLs and public identifiers to local files. By default nothing does.
    pub fn resolver(mut self, resolver: Resolver) -> Self {
        self.resolver = resolver;
        self
    }

    /// Replaces `xi:include` elements with what they name. Off by default.
    ///
    /// A document that is read this way is written with the included content in place.
    pub fn xinclude(mut self, expand: bool) -> Self {
        self.xinclude = expand;
        self
    }

    /// Sets how deep elements may nest. The default is 256.
    ///
    /// Validation takes any depth. Reading into types stops at 1,024 whatever is set here.
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.max_depth = levels;
        self
    }

    /// Sets how many bytes entities and includes may produce, beyond ten times the size of the
    /// files read. The default is 8 MiB.
    pub fn max_expansion(mut self, bytes: u64) -> Self {
        self.max_expansion = bytes;
        self
    }

    /// Sets how many times a document may draw on another file. The default is 10,000.
    pub fn max_includes(mut self, count: usize) -> Self {
        self.max_includes = count;
        self
    }

    /// Sets how many bytes may be held in memory as one piece: a file that is read into types or
    /// included, or one tag or comment of a stream. The default is 1 GiB, the most is 4 GiB.
    pub fn max_size(mut self, bytes: u64) -> Self {
        self.max_size = bytes.min(u64::from(u32::MAX));
        self
    }

    #[doc(hidden)]
    #[inline]
    pub fn limits(&self) -> Limits {
        Limits { max_depth: self.max_depth, max_size: self.max_size }
    }
}

/// The limits that a parser's handlers keep to as well.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How deep elements may nest.
    pub max_depth: usize,
    /// How many bytes may be held as one piece.
    pub max_size: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
