//! The ways of naming a witness.

use tei_apparatus::CaveatKind::*;
use tei_apparatus::{Apparatus, WitnessLists};

use crate::{assert_told, edition, read, with_header};

#[test]
fn the_element_wit_is_as_good_as_the_attribute() {
    for reading in [
        "<rdg>b</rdg><wit><ref target='#B'>the ledger</ref></wit>",
        "<rdg>b</rdg><wit>B, 01 (see above)</wit>",
        "<rdg>b<wit>B</wit></rdg>",
        "<rdgGrp><rdg>b</rdg></rdgGrp><wit><ptr target='#late'/></wit>",
    ] {
        let document = edition(&format!("<p><app><lem>a</lem>{reading}</app></p>"));
        assert_told(&document, "B", "b", &[]);
        assert_told(&document, "A", "a", &[]);
    }
}

#[test]
fn a_siglum_may_be_in_an_abbr() {
    let document = with_header(
        "<witness xml:id='w1'><abbr>A</abbr> the abbey copy</witness><witness><abbr type='siglum'>B</abbr></witness>
        <witness xml:id='w3'>Paris, <abbr>BnF</abbr></witness>",
        "<p><app><lem>x</lem><rdg wit='#w1'>a</rdg><rdg wit='B'>b</rdg></app></p>",
    );
    assert_told(&document, "A", "a", &[]);
    assert_told(&document, "B", "b", &[]);
    let apparatus = Apparatus::new(&document);
    assert_eq!(Vec::from_iter(apparatus.witnesses().iter().map(|it| it.label())), ["A", "B", "w3"]);
    assert_eq!(apparatus.check(), []);
}

#[test]
fn sigla_that_run_together_are_split_and_chinese_lines_are_joined() {
    let document = with_header(
        "",
        "<p>天<app><lem wit='【甲】'>山</lem><rdg wit='【乙】'>川</rdg></app>地<app><lem wit='【甲】'>日</lem>\
        <rdg wit='【乙】【丙】'>月</rdg></app>人\n  <lb/>木 火\nx</p>",
    );
    assert_told(&document, "【乙】", "天川地月人木 火 x", &[]);
    assert_told(&edition("<p><app><lem>a</lem><rdg wit='#A#B'>b</rdg></app></p>"), "B", "b", &[]);
}

#[test]
fn prefixes_and_other_files() {
    let document = with_header(
        "<witness xml:id='B'/><prefixDef ident='w' matchPattern='(.+)' replacementPattern='#$1'/>",
        "<p><app><lem>a</lem><rdg wit='wits.xml#B'>x</rdg></app> <app><lem>b</lem><rdg wit='w:B'>y</rdg></app>
        <app><lem>c</lem><rdg wit='wits.xml#all wits.xml#Z'>z</rdg></app></p>",
    );
    assert_told(&document, "B", "x y c", &[PresumedSiglum]);

    let lists = WitnessLists::read(&document, |file| {
        assert_eq!(file, "wits.xml");
        Some(read("<listWit xmlns='http://www.tei-c.org/ns/1.0'><listWit xml:id='all'><witness xml:id='B'/>
            <witness xml:id='D'/></listWit><witness xml:id='unused'/></listWit>"))
    });
    let apparatus = Apparatus::with_lists(&document, &lists);
    let text = apparatus.text_of("B").unwrap();
    assert_eq!((text.as_str(), text.caveats()), ("x y z\n", &[][..]));
    assert_eq!(apparatus.text_of("D").unwrap().as_str(), "a b z\n");
    assert!(apparatus.text_of("unused").is_err());
    assert_eq!(
        Vec::from_iter(apparatus.check().iter().map(|it| it.message())),
        ["`wit` has `wits.xml#Z`, which names no witness in that file"]
    );
}
