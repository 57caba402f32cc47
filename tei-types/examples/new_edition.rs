//! Builds a small edition in code, checks it and prints it.

use tei_types::prelude::*;
use tei_types::{
    App, Body, Document, FileDesc, L, Lem, ListWit, P, PublicationStmt, Rdg, SourceDesc, Tei,
    TeiHeader, Text, Title, TitleStmt, Witness,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let witnesses = ListWit::new(Witness::new().with_xml_id("A".parse()?))
        .with_content(Witness::new().with_xml_id("B".parse()?));
    let header = TeiHeader::new(FileDesc::new(
        TitleStmt::new(Title::new().with_text("One line")),
        PublicationStmt::new(P::new().with_text("Unpublished.")),
        SourceDesc::new(witnesses),
    ));
    let entry = App::new()
        .with_lem(Lem::new().with_wit(["#A".parse()?]).with_text("river"))
        .with_content(Rdg::new().with_wit(["#B".parse()?]).with_text("ryver"));
    let line = L::new().with_text("The ").with_content(entry).with_text(" runs");
    let document = Document::new(Tei::new(header, Text::new(Body::new(line)))).with_indent(2);

    let report = document.validate();
    if !report.is_valid() {
        return Err(report.to_string().into());
    }
    print!("{}", document.to_xml()?);
    Ok(())
}
