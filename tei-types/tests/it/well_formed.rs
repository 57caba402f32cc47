//! What is not XML is refused, with its place and its cause.

use tei_types::report::Code;
use tei_types::{Document, Error, validate};

use crate::common::{round_trip, with_paragraph};

#[track_caller]
fn assert_refused(bytes: &[u8], position: &str, cause: &str) {
    let report = validate(bytes);
    let last = report.last().expect("a diagnostic").to_string();
    assert!(last.starts_with(position) && last.contains(cause), "{last}");
    let Err(Error::Malformed(refusal)) = Document::from_bytes_lenient(bytes) else {
        panic!("read although {last}")
    };
    assert_eq!(refusal.last(), report.last());
}

#[test]
fn broken_content_is_refused() {
    for (content, position, cause) in [
        ("a & b", "2:6", "does not start a reference"),
        ("a < b", "2:7", "write `<` as `&lt;`"),
        ("a]]>", "2:5", "`]]>`"),
        ("&#0;", "2:4", "not a character that XML allows"),
        ("&#xD800;", "2:4", "not a character that XML allows"),
        ("\u{1}", "2:4", "U+0001"),
        ("\u{FFFE}", "2:4", "U+FFFE"),
        ("<hi>", "2:8", "expected `</hi>`, found `</p>` (`<hi>` was opened at 2:4)"),
        ("<hi n='1' n='2'/>", "2:14", "given twice"),
        ("<hi xmlns:a='u' xmlns:b='u' a:n='' b:n=''/>", "2:39", "given twice"),
        ("<hi n='1'rend='a'/>", "2:13", "expected a space"),
        ("<hi n=1/>", "2:10", "straight quotes"),
        ("<hi n=“1”/>", "2:10", "straight quotes"),
        ("<hi n/>", "2:9", "`=`"),
        ("<hi n='<'/>", "2:11", "has a `<`"),
        ("<hi n='&'/>", "2:11", "does not start a reference"),
        ("<1a/>", "2:5", "an element name"),
        ("<a:b:c/>", "2:5", "neither a name"),
        ("<x:hi/>", "2:5", "the prefix `x` is not declared"),
        ("<hi xmlns:x=''/>", "2:8", "empty namespace"),
        ("<hi xmlns:xml='u'/>", "2:8", "belong only to each other"),
        ("<!-- a -- b -->", "2:11", "`--`"),
        ("<!-- a", "2:4", "never closed"),
        ("<![CDATA[a", "2:4", "never closed"),
        ("<![cdata[a]]>", "2:4", "only a comment or a CDATA section"),
        ("<?xml version='1.0'?>", "2:4", "only at the start of a file"),
        ("<!DOCTYPE a>", "2:4", "only a comment or a CDATA section"),
    ] {
        assert_refused(with_paragraph(content).as_bytes(), position, cause);
    }
}

#[test]
fn common_accidents_are_named() {
    let valid = with_paragraph("caf#");
    let declared = format!("<?xml version='1.0'?>{valid}");
    let latin_1: Vec<u8> = valid.bytes().map(|b| if b == b'#' { 0xE9 } else { b }).collect();
    assert_refused(b"", "1:1", "the file is empty");
    assert_refused(format!("\n{declared}").as_bytes(), "2:1", "a blank line stands before");
    assert_refused(&latin_1, "2:7", "looks like Latin-1");
    assert_refused(format!("{valid}<TEI/>").as_bytes(), "2:", "may follow the root element");
    assert_refused(&valid.as_bytes()[..valid.len() - 6], "2:", "ends before `</TEI>`");
    assert_refused(b"\x1F\x8B\x08", "1:1", "compressed");
    assert_refused(b"<?xml version='1.0' encoding='klingon'?><a/>", "1:1", "`klingon`");
}

#[test]
fn an_html_entity_is_named_and_kept() {
    let (_, report) = round_trip(with_paragraph("a&nbsp;b"));
    assert_eq!(report[0].code(), Code::UnresolvedEntity);
    assert!(report[0].to_string().ends_with("write `&#160;`)"), "{report}");
}

#[test]
fn every_prefix_of_a_document_is_refused_without_a_panic() {
    let xml = format!(
        "<?xml version='1.0'?><!DOCTYPE TEI [<!ENTITY e '<hi/>'>]><?a b?>{}",
        with_paragraph("é&e;&#65;<![CDATA[x]]><!--c--><hi n='1'/>")
    );
    assert!(validate(&xml).is_valid());
    for length in 0..xml.len() {
        assert!(!validate(&xml.as_bytes()[..length]).is_valid(), "{length}");
        assert!(Document::from_bytes_lenient(&xml.as_bytes()[..length]).is_err(), "{length}");
    }
}
