//! Times the product beside its peers, and prints ratios.

mod builds;
mod catalogue;
mod edits;
mod growth;
mod large;
mod measure;
mod speed;
mod work;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

/// Time the product beside its peers. Installs teixml under target/; uses jing and xmllint if found
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Arguments {
    /// The folder with schemas/ and corpus/ [default: ../shared beside the checkout]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// What to measure [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// Do one piece of work in this process, for the parent to time
    #[arg(long, hide = true, value_enum, requires = "files")]
    work: Option<work::Work>,
    #[arg(long, hide = true, num_args = 1..)]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Validating, reading and writing real documents
    Speed,
    /// The command on awkward inputs of two sizes
    Growth,
    /// Time and memory for files of 10 MB to 1 GB
    Large,
    /// Structural edits of documents of two sizes
    Edits,
    /// Clean builds of tei-types, its first release, a crate of five modules, and syn
    Builds,
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    if let Some(work) = arguments.work {
        return work.run(&arguments.files);
    }
    let data = arguments.data.unwrap_or(xtask::workspace().join("../shared"));
    let parts = if arguments.parts.is_empty() { Part::value_variants() } else { &arguments.parts };
    parts.iter().try_for_each(|part| match part {
        Part::Speed => speed::run_all(&data),
        Part::Growth => growth::run(),
        Part::Large => large::run(),
        Part::Edits => edits::run(),
        Part::Builds => builds::run(),
    })
}
