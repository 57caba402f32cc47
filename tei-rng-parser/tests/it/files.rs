//! Schemas of several files, saved in several ways.

use std::fs;

use tei_rng_parser::{Error, Schema};

/// Reads the first of `files`.
pub fn read(files: &[(&str, impl AsRef<[u8]>)]) -> Result<Schema, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    Schema::read(folder.path().join(files[0].0))
}

#[test]
fn an_include_overrides_inherits_and_may_be_in_the_other_syntax() {
    let schema = read(&[
        ("main.rnc", "default namespace = 'urn:d' include 'my parts/base.rng' { b = empty }"),
        (
            "my parts/base.rng",
            "<grammar xmlns='http://relaxng.org/ns/structure/1.0'>
               <start><externalRef href='the%20root.rnc'/></start><define name='b'><text/></define>
             </grammar>",
        ),
        ("my parts/the root.rnc", "element a { b }"),
    ])
    .unwrap();
    let printed = schema.to_compact().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(printed, "default namespace = \"urn:d\" div { start = element a { b } b = empty }");
    assert_eq!(schema.files().count(), 3);
}

#[test]
fn encodings_and_line_ends() {
    let compact = "## é\r\nelement α {\r\n  text\r\n}\r\n";
    let expected = Schema::parse(&compact.replace('\r', "")).unwrap();
    let xml = "<element xmlns='http://relaxng.org/ns/structure/1.0' name='α'>\r<documentation \
               xmlns='http://relaxng.org/ns/compatibility/annotations/1.0'>é</documentation><text/></element>";
    for text in [compact, xml] {
        let marked = format!("\u{FEFF}{text}");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
        for bytes in [marked.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
        {
            assert_eq!(read(&[("schema", bytes)]).unwrap().pattern(), expected.pattern());
        }
    }
    let error = read(&[("latin.rnc", b"# caf\xE9\nempty")]).unwrap_err();
    assert_eq!((error.column(), error.help()), (Some(6), Some("save the file as UTF-8")));
}

#[test]
fn an_error_names_the_included_file() {
    let error = read(&[("a.rnc", "include 'b.rnc'"), ("b.rnc", "\nstart = (")]).unwrap_err();
    assert!(error.file().unwrap().ends_with("b.rnc"));
    assert_eq!(error.line(), Some(2));
}

#[test]
fn what_cannot_be_included_is_named() {
    for (text, cause) in [
        ("include 'b.rnc'", "includes itself"),
        ("include 'absent.rnc'", "cannot be read"),
        ("include 'https://example.org/c.rnc'", "the network is never used"),
        ("include 'c.rnc' { d = text }", "has no `d` to override"),
    ] {
        let files = [("a.rnc", text), ("b.rnc", "include 'a.rnc'"), ("c.rnc", "start = text")];
        let error = read(&files).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn includes_that_double_at_each_step_are_stopped() {
    let names: Vec<_> = (0..25).map(|level| format!("{level}.rnc")).collect();
    let twice = |next| format!("include '{next}.rnc' include '{next}.rnc'");
    let mut files: Vec<_> = names.iter().map(String::as_str).zip((1..25).map(twice)).collect();
    files.push(("24.rnc", "a |= text".to_owned()));
    assert!(read(&files).unwrap_err().message().contains("limit of 2000 includes"));
}
