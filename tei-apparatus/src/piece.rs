//! What a route through the text meets.

use crate::caveat::CaveatKind;
use crate::markup::{Mark, is_blank};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece<'d> {
    Text(&'d str),
    Space,
    /// A line ends. Outside entries it has its event, which is the same for all witnesses.
    Break(Option<usize>),
    /// The white space around this point is inside a word.
    Join,
    /// A `w` starts or ends. Two in a row are a space.
    WordEdge,
    Mark(Mark),
    /// Some text of the witness is lost.
    Lacuna,
    /// Another document of a corpus starts.
    NextDocument,
    /// The words of the entry of this index start.
    Enter(usize),
    Leave(usize),
    /// The witness has another variant in the place of this entry's span.
    Covered(usize),
    /// A reading of the entry at this event follows that names the witness itself.
    Vouched(usize),
    /// The reading of the entry at `event` that ends here is the witness's.
    Cited {
        event: usize,
        varies: bool,
    },
    /// With the event of the element that it is about.
    Caveat(CaveatKind, usize),
}

impl Piece<'_> {
    pub(crate) fn has_words(&self) -> bool {
        matches!(self, Piece::Text(text) if !is_blank(text))
    }
}
