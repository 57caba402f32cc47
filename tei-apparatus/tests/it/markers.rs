//! Markers of the starts and ends of witnesses cost no one else any words.

use tei_apparatus::CaveatKind::*;
use tei_apparatus::{Apparatus, ProblemKind};

use crate::{assert_told, edition, with_header};

#[test]
fn a_bare_end_closes_the_open_start() {
    let document = edition(
        "<p>a <app><rdg><witStart wit='#B'/></rdg></app>b<app><rdg><witEnd/></rdg></app> c</p><p>d</p>",
    );
    assert_told(&document, "A", "a b c|d", &[]);
    assert_told(&document, "B", "[…] b […]", &[]);

    let document =
        edition("<p><witStart wit='#A'/>a <witStart wit='#B'/>b<witEnd/> c<witEnd/> d</p>");
    assert_told(&document, "A", "a b c […]", &[]);
    assert_told(&document, "B", "[…] b […]", &[PairedMarker]);
}

#[test]
fn markers_of_no_one_are_left_out_unless_there_is_one_witness() {
    let body = "<p>a <app><rdg><witStart/></rdg></app>b<app><rdg><witEnd/></rdg></app> c</p>";
    assert_told(&edition(body), "A", "a b c", &[StrayMarker; 2]);
    let problems = Apparatus::new(&edition(body)).check();
    assert_eq!(Vec::from_iter(problems.iter().map(|it| it.kind())), [ProblemKind::StrayMarker; 2]);
    assert_told(&with_header("<witness xml:id='A'/>", body), "A", "[…] b […]", &[]);
}

#[test]
fn a_reading_that_is_only_a_marker_keeps_the_lemma() {
    let with = |first: &str, last: &str| {
        edition(&format!(
            "<p>a <app><lem>b</lem><rdg wit='#B'><{first}/></rdg></app> c <app><lem>d</lem><rdg wit='#B'><{last}/></rdg></app> e</p>"
        ))
    };
    assert_told(&with("witStart", "witEnd"), "B", "[…] b c d […]", &[]);
    assert_told(&with("lacunaStart", "lacunaEnd"), "B", "a b[…] d e", &[LemmaAtLacuna; 2]);
    let whole =
        edition("<p>a <app><lem>b</lem><rdg wit='#B'><lacunaStart/><lacunaEnd/></rdg></app> c</p>");
    assert_told(&whole, "B", "a […] c", &[]);
    let span = edition(
        "<p>a <app to='#x'><rdg wit='#B'><witStart/></rdg></app>b<anchor xml:id='x'/> c</p>",
    );
    assert_told(&span, "B", "[…] b c", &[]);
}

#[test]
fn words_that_are_cited_in_a_gap_are_kept() {
    let document = edition(
        "<p>a<witEnd wit='#B'/> b <app><lem>c</lem><rdg wit='#B'>x</rdg></app> <app><lem>d</lem><rdg wit='#late'>y</rdg></app></p>",
    );
    assert_told(&document, "B", "a […] x […]", &[CitedInGap]);
}
