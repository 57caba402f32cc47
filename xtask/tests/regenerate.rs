//! `regenerate`, in a workspace with a small schema.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status and all the output.
fn regenerate(workspace: &Path, arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .arg("regenerate")
        .args(arguments)
        .env("CARGO_MANIFEST_DIR", workspace.join("xtask"))
        .current_dir(workspace)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn writes_checks_and_survives_a_bad_schema() {
    let folder = tempfile::tempdir().unwrap();
    let (workspace, own) = (folder.path(), folder.path().join("schemas/tei"));
    fs::create_dir_all(&own).unwrap();
    fs::write(own.join("generate.toml"), "").unwrap();
    fs::write(own.join("tei_all.rnc"), "element app { element lem { text } }").unwrap();
    fs::write(workspace.join("new.rnc"), "element app { element rdg { text } }").unwrap();
    fs::write(workspace.join("bad.rnc"), "element app { rdg }").unwrap();

    assert_eq!(regenerate(workspace, &["--check"]).0, 1);
    assert!(!workspace.join("tei-types").exists());
    assert_eq!(regenerate(workspace, &[]).0, 0);

    let (status, output) = regenerate(workspace, &["--schema", "bad.rnc"]);
    assert!(
        status == 2 && output.starts_with("bad.rnc:1:15: error: `rdg` is not defined"),
        "{output}"
    );
    assert_eq!(regenerate(workspace, &["--check"]), (0, "tei-types is up to date\n".to_owned()));

    let (_, output) = regenerate(workspace, &["--schema", "new.rnc"]);
    let (added, removed) = output.split_once("API items removed").unwrap();
    assert!(added.contains("struct Rdg") && removed.contains("struct Lem"), "{output}");
    assert!(!workspace.join("tei-types/src/elements/lem.rs").exists());

    for generated in ["tei-types/src/lib.rs", "tei-rng-parser/src/odd/built-in.xml"] {
        fs::write(workspace.join(generated), "broken").unwrap();
        assert_eq!(regenerate(workspace, &["--check"]).0, 1);
        assert_eq!(regenerate(workspace, &[]).0, 0);
        assert_eq!(regenerate(workspace, &["--check"]).0, 0);
    }
}
