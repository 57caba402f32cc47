//! Schemas that parse, but break sections 4 and 7 of the specification or a limit.

use tei_codegen::{Error, Validator};

use crate::schema;

#[track_caller]
fn error(text: &str) -> tei_rng_parser::Error {
    match Validator::new(&schema(text)) {
        Err(Error::Schema(error)) => error,
        other => panic!("{:?}", other.map(drop)),
    }
}

#[test]
fn an_undefined_reference_suggests_the_nearest_name() {
    let error = error("start = element a {\n  rdgGpr }\nrdgGrp = empty");
    assert_eq!((error.line(), error.column()), (Some(2), Some(3)));
    assert_eq!(error.message(), "`rdgGpr` is not defined");
    assert_eq!(error.help(), Some("did you mean `rdgGrp`?"));
}

#[test]
fn each_restriction_is_named() {
    for (text, cause) in [
        ("a = empty", "has no `start`"),
        ("start = text", "may not stand at the start"),
        ("start = element a { b } b = c? c = b", "refers to itself"),
        ("start = element a { b } b = text b = empty", "defined twice"),
        ("start = element a { b } b |= text b &= empty", "both by choice and by interleave"),
        ("element a { attribute b { text }, attribute b { text } }", "attribute `b` twice"),
        ("element a { attribute b { element c { empty } } }", "may not stand in an attribute"),
        ("element a { attribute * { text } }", "must be repeated"),
        ("element a { xsd:int, element b { empty } }", "beside other content"),
        ("element a { element b { empty } & element b { text } }", "one side of an interleave"),
        ("element a { xsd:integr }", "no datatype `integr`"),
        ("element a { xsd:int { pattern = '(' } }", "unclosed `(`"),
    ] {
        assert!(error(text).message().contains(cause), "{}", error(text));
    }
}

#[test]
fn long_and_explosive_chains_of_references_are_stopped() {
    let chain = |length: usize, link: &dyn Fn(usize) -> String| {
        let links: String = (0..length).map(|at| format!("d{at} = {}\n", link(at + 1))).collect();
        format!("start = element a {{ d0 }}\n{links}d{length} = element b {{ empty }}")
    };
    assert!(error(&chain(20_000, &|next| format!("d{next}?"))).message().contains("limit of 256"));
    assert!(error(&chain(60, &|next| format!("d{next}, d{next}"))).message().contains("500000"));
    let nested = chain(5_000, &|next| format!("element e{next} {{ d{next} }}"));
    assert!(Validator::new(&schema(&nested)).is_ok(), "depth across elements is free");
}
