//! Clean builds of a program's one dependency, with all that it depends on.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use tei_codegen::{Generator, Schema};

use crate::measure::{self, cargo};

const SYN: &str =
    "syn = { version = '2', features = ['full', 'extra-traits', 'visit', 'visit-mut'] }";

/// The commit of 0.1.0.
const RELEASE: &str = "2b53211";

fn clean_build(dependency: &str, command: &str) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[dependencies]\n{dependency}\n"
    );
    fs::write(folder.path().join("Cargo.toml"), manifest)?;
    fs::write(folder.path().join("lib.rs"), "")?;
    measure::run(cargo().current_dir(&folder).arg("fetch"), 0)?;
    // Cargo builds nothing from a registry or a git URL incrementally.
    let mut build = cargo();
    build.current_dir(&folder).env("CARGO_INCREMENTAL", "0").env_remove("CARGO_TARGET_DIR");
    measure::run(build.args(command.split(' ')), 0)
}

fn by_path(name: &str, folder: &Path) -> String {
    format!("{name} = {{ path = '{}' }}", folder.join(name).display())
}

pub(crate) fn run() -> Result<()> {
    let (workspace, scratch) = (xtask::workspace(), tempfile::tempdir()?);
    let released = scratch.path().join("released");
    let git = |folder: &Path| {
        let mut git = Command::new("git");
        git.arg("-C").arg(folder);
        git
    };
    measure::run(git(&workspace).args(["clone", "--no-checkout", "."]).arg(&released), 0)?;
    measure::run(git(&released).args(["checkout", RELEASE]), 0)?;
    Generator::new(Schema::read(workspace.join("tei-types/examples/edition.odd"))?)
        .to_crate("five-modules", Some(&workspace.join("tei-runtime")))?
        .write(scratch.path().join("five-modules"))?;
    let dependencies = [
        SYN.to_owned(),
        by_path("tei-types", &workspace),
        by_path("tei-types", &released),
        by_path("five-modules", scratch.path()),
    ];

    println!("clean builds, with dependencies");
    for (command, rounds) in [("check", 5), ("build", 5), ("build --release", 1)] {
        let mut builds = dependencies.each_ref().map(|it| move || clean_build(it, command));
        let [syn, own, released, five] =
            measure::medians(rounds, builds.each_mut().map(|it| it as _))?;
        println!("  cargo {command}");
        measure::line("  tei-types", own, own / syn, "syn");
        measure::line("", own, own / released, "its release 0.1.0");
        measure::line("  a crate of five modules", five, five / own, "tei-types");
    }
    Ok(())
}
