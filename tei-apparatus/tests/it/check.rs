//! The checks of an apparatus.

use tei_apparatus::{Apparatus, Problem, ProblemKind::*};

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
            "<app><lem wit='#A #late 01'>a</lem><rdgGrp><rdg wit='#A'>b</rdg></rdgGrp></app>",
            &[AmbiguousReading],
        ),
        ("<app><rdg wit='#A' varSeq='1'/><rdg wit='#A' varSeq='01'/></app>", &[AmbiguousReading]),
        (
            "<app><rdg wit='#A #A' varSeq='1'/><rdg wit='#A' varSeq='2'/><rdg wit='#A' hand='#h2'/></app>",
            &[],
        ),
        (
            "<app><lem wit='#A #B #late 01'/><rdg wit='#A'><witEnd/></rdg><rdg wit='#B #C'/><witDetail wit='#B'/></app>",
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
        Apparatus::new(&edition("<app><lem wit='#A #late 01'/>\n<rdg wit='#A #h2'/></app>"))
            .check();
    assert_eq!(
        problems.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "3:1: error: `wit` has `#h2`, which is a `handNote` and not a witness",
            "3:1: error: `A` also has the reading at 2:6; tell them apart with `varSeq`, `hand` or `type`",
        ]
    );
}

#[test]
fn a_marginal_variant_is_no_rival() {
    let body = "<p><app><lem>a</lem><rdg wit='#B'>b</rdg><rdg wit='#B'><add place='margin'>c</add></rdg></app></p>";
    assert_eq!(Apparatus::new(&edition(body)).check(), []);
}

#[test]
fn a_positive_entry_accounts_for_each_witness_that_has_text_there() {
    let entry = "<app><lem wit='#A'>a</lem><rdg wit='#B 01'>b</rdg></app>";
    let problems =
        Apparatus::new(&edition(&format!("<p>{entry} {entry}<witEnd wit='#C'/> {entry}</p>")))
            .check();
    let distinct =
        Problem::distinct(&problems).into_iter().map(|(it, count)| (it.to_string(), count));
    assert_eq!(
        Vec::from_iter(distinct),
        [("2:4: warning: `C` is not accounted for in this positive entry".to_owned(), 2)]
    );
}
