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
        Some(r#"1,,2,parallel-segmentation,,'=b,rdg,"""c"", d",B,x,,,,,"#)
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
