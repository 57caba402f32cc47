//! The checks of an apparatus.

use tei_apparatus::{Apparatus, ProblemKind::*};

use crate::edition;

#[test]
fn faults_are_found_and_sound_entries_pass() {
    for (app, expected) in [
        (
            "<app from='#p' to='#p'><lem xml:id='l' wit='#late 01 other.xml#Z' resp='#ed'/><rdg wit='#A' hand='#h2' require='#l'/></app>",
            &[][..],
        ),
        (
            "<app from='#no' to='x'><rdg wit='#Z Y' hand='#no' resp='Smith' require='#no'/></app>",
            &[DanglingPointer; 7],
        ),
        (
            "<app from='#A'><rdg wit='#h2' hand='#A' resp='#p' require='#p'/></app>",
            &[WrongTarget; 5],
        ),
        ("<app from='2' to='4'><rdg wit='#A?page=7'/></app>", &[]),
        ("<anchor xml:id='x'/><anchor xml:id='y'/><app from='#y' to='#x'/>", &[WrongTarget]),
        (
            "<app><rdg wit='A'><add hand='#no'/></rdg></app><witEnd wit='#01'/>",
            &[MissingHash, DanglingPointer, DanglingPointer],
        ),
        (
            "<app><lem wit='#A #B'>a</lem><rdgGrp><rdg wit='#A'>b</rdg></rdgGrp></app>",
            &[AmbiguousReading],
        ),
        ("<app><rdg wit='#A' varSeq='1'/><rdg wit='#A' varSeq='01'/></app>", &[AmbiguousReading]),
        (
            "<app><rdg wit='#A #A' varSeq='1'/><rdg wit='#A' varSeq='2'/><rdg wit='#A' hand='#h2'/></app>",
            &[],
        ),
        (
            "<app><lem wit='#A #B #late'/><rdg wit='#A'><witEnd/></rdg><rdg wit='#B #C'/><witDetail wit='#B'/></app>",
            &[],
        ),
    ] {
        let problems = Apparatus::new(&edition(&format!("<p xml:id='p'>{app}</p>"))).check();
        assert_eq!(
            problems.iter().map(|problem| problem.kind()).collect::<Vec<_>>(),
            expected,
            "{app}"
        );
    }
}

#[test]
fn problems_have_positions() {
    let problems =
        Apparatus::new(&edition("<app><lem wit='#A'/>\n<rdg wit='#A #h2'/></app>")).check();
    assert_eq!(
        problems.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "3:1: error: `wit` has `#h2`, which is a `handNote` and not a witness",
            "3:1: error: `A` also has the reading at 2:6; tell them apart with `varSeq`, `hand` or `type`",
        ]
    );
}
