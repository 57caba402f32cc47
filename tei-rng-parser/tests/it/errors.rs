//! A bad schema gets its place and its cause.

use tei_rng_parser::Schema;

const RNG: &str = "xmlns='http://relaxng.org/ns/structure/1.0'";

#[track_caller]
fn refused(text: &str, place: (u64, u64), message: &str) {
    let error = Schema::parse(text).unwrap_err();
    assert_eq!((error.line().zip(error.column()), error.message()), (Some(place), message));
}

#[test]
fn the_source_line_is_shown() {
    let error = Schema::parse("start = a\r\na = element p:é { text }").unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:13: error: the prefix `p` is not declared
 2 | a = element p:é { text }
   |             ^^^
  help: add `namespace p = \"…\"` at the top of this file"
    );
}

#[test]
fn compact_syntax() {
    refused("element a { b, }", (1, 16), "expected a pattern, found `}`");
    refused("element a {\n  text", (1, 11), "this `{` is never closed");
    refused("element a { 'b }", (1, 13), "this string is never closed");
    refused("start = a\ntext = empty", (2, 1), "`text` is a keyword");
    refused("a, b | c", (1, 6), "`,` and `|` cannot be mixed without parentheses");
    refused("a*+", (1, 3), "a second `?`, `*` or `+` needs parentheses");
    refused("'\\x{41}\\x{0}'", (1, 8), "this escape is not a character that XML allows");
    refused("'\\x{41}' | d:e", (1, 12), "the datatypes prefix `d` is not declared");
}

#[test]
fn a_misspelt_keyword_is_noticed() {
    let error = Schema::parse("start = elemnt a { text }").unwrap_err();
    assert_eq!(error.help(), Some("is `elemnt` meant to be `element`?"));
}

#[test]
fn xml_syntax() {
    refused(&format!("<element {RNG} name='a'/>"), (1, 1), "`element` needs a pattern");
    refused(&format!("<group {RNG}>\n<txt/></group>"), (2, 1), "expected a pattern, found `txt`");
    refused(
        &format!("<group {RNG}>\n<text></group>"),
        (2, 7),
        "expected `</text>`, found `</group>`",
    );
    refused("<html/>", (1, 1), "`html` is not an element of RELAX NG");
}

#[test]
fn depth_is_limited() {
    let nested = |open: &str, close: &str| open.repeat(50_000) + "text" + &close.repeat(50_000);
    for text in [
        nested("(", ")"),
        nested("element a {", "}"),
        nested("grammar { start = ", "}"),
        nested("div {", "}"),
        nested("a [", "]"),
        nested(&format!("<group {RNG}>"), "</group>"),
    ] {
        assert!(Schema::parse(&text).unwrap_err().message().contains("limit"));
    }
}
