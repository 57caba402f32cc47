//! Entries, readings and witnesses.

use tei_apparatus::{Apparatus, Entry, Method, Reading};

use crate::edition;

#[test]
fn each_method_is_recognised() {
    let document = edition(
        "<p xml:id='p'>a <hi>b</hi><app from='#p'/><app><lem>c <app><lem>d</lem><rdg>e</rdg></app></lem></app></p>
        <listApp><app loc='1'/><app/></listApp>",
    );
    let apparatus = Apparatus::new(&document);
    let found: Vec<_> = apparatus
        .entries()
        .iter()
        .map(|entry| (entry.method(), entry.parent(), entry.lemma_text()))
        .collect();
    use Method::*;
    assert_eq!(
        found,
        [
            (DoubleEndPoint, None, Some("a b")),
            (ParallelSegmentation, None, Some("c d")),
            (ParallelSegmentation, Some(1), Some("d")),
            (LocationReferenced, None, None),
            (LocationReferenced, None, None),
        ]
    );
}

#[test]
fn a_declared_method_decides_for_entries_in_the_text() {
    for (declared, app) in
        [(Method::LocationReferenced, "<app/>"), (Method::ParallelSegmentation, "<app loc='1'/>")]
    {
        let document =
            edition(&format!("<variantEncoding method='{}'/><p>{app}</p>", declared.as_str()));
        assert_eq!(
            Apparatus::new(&document).entries().iter().map(Entry::method).collect::<Vec<_>>(),
            [declared]
        );
    }
}

#[test]
fn readings_inherit_from_their_group() {
    let document = edition(
        "<p><app><rdgGrp wit='#A 01' varSeq='2' type='a'><lem type='b'>x<note>n</note></lem></rdgGrp><rdg/></app></p>",
    );
    let apparatus = Apparatus::new(&document);
    let entry = &apparatus.entries()[0];
    let lemma = entry.lemma().unwrap();
    assert_eq!(
        (lemma.sigla(), lemma.sequence(), lemma.attribute("type")),
        (&["A", "01"][..], Some(2), Some("b"))
    );
    assert_eq!(entry.readings().iter().map(Reading::text).collect::<Vec<_>>(), ["x", ""]);
    assert_eq!(apparatus.witnesses()[4].groups(), ["C", "late"]);
}
