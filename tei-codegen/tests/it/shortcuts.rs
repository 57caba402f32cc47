//! Each way in which a rule is sped up finds what the plain way finds.

use fastrand::Rng;
use tei_codegen::{ReadOptions, Schema, Validator};

/// Some elements have so many children that they are indexed.
fn element(random: &mut Rng, depth: usize) -> String {
    let name = ["a", "b", "x:b", "c"][random.usize(..4)];
    let mut attribute = |name| match random.u8(..12) {
        value @ ..6 => format!(" {name}='{value}'"),
        _ => String::new(),
    };
    let attributes = attribute("n") + &attribute("to");
    let count = if depth == 0 { 120 } else { random.usize(..4_usize.saturating_sub(depth).max(1)) };
    let children = String::from_iter((0..count).map(|_| element(random, depth + 1)));
    format!("<{name}{attributes}>{children}{}</{name}>", random.u8(..6))
}

/// The path and the message of each finding of one rule.
fn findings(context: &str, value: &str) -> Vec<String> {
    let schema = format!(
        "<schema xmlns='http://purl.oclc.org/dsdl/schematron' queryBinding='xslt2'><ns prefix='x' uri='x'/>\
        <pattern><rule context=\"{context}\"><report test='true()'><value-of select=\"{}\"/></report></rule></pattern></schema>",
        value.replace('<', "&lt;")
    );
    let validator = Validator::with_rules(&Schema::parse(&schema).unwrap()).unwrap();
    assert!(validator.skipped_rules().is_empty(), "{:?}", validator.skipped_rules());
    // The second document is gathered in the buffers of the first.
    let in_document = |seed| {
        let mut random = Rng::with_seed(seed);
        let (first, second) = (element(&mut random, 0), element(&mut random, 0));
        let document = format!("<r xmlns:x='x' n='1'>{first}{second}</r>");
        validator.validate(document.as_bytes(), &ReadOptions::new())
    };
    let all = [1, 2].into_iter().flat_map(in_document);
    all.map(|it| format!("{} {}", it.path().unwrap(), it.message())).collect()
}

#[test]
fn searches() {
    // A condition hides a comparison from the planner.
    let hidden = |test: &str| format!("if ({test}) then true() else false()");
    let [same, same_text] = ["@n = current()/@to", ". = current()"];
    for (template, test) in [
        ("ancestor::*//b[§]", same),
        ("ancestor::r/*/b[@to][§]", same),
        ("ancestor::*//a/b[§]", same),
        ("../b[§]", same),
        ("../b[§][2]", same),
        (".//*//b[§]", same),
        ("..//a//b[§]", same_text),
        ("preceding-sibling::b[§][1]", same),
        ("following-sibling::*[@to][§]", same),
        ("@n/following-sibling::*[§]", same),
    ] {
        let [fast, plain] = [test.to_owned(), hidden(test)].map(|test| {
            findings("a", &format!("'-', ({})/generate-id()", template.replace('§', &test)))
        });
        assert_eq!(fast, plain, "{template}");
        assert!(
            template.starts_with('@') || fast.iter().any(|it| it.contains("- n")),
            "{template}"
        );
    }
}

#[test]
fn values() {
    for (fast, plain) in [
        ("@to = ancestor::*[2]//c/@n", "some $n in ancestor::*[2]//c/@n satisfies $n eq @to"),
        ("@to = preceding-sibling::b/@n", "some $n in preceding-sibling::b/@n satisfies $n eq @to"),
        (
            "for $up in .. return $up//c = current()",
            "some $c in ..//c satisfies string($c) eq string()",
        ),
        ("count(preceding-sibling::b)", "count(../b[. << current()])"),
        ("count(following-sibling::node())", "count(../node()[. >> current()])"),
        ("count(../*/b)", "count(../*/*[name() eq 'b'])"),
        ("count(.//b/..)", "count(descendant-or-self::*[b])"),
        ("count(.//@n)", "count(descendant-or-self::*[@*[name() eq 'n']])"),
        ("exists(ancestor::b)", "ancestor::*/name() = 'b'"),
        ("exists(@n/ancestor::x:b)", "@n/ancestor::*/name() = 'x:b'"),
        ("exists(text()[ancestor::c])", "ancestor::*/name() = 'c'"),
        ("exists(ancestor::*[2][ancestor::r])", "count(ancestor::*) > 2"),
        ("exists(descendant::a)", "descendant::*/name() = 'a'"),
        ("name(*[last()])", "name(*[not(following-sibling::*)])"),
        ("name(preceding-sibling::*[last()])", "name(../*[1][. << current()])"),
        ("count(../x:b)", "count(../*[name() eq 'x:b'])"),
        ("@n != '3'", "exists(@n) and string(@n) ne '3'"),
    ] {
        let found = findings("a", fast);
        assert_eq!(found, findings("a", plain), "{fast}");
        let value = |it: &str| it.rsplit(' ').next().map(str::to_owned);
        assert!(found.iter().any(|it| value(it) != value(&found[0])), "{fast}");
    }
}

