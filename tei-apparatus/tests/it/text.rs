//! The text of a witness.

use tei_apparatus::{Apparatus, Obstacle};

use crate::edition;

/// The texts of A, B and C, with `|` for a line end.
fn texts(body: &str) -> [String; 3] {
    ["A", "B", "C"].map(|siglum| text(body, siglum))
}

fn text(body: &str, siglum: &str) -> String {
    Apparatus::new(&edition(body)).text_of(siglum).unwrap().as_str().trim_end().replace('\n', "|")
}

fn unplaced(body: &str, siglum: &str) -> Vec<(usize, Obstacle, bool)> {
    let text = Apparatus::new(&edition(body)).text_of(siglum).unwrap();
    text.unplaced().iter().map(|found| (found.entry(), found.obstacle(), found.varies())).collect()
}

#[test]
fn a_name_comes_before_the_nearest_group_and_that_before_the_lemma() {
    let body = "<p><app><lem>a</lem><rdg wit='#late'>b</rdg><rdg wit='#C'>c</rdg></app></p>";
    assert_eq!(texts(body), ["a", "b", "c"]);
    assert_eq!([text(body, "#Cc"), text(body, "late")], ["c", "b"]);
}

#[test]
fn nested_entries_groups_and_omissions() {
    let body = "<p>x <app><lem>a <app><lem>b</lem><rdg wit='#B'/></app> c</lem>
        <rdgGrp><lem wit='#C'>d</lem><rdg wit='01'>e</rdg></rdgGrp></app> y</p>";
    assert_eq!(texts(body), ["x a b c y", "x a c y", "x d y"]);
    assert_eq!(text(body, "01"), "x e y");
}

#[test]
fn without_a_lemma_only_a_reading_of_no_one_is_everyones() {
    let body = "<p>x <app><rdg wit='#B'>b</rdg><rdg resp='#ed'>e</rdg></app> <app><rdg wit='#C'>c</rdg><rdg>z</rdg></app></p>";
    assert_eq!(texts(body), ["x z", "x b z", "x c"]);
}

#[test]
fn the_earliest_state_is_taken_and_copies_are_followed() {
    let body = "<p><app><lem xml:id='l'>a</lem><rdg wit='#A #B' varSeq='2'>late</rdg><rdg wit='#A' varSeq='1'>early</rdg>
        <rdg wit='#B' varSeq='1' copyOf='#l'/><rdg wit='#C' hand='#h2'>corrected</rdg><rdg wit='#C'>first</rdg></app></p>";
    assert_eq!(texts(body), ["early", "a", "first"]);
}

#[test]
fn copies_cannot_loop_or_multiply() {
    let circle = "<p>x<app><lem xml:id='l'><seg copyOf='#l'/><seg copyOf='#l'/></lem></app></p>";
    assert_eq!(
        (text(circle, "A"), unplaced(circle, "A")),
        ("x".into(), vec![(0, Obstacle::BrokenPointer, true)])
    );
    let level = |n| {
        format!("<seg xml:id='s{n}'>a{}</seg>", format!("<seg copyOf='#s{}'/>", n + 1).repeat(50))
    };
    assert!(
        text(&format!("<p>{}</p>", (0..7).map(level).collect::<String>()), "A").len() < 1 << 20
    );
}

#[test]
fn only_the_text_is_printed() {
    let body = "<head>T<note>n</note></head><lg><l>a<app><lem>b<wit>A</wit></lem><witDetail wit='#A'>d</witDetail></app></l>
        <l><w>c</w><w>d</w> e\n<lb break='no'/>f <choice><corr>g</corr><sic>h</sic></choice> <cit><q>i</q> <q>j</q></cit></l></lg>
        <div type='apparatus'><p>k</p></div>";
    assert_eq!(text(body, "A"), "T|ab|c d ef h i j");
}

#[test]
fn gaps() {
    let body = "<l>a <app><lem>b</lem><rdg wit='#A'>b<lacunaStart/></rdg><rdg wit='#B'><witStart/>B</rdg></app> c</l>
        <l>d <app><lem>e</lem><rdg wit='#A'><lacunaEnd/>E</rdg></app> f <witEnd wit='#late'/>g</l>";
    assert_eq!(texts(body), ["a b[…]|E f g", "[…] B c|d e f […]", "a b c|d e f […]"]);
}

