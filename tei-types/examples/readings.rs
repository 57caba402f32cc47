//! Prints the lemma and the readings of each apparatus entry of an edition.
//!
//! `cargo run --example readings -- edition.xml`

use tei_types::prelude::*;
use tei_types::{App, Document, Rdg};

fn main() -> Result<(), tei_types::Error> {
    let document = match std::env::args_os().nth(1) {
        Some(path) => Document::read(path)?,
        None => include_str!("edition.xml").parse()?,
    };
    for app in document.descendants::<App>() {
        let lemma = app.lem.as_ref().map(Element::text_content).unwrap_or_default();
        let line = app.source_position().map_or(0, |position| position.line());
        println!("line {line}: {lemma}");
        for rdg in app.descendants::<Rdg>() {
            let sigla: Vec<_> = rdg.wit().map(|siglum| siglum.to_string()).collect();
            println!("    {:?} {}", rdg.text_content(), sigla.join(" "));
        }
    }
    Ok(())
}
