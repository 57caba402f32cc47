//! The API in one piece, and the properties of its types.

use std::fs;

use tei_types::{App, AppContent, Document, Rdg, prelude::*};

use crate::common::{EDITION, Folder};

#[test]
fn reads_edits_and_writes_an_edition() -> Result<(), Box<dyn std::error::Error>> {
    let draft = EDITION.replace("<lg>", "<lg><unsure/>");
    let folder = Folder::with(&[("edition.xml", EDITION), ("draft.xml", &draft)]);
    let bytes = fs::read(folder.path("edition.xml"))?;

    let mut doc = Document::read(folder.path("edition.xml"))?;
    let (draft, problems) = Document::read_lenient(folder.path("draft.xml"))?;
    let report = tei_types::validate(&bytes);
    assert!(report.is_valid());
    assert_eq!((draft.descendants::<App>().count(), problems.len()), (3, 1));

    let mut printed = Vec::new();
    for app in doc.descendants::<App>() {
        if let Some(lem) = &app.lem {
            printed.push(lem.text_content());
        }
        for entry in &app.content {
            if let AppContent::Rdg(rdg) = entry {
                for siglum in rdg.wit() {
                    printed.push(format!("{siglum}"));
                }
            }
        }
    }
    assert_eq!(printed, ["river", "#B", "#C", "none may cross", "#C", "alone", "#late"]);

    doc.for_each_mut::<Rdg>(|rdg| rdg.set_n("1"));
    let bytes: Vec<u8> = doc.to_bytes()?;
    let expected = ["\"orthographic\"", "\"haplography\"", "\"#late\""]
        .iter()
        .fold(EDITION.to_owned(), |text, last| text.replace(last, &format!("{last} n=\"1\"")));
    assert_eq!(String::from_utf8(bytes)?, expected);

    let app: App = r##"<app><rdg wit="#A">word</rdg></app>"##.parse()?;
    assert!(app.validate().is_valid());
    Ok(())
}

#[test]
fn the_program_of_the_readme_makes_a_reading_text() -> Result<(), tei_types::Error> {
    let folder = Folder::with(&[("edition.xml", &EDITION.replace("<lg>", "<lg odd=''>"))]);
    let (mut doc, problems) = Document::read_lenient(folder.path("edition.xml"))?;
    doc.remove_all::<tei_types::Note>();
    doc.replace_all::<App>(|mut app| {
        app.lem.take().map_or(Vec::new(), |mut lem| lem.take_children())
    });
    doc.write(folder.path("reading-text.xml"))?;

    let written = fs::read_to_string(folder.path("reading-text.xml")).unwrap();
    assert!(problems.len() == 1 && written.contains(">The river runs by reed &amp; stone,</l>"));
    Ok(())
}

#[test]
fn a_document_can_go_to_another_thread() {
    let document: Document = EDITION.parse().unwrap();
    let count = || document.descendants::<App>().count();
    assert_eq!(std::thread::scope(|scope| scope.spawn(count).join().unwrap()), 3);
    let moved = std::thread::spawn(move || document.to_xml().unwrap());
    assert_eq!(moved.join().unwrap(), EDITION);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn types_stay_small() {
    assert_eq!(size_of::<Rdg>(), 64);
    assert_eq!(size_of::<App>(), 128);
    assert_eq!(size_of::<tei_types::Lb>(), 40);
    assert_eq!(size_of::<AppContent>(), 32);
    assert_eq!(size_of::<tei_types::LemContent>(), 32);
}

#[test]
fn debug_shows_what_is_there() {
    let app: App = r##"<app n="1"> <lem>a<lb/></lem> <rdg wit="#A"/> </app>"##.parse().unwrap();
    assert_eq!(
        format!("{app:?}"),
        r##"App { @n: "1", lem: Lem { content: ["a", Lb] }, content: [Rdg { @wit: "#A" }] }"##
    );
}

#[test]
fn equality_is_of_meaning() {
    let parse = |xml: &str| xml.parse::<App>().unwrap();
    let app = parse(r#"<app n="1" type="x"><lem>a&amp;b</lem></app>"#);
    assert_eq!(app, parse("<app type='x' n='1'>\n<lem>a<![CDATA[&]]>b</lem></app>"));
    assert_ne!(app, parse(r#"<app n="1" type="x"><lem>a&amp;b </lem></app>"#));
    assert_ne!(app, parse(r#"<app n="2" type="x"><lem>a&amp;b</lem></app>"#));
}

#[test]
fn a_fragment_must_be_of_the_type_that_is_asked_for() {
    let error = "<rdg/>".parse::<App>().unwrap_err();
    assert_eq!(error.to_string(), "1:1: error: expected the element `app`, found `rdg`");
    assert!("<app xmlns='urn:other'/>".parse::<App>().is_err());
}
