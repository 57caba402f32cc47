//! XInclude, which is expanded on request.

use tei_types::report::Code;
use tei_types::{Document, ReadOptions, Report, validate_file};

use crate::common::{Folder, TEI, codes, only, with_paragraph};

const XI: &str = "xmlns:xi='http://www.w3.org/2001/XInclude'";

fn folder(attributes: &str, fallback: &str) -> Folder {
    let include = format!("<xi:include {XI} {attributes}>{fallback}</xi:include>");
    Folder::with(&[
        ("a.xml", &with_paragraph(&include)),
        ("parts/hi.xml", &format!("<hi xmlns='{TEI}'>a<seg xml:id='s'>b</seg><seg>c</seg></hi>")),
        ("parts/outer.xml", &format!("<hi xmlns='{TEI}'><xi:include {XI} href='hi.xml'/></hi>")),
        ("parts/bad.xml", &format!("<hi xmlns='{TEI}'>\n  <nope/></hi>")),
        ("parts/loop.xml", &format!("<hi xmlns='{TEI}'><xi:include {XI} href='loop.xml'/></hi>")),
        ("parts/plain text.txt", "<a> & b"),
    ])
}

fn options() -> ReadOptions {
    ReadOptions::new().xinclude(true)
}

fn report(attributes: &str) -> Report {
    validate_file(folder(attributes, "").path("a.xml"), &options()).unwrap()
}

#[test]
fn includes_are_expanded_and_written_in_place() {
    for (attributes, fallback, text) in [
        ("href='parts/hi.xml'", "", "abc"),
        ("href='parts/outer.xml'", "", "abc"),
        ("href='hi.xml' xml:base='parts/'", "", "abc"),
        ("href='parts/hi.xml' xpointer='s'", "", "b"),
        ("href='parts/hi.xml' xpointer='element(/1/2)'", "", "c"),
        ("href='parts/plain%20text.txt' parse='text'", "", "<a> & b"),
        ("href='absent.xml'", "<xi:fallback><hi>none</hi></xi:fallback>", "none"),
        ("href='parts/hi.xml' xpointer='t'", "<xi:fallback/>", ""),
    ] {
        let folder = folder(attributes, fallback);
        let document = Document::read_with(folder.path("a.xml"), &options()).unwrap();
        assert_eq!(document.text_content().trim(), text, "{attributes}");
        assert_eq!(Document::from_bytes(document.to_bytes().unwrap()).unwrap(), document);
    }
}

#[test]
fn a_document_keeps_its_includes_unless_asked() {
    let folder = folder("href='parts/hi.xml'", "");
    let (document, _) = Document::read_lenient(folder.path("a.xml")).unwrap();
    assert_eq!(document.to_bytes().unwrap(), std::fs::read(folder.path("a.xml")).unwrap());
}

#[test]
fn a_problem_is_placed_in_the_included_file() {
    let found = only(report("href='parts/bad.xml'"));
    assert!(found.location().unwrap().to_string().ends_with("bad.xml:2:4"), "{found}");
    assert_eq!(found.path(), Some("/TEI/text[1]/body[1]/p[1]/hi[1]/nope[1]"));
}

#[test]
fn a_failed_include_says_why() {
    for (attributes, cause) in [
        ("href='absent.xml'", "does not exist"),
        ("href='../a.xml'", "outside the root folder"),
        ("href='https://example.org/a.xml'", "the network is never used"),
        ("href='parts/hi.xml' xpointer='t'", "has no element `t`"),
        ("href='parts/loop.xml'", "includes itself"),
        ("href='parts'", "not a regular file"),
    ] {
        let report = report(attributes);
        assert_eq!(codes(&report), [Code::Include], "{report}");
        assert!(report[0].message().contains(cause), "{report}");
    }
}
