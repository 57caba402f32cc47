//! The text of an empty `g`.

use tei_types::AnyElement;
use tei_types::prelude::*;

use crate::caveat::CaveatKind;
use crate::piece::Piece;
use crate::pointer::Targets;

/// Its mapping, or else its name in braces.
pub(crate) fn pieces<'d>(
    targets: &Targets<'d>,
    glyph: &'d AnyElement,
    event: usize,
) -> Vec<Piece<'d>> {
    let declaration = glyph.attribute("ref").and_then(|it| targets.find(it));
    let mappings =
        declaration.into_iter().flat_map(Element::children).filter(|it| is_any!(it, Mapping));
    if let Some(text) = mappings.filter_map(text_of).min_by_key(|(rank, _)| *rank).map(|it| it.1) {
        return vec![Piece::Text(text)];
    }
    let name =
        ["ref", "type", "n"].iter().find_map(|name| glyph.attribute(name)?.rsplit('#').next());
    let braced = ["{", name.unwrap_or("g"), "}"].map(Piece::Text);
    [Piece::Caveat(CaveatKind::UnmappedGlyph, event)].into_iter().chain(braced).collect()
}

/// The text of a mapping, after a number that is lower the better it shows the glyph.
fn text_of(mapping: &AnyElement) -> Option<(u8, &str)> {
    let text = mapping
        .child_nodes()
        .filter_map(|it| it.as_text())
        .map(str::trim_ascii)
        .find(|it| !it.is_empty())?;
    let is_private = |c| matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..);
    let kind = mapping.attribute("type").unwrap_or_default().to_ascii_lowercase();
    let rank = match kind.as_str() {
        _ if text.starts_with("U+") || text.contains(is_private) => 2,
        "unicode" | "exact" | "diplomatic" => 0,
        _ => 1,
    };
    Some((rank, text))
}
