//! What TEI's elements mean for a running text.

use tei_types::AnyElement;
use tei_types::prelude::*;

/// The tokens of an attribute, such as its pointers, even those that are no URI.
pub(crate) fn tokens<'d>(
    element: &'d AnyElement,
    attribute: &str,
) -> impl Iterator<Item = &'d str> + use<'d> {
    element.attribute(attribute).unwrap_or_default().split_ascii_whitespace()
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}

pub(crate) fn is_division(element: &AnyElement) -> bool {
    is_any!(element, Div | Div1 | Div2 | Div3 | Div4 | Div5 | Div6 | Div7)
}

pub(crate) fn is_division_of(element: &AnyElement, kind: &str) -> bool {
    is_division(element) && element.attribute("type") == Some(kind)
}

/// Whether an element has lines of its own.
pub(crate) fn is_block(element: &AnyElement) -> bool {
    is_any!(element, P | L | Lg | Ab | Head | Sp | Speaker | U | List | Item | Row | Body)
        || is_any!(element, Opener | Closer | Trailer | Byline | Dateline | Salute | Signed)
        || is_any!(element, Line)
        || is_division(element)
}

/// Whether an element speaks about the text, and is no part of it.
pub(crate) fn is_aside(element: &AnyElement) -> bool {
    is_any!(element, Note | NoteGrp | Wit | WitDetail | ListApp | ListWit | Desc | FigDesc | Fw)
        || is_any!(element, Index | Metamark | Interp | InterpGrp | Span | SpanGrp | Certainty)
        || is_any!(element, TeiHeader | Facsimile | StandOff)
        || is_division_of(element, "apparatus")
}

/// Whether it is a note that stands in the source.
pub(crate) fn is_authors_note(element: &AnyElement) -> bool {
    let says_author = |name| {
        tokens(element, name).any(|it| matches!(it.trim_start_matches('#'), "author" | "authorial"))
    };
    is_any!(element, Note)
        && (says_author("type") || says_author("resp") || element.attribute("hand").is_some())
}

/// Whether an element has no text of its own.
pub(crate) fn has_no_words(element: &AnyElement) -> bool {
    element.child_nodes().all(|node| node.as_text().is_none_or(is_blank))
}

pub(crate) fn is_empty(element: &AnyElement) -> bool {
    has_no_words(element) && element.children().all(is_aside)
}

/// Whether it is a `gap` for text that was once there.
pub(crate) fn is_loss(element: &AnyElement) -> bool {
    is_any!(element, Gap)
        && !tokens(element, "reason").any(|it| matches!(it, "omitted" | "ellipsis"))
}

/// Whether a `type` or a `cause` says that the witness cannot be read there.
pub(crate) fn says_lost(value: &str) -> bool {
    let lost = ["lac", "lacuna", "lacunose", "illeg", "illegible", "unreadable", "lost", "damaged"];
    lost.iter().any(|it| value.trim_ascii().trim_end_matches('.').eq_ignore_ascii_case(it))
}

pub(crate) fn says_omitted(value: &str) -> bool {
    let omitted = ["om", "omission", "omitted"];
    omitted.iter().any(|it| value.trim_ascii().trim_end_matches('.').eq_ignore_ascii_case(it))
}

/// Whether white space between two such characters is only the wrapping of the file's lines.
pub(crate) fn is_written_without_spaces(c: char) -> bool {
    matches!(c, '\u{2E80}'..='\u{30FF}' | '\u{31F0}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}')
        || matches!(c, '\u{FE30}'..='\u{FE4F}' | '\u{FF00}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}')
}

/// A sign that a witness's text starts or stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    WitStart,
    WitEnd,
    LacunaStart,
    LacunaEnd,
}

impl Mark {
    pub(crate) fn of(element: &AnyElement) -> Option<Self> {
        let all = [
            (Self::WitStart, is_any!(element, WitStart)),
            (Self::WitEnd, is_any!(element, WitEnd)),
            (Self::LacunaStart, is_any!(element, LacunaStart)),
            (Self::LacunaEnd, is_any!(element, LacunaEnd)),
        ];
        all.into_iter().find_map(|(mark, is)| is.then_some(mark))
    }

    pub(crate) fn starts_text(self) -> bool {
        matches!(self, Self::WitStart | Self::LacunaEnd)
    }

    pub(crate) fn is_of_lacuna(self) -> bool {
        matches!(self, Self::LacunaStart | Self::LacunaEnd)
    }
}
