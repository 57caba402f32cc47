//! The apparatus through its public API.

mod check;
mod entries;
mod text;

use tei_types::Document;

/// A document with the witnesses A, B and C, of which the last two are the group `late`, and C has
/// the hand Cc. The body starts on line 2.
fn edition(body: &str) -> Document {
    let xml = format!(
        "<TEI xmlns='http://www.tei-c.org/ns/1.0'><teiHeader><editor xml:id='ed'/><handNote xml:id='h2'/><listWit>\
        <witness xml:id='A'/><listWit xml:id='late'><witness xml:id='B'/><witness xml:id='C'><listWit>\
        <witness xml:id='Cc'/></listWit></witness></listWit><witness n='01'/></listWit></teiHeader><text><body>\n{body}</body></text></TEI>"
    );
    Document::from_bytes_lenient(xml).unwrap().0
}
