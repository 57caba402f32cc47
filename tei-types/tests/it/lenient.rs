//! Lenient reading keeps everything, reports it, and types the rest.

use tei_types::prelude::*;
use tei_types::report::Code;
use tei_types::xml::{Node, NodeRef};
use tei_types::{App, AppContent, Document, Error, FileDesc, GenericElement, Hi, Rdg};

use crate::common::{codes, round_trip, with_paragraph};

fn app_of(content: &str) -> (App, Vec<Code>) {
    let xml = with_paragraph(&format!("<app>{content}</app>"));
    assert!(matches!(Document::from_bytes(&xml), Err(Error::Invalid(_))));
    let (document, report) = round_trip(xml);
    (document.descendants::<App>().next().unwrap().clone(), codes(&report))
}

#[test]
fn an_unknown_element_leaves_its_family_typed() {
    let (app, codes) = app_of("<lem/><doubt why='?'><hi>a</hi></doubt><rdg/>");
    let [AppContent::Other(Node::Element(doubt)), AppContent::Rdg(_)] = &app.content[..] else {
        panic!("{app:?}")
    };
    assert!(app.lem.is_some() && doubt.is::<GenericElement>());
    assert_eq!((doubt.local_name(), doubt.attribute("why")), ("doubt", Some("?")));
    assert!(doubt.children().next().unwrap().is::<Hi>());
    assert_eq!(codes, [Code::UnknownElement]);
}

#[test]
fn a_misplaced_element_keeps_its_type_and_its_place() {
    let (app, codes) = app_of("<rdg/><lem n='1'/><hi/><lem n='2'/>");
    assert_eq!(app.lem.as_ref().unwrap().n(), Some("1"));
    assert!(app.content[1].as_element().unwrap().is::<Hi>());
    assert_eq!(
        app.children().map(Element::local_name).collect::<Vec<_>>(),
        ["rdg", "lem", "hi", "lem"]
    );
    assert_eq!(codes, [Code::MisplacedElement; 3]);
}

#[test]
fn stray_text_is_among_the_extras() {
    let (mut app, codes) = app_of("<lem/> or <rdg/>");
    assert_eq!(app.extras().filter_map(NodeRef::as_text).collect::<Vec<_>>(), [" or "]);
    assert_eq!(codes, [Code::MisplacedText]);
    assert_eq!(app.take_extras().len(), 1);
    assert!(app.validate().is_valid());
}

#[test]
fn a_bad_value_has_no_type_but_its_text() {
    let (app, codes) = app_of("<rdg varSeq='first' wit='#A %zz #B' odd='1'/>");
    let rdg = app.descendants::<Rdg>().next().unwrap();
    assert_eq!((rdg.var_seq(), rdg.attribute("varSeq")), (None, Some("first")));
    assert_eq!(rdg.wit().collect::<Vec<_>>(), ["#A", "#B"]);
    assert_eq!(codes, [Code::InvalidValue, Code::InvalidValue, Code::UnknownAttribute]);
}

#[test]
fn a_missing_element_has_a_stand_in_that_is_not_written() {
    let valid = with_paragraph("");
    let (mut document, report) = round_trip(valid.replace("<titleStmt><title/></titleStmt>", ""));
    assert_eq!(codes(&report), [Code::MissingElement]);
    document.for_each_mut::<FileDesc>(|file| {
        assert!(file.title_stmt.is_missing() && !file.publication_stmt.is_missing());
        file.title_stmt = tei_types::TitleStmt::new(tei_types::Title::new());
    });
    assert_eq!(document.to_xml().unwrap(), valid);
}

#[test]
fn any_root_is_read() {
    let (document, report) = round_trip("<html><p>a</p></html>");
    assert_eq!((document.walk().count(), report.len()), (2, 1));
}
