//! Files with more problems, or more bytes, than are held at a time.

use serde_json::Value;

use crate::{Project, document};

/// Each line has an error of the grammar and one of a rule.
const LINES: usize = 5_000;

fn project() -> Project {
    let many = document(&"<p odd=''><l><l/></l></p>\n".repeat(LINES));
    Project::with(&[
        ("a.xml", &document("<p odd=''/>")),
        ("b.xml", &many),
        ("c.xml", &document("<p/>")),
    ])
}

#[test]
fn many_problems_come_whole_and_in_order() {
    let project = project();
    let [one, two] = ["1", "2"].map(|jobs| project.run(&format!("validate --jobs {jobs} .")));
    assert!(one.out == two.out && one.err == two.err && (one.status, two.status) == (1, 1));
    let unknown = one.out.lines().filter(|it| it.contains("b.xml") && it.contains("`odd`"));
    let lines = unknown.map(|it| it.split(':').nth(1).unwrap().parse::<usize>().unwrap());
    assert!(lines.eq(2..2 + LINES));
    let summary = format!("3 files: 1 valid, 2 invalid ({} errors)\n", one.out.lines().count());
    assert_eq!(one.err, summary);

    let json = project.run("validate --format json .").json();
    let of_file = |it: &Value| (it["valid"].as_bool(), it["diagnostics"].as_array().unwrap().len());
    let files = Vec::from_iter(json["files"].as_array().unwrap().iter().map(of_file));
    let many = one.out.lines().count() - 1;
    assert!(many >= 2 * LINES);
    assert_eq!(files, [(Some(false), 1), (Some(false), many), (Some(true), 0)]);
    let summary = project.run("validate --format summary .").out;
    assert!(
        summary.contains(&format!("{} error: `p` has no attribute `odd`", LINES + 1)),
        "{summary}"
    );
    assert!(summary.contains("in 2 files") && !summary.contains("in 3 files"), "{summary}");
}

#[test]
fn a_part_with_many_problems_is_reported_once_in_its_host() {
    let part =
        format!("<p xmlns='http://www.tei-c.org/ns/1.0'>{}</p>", "<hi odd=''/>".repeat(LINES));
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='b.xml'/>";
    let (first, host) = (document("<p odd=''/>"), document(include));
    let project = Project::with(&[("a.xml", &first), ("b.xml", &part), ("c.xml", &host)]);
    for jobs in [1, 2] {
        let run = project.run(&format!("validate --jobs {jobs} ."));
        assert_eq!((run.status, run.out.lines().count()), (1, 1 + LINES), "{}", run.err);
        assert!(run.out.lines().next().unwrap().contains("a.xml"));
    }
}

#[test]
fn a_file_too_large_for_rules_is_refused_with_the_flag_that_helps() {
    let project = project();
    let refused = project.run("validate --max-size 100000 b.xml");
    assert_eq!((refused.status, refused.out.lines().count()), (1, 1));
    assert!(refused.out.starts_with("b.xml:1:1: error: ") && refused.out.contains("--no-rules"));
    let checked = project.run("validate --max-size 100000 --no-rules b.xml");
    assert!(checked.out.lines().count() >= LINES);
    // Here only the tree is too large, and the grammar is checked to the end.
    let late = project.run("validate --max-size 300000 b.xml");
    assert_eq!(late.out.lines().filter(|it| it.contains("--no-rules")).count(), 1);
    assert_eq!(late.out.lines().count(), checked.out.lines().count() + 1);
}

#[test]
fn only_a_large_file_is_refused_for_having_half_the_limit() {
    let text = document(&format!("<p>{}</p>", "word ".repeat(30_000)));
    let project = Project::with(&[("text.xml", &text)]);
    assert_eq!(project.run("validate --max-size 200000 text.xml").status, 0);

    let sparse = std::fs::File::create(project.0.path().join("huge.xml")).unwrap();
    sparse.set_len(600 << 20).unwrap();
    let refused = project.run("validate huge.xml");
    assert!(refused.out.starts_with("huge.xml:1:1: error: the rules need"), "{}", refused.out);
}