#[test]
fn a_mark_in_the_lemma_is_for_those_it_names() {
    assert_eq!(text("<p><app><lem>a</lem><wit><witEnd wit='#B'/></wit></app> b</p>", "B"), "a […]");
    assert_eq!(
        texts("<p><app><lem wit='#A'>a<witEnd/></lem></app> b</p>"),
        ["a […]", "a b", "a b"]
    );
    assert_eq!(
        text("<p>a <app><lem wit='#B'>b</lem><rdg wit='#B'><witStart/></rdg></app></p>", "B"),
        "[…] b"
    );
}

#[test]
fn a_lacuna_without_a_start_drops_only_what_is_not_cited() {
    let body = "<p><app><lem wit='#A'>a</lem></app> b <app><lem>c</lem><rdg wit='#A #B'><lacunaEnd/>C</rdg></app></p>";
    assert_eq!(texts(body), ["a b […]C", "[…] C", "a b c"]);
}

#[test]
fn collations_have_bare_sigla_word_numbers_and_lacunae() {
    let body = "<app from='2' to='4'><lem>a</lem><rdg wit='01'>b</rdg><rdg type='lac' wit='A'/><witDetail type='lac' wit='B'/></app>\
        <app><rdg wit='01 A B C'>c</rdg></app>";
    assert_eq!(
        (texts(body), text(body, "01")),
        (["[…] c", "[…] c", "a c"].map(String::from), "b c".into())
    );
}

#[test]
fn end_points_in_the_text() {
    let body = "<l xml:id='l'>a <app from='#l'><rdg wit='#A'>A</rdg></app>b <app to='#x'><lem>c</lem><rdg wit='#B'>C</rdg></app>c<anchor xml:id='x'/> d</l>";
    assert_eq!(texts(body), ["A b c d", "a b C d", "a b c d"]);
}

const BASE: &str = "<l>a <anchor xml:id='x'/>b <anchor xml:id='y'/>c<anchor xml:id='z'/> d</l><l xml:id='l'>e <hi>f</hi></l>";

