//! Maintenance commands, run as `cargo xtask`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, ffi::OsString};

use anyhow::Context;
use clap::Parser;
use tei_codegen::{Config, Generator, Reader, Schema};
use xtask::{api, regenerate, workspace};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Maintenance commands")]
enum Task {
    /// Generate tei-types from the schema
    Regenerate {
        /// An official TEI release or a customisation, in place of schemas/tei/tei_all.rnc
        #[arg(long, value_name = "FILE")]
        schema: Option<PathBuf>,
        /// For an ODD: a p5subset.xml to take its modules from, in place of schemas/tei
        #[arg(long, value_name = "FILE", requires = "schema")]
        source: Option<PathBuf>,
        /// For an ODD: the language of its documentation
        #[arg(long, value_name = "TAG", requires = "schema")]
        lang: Option<String>,
        /// Write nothing, and fail if tei-types is out of date
        #[arg(long)]
        check: bool,
    },
    /// Print the public API of generated code, one item to a line
    Api {
        /// A schema, with the TOML file of its name if there is one [default: that of tei-types]
        schema: Option<PathBuf>,
    },
    /// Run the test suites and the corpus; `--help` lists the options
    #[command(disable_help_flag = true)]
    Conformance {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Time the product beside its peers; `--help` lists the options
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Regenerate { schema, source, lang, check } => {
            let reader = lang
                .iter()
                .fold(source.iter().fold(Reader::new(), Reader::source), Reader::language);
            regenerate::run(&workspace(), schema.as_deref(), &reader, check)
        }
        Task::Api { schema } => print_api(schema.as_deref()),
        Task::Bench { arguments } => run_package("bench", "release", &arguments),
        Task::Conformance { arguments } => run_package("conformance", "checks", &arguments),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("{error:#}");
        ExitCode::from(2)
    })
}

fn print_api(schema: Option<&Path>) -> anyhow::Result<ExitCode> {
    let listing = match schema {
        Some(schema) => {
            let config = Some(schema.with_extension("toml")).filter(|path| path.exists());
            let config = config.map(Config::read).transpose()?.unwrap_or_default();
            api::listing(&Generator::new(Schema::read(schema)?).config(config).to_sources()?)
        }
        None => regenerate::api(&workspace(), None)?,
    };
    let mut out = io::stdout().lock();
    listing.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    Ok(ExitCode::SUCCESS)
}

/// Runs a package that needs tei-types, and so cannot be a dependency of this one.
fn run_package(package: &str, profile: &str, arguments: &[OsString]) -> anyhow::Result<ExitCode> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .args(["run", "--profile", profile, "--package", package, "--manifest-path"])
        .arg(workspace().join("Cargo.toml"));
    let status =
        cargo.arg("--").args(arguments).status().context("error: cargo cannot be started")?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
