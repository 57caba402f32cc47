//! The apparatus through its public API.

mod check;
mod entries;
mod layers;
mod markers;
mod matrix;
mod page;
mod placing;
mod sigla;
mod text;
mod words;

use tei_apparatus::{Apparatus, CaveatKind, TextOptions};
use tei_types::Document;

/// A document with the witnesses A, B and C, of which the last two are the group `late`, and C has
/// the hand Cc. The body starts on line 2.
fn edition(body: &str) -> Document {
    with_header(
        "<editor xml:id='ed'/><handNote xml:id='h2'/><listWit>\
        <witness xml:id='A'/><listWit xml:id='late'><witness xml:id='B'/><witness xml:id='C'><listWit>\
        <witness xml:id='Cc'/></listWit></witness></listWit><witness n='01'/></listWit>",
        body,
    )
}

fn with_header(header: &str, body: &str) -> Document {
    read(&format!(
        "<TEI xmlns='http://www.tei-c.org/ns/1.0'><teiHeader>{header}</teiHeader><text><body>\n{body}</body></text></TEI>"
    ))
}

fn read(xml: &str) -> Document {
    Document::from_bytes_lenient(xml).unwrap().0
}

/// The text of a witness, or for "" the editor's, with `|` for a line end; and its caveats.
fn told_with(
    document: &Document,
    siglum: &str,
    options: &TextOptions,
) -> (String, Vec<CaveatKind>) {
    let apparatus = Apparatus::new(document);
    let text = match siglum {
        "" => apparatus.edited_text(options),
        _ => apparatus.text_with(siglum, options).unwrap(),
    };
    (
        text.as_str().trim_end().replace('\n', "|"),
        text.caveats().iter().map(|it| it.kind()).collect(),
    )
}

#[track_caller]
fn assert_told(document: &Document, siglum: &str, text: &str, caveats: &[CaveatKind]) {
    assert_eq!(
        told_with(document, siglum, &TextOptions::new()),
        (text.to_owned(), caveats.to_vec())
    );
}
