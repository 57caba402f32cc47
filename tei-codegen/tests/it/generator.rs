//! The files that are generated, and how they reach the disk.

use std::fs;

use tei_codegen::{Config, Error, Files, Generator};

use crate::schema;

const NOTES: &str = "start = notes
    notes = element notes { note* }
    note = element note { attribute kind { 'a' | 'b' }, (text | element ref { empty })* }";

fn sources(text: &str) -> Files {
    Generator::new(schema(text)).to_sources().unwrap()
}

#[test]
fn every_file_is_marked() {
    let files = Generator::new(schema(NOTES)).to_crate("notes", None).unwrap();
    assert!(files.iter().any(|(path, _)| path.ends_with("Cargo.toml")));
    assert!(files.iter().all(|(_, text)| text.lines().next().unwrap().contains("@generated")));
}

#[test]
fn types_do_not_depend_on_the_order_or_the_names_of_definitions() {
    let types = |text| {
        let is_type = |path: &std::path::Path| {
            path.starts_with("src/elements") && path.extension().is_some_and(|found| found == "rs")
        };
        let files = sources(text);
        files.iter().filter(|(path, _)| is_type(path)).map(|(_, text)| text).collect::<String>()
    };
    let reordered = "x_ref = element ref { empty }
        x_note = element note { (x_ref | text)*, attribute kind { 'b' | 'a' } }
        start = element notes { x_note* }";
    assert_eq!(types(NOTES), types(reordered));
    assert_eq!(sources(NOTES), sources(NOTES));
}

#[test]
fn only_changes_are_written_and_only_generated_files_removed() {
    let folder = tempfile::tempdir().unwrap();
    sources(NOTES).write(&folder).unwrap();
    fs::write(folder.path().join("src/elements/mine.rs"), "// mine").unwrap();
    assert!(sources(NOTES).write(&folder).unwrap().is_empty());

    let changes = sources(&NOTES.replace("ref", "ptr")).write(&folder).unwrap();
    assert!(changes.removed.iter().all(|path| path.file_stem().unwrap() == "ref_"));
    assert!(!changes.written.iter().any(|path| path.ends_with("notes.rs")));
    assert!(!folder.path().join("src/elements/ref_.rs").exists());
    assert!(folder.path().join("src/elements/mine.rs").exists());
}

#[test]
fn a_file_that_was_not_generated_stops_everything() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("src")).unwrap();
    fs::write(folder.path().join("src/lib.rs"), "// mine").unwrap();
    assert!(matches!(sources(NOTES).write(&folder), Err(Error::NotGenerated(_))));
    assert_eq!(fs::read_dir(folder.path().join("src")).unwrap().count(), 1);
}

#[test]
fn a_configuration_must_fit() {
    for (toml, message) in [
        ("root = ['note']", "1:1: error: unknown field `root`"),
        ("roots = ['nots']", "1:10: error: the schema has no element `nots`; did you mean"),
        ("[rename.types]\nNot = 'A'", "2:7: error: there is no generated type `Not` to rename"),
        ("[rename.types]\nNote = 'Notes'", "the name `Notes` is already taken"),
        ("[rename.types]\nNote = 'my note'", "`MyNote` is"),
        ("[rename.methods]\nknd = 'sort'", "did you mean `kind`?"),
        (
            "[datatypes]\nDay = 'xsd:date'",
            "no checked value in the schema has the pattern of `Day`",
        ),
        ("[derives]\ndata = ['a b']", "not the path of a derive macro"),
    ] {
        let generate = |config: Config| Generator::new(schema(NOTES)).config(config).to_sources();
        let error = toml.parse().and_then(generate).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
