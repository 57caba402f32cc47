//! The commands that work on schemas alone.

use std::fs;

use crate::Project;

#[test]
fn generate_writes_a_crate_but_never_over_other_files() {
    let project = Project::with(&[("a.rnc", "element a { text }"), ("mine/Cargo.toml", "# mine")]);
    assert_eq!(project.run("generate a.rnc --out new/a-types").status, 0);
    let manifest = fs::read_to_string(project.0.path().join("new/a-types/Cargo.toml")).unwrap();
    assert!(manifest.contains("name = \"a-types\""));
    assert!(project.run("generate a.rnc --out new/a-types").err.contains("0 files written"));

    let run = project.run("generate a.rnc --out mine");
    assert!(run.status == 2 && run.err.contains("was not generated"), "{run:?}");
    assert!(!project.0.path().join("mine/src").exists());
}

#[test]
fn convert_keeps_the_documentation() {
    let xml = "<element name='a' xmlns='http://relaxng.org/ns/structure/1.0'><documentation \
               xmlns='http://relaxng.org/ns/compatibility/annotations/1.0'>A thing.</documentation>\
               <text/></element>";
    let run = Project::with(&[("a.rng", xml)]).run("convert a.rng");
    assert_eq!((run.status, &*run.out), (0, "## A thing.\nelement a { text }\n"));
}

#[test]
fn diff_has_a_status_for_each_verdict() {
    let project = Project::with(&[
        ("old.rnc", "element a { element b { empty }+ }"),
        ("same.rnc", "start = element a { b, b* } b = element b { empty }"),
        ("new.rnc", "element a { element b { empty } }"),
    ]);
    assert_eq!(project.run("diff old.rnc same.rnc").status, 0);
    assert_eq!(project.run("diff old.rnc absent.rnc").status, 2);
    let run = project.run("diff old.rnc new.rnc");
    let line =
        "a: no longer accepts the content `b, b` [invalidates documents, breaks Rust callers]\n";
    assert_eq!((run.status, &*run.out), (1, line));
}
