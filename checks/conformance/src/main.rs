//! Checks the product against public test suites, real schemas and real documents.

mod apparatus;
mod command;
mod corpus;
mod crates;
mod data;
mod datatypes;
mod edits;
mod mutants;
mod notations;
mod odds;
mod peers;
mod projects;
mod qt3;
mod reference;
mod release;
mod rules;
mod schemas;
mod schematron;
mod score;
mod scratch;
mod suites;
mod wheel;
mod xml;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use clap::builder::PossibleValuesParser;

use crate::data::Data;
use crate::score::Score;

type Check = fn(&Data) -> anyhow::Result<Vec<Score>>;

const CHECKS: &[(&str, Check)] = &[
    ("compact", suites::compact),
    ("spec", suites::spec),
    ("xsd", datatypes::xsd),
    ("regex", datatypes::regex),
    ("xmlconf", xml::well_formedness),
    ("xinclude", xml::inclusion),
    ("qt3", qt3::check),
    ("schematron", schematron::suite),
    ("real-rules", schematron::real_rules),
    ("schemas", schemas::resolve),
    ("api", schemas::same_api),
    ("diff", schemas::diff),
    ("convert", odds::convert),
    ("reference", reference::check),
    ("corpus", corpus::check),
    ("edits", edits::check),
    ("rules", rules::check),
    ("projects", projects::verdicts),
    ("settings", projects::settings),
    ("odd", notations::odd),
    ("real-odds", odds::check),
    ("dtd", notations::dtd),
    ("mutants", mutants::check),
];

/// These compile generated code, or install large packages.
const SLOW_CHECKS: &[(&str, Check)] = &[
    ("apparatus", apparatus::check),
    ("crates", crates::real),
    ("notation-crates", notations::crates),
    ("odd-crates", odds::crates),
    ("spec-crate", crates::spec),
    ("older-releases", release::older_releases),
    ("distribution", release::distribution),
    ("wheel", wheel::check),
];

/// Run the test suites and the corpus. Needs `jing`, `xmllint`, and Python with lxml
#[derive(Parser)]
#[command(bin_name = "cargo xtask conformance")]
struct Arguments {
    /// The folder with suites/, schemas/ and corpus/ [default: ../shared beside the checkout]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The seed of the mutants
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Also the checks that compile generated code or drive a browser; they need DocBook 5, Chromium and half an hour
    #[arg(long)]
    full: bool,
    /// Name every case that is left out, refused or missed
    #[arg(long)]
    verbose: bool,
    /// Only these checks
    #[arg(value_parser = PossibleValuesParser::new(CHECKS.iter().chain(SLOW_CHECKS).map(|(name, _)| name)))]
    only: Vec<String>,
}

fn main() -> anyhow::Result<ExitCode> {
    let arguments = Arguments::parse();
    let data = Data::new(arguments.data, arguments.seed)?;
    let (mut passed, mut failed) = (0, 0);
    let slow = SLOW_CHECKS.iter().filter(|_| arguments.full || !arguments.only.is_empty());
    for (name, check) in CHECKS.iter().chain(slow).filter(|(name, _)| {
        arguments.only.is_empty() || arguments.only.iter().any(|only| only == name)
    }) {
        let started = Instant::now();
        let scores = check(&data)?;
        println!("{name} ({:.0} s)", started.elapsed().as_secs_f64());
        for score in scores {
            if arguments.verbose {
                print!("{score:#}")
            } else {
                print!("{score}")
            }
            (passed, failed) = (passed + score.passed(), failed + score.failed());
        }
    }
    println!("conformance: {passed} passed, {failed} failed");
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
