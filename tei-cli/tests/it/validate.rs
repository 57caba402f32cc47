//! `tei validate`.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::{Project, Run, document, grammar, needs, schematron};

const MISSPELT: &str = "2:14: error: `rdg` has no attribute `wti` (did you mean `wit`?)\n";

fn project() -> Project {
    Project::with(&[
        ("good.xml", &document("<p/>")),
        ("bad.xml", &document("<p><app><rdg wti='#A'/></app></p>")),
        ("broken.xml", "<TEI"),
        ("n.rnc", "element n { xsd:int }"),
        ("n.xml", "<n>1</n>"),
        ("wrong.rnc", "element n { int }"),
    ])
}

#[test]
fn the_worst_outcome_is_the_status_and_no_file_stops_the_rest() {
    let project = project();
    let run = project.run("validate good.xml");
    assert_eq!((run.status, &*run.out, &*run.err), (0, "", "1 file: 1 valid\n"));
    assert_eq!(project.run("validate good.xml broken.xml").status, 1);

    let run = project.run("validate absent.xml bad.xml good.xml");
    assert_eq!((run.status, run.out), (2, format!("bad.xml:{MISSPELT}")));
    assert!(run.err.starts_with("absent.xml: error: "));
    assert!(run.err.ends_with("3 files: 1 valid, 1 invalid, 1 unreadable (1 error)\n"));
    assert_eq!(project.run("validate --format xml good.xml").status, 2);
}

#[test]
fn standard_input() {
    for line in ["validate < bad.xml", "validate - < bad.xml"] {
        assert_eq!(project().run(line).out, format!("<stdin>:{MISSPELT}"));
    }
}

#[test]
fn another_schema() {
    let project = project();
    assert_eq!(project.run("validate --schema n.rnc n.xml").status, 0);
    assert_eq!(project.run("validate --schema n.rnc good.xml").status, 1);
    assert_eq!(project.run("validate --schema n.rnc").err, "n.rnc: the schema is correct\n");
    let run = project.run("validate --schema wrong.rnc n.xml");
    assert!(run.status == 2 && run.err.starts_with("wrong.rnc:1:13: error: "), "{run:?}");
}

#[test]
fn a_folder_comes_out_in_order_whatever_the_jobs() {
    let names: Vec<_> = (0..40).map(|number| format!("texts/{number:02}.xml")).collect();
    let texts: Vec<_> =
        (0..40).map(|n| document(&("<p/>".repeat(n % 4 * 2_000) + "<x/>"))).collect();
    let mut files: Vec<_> =
        names.iter().zip(&texts).map(|(name, text)| (&**name, &**text)).collect();
    files.extend([("texts/notes.txt", "no XML"), ("texts/.hidden/a.xml", "no XML")]);
    let run = Project::with(&files).run("validate --jobs 4 texts");
    let printed = run.out.lines().map(|line| line.split(':').next().unwrap().replace('\\', "/"));
    assert_eq!(printed.collect::<Vec<_>>(), names);
}

#[test]
fn json() {
    let run = project().run("validate --format json bad.xml absent.xml good.xml");
    let mut output: Value = serde_json::from_str(&run.out).unwrap();
    let found = output["files"][0]["diagnostics"][0].as_object_mut().unwrap();
    assert!(found.remove("expected").unwrap().as_array().unwrap().contains(&json!("wit")));
    assert!(output["files"][1]["error"].take().is_string());
    let start = document("<p><app><rdg wti").find("wti").unwrap();
    let diagnostic = json!({
        "severity": "error", "code": "unknown-attribute", "message": "`rdg` has no attribute `wti`",
        "file": "bad.xml", "line": 2, "column": 14, "span": { "start": start, "end": start + 8 },
        "path": "/TEI/text[1]/body[1]/p[1]/app[1]/rdg[1]", "found": "wti",
        "help": "did you mean `wit`?", "related": null, "rule": null,
    });
    let files = json!([
        { "file": "bad.xml", "valid": false, "error": null, "diagnostics": [diagnostic] },
        { "file": "absent.xml", "valid": false, "error": null, "diagnostics": [] },
        { "file": "good.xml", "valid": true, "error": null, "diagnostics": [] },
    ]);
    assert_eq!(output, json!({ "files": files, "valid": false }));
}

