//! No words are lost, and none are given to a witness that does not have them.

use tei_apparatus::CaveatKind::*;
use tei_apparatus::{Apparatus, Form, Method, TextOptions};

use crate::{assert_told, edition, read, told_with, with_header};

#[test]
fn an_empty_glyph_has_its_mapping_or_its_name() {
    let document = with_header(
        "<charDecl><glyph xml:id='per'><mapping type='PUA'>U+E0A1</mapping><mapping type='standard'>per</mapping></glyph>
        <glyph xml:id='et'><mapping type='standard'>et</mapping><mapping type='Unicode'>⁊</mapping></glyph></charDecl>",
        "<p><app><lem>person</lem><rdg wit='#B'><g ref='#per'/>son</rdg></app> <g ref='#et'/> <g type='leaf'/> <g ref='#et'>&amp;</g></p>",
    );
    assert_told(&document, "B", "person ⁊ {leaf} &", &[UnmappedGlyph]);
}

#[test]
fn of_rival_readings_the_first_is_taken() {
    let document =
        edition("<p>a <app><rdg source='#X'>still</rdg><rdg source='#Y'>stiff</rdg></app> b</p>");
    assert_told(&document, "A", "a still b", &[RivalReadings]);
    assert_told(&document, "", "a still b", &[RivalReadings]);
    let twice = edition("<p><app><lem>a</lem><rdg wit='#A'>b</rdg><rdg wit='#A'>c</rdg></app></p>");
    assert_told(&twice, "A", "b", &[RivalReadings]);
}

#[test]
fn any_root_with_entries_is_a_text() {
    let document = read(
        "<cx:apparatus xmlns:cx='http://interedition.eu/collatex/ns/1.0' xmlns='http://www.tei-c.org/ns/1.0'>the \
        <app><rdg wit='#A'>grey</rdg><rdg wit='#B'>green</rdg></app> heron <app><rdg wit='#A #C'>stood</rdg></app></cx:apparatus>",
    );
    assert_told(&document, "A", "the grey heron stood", &[]);
    assert_told(&document, "B", "the green heron", &[]);
    assert_told(&document, "", "the grey heron stood", &[NoLemma; 2]);
    assert_eq!(Apparatus::new(&document).entries()[0].method(), Method::ParallelSegmentation);
    assert_told(
        &read("<p xmlns='http://www.tei-c.org/ns/1.0'>a <app><rdg wit='A'>b</rdg></app></p>"),
        "A",
        "a b",
        &[],
    );
}

#[test]
fn a_positive_apparatus_vouches_only_for_those_it_names() {
    let document = edition(
        "<p>The <app><lem wit='#A'>grey</lem><rdg wit='#B'>green</rdg></app> heron <app><lem xml:id='x' wit='#A'>stood</lem>
        <rdg xml:id='y' wit='#B'>sat</rdg><witDetail type='ambiguous' wit='#C' target='#x #y'/></app> still.</p>",
    );
    assert_told(&document, "C", "The grey heron […] still.", &[Unaccounted]);
}

#[test]
fn what_cannot_be_read_is_a_gap() {
    for (reading, expected) in [
        ("<rdg wit='#B' type='illegible'/>", "a […] c"),
        ("<rdg wit='#B' type='lacuna'/>", "a […] c"),
        ("<rdg wit='#B' type='lac'>lac</rdg>", "a […] c"),
        ("<rdg wit='#late' cause='illegible'/>", "a […] c"),
        ("<rdg wit='#B' type='illegible'>x<gap/></rdg>", "a x[…] c"),
        ("<rdg wit='#B' type='om'>om.</rdg>", "a c"),
        ("<rdg wit='#B'>lac</rdg>", "a lac c"),
    ] {
        assert_told(
            &edition(&format!("<p>a <app><lem>b</lem>{reading}</app> c</p>")),
            "B",
            expected,
            &[],
        );
    }
}

#[test]
fn a_group_has_what_all_its_members_have() {
    let document = edition(
        "<p><app><lem>a</lem><rdg wit='#B #C'>b</rdg></app> <app><lem>c</lem><rdg wit='#B'>d</rdg></app></p>",
    );
    assert_told(&document, "late", "b c", &[]);
}

#[test]
fn a_translation_is_left_out_only_beside_an_edition() {
    let others = "<div type='translation'><p>b</p></div><div type='commentary'><p>c</p></div>";
    assert_told(&edition(&format!("<div type='edition'><ab>a</ab></div>{others}")), "A", "a", &[]);
    assert_told(&edition(others), "A", "b|c", &[]);
}

#[test]
fn options_choose_the_words() {
    let document = edition(
        "<p><cit><quote>all end</quote><bibl>Odes 3.2</bibl></cit> <choice><sic>adn</sic><corr>and</corr></choice></p>
        <note type='author'><p>It <app><lem>flew</lem><rdg wit='#B'>fled</rdg></app><note>sic</note></p></note>",
    );
    let options = TextOptions::new().omit("bibl");
    assert_eq!(told_with(&document, "B", &options), ("all end adn".to_owned(), vec![AuthorNote]));
    assert_eq!(told_with(&document, "", &options).0, "all end and");
    assert_eq!(told_with(&document, "", &options.clone().form(Form::Written)).0, "all end adn");
    assert_eq!(
        told_with(&document, "B", &options.form(Form::Edited).author_notes(true)),
        ("all end and|It fled".to_owned(), vec![])
    );
    assert_eq!(Apparatus::new(&document).entries()[0].method(), Method::ParallelSegmentation);
}

#[test]
fn passages_are_the_words_of_each_entry() {
    let document = edition(
        "<l>a <app><lem>b <app><lem>c</lem><rdg wit='#B'/></app></lem></app> d</l><l><app><lem>e</lem><rdg wit='#B'/></app> f</l>",
    );
    let ranges = |siglum| {
        let text = Apparatus::new(&document).text_of(siglum).unwrap();
        Vec::from_iter(text.passages().iter().map(|it| (it.entry(), it.range())))
    };
    assert_eq!(ranges("A"), [(0, 2..5), (1, 4..5), (2, 8..9)]);
    assert_eq!(ranges("B"), [(0, 2..3), (1, 3..3), (2, 6..6)]);
}

#[test]
fn a_conjecture_in_a_positive_apparatus_is_a_guess_for_the_uncited() {
    let conjecture = "<app><lem resp='#ed'>x</lem><rdg wit='#A'>y</rdg></app>";
    let positive = " <app><lem wit='#A #B'>a</lem><rdg wit='#C'>b</rdg></app>".repeat(2);
    assert_told(&crate::edition(&format!("{conjecture}{positive}")), "B", "x a a", &[Unaccounted]);
    assert_told(&crate::edition(conjecture), "B", "x", &[]);
    let bare = conjecture.replace(" resp='#ed'", "");
    for (times, caveats) in [(1, &[][..]), (5, &[Unaccounted])] {
        let document = crate::edition(&format!("{bare}{}", positive.repeat(times)));
        assert_told(&document, "B", &format!("x{}", " a a".repeat(times)), caveats);
    }
}
