//! Schemas printed in the XML syntax, and their rules as Schematron.

use tei_codegen::internal::to_schematron;
use tei_codegen::{Diff, ReadOptions, Schema, Validator};

use crate::schema;

#[test]
fn the_xml_syntax_reads_back_as_the_same_schema() {
    for compact in [
        "element a { text }",
        r#"default namespace = "urn:a" namespace b = "urn:b" namespace none = "" namespace x = "urn:x"
        start = element a { attribute b:c { "<&\x{A}" | string " " | xsd:QName "b:q" }, attribute xml:id { xsd:ID }?, inner* }
        ## Some words.
        inner = element none:plain { list { xsd:int { minInclusive = "1" } - ("2" | xsd:int "3") } }
        inner |= [ x:note = "n" bare [ x:in [ "t" ] ] ] element b:* - b:no { attribute * - (b:* | c) { text }* } >> x:after [ ]
        inner |= grammar { start = mixed { element deep { parent inner? } & element (e | b:f) { string - xsd:int } } }"#,
    ] {
        let original = schema(compact);
        let printed = schema(&original.to_xml());
        assert_eq!(
            Diff::new(&original, &printed).unwrap().to_string(),
            "",
            "{}",
            original.to_xml()
        );
        assert_eq!(original.annotations(), printed.annotations());
    }
}

fn findings(schema: &Schema) -> Vec<String> {
    let validator = Validator::with_rules(schema).unwrap();
    assert!(validator.skipped_rules().is_empty(), "{:?}", validator.skipped_rules());
    let report = validator.validate(b"<r xmlns='urn:q'><e/></r>", &ReadOptions::new());
    report.iter().map(ToString::to_string).collect()
}

#[test]
fn rules_stand_alone_with_all_that_they_use() {
    let grammar = schema(
        r#"default namespace q = "urn:q" namespace p = "urn:q" namespace s = "http://purl.oclc.org/dsdl/schematron"
        s:pattern [ id = "one" s:rule [ abstract = "true" id = "named" s:assert [ test = "@n" role = "warning" "no n on " s:name [ ] ] ] ]
        s:rule [ context = "q:e" s:report [ test = "$limit < 2" "a & b" ] ]
        s:pattern [ id = "two" s:ns [ prefix = "t" uri = "urn:q" ] s:rule [ context = "t:r | p:e" s:extends [ rule = "named" ] ] ]
        s:let [ name = "limit" value = "1" ]
        start = element r { element e { empty } }"#,
    );
    let (text, warnings) = to_schematron(&grammar);
    assert!(
        warnings.is_empty() && text.find("<let").unwrap() < text.find("<pattern").unwrap(),
        "{text}"
    );
    assert_eq!(findings(&grammar).len(), 3);
    for printed in [text, grammar.to_xml(), grammar.to_compact()] {
        assert_eq!(findings(&schema(&printed)), findings(&grammar), "{printed}");
    }
    assert!(findings(&schema(&to_schematron(&schema("element r { empty }")).0)).is_empty());
}
