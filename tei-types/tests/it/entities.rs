//! DOCTYPEs and entities, and the folder that they may be read from.

use tei_types::prelude::*;
use tei_types::report::Code;
use tei_types::xml::NodeRef;
use tei_types::{Document, Hi, ReadOptions, Seg, validate, validate_file};

use crate::common::{Folder, codes, only, round_trip, with_paragraph};

fn with_doctype(doctype: &str, content: &str) -> String {
    format!("<!DOCTYPE TEI {doctype}>{}", with_paragraph(content))
}

fn paragraph(document: &Document) -> String {
    document.text_content().trim().to_owned()
}

#[test]
fn markup_in_an_entity_is_typed_and_written_back_as_the_reference() {
    let subset = "[<!ENTITY et '&#x204A;'><!ENTITY sign '<hi>&et;</hi> c'><!ENTITY none ''>]";
    let xml = with_doctype(subset, "a &sign;&none;<seg n='&et;'/>&sign;");
    let (mut document, report) = round_trip(&xml);
    assert_eq!((paragraph(&document).as_str(), report.len()), ("a ⁊ c⁊ c", 0));
    assert_eq!(document.descendants::<Seg>().next().unwrap().n(), Some("⁊"));

    let mut first = true;
    document.for_each_mut::<Hi>(|hi| {
        if std::mem::take(&mut first) {
            hi.set_n("1");
        }
    });
    assert_eq!(document.to_xml().unwrap(), xml.replace("a &sign;", "a <hi n=\"1\">&et;</hi> c"));
}

#[test]
fn a_local_dtd_declares_entities_and_defaults() {
    let xml = with_doctype("SYSTEM 'my dtd/a.dtd'", "&thorn;&part;<seg/>");
    let folder = Folder::with(&[
        ("a.xml", &xml),
        ("my dtd/a.dtd", "<!ENTITY % more SYSTEM 'b.ent'>%more;<!ATTLIST seg n CDATA '1'>"),
        ("my dtd/b.ent", "<!ENTITY thorn 'þ'><!ENTITY part SYSTEM '../part.xml'>"),
        ("part.xml", "<?xml encoding='UTF-8'?><hi>x</hi>"),
    ]);
    let document = Document::read(folder.path("a.xml")).unwrap();
    assert_eq!(paragraph(&document), "þx");
    assert_eq!(document.descendants::<Seg>().next().unwrap().n(), Some("1"));
    assert_eq!(document.to_xml().unwrap(), xml);
}

#[test]
fn a_dtd_that_is_absent_or_remote_matters_only_if_it_is_needed() {
    for (system, cause) in
        [("absent.dtd", "does not exist"), ("https://example.org/a.dtd", "is remote")]
    {
        let doctype = format!("PUBLIC '-//A//EN' '{system}'");
        let needy = with_doctype(&doctype, "&thorn;");
        let folder = Folder::with(&[("a.xml", &with_doctype(&doctype, "a")), ("b.xml", &needy)]);
        assert!(Document::read(folder.path("a.xml")).is_ok());

        let (document, report) = Document::read_lenient(folder.path("b.xml")).unwrap();
        assert!(only(report).help().unwrap().contains(cause));
        let kept = document.walk().last().unwrap().child_nodes().next();
        assert!(matches!(kept, Some(NodeRef::EntityReference(kept)) if kept.name() == "thorn"));
        assert_eq!(document.to_xml().unwrap(), needy);
    }
}

#[test]
fn files_are_read_only_under_the_root() {
    let folder = Folder::with(&[("outer.txt", "outer"), ("texts/inner.txt", "inner")]);
    let mut systems = vec!["../outer.txt".to_owned(), "%2E%2E/outer.txt".to_owned()];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outer.txt", folder.path("texts/link.txt")).unwrap();
        let absolute = folder.path("outer.txt").display().to_string();
        systems.extend(["link.txt".to_owned(), format!("file://{absolute}"), absolute]);
    }
    for system in systems {
        folder.add("texts/a.xml", with_doctype(&format!("[<!ENTITY e SYSTEM '{system}'>]"), "&e;"));
        let (document, report) = Document::read_lenient(folder.path("texts/a.xml")).unwrap();
        assert!(only(report).message().contains("is outside the root folder"), "{system}");
        assert_eq!(paragraph(&document), "");

        let wider = ReadOptions::new().root(folder.path(""));
        let document = Document::read_with(folder.path("texts/a.xml"), &wider).unwrap();
        assert_eq!(paragraph(&document), "outer");
    }
}

#[test]
fn input_from_bytes_opens_no_file() {
    let folder = Folder::with(&[("a.txt", "a")]);
    for system in [folder.path("a.txt").display().to_string(), "Cargo.toml".to_owned()] {
        let (_, report) =
            round_trip(with_doctype(&format!("[<!ENTITY e SYSTEM '{system}'>]"), "&e;"));
        assert!(only(report).message().contains("is not opened"));
    }
}

#[test]
fn an_entity_must_be_well_formed_on_its_own() {
    for (subset, content) in [
        ("[<!ENTITY a '<hi>'>]", "&a;</hi>"),
        ("[<!ENTITY a '</hi>'>]", "<hi>&a;"),
        ("[<!ENTITY a '&b;'><!ENTITY b '&a;'>]", "&a;"),
        ("[<!ENTITY a '<'>]", "<hi n='&a;'/>"),
        ("[<!ENTITY a>]", ""),
    ] {
        assert_eq!(codes(&validate(with_doctype(subset, content))), [Code::Malformed], "{subset}");
    }
}

#[test]
fn a_problem_in_an_external_entity_is_placed_in_its_file() {
    let xml = with_doctype("[<!ENTITY e SYSTEM 'e.xml'>]", "&e;");
    let folder = Folder::with(&[("a.xml", &xml), ("e.xml", "\n\n<nope/>")]);
    let found = only(validate_file(folder.path("a.xml"), &ReadOptions::new()).unwrap());
    assert!(found.location().unwrap().to_string().ends_with("e.xml:3:2"), "{found}");
}
