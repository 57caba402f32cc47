//! Entries that stand apart from their words.

use tei_apparatus::CaveatKind::*;
use tei_apparatus::{Apparatus, ProblemKind};

use crate::{assert_told, edition, with_header};

/// The text of B, and how many entries it lacks.
fn placed(text: &str, entries: &str) -> (String, usize) {
    let document = edition(&format!("{text}<listApp>{entries}</listApp>"));
    let text = Apparatus::new(&document).text_of("B").unwrap();
    (text.as_str().trim_end().replace('\n', "|"), text.unplaced().len())
}

#[test]
fn a_lemma_fills_its_anchor_unless_the_words_are_there() {
    let entry = "<app from='#a'><lem>Grey</lem><rdg wit='#B'>Green</rdg></app>";
    for line in [
        "<anchor xml:id='a'/> heron",
        "<anchor xml:id='a'/>Grey heron",
        "Grey<anchor xml:id='a'/> heron",
    ] {
        let document = edition(&format!("<l>{line}</l><listApp>{entry}</listApp>"));
        assert_told(&document, "A", "Grey heron", &[]);
        assert_told(&document, "", "Grey heron", &[]);
        assert_told(&document, "B", "Green heron", &[]);
    }
}

#[test]
fn string_ranges_count_characters_across_markup() {
    let line = "<l xml:id='l'>Cöld <hi>wa</hi>ter ran</l>";
    for (ends, expected) in [
        ("from='#string-range(l,0,4)'", Some("X water ran")),
        ("from='#string-range(l, 5, 5)'", Some("Cöld X ran")),
        ("from=\"#string-range(//*[@xml:id='l'],11,3)\"", Some("Cöld water X")),
        ("from='#string-index(l,5)' to='#right(l)'", Some("Cöld X")),
        ("from='#string-range(l,11,400)'", None),
        ("from='#string-range(l,1,18446744073709551615)'", None),
        ("from='#string-range(none,0,1)'", None),
    ] {
        let entry = format!("<app {ends}><rdg wit='#B'>X</rdg></app>");
        assert_eq!(
            placed(line, &entry),
            (expected.unwrap_or("Cöld water ran").to_owned(), usize::from(expected.is_none())),
            "{ends}"
        );
        let problems =
            Apparatus::new(&edition(&format!("{line}<listApp>{entry}</listApp>"))).check();
        assert_eq!(
            problems.first().map(|it| it.kind()),
            expected.is_none().then_some(ProblemKind::DanglingPointer),
            "{ends}"
        );
    }
    let document = edition(&format!("{line}<listApp><app from='#string-range(l,1,8)'/></listApp>"));
    assert_eq!(Apparatus::new(&document).entries()[0].lemma_text(), Some("öld wate"));
}

#[test]
fn a_loc_places_a_lemma_that_is_there_once() {
    let text = "<div n='2'><l n='1' xml:id='one'>herons <hi>stand</hi>\n still, standing</l><l n='2'>a a</l></div>
        <div n='3'><ab><lb n='1'/>stand <lb n='7'/>stand up</ab></div>";
    for (loc, lemma, expected) in [
        ("2.1", "stand", Some("herons X still, standing|a a|stand stand up")),
        ("2 1", "stand still", Some("herons X, standing|a a|stand stand up")),
        ("#one", "herons", Some("X stand still, standing|a a|stand stand up")),
        ("7", "stand", Some("herons stand still, standing|a a|stand X up")),
        ("1", "stand", None),
        ("2.2", "a", None),
        ("2.1", "heron", None),
        ("9", "up", None),
    ] {
        let found = placed(
            text,
            &format!("<app loc='{loc}'><lem>{lemma}</lem><rdg wit='#B'>X</rdg></app>"),
        );
        let unchanged = "herons stand still, standing|a a|stand stand up";
        assert_eq!(
            found,
            (expected.unwrap_or(unchanged).to_owned(), usize::from(expected.is_none())),
            "{loc} {lemma}"
        );
    }
    assert_eq!(
        placed(text, "<app loc='9'><note>or so</note></app><app loc='9'><lem>a</lem></app>").1,
        0
    );
}

#[test]
fn a_broken_pointer_does_not_cost_the_lemma() {
    for header in ["", "<variantEncoding method='parallel-segmentation'/>"] {
        let document = with_header(
            header,
            "<p>The <app to='#nowhere'><lem>grey</lem><rdg wit='#B'>green</rdg></app> heron</p>",
        );
        assert_told(&document, "", "The grey heron", &[BrokenEndPoint]);
        assert_told(&document, "B", "The green heron", &[BrokenEndPoint]);
    }
}

#[test]
fn a_lemma_is_not_dropped_for_being_near_by_chance() {
    let entry = |lemma| format!("<app loc='x'><lem>{lemma}</lem><rdg wit='#B'>X</rdg></app>");
    let document =
        edition(&format!("<l>et a {} b {} c {}</l>", entry("et"), entry("d"), entry("e")));
    assert_told(&document, "A", "et a et b d c e", &[]);
}

#[test]
fn entries_have_citable_places() {
    let document = edition(
        "<div type='edition' n='urn:x'><div n='2'><l n='14'><app/><seg xml:id='s'>a</seg></l><l n='2.15'><lb n='3'/><app/></l>
        <ab><lb n='4'/><app/></ab></div><p><app/></p></div><listApp><app from='#s'/><app loc='9'/></listApp>",
    );
    let apparatus = Apparatus::new(&document);
    assert_eq!(
        Vec::from_iter(apparatus.entries().iter().map(|it| it.place())),
        [Some("2.14"), Some("2.15"), Some("2.4"), None, Some("2.14"), None]
    );
}
