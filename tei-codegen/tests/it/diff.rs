//! Comparing schemas.

use fastrand::Rng;
use tei_codegen::{Diff, ReadOptions, Validator};

use crate::random::Grammar;
use crate::schema;

/// Compares two contents of an element `a`, which may use the empty elements `b`, `c` and `d`.
#[track_caller]
fn diff(old: &str, new: &str) -> Diff {
    let whole = |content| {
        schema(&format!(
            "start = element a {{ {content} }}
             b = element b {{ empty }} c = element c {{ empty }} d = element d {{ empty }}"
        ))
    };
    Diff::new(&whole(old), &whole(new)).unwrap()
}

#[track_caller]
fn reports(old: &str, new: &str, lines: &[&str]) {
    let diff = diff(old, new);
    assert_eq!(diff.to_string().lines().collect::<Vec<_>>(), lines);
    assert!(!diff.is_equivalent());
}

#[test]
fn spelling_does_not_count() {
    for (old, new) in [
        ("b, b*", "b+"),
        ("(b*, c*)*", "(c | b)*"),
        ("b & c", "(b, c) | (c, b)"),
        ("mixed { b* }", "(b | text)*"),
        ("text", "xsd:string"),
        (
            "(attribute x { text }?, attribute y { text }?)?",
            "attribute y { token }?, attribute x { text }?",
        ),
        ("attribute x { 'p' | 'q' }", "attribute x { 'q' } | attribute x { ' p ' }"),
        ("attribute x { 'p' | xsd:NCName }", "attribute x { xsd:NCName }"),
        ("xsd:boolean", "'true' | 'false' | '0' | '1'"),
        ("list { xsd:int, xsd:int* }", "list { xsd:int+ }"),
        ("xsd:token { pattern = '[0-9][0-9]*' }", "xsd:token { pattern = '[0-9]+' }"),
        ("element e { b } | element e { c }", "element e { c | b }"),
        ("element b | c { empty }", "b | c"),
        ("b | element e { notAllowed }", "b"),
    ] {
        assert!(diff(old, new).is_equivalent(), "{old}\n{}", diff(old, new));
    }
}

#[test]
fn content_comes_with_a_shortest_example() {
    reports(
        "b?, c+",
        "c+, b?",
        &[
            "a: now accepts the content `c, b`",
            "a: no longer accepts the content `b, c` [invalidates documents]",
        ],
    );
    reports(
        "(b | c)*",
        "(b | d)*",
        &[
            "a: now accepts the content `d` (children added: d)",
            "a: no longer accepts the content `c` (children removed: c) [invalidates documents, breaks Rust callers]",
            "c: element removed [invalidates documents, breaks Rust callers]",
            "d: element added",
        ],
    );
}

#[test]
fn attributes_and_values() {
    reports(
        "empty",
        "attribute x { text }?, attribute y { text }?",
        &["a: now accepts the attributes `x`, `y`"],
    );
    reports(
        "attribute x { xsd:Name }",
        "attribute x { list { xsd:Name+ } }",
        &[
            "a: the attribute `x` now accepts \"x y\" (as a list in which each item is an XML name) [breaks Rust callers]",
        ],
    );
    reports(
        "attribute x { text }?",
        "attribute x { text }",
        &["a: now requires the attribute `x` [invalidates documents, breaks Rust callers]"],
    );
    reports(
        "attribute x { 'p' | 'q' | 'r' }",
        "attribute x { 'p' | 's' }",
        &[
            "a: the attribute `x` now accepts \"s\"",
            "a: the attribute `x` no longer accepts \"q\", \"r\" [invalidates documents, breaks Rust callers]",
        ],
    );
    reports(
        "xsd:int { maxInclusive = '9' }",
        "xsd:int { maxInclusive = '10' }",
        &["a: its text now accepts \"10\" (as an xsd:int value not above 10)"],
    );
    reports(
        "attribute x { text }? | attribute y { text }",
        "attribute x { text }?, attribute y { text }?",
        &["a: now accepts the attribute `y` when it has `x`"],
    );
}

#[test]
fn what_a_namesake_contains_may_decide_what_follows() {
    let crossed = diff(
        "(element e { b }, c) | (element e { c }, d)",
        "(element e { b }, d) | (element e { c }, c)",
    );
    assert!(!crossed.is_equivalent());
}

