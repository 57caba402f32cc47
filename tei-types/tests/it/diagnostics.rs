//! What the validator says, and that one mistake gives one diagnostic.

use tei_types::report::Code;
use tei_types::{Document, validate};

use crate::common::{TEI, codes, only, with_body, with_paragraph};

#[test]
fn a_diagnostic_has_every_part() {
    let xml = with_paragraph("é<app><rdg/><rdg wti='#A'/></app>");
    let found = only(validate(&xml));
    let span = found.location().unwrap().span();
    assert_eq!(&xml[span.start as usize..span.end as usize], "wti='#A'");
    assert_eq!(
        found.to_string(),
        "2:21: error: `rdg` has no attribute `wti` (did you mean `wit`?)"
    );
    assert_eq!(found.path(), Some("/TEI/text[1]/body[1]/p[1]/app[1]/rdg[2]"));
    assert_eq!((found.code().as_str(), found.found()), ("unknown-attribute", Some("wti")));
    assert!(found.expected().contains(&"wit".to_owned()));
}

#[test]
fn classes_stand_for_their_members() {
    let found = only(validate(with_paragraph("<div/>")));
    assert!(found.expected().len() < 8, "{found}");
    assert!(found.expected().iter().any(|name| name.starts_with("model.")), "{found}");
}

#[test]
fn one_mistake_gives_one_diagnostic_with_its_fix() {
    for (content, code, help) in [
        ("<hii>a</hii>", Code::UnknownElement, Some("did you mean `hi`?")),
        ("<app><rdg/><lem/><rdg/></app>", Code::MisplacedElement, Some("`lem` must come first")),
        ("<app>a<!---->b<rdg/></app>", Code::MisplacedText, None),
        ("<graphic ulr='a'/>", Code::UnknownAttribute, Some("did you mean `url`?")),
        ("<graphic/>", Code::MissingAttribute, None),
        ("<hi id='a'/>", Code::UnknownAttribute, Some("did you mean `xml:id`?")),
        ("<title level='mm'/>", Code::InvalidValue, None),
        ("<seg part='y'/>", Code::InvalidValue, Some("did you mean \"Y\"?")),
        ("<seg type='a b'/>", Code::InvalidValue, Some("it takes one value, without spaces")),
        ("<listApp/>", Code::MissingElement, None),
        ("<x:a xmlns:x='urn:x'><x:b>c</x:b><hi/></x:a>", Code::UnknownElement, None),
    ] {
        let found = only(validate(with_paragraph(content)));
        assert_eq!((found.code(), found.help()), (code, help), "{content}");
    }
}

#[test]
fn every_mistake_is_found() {
    let xml = with_body("<p a='1'><date when='x'/></p>stray<p><nope><hi b='2'/></nope></p>");
    use Code::*;
    let expected =
        [UnknownAttribute, InvalidValue, MisplacedText, UnknownElement, UnknownAttribute];
    assert_eq!(codes(&validate(&xml)), expected);
    assert_eq!(codes(Document::from_bytes(&xml).unwrap_err().diagnostics()), expected);
}

#[test]
fn a_missing_element_does_not_spoil_what_follows() {
    let xml = with_paragraph("").replace("<publicationStmt><p/></publicationStmt>", "");
    assert_eq!(
        only(validate(xml)).message(),
        "`fileDesc` needs `publicationStmt` before `sourceDesc`"
    );
}

#[test]
fn a_right_name_in_the_wrong_namespace_says_so() {
    let declaration = format!("declare `xmlns=\"{TEI}\"`");
    for xml in [
        with_paragraph("").replace(&format!(" xmlns=\"{TEI}\""), ""),
        with_paragraph("").replace("http://", "https://"),
        with_paragraph("<hi xmlns=''>a</hi>"),
    ] {
        let found = only(validate(xml));
        assert_eq!((found.code(), found.help()), (Code::WrongNamespace, Some(&*declaration)));
    }
}

#[test]
fn a_p4_root_is_called_p4() {
    let found = only(validate("<TEI.2><teiHeader/><text><body><p/></body></text></TEI.2>"));
    assert!(found.to_string().contains("TEI P4"), "{found}");
}

#[test]
fn a_duplicate_id_points_at_both_places() {
    let found = only(validate(with_body("<p xml:id='a'/>\n<p n='1' xml:id=' a '/>")));
    assert_eq!(found.code(), Code::DuplicateId);
    let places = [found.related(), found.location()].map(|place| place.unwrap().to_string());
    assert_eq!(places, ["2:4", "3:10"]);
}

#[test]
fn lines_are_counted_for_every_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let found = only(validate(with_paragraph("\n\n <nope/>").replace('\n', end)));
        assert_eq!(found.position().unwrap().to_string(), "4:3");
    }
}
