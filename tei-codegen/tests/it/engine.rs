//! What TEI rarely uses, but its customisations do.

use tei_codegen::{ReadOptions, Validator};

use crate::schema;

#[track_caller]
fn check(grammar: &str, valid: &[&str], invalid: &[&str]) {
    let validator = Validator::new(&schema(grammar)).unwrap();
    for (documents, errors) in [(valid, 0), (invalid, 1)] {
        for document in documents {
            let report = validator.validate(document.as_bytes(), &ReadOptions::new());
            assert_eq!(report.len(), errors, "{document}\n{report}");
        }
    }
}

#[test]
fn thirty_optional_elements_in_any_order() {
    let members: Vec<_> = (0..30).map(|n| format!("element e{n} {{ empty }}?")).collect();
    let scrambled: String = (0..30).map(|n| format!("<e{}/>", n * 7 % 30)).collect();
    check(
        &format!("element a {{ {} }}", members.join(" & ")),
        &["<a/>", &format!("<a>{scrambled}</a>")],
        &[&format!("<a>{scrambled}<e14/></a>")],
    );
}

#[test]
fn content_decides_between_namesakes() {
    check(
        "element a {
           (element b { element x { empty } }, element c { empty })
           | (element b { element y { empty } }, element d { empty })
         }",
        &["<a><b><x/></b><c/></a>", "<a><b><y/></b><d/></a>"],
        &["<a><b><x/></b></a>", "<a><b><z/></b><d/></a>"],
    );
}

#[test]
fn attributes_decide_the_content() {
    check(
        "element a { (attribute kind { 'n' }, xsd:int) | (attribute kind { 'e' }, element b { empty }) }",
        &["<a kind='n'>1</a>", "<a kind='e'><b/></a>"],
        &["<a kind='n'>x</a>", "<a kind='e'/>"],
    );
    check(
        "element a { attribute b { text } | element b { text } }",
        &["<a b=''/>", "<a><b/></a>"],
        &["<a/>", "<a b=''><b/></a>"],
    );
}

#[test]
fn name_classes() {
    check(
        "namespace x = 'urn:x' element a { element x:* - x:no { attribute * - id { text }* }* }",
        &["<a><yes xmlns='urn:x' any='1'/></a>"],
        &["<a><no xmlns='urn:x'/></a>", "<a><yes xmlns='urn:x' id='1'/></a>"],
    );
}

#[test]
fn exceptions_and_lists() {
    check(
        "element a { xsd:int - ('0' | xsd:int '13') }",
        &["<a>00</a>"],
        &["<a>0</a>", "<a>+13</a>"],
    );
    check(
        "element a { list { (xsd:int, ('cm' | 'in'))+ } }",
        &["<a> 1 cm\n2<!-- --> in</a>"],
        &["<a/>", "<a>1 cm 2</a>", "<a>1&#xA0;cm</a>"],
    );
}

#[test]
fn references_must_name_an_id() {
    check(
        "element a { element b { attribute id { xsd:ID }?, attribute to { xsd:IDREFS }? }* }",
        &["<a><b to='x y' id='y'/><b id=' x '/></a>"],
        &["<a><b to='x y' id='y'/></a>", "<a><b id='x'/><b id='x '/></a>"],
    );
}
