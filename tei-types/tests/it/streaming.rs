//! Readers give the same answers as whole documents, wherever their windows end.

use tei_types::prelude::*;
use tei_types::report::Code;
use tei_types::{
    App, Document, Error, Hi, P, ReadOptions, read_elements, validate, validate_reader,
};
use tei_xml::{Session, Stream};

use crate::common::{EDITION, with_body, with_paragraph};

/// Longer than the first window, so that the later ones cut what follows.
fn padding() -> String {
    " ".repeat(300)
}

#[test]
fn windows_may_end_anywhere() {
    let options = ReadOptions::new();
    for content in [
        "é\r\n<hi\r\nn='𝔄' odd='&amp;'>]]&gt;]<![CDATA[]]]]>&#65;<!-- - --><?a ??></hi ><nope/>",
        "<hi xml:id='a'/>\r<app>text<rdg xml:id='a'/></app>",
        "a\r\n]]>",
        "<hi>\n<seg></hi>",
        "\n<hi n='\u{1}'/>",
        "&unknown;&broken",
    ] {
        let xml = with_paragraph(&(padding() + content));
        let expected = validate(&xml);
        assert!(!expected.is_valid());
        for size in 1..40 {
            let stream = Stream::new(xml.as_bytes(), Session::new(None, &options));
            let mut validator = tei_runtime::internal::Validator::new(tei_types::__tables());
            assert_eq!(
                stream.with_window_size(size).run(&mut validator).unwrap(),
                expected,
                "{size}"
            );
        }
    }
}

#[test]
fn an_end_tag_must_have_the_whole_name_however_long() {
    let problem = |xml: String| {
        let report = validate(&xml);
        let malformed = report.iter().find(|it| it.code() == Code::Malformed);
        malformed.map(|it| it.message().to_owned())
    };
    // Within 16 bytes of the end, a name is not read as one word.
    for (length, rest) in (1..20).flat_map(|length| [(length, String::new()), (length, padding())])
    {
        let name = "abcdefghijklmnopqré".chars().rev().take(length).collect::<String>();
        assert_eq!(problem(format!("<{name}><{name}x/><b></b ></{name}>{rest}")), None);
        for wrong in [format!("{name}a"), name.replace('é', "è")] {
            let expected = format!("expected `</{name}>`, found `</{wrong}>`");
            assert_eq!(problem(format!("<{name}><{wrong}/></{wrong}>{rest}")), Some(expected));
            let expected = format!("expected `</{wrong}>`, found `</{name}>`");
            assert_eq!(problem(format!("<{wrong}></{name}>{rest}")), Some(expected));
        }
    }
}

#[test]
fn elements_are_read_one_by_one_over_many_windows() {
    let entry =
        |n| format!("<p n='{n}'>é <hi>a<hi/></hi>&amp;\n<app>\n<rdg>{n}</rdg>\n</app></p>\n");
    let xml = with_body(&(0..6_000).map(entry).collect::<String>());
    let document: Document = xml.parse().unwrap();
    let options = ReadOptions::new();
    assert!(validate_reader(xml.as_bytes(), &options).unwrap().is_valid());

    let mut whole = document.descendants::<P>();
    for streamed in read_elements::<P>(xml.as_bytes(), &options) {
        let (streamed, expected) = (streamed.unwrap(), whole.next().unwrap());
        assert_eq!((&streamed, streamed.source_position()), (expected, expected.source_position()));
        assert_eq!(streamed.to_fragment().unwrap(), expected.to_fragment().unwrap());
    }
    assert!(whole.next().is_none());
    assert_eq!(read_elements::<Hi>(xml.as_bytes(), &options).count(), 6_000, "outermost only");
}

#[test]
fn problems_come_in_order_and_only_a_fatal_one_ends_the_stream() {
    let xml = EDITION.replace("varSeq", "odd").replace("</lg>", "</gl>");
    let kinds = read_elements::<App>(xml.as_bytes(), &ReadOptions::new()).map(|item| match item {
        Ok(_) => "app",
        Err(Error::Invalid(_)) => "invalid",
        Err(_) => "fatal",
    });
    assert_eq!(kinds.collect::<Vec<_>>(), ["app", "invalid", "app", "app", "fatal"]);
}