#[test]
fn end_points_apart_from_it() {
    let body = format!("{BASE}<listApp><app from='#y' to='#z'><rdg wit='#A'>C</rdg></app><app from='#x' to='#y'><rdg wit='#A'>B</rdg></app>
        <app from='#l'><rdg wit='#B'>E</rdg></app><app from='#z' to='#z'><rdg wit='#B'> Z</rdg></app><app from='#y' to='#l'><rdg wit='#C'/></app></listApp>");
    assert_eq!(texts(&body), ["a B C d|e f", "a b c Z d|E", "a b"]);
    assert_eq!(unplaced(&body, "A"), []);
}

#[test]
fn what_cannot_be_placed_is_not_guessed() {
    let body = format!("{BASE}<listApp><app from='#x' to='#z'><rdg wit='#A #B'>1</rdg></app><app from='#y' to='#l'><rdg wit='#A'>2</rdg></app>
        <app loc='1'><lem>a</lem><rdg wit='#B'>3</rdg></app><app from='#z' to='#x'><rdg wit='#C'/></app><app from='#ed'><rdg wit='#C'/></app>
        <app from='#ed'/></listApp>");
    assert_eq!(texts(&body), ["a b c d|e f", "a 1 d|e f", "a b c d|e f"]);
    use Obstacle::*;
    assert_eq!(
        unplaced(&body, "A"),
        [
            (0, Overlap, true),
            (1, Overlap, true),
            (2, NoSpan, false),
            (3, BrokenPointer, false),
            (4, OutsideText, false)
        ]
    );
    assert_eq!(unplaced(&body, "B")[0], (2, NoSpan, true));

    let inner = "<l xml:id='l'>a <app><lem>b</lem><rdg wit='#A'>B</rdg></app></l><listApp><app from='#l'><rdg wit='#A #B'>L</rdg></app></listApp>";
    assert_eq!(
        (texts(inner), unplaced(inner, "A")),
        (["a B", "L", "a b"].map(String::from), vec![(1, Overlap, true)])
    );
}

#[test]
fn an_unknown_siglum_lists_the_known_ones() {
    let document = edition("<p><app><rdg wit='#D'>d</rdg></app></p>");
    let apparatus = Apparatus::new(&document);
    assert_eq!(apparatus.text_of("D").unwrap().as_str(), "d\n");
    assert_eq!(
        apparatus.text_of("Z").unwrap_err().to_string(),
        "there is no witness `Z`; the known ones are A, late, B, C, Cc, 01, D"
    );
}

#[test]
fn a_pointer_may_add_a_place_in_the_witness() {
    assert_eq!(
        texts("<p><app><lem>a</lem><rdg wit='#B?citedRange=7b'>b</rdg></app></p>"),
        ["a", "b", "a"]
    );
}

#[test]
fn words_are_neither_split_nor_glued() {
    for (body, expected) in [
        ("wor<subst><del>d</del> <add>k</add></subst>s", "words"),
        ("<w>a</w><app><lem><w>b</w></lem></app><w>c</w><pc>.</pc>", "a b c."),
        ("wo<pb break='no'/><fw>12</fw>rd<space/>x<index><term>y</term></index>", "word x"),
        ("a <gap reason='lost'/> b <gap reason='omitted'/>c", "a […] b c"),
        ("a <anchor xml:id='x'/>b<app from='#x' to='#x'><rdg wit='#B'>and</rdg></app>", "a and b"),
    ] {
        assert_eq!(text(&format!("<p>{body}</p>"), "B"), expected);
    }
}

#[test]
fn a_lemma_between_end_points_may_hold_variants() {
    let with = |entry: &str| {
        texts(&format!(
            "<p><seg xml:id='s'>a b</seg> c</p><listApp><app from='#s'>{entry}</app></listApp>"
        ))
    };
    assert_eq!(
        with("<lem wit='#A'>a … b</lem><rdgGrp><lem wit='#B'>x</lem></rdgGrp>"),
        ["a b c", "x c", "a b c"]
    );
    assert_eq!(
        with("<lem>a <app><lem>b</lem><rdg wit='#B'>x</rdg></app><witEnd wit='#C'/></lem>"),
        ["a b c", "a x c", "a b […]"]
    );
}

#[test]
fn a_lemma_that_is_nowhere_else_is_the_base_text() {
    assert_eq!(texts("<p>x <app loc='1'><lem>y</lem><rdg wit='#B'>z</rdg></app></p>")[1], "x z");
    assert_eq!(texts("<p>x y<app loc='1'><lem>y</lem><rdg wit='#B'>z</rdg></app></p>")[1], "x y");
    assert_eq!(
        texts(
            "<p>x <anchor xml:id='a'/><app from='#a'><lem>y</lem><rdg wit='#B'>z</rdg></app></p>"
        ),
        ["x y", "x z", "x y"]
    );
}

#[test]
fn a_witness_is_found_in_a_nested_entry() {
    let body = "<p><app><lem>x</lem><rdg>y <app><rdg wit='#B'>b</rdg><rdg wit='#C'>c</rdg></app></rdg></app></p>";
    assert_eq!(texts(body), ["x", "y b", "y c"]);
}

#[test]
fn marks_reach_their_witnesses_from_other_readings() {
    let body = "<p>a <app><rdg wit='#late'><lacunaStart/></rdg></app> b <app><rdg wit='#late'><lacunaEnd/></rdg><rdg wit='#C'>c</rdg></app>
        <app><lem>d<witEnd wit='#A'/></lem><rdg wit='#A'>e</rdg></app></p><p><witStart wit='#A'/>f</p>";
    assert_eq!(texts(body), ["a b e|[…]f", "a […] d|f", "a […] c d|f"]);
}

#[test]
fn the_documents_of_a_corpus_are_independent() {
    let member = |header: &str, body: &str| {
        format!("<TEI><teiHeader>{header}</teiHeader><text><body><p>{body}</p></body></text></TEI>")
    };
    let first = member(
        "<witness n='B'/><variantEncoding method='location-referenced'/>",
        "a<witEnd wit='B'/> b",
    );
    let second =
        member("<witness xml:id='B2' n='B'/>", "<app><lem>c</lem><rdg wit='B'>d</rdg></app>");
    let xml = format!("<teiCorpus xmlns='http://www.tei-c.org/ns/1.0'>{first}{second}</teiCorpus>");
    let document = tei_types::Document::from_bytes_lenient(xml).unwrap().0;
    assert_eq!(Apparatus::new(&document).text_of("B2").unwrap().as_str(), "a […]\nd\n");
}

#[test]
fn a_siglum_that_is_listed_can_be_asked_for_even_if_misspelt() {
    assert_eq!(text("<p><app><rdg wit='##D'>d</rdg></app></p>", "#D"), "d");
}