#[test]
fn pretty_shows_the_source_and_obeys_no_color() {
    let project = project();
    let plain = project.run("validate --format pretty - < bad.xml").out;
    assert!(plain.starts_with("error[unknown-attribute]: `rdg` has no attribute `wti`\n"));
    assert!(
        plain.contains("2 | <p><app><rdg wti='#A'/>")
            && plain.contains("|              ^^^^^^^^\n"),
        "{plain}"
    );

    let mut command = project.command("validate --format pretty bad.xml");
    assert!(Run::of(command.env("CLICOLOR_FORCE", "1")).out.contains('\u{1B}'));
    assert!(!Run::of(command.env("NO_COLOR", "1")).out.contains('\u{1B}'));
}

#[test]
fn a_closed_pipe_changes_nothing_but_the_output() {
    let project = Project::with(&[("many.xml", &document(&"<p x=''/>".repeat(5_000)))]);
    let mut command = project.command("validate many.xml");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(output.stderr, b"1 file: 1 invalid (5000 errors)\n");
}

#[test]
fn includes_are_expanded_under_the_working_directory() {
    let project = Project::with(&[
        ("texts/main.xml", &document("<xi:include href='../part.xml'/>")),
        ("part.xml", "<p xmlns='http://www.tei-c.org/ns/1.0'>\n\n<nope/></p>"),
    ]);
    assert!(project.run("validate texts/main.xml").out.starts_with("part.xml:3:2: error: "));
    let run = project.run("validate --root texts texts/main.xml");
    assert!(run.status == 1 && run.out.contains("is outside the root folder"), "{run:?}");
}

#[test]
fn a_limit_is_named_and_adjustable() {
    let deep = format!("<p>{}{}</p>", "<hi>".repeat(300), "</hi>".repeat(300));
    let project = Project::with(&[("deep.xml", &document(&deep))]);
    let run = project.run("validate deep.xml");
    assert!(run.status == 1 && run.out.contains("depth limit of 256"), "{run:?}");
    assert_eq!(project.run("validate --max-depth 400 deep.xml").status, 0);
}

