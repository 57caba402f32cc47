//! `tei witness` and `tei apparatus`.

use crate::{Project, document};

fn project() -> Project {
    let body = "<p>a <app><lem wit='#A'>=b</lem><rdg wit='#B' type='x'>\"c\", d</rdg></app></p>
        <listApp><app loc='1'><rdg wit='#B'/></app></listApp><listWit><witness xml:id='A'/></listWit>";
    Project::with(&[("e.xml", &document(body)), ("broken.xml", "<TEI>"), ("p4.xml", "<TEI.2/>")])
}

#[test]
fn witness() {
    let project = project();
    let run = project.run("witness - B < e.xml");
    assert_eq!((run.status, run.out.as_str()), (0, "a \"c\", d\n"));
    assert!(run.err.starts_with("<stdin>: warning: 1 entry cannot be placed"), "{run:?}");

    let run = project.run("witness e.xml Z");
    assert!(run.status == 2 && run.err.ends_with("the known ones are A, B\n"), "{run:?}");
    assert_eq!(
        [project.run("witness broken.xml A").status, project.run("witness none.xml A").status],
        [1, 2]
    );
}

#[test]
fn variants() {
    let project = project();
    assert_eq!(
        project.run("apparatus e.xml").out.lines().collect::<Vec<_>>(),
        [
            "entry  line  place  kind  reading  witnesses",
            "1      2            lem   =b       A",
            "                    rdg   \"c\", d   B",
            "2      3     1      rdg   (none)   B",
        ]
    );
    let csv = project.run("apparatus e.xml --format csv").out;
    assert_eq!(
        csv.lines().nth(2),
        Some(
            r#"1,,2,parallel-segmentation,,'=b,rdg,"""c"", d",B,x,,,,,,,2,"""c"", d","""c"", d","#
        )
    );
    let json: serde_json::Value =
        serde_json::from_str(&project.run("apparatus e.xml --format json").out).unwrap();
    assert_eq!(
        (&json["entries"][0]["lemma"], &json["witnesses"][1]["declared"]),
        (&"=b".into(), &false.into())
    );
}

#[test]
fn check() {
    assert_eq!(project().run("apparatus --check p4.xml").status, 1);
    let run = project().run("apparatus --check e.xml");
    assert_eq!((run.status, run.err.as_str()), (1, "2 entries: 2 errors, 0 warnings\n"));
    assert!(run.out.starts_with("e.xml:2:33: error: `wit` has `#B`"), "{run:?}");
    assert!(
        project()
            .run("apparatus --check --format json e.xml")
            .out
            .contains(r#""code":"dangling-pointer""#)
    );
}

const CORRECTED: &str = "<listWit><witness xml:id='A'/><witness xml:id='B'/><witness xml:id='C'/></listWit><div n='2'><l n='14'>\
    <app><lem wit='#A #B'>heron</lem><witDetail type='pc' wit='#A'/><rdg wit='#A'>hern</rdg><witDetail type='ac' wit='#A'/></app> \
    <app><lem wit='#A'>stood</lem><rdg wit='#B'><del>sat</del><add>lay</add></rdg></app> \
    <choice><sic>stil</sic><corr>still</corr></choice> <bibl>Odes</bibl></l></div>";

#[test]
fn flags_choose_the_text() {
    let project = Project::with(&[("e.xml", &document(CORRECTED))]);
    for (words, out, err) in [
        ("A --omit bibl", "hern stood stil\n", "warning: there are corrections"),
        ("B --layer last --form edited", "heron lay still Odes\n", ""),
        ("--omit bibl,odd", "heron stood still\n", "no element `odd`"),
        (
            "C",
            "heron stood stil Odes\n",
            "not accounted for in a positive apparatus, and is given the lemma if there is one (2 places)",
        ),
    ] {
        let run = project.run(&format!("witness e.xml {words}"));
        assert!(
            run.status == 0
                && run.out == out
                && run.err.contains(err)
                && run.err.is_empty() == err.is_empty(),
            "{run:?}"
        );
    }
    assert_eq!(
        ["--layer last", "--check --format html"]
            .map(|it| project.run(&format!("apparatus e.xml {it}")).status),
        [2, 2]
    );
}

#[test]
fn listings_have_places_states_and_details() {
    let project = Project::with(&[("e.xml", &document(CORRECTED))]);
    let run = |words: &str| project.run(&format!("apparatus e.xml {words}")).out;
    assert_eq!(
        Vec::from_iter(run("--format table").lines().skip(1)),
        [
            "1      2     2.14   lem   heron       A(pc) B",
            "                    rdg   hern        A(ac)",
            "2      2     2.14   lem   stood       A",
            "                    rdg   ⟦sat⟧\\lay/  B",
        ]
    );
    let csv = run("--format csv");
    assert!(
        csv.contains(",2.14,2,hern,hern,A: ac\n") && csv.ends_with(",2.14,2,sat,lay,\n"),
        "{csv}"
    );
    assert!(
        run("--format json")
            .contains(r#"{"type":"ac","witnesses":["A"],"readings":[2],"text":""}"#)
    );
    assert_eq!(run("--format matrix"), "witness,1,2\nA,2,1\nB,1,2\nC,?,?\n");
    assert!(run("--format html").starts_with("<!DOCTYPE html>"));
    assert!(
        run("--check").ends_with("`C` is not accounted for in this positive entry (2 times)\n")
    );
    assert_eq!(run("--check --format json").matches("unaccounted-witness").count(), 2);
}

#[test]
fn lists_of_witnesses_are_read_under_the_root_only() {
    let list =
        "<listWit xmlns='http://www.tei-c.org/ns/1.0' xml:id='all'><witness xml:id='B'/></listWit>";
    let citing = |file: &str| {
        document(&format!("<p><app><lem>a</lem><rdg wit='{file}#all'>b</rdg></app></p>"))
    };
    let project = Project::with(&[
        ("in/e.xml", &citing("w.xml")),
        ("in/w.xml", list),
        ("in/up.xml", &citing("../w.xml")),
        ("w.xml", list),
    ]);
    let run = project.run_in("in", "witness e.xml B");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("b\n", ""));
    let run = project.run_in("in", "witness up.xml B");
    assert!(run.status == 2 && run.err.contains("`../w.xml` is outside the root"), "{run:?}");
}

#[test]
fn a_collation_needs_no_header() {
    let xml = "<cx:apparatus xmlns:cx='http://interedition.eu/collatex/ns/1.0' xmlns='http://www.tei-c.org/ns/1.0'>a <app><rdg wit='#A'>b</rdg></app></cx:apparatus>";
    let project = Project::with(&[("c.xml", xml), ("p4.xml", "<TEI.2/>")]);
    let run = project.run("witness c.xml A");
    assert_eq!((run.status, run.out.as_str(), run.err.as_str()), (0, "a b\n", ""));
    assert_eq!(project.run("witness p4.xml").status, 1);
}
