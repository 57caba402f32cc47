//! The states of corrected witnesses.

use tei_apparatus::CaveatKind::*;
use tei_apparatus::{Apparatus, Layer, Stage, TextOptions};
use tei_types::Document;

use crate::{assert_told, edition, told_with, with_header};

/// The text by default, as first written and as corrected.
fn layers(document: &Document, siglum: &str) -> [String; 3] {
    let all = [
        TextOptions::new(),
        TextOptions::new().layer(Layer::First),
        TextOptions::new().layer(Layer::Last),
    ];
    all.map(|options| told_with(document, siglum, &options).0)
}

#[test]
fn deletions_and_additions() {
    for (body, expected) in [
        (
            "a <subst>\n<del>crane</del>\n<add>heron</add>\n</subst> b",
            ["a crane b", "a crane b", "a heron b"],
        ),
        ("a <add>y</add> <del>x</del> b", ["a x b", "a x b", "a y b"]),
        ("<del>x</del> a <add>y</add>", ["x a y", "x a", "a y"]),
        (
            "<subst><del><subst><del>a</del><add>b</add></subst></del><add>c</add></subst>",
            ["a", "a", "c"],
        ),
        ("a <restore><del>b</del></restore>", ["a b"; 3]),
        ("a <delSpan spanTo='#e'/>b</p><p>c <anchor xml:id='e'/>d", ["a b|c d", "a b|c d", "a|d"]),
        (
            "<del xml:id='x'>a</del> b <add xml:id='y'>c</add><substJoin target='#x #y'/>",
            ["a b", "a b", "b c"],
        ),
        (
            "a <del><gap/></del> <app><lem>x</lem><rdg wit='#A'><add>y</add></rdg></app>",
            ["a […] y", "a […]", "a y"],
        ),
    ] {
        let document = edition(&format!("<p>{body}</p>"));
        assert_eq!(layers(&document, "A"), expected, "{body}");
        assert!(told_with(&document, "A", &TextOptions::new()).1.contains(&Correction), "{body}");
        assert_eq!(told_with(&document, "A", &TextOptions::new().layer(Layer::Last)).1, []);
    }
}

#[test]
fn a_reading_shows_both_states() {
    let document = edition(
        "<p><app><lem><add>a</add></lem><rdg wit='#B'><subst> <del>crane</del> <add>heron</add> </subst></rdg></app></p>",
    );
    let apparatus = Apparatus::new(&document);
    let texts = apparatus.entries()[0]
        .readings()
        .iter()
        .map(|it| [it.text(), it.marked_text(), it.text_in(Layer::First), it.text_in(Layer::Last)]);
    assert_eq!(
        Vec::from_iter(texts),
        [["a", "\\a/", "", "a"], ["⟦crane⟧\\heron/", "⟦crane⟧\\heron/", "crane", "heron"]]
    );
}

#[test]
fn details_give_one_layer_in_either_order() {
    let document = edition(
        "<p>The <app><lem wit='#A'>heron</lem><witDetail type='pc' wit='#A'/><rdg wit='#A'>hern</rdg><witDetail type='ac' wit='#A'/></app>
        <app><lem resp='#ed'>stood</lem><rdg wit='#A'>stod</rdg><witDetail type='ac' wit='#A'/><rdg wit='#A'>stode</rdg><witDetail type='pc' wit='#A'/></app>.</p>",
    );
    assert_eq!(layers(&document, "A"), ["The hern stod.", "The hern stod.", "The heron stode."]);
    let apparatus = Apparatus::new(&document);
    let stages = apparatus.entries()[0].readings().iter().map(|it| it.stages()[0]);
    assert_eq!(Vec::from_iter(stages), [Some(Stage::Corrected), Some(Stage::Original)]);
}

#[test]
fn readings_are_ordered() {
    for (readings, expected) in [
        ("<rdg wit='#A' varSeq='2'>b</rdg><rdg wit='#A' varSeq='1'>a</rdg>", ["a", "a", "b"]),
        ("<rdg wit='#A' hand='#h2'>b</rdg><rdg wit='#A'>a</rdg>", ["a", "a", "b"]),
        ("<rdg wit='#A'>b</rdg><rdg wit='#A' type='a.c.'>a</rdg>", ["a", "a", "b"]),
        ("<rdg wit='#A'><add place='margin'>b</add></rdg><rdg wit='#A'>a</rdg>", ["a"; 3]),
        ("<rdg varSeq='2'>b</rdg><rdg varSeq='1'>a</rdg>", ["a", "a", "b"]),
        // A negative apparatus cites only the state that differs.
        ("<lem>l</lem><rdg wit='#A' type='ac'>a</rdg>", ["a", "a", "l"]),
        ("<lem>l</lem><rdg wit='#A' type='pc'>b</rdg>", ["l", "l", "b"]),
        ("<lem>l</lem><rdg wit='#A' hand='#h2'>b</rdg>", ["b", "l", "b"]),
        ("<lem>l</lem><rdg wit='#A' type='margin'>b</rdg>", ["l"; 3]),
        // Collations number their readings so.
        ("<lem>l</lem><rdg wit='#A' varSeq='2'>b</rdg>", ["b"; 3]),
    ] {
        assert_eq!(
            layers(&edition(&format!("<p><app>{readings}</app></p>")), "A"),
            expected,
            "{readings}"
        );
    }
}

#[test]
fn a_witness_has_the_readings_of_its_states() {
    let header = "<witness xml:id='M'><listWit><witness xml:id='Mac'/><witness xml:id='Mc'/>
        <witness xml:id='M3'>a late hand</witness></listWit></witness>";
    let document = with_header(header, "<p><app><lem resp='#ed'>heron</lem><rdg wit='#Mac'>hern</rdg><rdg wit='#Mc'>herron</rdg></app>
        <app><lem wit='#M'>stood</lem><rdg wit='#M3'>sat</rdg></app></p>");
    assert_eq!(layers(&document, "M"), ["hern stood", "hern stood", "herron sat"]);
    assert_told(&document, "M", "hern stood", &[Correction; 2]);
    assert_told(&document, "Mac", "hern stood", &[]);
    assert_told(&document, "Mc", "herron stood", &[]);
    assert_told(&document, "M3", "herron sat", &[]);

    let corrected =
        with_header(header, "<p><app><lem wit='#X'>a</lem><rdg wit='#Mc'>b</rdg></app></p>");
    assert_told(&corrected, "M", "b", &[OtherLayer, Correction]);
}

#[test]
fn suffixes_name_states() {
    let document = with_header(
        "<witness n='7'/><witness n='9'/>",
        "<app><lem>heron</lem><rdg wit='7'>heron</rdg><rdg wit='9*'>crane</rdg><rdg wit='9C'>stork</rdg></app>",
    );
    assert_eq!(layers(&document, "9"), ["crane", "crane", "stork"]);
    assert_eq!(Apparatus::new(&document).check(), []);
}

#[test]
fn sigla_that_only_look_alike_are_different_witnesses() {
    let document = with_header(
        "<witness xml:id='A'/><witness xml:id='Ac'/><witness n='1'/><witness n='12'/>
        <witness xml:id='f'><listWit><witness xml:id='f1'/><witness xml:id='f2'/></listWit></witness>",
        "<p><app><lem>a</lem><rdg wit='#Ac 12 #f1'>b</rdg></app></p>",
    );
    assert!(Apparatus::new(&document).witnesses().iter().all(|it| it.state_of().is_none()));
    ["A", "1", "f2"].into_iter().for_each(|siglum| assert_eq!(layers(&document, siglum), ["a"; 3]));
}