#[test]
fn contexts() {
    for (context, test) in [
        ("*[@n or @to]", "@n or @to"),
        ("*[self::c or @to]", "self::c or @to"),
        ("x:*[@n][@to]", "self::x:b and @n and @to"),
        ("*[@n and @to]", "@n and @to"),
        ("*[@n[. = '1']]", "@n = '1'"),
        ("//*[starts-with(@n, '1')]", "starts-with(@n, '1')"),
        ("*[starts-with(@n, '')]", "true()"),
        ("x:*[not(@to)][@n]", "self::x:b and @n and not(@to)"),
        ("*[self::a or @n = '2']", "self::a or @n = '2'"),
        ("*[@n or not(@to)]", "@n or not(@to)"),
        ("/*[@n]", "self::r"),
        ("//a/*[@n]", "parent::a and @n"),
        ("//*[@n][1]", "@n and not(preceding-sibling::*[@n])"),
    ] {
        let found = findings(context, "1");
        assert_eq!(
            found,
            findings(&format!("*[if ({test}) then true() else false()]"), "1"),
            "{context}"
        );
        assert!(!found.is_empty(), "{context}");
    }
    let plain = findings("@to[if (parent::x:b and . = '1') then true() else false()]", ".");
    assert!(!plain.is_empty() && findings("//x:*/@to[. = '1']", ".") == plain);
}

#[test]
fn lists_of_values_and_alternatives_of_characters() {
    let schema = "element r { attribute v { 'a b' | string ' c' | xsd:integer '1' | xsd:string { pattern = 'x|[yz]|xw|q' } }?,
        attribute l { list { ('a' | 'b'), ('c' | xsd:integer)*, 'd'? } }? }";
    let validator = Validator::new(&Schema::parse(schema).unwrap()).unwrap();
    let is_valid = |attribute: &str| {
        validator.validate(format!("<r {attribute}/>").as_bytes(), &ReadOptions::new()).is_valid()
    };
    for right in
        ["v=' a  b'", "v=' c'", "v='01'", "v='z'", "v='xw'", "v='q'", "l='b'", "l='a c 2 d'"]
    {
        assert!(is_valid(right), "{right}");
    }
    for wrong in ["v='c'", "v='a'", "v='w'", "v='yw'", "l=''", "l='c'", "l='a d c'", "l='a b'"] {
        assert!(!is_valid(wrong), "{wrong}");
    }
}

#[test]
fn a_value_that_was_accepted_is_checked_again_if_it_depends_on_its_place() {
    let schema = "element r { element e { attribute v { xsd:QName } }* }";
    let validator = Validator::new(&Schema::parse(schema).unwrap()).unwrap();
    let report =
        validator.validate(b"<r><e xmlns:p='p' v='p:a'/><e v='p:a'/></r>", &ReadOptions::new());
    assert_eq!(Vec::from_iter(report.iter().map(|it| it.path())), [Some("/r/e[2]")]);
}

#[test]
fn lists_of_numbers_are_compared_by_value() {
    let schema = "element r { attribute d { xsd:decimal '1.50' | xsd:decimal '-0' | xsd:decimal '100' }?,
        attribute i { xsd:byte '+7' | xsd:byte '-10' }?,
        attribute f { xsd:float '16777217' | xsd:float 'NaN' | xsd:double '0' | xsd:date '2000-01-01Z' }? }";
    let validator = Validator::new(&Schema::parse(schema).unwrap()).unwrap();
    let is_valid = |attribute: &str| {
        validator.validate(format!("<r {attribute}/>").as_bytes(), &ReadOptions::new()).is_valid()
    };
    let right =
        ["d='01.5'", "d='.0'", "d=' 100. '", "i='07'", "i='-10'", "f='16777216'", "f='NaN'"];
    for right in right.into_iter().chain(["f='-0e3'", "f='2000-01-01+00:00'"]) {
        assert!(is_valid(right), "{right}");
    }
    for wrong in ["d='15'", "d='1'", "d='-1.5'", "d='.'", "i='7.0'", "i='-1'", "i='10'", "f='INF'"]
    {
        assert!(!is_valid(wrong), "{wrong}");
    }
}

#[test]
fn a_long_value_is_remembered_whole() {
    let schema = "element r { element e { attribute v { xsd:string { pattern = '[a-z]*' } } }* }";
    let validator = Validator::new(&Schema::parse(schema).unwrap()).unwrap();
    for length in [26, 27, 28, 122, 123, 124, 300] {
        let (right, wrong) = ("a".repeat(length), format!("aaa1{}", "a".repeat(length - 4)));
        let document = format!("<r><e v='{right}'/><e v='{wrong}'/><e v='{right}'/></r>");
        let report = validator.validate(document.as_bytes(), &ReadOptions::new());
        assert_eq!(Vec::from_iter(report.iter().map(|it| it.path())), [Some("/r/e[2]")]);
    }
}

#[test]
fn an_attribute_that_has_passed_often_is_still_judged_in_its_place() {
    let schema = "namespace p = 'p'
        element r { (element a { attribute v { 'x' }, attribute w { 'y' }? } | element b { attribute v { 'z' } }
        | element c { attribute id { xsd:ID } } | element d { attribute p:v { 'x' } })* }";
    let validator = Validator::new(&Schema::parse(schema).unwrap()).unwrap();
    let habit = "<a v='x' w='y'/><d p:v='x'/>".repeat(4);
    for (content, errors) in [
        ("<a v='x'/>", 0),
        ("<a w='y'/>", 1),
        ("<b v='x'/>", 1),
        ("<c id='i'/><c id='i'/><c id='i'/><c id='i'/>", 3),
        ("<d xmlns:p='other' p:v='x'/>", 1),
        ("<a xmlns='other' v='x'/>", 1),
    ] {
        let document = format!("<r xmlns:p='p'>{habit}{content}{habit}</r>");
        let report = validator.validate(document.as_bytes(), &ReadOptions::new());
        assert_eq!(report.len(), errors, "{content}\n{report}");
    }
}
