//! Finding things in a document.

use tei_types::prelude::*;
use tei_types::{App, Document, Hi, L, Note, Rdg, Witness};

use crate::common::{EDITION, with_paragraph};

fn edition() -> Document {
    EDITION.parse().unwrap()
}

#[test]
fn children_come_in_document_order_whichever_field_holds_them() {
    let document = edition();
    let app = document.descendants::<App>().nth(1).unwrap();
    assert_eq!(app.children().map(Element::local_name).collect::<Vec<_>>(), ["lem", "rdg", "note"]);
    let rdg = app.children().find_map(Element::downcast_ref::<Rdg>).unwrap();
    assert_eq!(rdg.cause().unwrap(), "haplography");
}

#[test]
fn a_walk_knows_ancestors_and_skips_subtrees() {
    let document = edition();
    let (mut walk, mut paths) = (document.walk(), Vec::new());
    while let Some(element) = walk.next() {
        if element.is::<Hi>() || element.is::<Note>() {
            paths.push(walk.ancestors().map(Element::local_name).collect::<Vec<_>>().join("<"));
        } else if element.local_name() == "lem" {
            walk.skip_children();
        }
    }
    assert_eq!(paths, ["app<l<lg<body<text<TEI"]);
}

#[test]
fn pointers_and_ids_are_looked_up() {
    let document = edition();
    let siglum = document.descendants::<Rdg>().next().unwrap().wit().next().unwrap();
    let witness = document.resolve(&siglum).and_then(Element::downcast_ref::<Witness>).unwrap();
    assert_eq!(witness.text_content(), "The bridge ledger");
    assert_eq!(document.ids().resolve(&siglum), document.element_by_id("B"));
    assert!(document.resolve("B").is_none() && document.resolve("other.xml#B").is_none());

    let escaped: Document = with_paragraph("<hi xml:id='é'/>").parse().unwrap();
    assert!(escaped.resolve("#%C3%A9").is_some());
}

#[test]
fn an_element_knows_where_it_was_read() {
    let document = edition();
    let rdg = document.descendants::<Rdg>().last().unwrap();
    let span = rdg.source_location().unwrap().span();
    assert_eq!(&EDITION[span.start as usize..span.end as usize], "<rdg wit=\"#late\"/>");
    assert_eq!(rdg.source_position().unwrap().to_string(), "39:13");
    assert_eq!(Rdg::new().source_position(), None);
}

#[test]
fn nested_elements_are_all_visited_outermost_first() {
    let mut line: L = "<l><hi><hi/></hi>a<!--b--><hi>c</hi></l>".parse().unwrap();
    let mut numbers = 1..;
    line.for_each_mut::<Hi>(|hi| hi.set_n(numbers.next().unwrap().to_string()));
    assert_eq!(line.descendants::<Hi>().filter_map(|hi| hi.n()).collect::<String>(), "123");
    assert_eq!(line.text_content(), "ac");
}