#[test]
fn rules_run_unless_switched_off() {
    let schema = "namespace s = 'http://purl.oclc.org/dsdl/schematron'
        [ s:rule [ context = 'a' s:report [ test = '1' role = 'warning' 'odd' ] s:assert [ test = 'idref(1)' ] ] ]
        element a { empty }";
    let project = Project::with(&[
        ("a.xml", &document("<p><ref target='#a' cRef='a'/></p>")),
        ("s.rnc", schema),
        ("b.xml", "<a/>"),
    ]);
    let run = project.run("validate --format json a.xml");
    assert!(
        run.status == 1
            && run.out.contains(r#""code":"rule""#)
            && run.out.contains(r#""rule":"ref-"#),
        "{run:?}"
    );
    assert_eq!(project.run("validate --no-rules a.xml").status, 0);

    let run = project.run("validate --schema s.rnc b.xml");
    assert_eq!((run.status, run.out.as_str()), (0, "b.xml:1:2: warning: odd\n"));
    assert!(
        run.err.starts_with("s.rnc:2:") && run.err.contains("`idref(1)` is not checked"),
        "{run:?}"
    );
    assert_eq!(project.run("validate --no-rules --schema s.rnc b.xml").err, "1 file: 1 valid\n");
}

#[test]
fn a_file_must_pass_every_schema() {
    let project = Project::with(&[
        ("s.rng", &grammar("")),
        ("same.rng", &grammar(&needs("n"))),
        ("r.sch", &schematron(&needs("n"))),
        ("d.xml", "<r><e/><x/></r>"),
    ]);
    let rule = "d.xml:1:5: error: e needs n [n]\n";
    let run = project.run("validate --schema r.sch d.xml");
    assert_eq!((run.status, &*run.out), (1, rule));
    assert_eq!(
        run.summary(),
        "1 file: 1 invalid (1 error); 1 checked by rules only, with no grammar"
    );
    let run = project.run("validate --schema s.rng --schema r.sch --schema same.rng d.xml");
    assert!(run.out.ends_with(rule) && run.out.lines().count() == 2, "{run:?}");

    let run = project.run("validate --no-rules --schema r.sch d.xml");
    assert_eq!(run.summary(), "1 file: 1 valid; 1 checked only for being well-formed");
    let run = project.run("generate r.sch --out types");
    assert!(run.status == 2 && run.err.contains("Schematron, which has rules"), "{run:?}");
}

#[test]
fn a_phase_picks_patterns() {
    let phases = "<phase id='draft'><active pattern='a'/></phase><phase id='final'><active pattern='b'/></phase>";
    let rules = schematron(&[phases, &needs("a"), &needs("b")].concat());
    let project = Project::with(&[
        ("p.sch", &rules.replace("queryBinding", "defaultPhase='draft' queryBinding")),
        ("c.sch", &schematron(&needs("c"))),
        ("d.xml", "<r><e/></r>"),
    ]);
    let fired = |flags: &str| {
        let out = project.run(&format!("validate --schema p.sch {flags}d.xml")).out;
        out.lines().map(|line| &line[line.len() - 2..line.len() - 1]).collect::<String>()
    };
    let flags = ["", "--phase final ", "--phase #ALL ", "--phase final --schema c.sch "];
    assert_eq!(flags.map(fired), ["a", "b", "ab", "bc"]);
    for (line, cause) in [
        ("--schema p.sch --phase fin", "has no phase `fin`"),
        ("--schema c.sch --phase final", "no schema of this run has the phase `final`"),
        ("--xml-model --phase final", "no schema of this run has the phase `final`"),
    ] {
        let run = project.run(&format!("validate {line} d.xml"));
        assert!(run.status == 2 && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn a_skipped_rule_shows_and_fails_a_strict_run() {
    let skipped = "<pattern><rule context='e'><assert test='nothing-such()'/></rule></pattern>";
    let warned = needs("n").replace("<assert", "<assert role='warning'");
    let project = Project::with(&[
        ("s.rng", &grammar(skipped)),
        ("w.rng", &grammar(&warned)),
        ("d.xml", "<r><e/></r>"),
    ]);
    let run = project.run("validate --schema s.rng --format json d.xml");
    assert_eq!((run.status, run.summary()), (0, "1 file: 1 valid (1 rule skipped)"));
    let remark = &run.json()["schema_diagnostics"][0];
    assert_eq!(
        [&remark["code"], &remark["file"], &remark["line"]],
        [&json!("unchecked-rule"), &json!("s.rng"), &json!(2)]
    );
    for schema in ["s.rng", "w.rng"] {
        let run = project.run(&format!("validate --strict --schema {schema} --format json d.xml"));
        assert_eq!((run.status, &run.json()["valid"]), (1, &json!(false)));
        assert_eq!(
            project.run(&format!("validate --strict --no-rules --schema {schema} d.xml")).status,
            0
        );
    }
}

#[test]
fn a_piped_document_is_not_passed_over_in_silence() {
    let run = project().run("validate --schema n.rnc < bad.xml");
    assert_eq!(run.summary(), "note: no document was checked; name `-` to check standard input");
}

#[test]
fn shells_get_completions() {
    let run = project().run("completions bash");
    assert!(run.status == 0 && run.out.contains("--xml-model"), "{run:?}");
}

#[test]
fn one_reference_in_a_rule_names_for_each_document_its_own_file() {
    let rules = schematron(
        "<pattern><rule context='r'><let name='other' value='document(@to)'/>\
         <report test='true()'><value-of select='$other/*/@n, $other is /'/></report></rule></pattern>",
    );
    let project = Project::with(&[
        ("rules.sch", &rules),
        ("a/1.xml", "<r n='1' to='2.xml'/>"),
        ("a/2.xml", "<r n='2' to='2.xml'/>"),
        ("b/1.xml", "<r n='3' to='2.xml'/>"),
        ("b/2.xml", "<r n='4' to='1.xml'/>"),
    ]);
    let run = project.run("validate --schema rules.sch a b");
    let messages =
        Vec::from_iter(run.out.lines().filter_map(|it| Some(it.split_once("error: ")?.1)));
    assert_eq!(messages, ["2 false", "2 true", "4 false", "3 false"], "{}", run.out);
}