#[test]
fn a_huge_interleave_ends_soon() {
    let members = |range: &mut dyn Iterator<Item = u32>| {
        range.map(|n| format!("element e{n} {{ empty }}?")).collect::<Vec<_>>().join(" & ")
    };
    assert!(diff(&members(&mut (0..30)), &members(&mut (0..30).rev())).is_equivalent());
    let report = diff(&members(&mut (0..30)), &members(&mut (0..29))).to_string();
    assert!(report.contains("no longer accepts the content `e29`"), "{report}");
}

#[test]
fn classes_and_descriptions_are_notes() {
    let old = schema("start = element a { model.x } model.x = element b { empty }");
    let new = schema("start = ## New.\n element a { model.y } model.y = element b { empty }");
    let diff = Diff::new(&old, &new).unwrap();
    assert!(diff.is_equivalent());
    assert_eq!(
        diff.to_string(),
        "note: a: its description changed
note: model.x: class removed [breaks Rust callers]
note: model.y: class added\n"
    );
}

#[test]
fn no_document_tells_apart_what_is_called_equivalent() {
    let mut verdicts = [0; 2];
    for seed in 0..3_000 {
        let mut rng = Rng::with_seed(seed);
        let old = Grammar::random(&mut rng);
        let new = old.mutated(&mut rng);
        let texts = [&old, &new].map(Grammar::to_compact);
        let schemas = texts.each_ref().map(|text| schema(text));
        let Ok(diff) = Diff::new(&schemas[0], &schemas[1]) else { continue };
        let validators = schemas.each_ref().map(|schema| Validator::new(schema).unwrap());
        let invalidates = diff.changes().iter().any(|change| change.invalidates_documents());
        for grammar in [&old, &new].repeat(15) {
            let xml = grammar.document(&mut rng).0;
            let valid = validators
                .each_ref()
                .map(|own| own.validate(xml.as_bytes(), &ReadOptions::new()).is_valid());
            let is_foreseen =
                valid[0] == valid[1] || (!diff.is_equivalent() && (valid[1] || invalidates));
            assert!(is_foreseen, "{}\n{}\n{xml} {valid:?}\n{diff}", texts[0], texts[1]);
        }
        assert!(Diff::new(&schemas[1], &schemas[1]).unwrap().changes().is_empty(), "{}", texts[1]);
        verdicts[usize::from(diff.is_equivalent())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn a_range_of_integers_is_the_same_however_it_is_written() {
    let is_equivalent = |other: &str| {
        let [old, new] = ["xsd:nonNegativeInteger", other]
            .map(|value| crate::schema(&format!("element a {{ {value} }}")));
        tei_codegen::Diff::new(&old, &new).unwrap().is_equivalent()
    };
    assert!(is_equivalent("xsd:integer { minInclusive = '0' }"));
    assert!(
        !is_equivalent("xsd:integer { minInclusive = '1' }") && !is_equivalent("xsd:unsignedLong")
    );
}

#[test]
fn local_elements_of_one_name_are_told_apart_by_a_parent() {
    let content = |first, second| {
        format!(
            "element p {{ element x {{ '{first}' }} }}, element q {{ element x {{ '{second}' }} }}"
        )
    };
    let text = diff(&content(1, 2), &content(2, 1)).to_string();
    assert!(
        text.contains("now accepts \"2\" inside `p`")
            && text.contains("no longer accepts \"2\" inside `q`"),
        "{text}"
    );
}

#[test]
fn attributes_that_depend_on_each_other_are_named_together() {
    let element = |attributes: &str| {
        let letter = |c| {
            if c == ' ' || !char::is_alphabetic(c) {
                c.to_string()
            } else {
                format!("attribute {c} {{ text }}")
            }
        };
        schema(&format!("element e {{ {} }}", attributes.chars().map(letter).collect::<String>()))
    };
    for (old, new, expected) in [
        ("(a | b | c)?", "a | b | c", "now requires one of the attributes `a`, `b` and `c`"),
        ("a, (b | c)", "a, (b | c)?", "no longer requires one of the attributes `b` and `c`"),
        ("a?, b?", "(a, b?)?", "no longer accepts the attribute `b` without `a`"),
        ("a?, b?", "(b, a?)?", "now requires the attribute `b` when it has `a`"),
        ("a?, b?", "a?, b", "now requires the attribute `b`"),
    ] {
        let diff = Diff::new(&element(old), &element(new)).unwrap();
        let found = diff.changes().iter().filter(|it| !it.is_note()).map(|it| it.description());
        assert_eq!(Vec::from_iter(found), [expected], "{old} to {new}");
    }
}
