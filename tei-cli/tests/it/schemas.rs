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

#[test]
fn an_odd_needs_no_source_and_converts_to_each_notation() {
    let modules = ["tei", "core", "header", "textstructure"]
        .map(|key| format!("<moduleRef key='{key}'/>"))
        .concat();
    let odd = format!(
        "<TEI xmlns='http://www.tei-c.org/ns/1.0'><schemaSpec ident='a'>{modules}\n<classRef key='att.gone'/>\n\
         <specGrpRef target='#gone'/></schemaSpec><schemaSpec ident='b'>{modules}</schemaSpec></TEI>"
    );
    let project = Project::with(&[
        ("s.odd", &odd),
        ("d.xml", &crate::document("<p><ptr target='a' cRef='b'/></p>")),
    ]);
    let found = project.run("validate --schema s.odd d.xml");
    assert!(found.status == 1 && found.out.contains("cRef"), "{found:?}");
    for notation in ["rnc", "rng", "sch"] {
        let converted = project.run(&format!("convert s.odd --to {notation}"));
        std::fs::write(project.0.path().join("converted"), converted.out).unwrap();
        assert_eq!(project.run("validate --schema converted d.xml").out, found.out);
    }
    for command in
        ["validate --schema s.odd", "convert s.odd", "diff s.odd s.odd", "generate s.odd --out t"]
    {
        let (lenient, strict) = (project.run(command), project.run(&format!("{command} --strict")));
        assert!(lenient.status == 0 && lenient.err.contains("s.odd:3:1: warning: "), "{lenient:?}");
        assert!(strict.status == 2 && strict.err.matches(":1: error: ").count() == 2, "{strict:?}");
        assert_eq!(project.run(&format!("{command} --strict --spec b")).status, 0);
    }
}
