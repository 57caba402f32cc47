//! The `tei` command.

mod apparatus;
mod completions;
mod globs;
mod options;
mod outcome;
mod paths;
mod project;
mod schemas;
mod surroundings;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::outcome::Failure;

/// Schemas and small documents are mostly short-lived allocations, which it makes much cheaper.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const AFTER_HELP: &str = "\
Examples:
  tei validate edition.xml                    against the built-in TEI P5
  tei validate --schema project.rng texts/    a folder, against your own schema
  tei validate --xml-model texts/             against the schemas that each file names
  tei generate project.rnc --out project-types
  tei diff old.rng new.rng
  tei witness edition.xml A                   the text of one manuscript

Exit status:
  0  valid, or no difference
  1  invalid, ill-formed, or different
  2  wrong usage, an unreadable file, or an incorrect schema";

/// Validate TEI, read its critical apparatus, and make Rust types of schemas
#[derive(Parser)]
#[command(name = "tei", version, after_help = AFTER_HELP)]
enum Command {
    Validate(Box<validate::Arguments>),
    Generate(schemas::Generate),
    Diff(schemas::Diff),
    Convert(schemas::Convert),
    Witness(apparatus::Witness),
    Apparatus(apparatus::Apparatus),
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Validate(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(),
        Command::Diff(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Witness(arguments) => arguments.run(),
        Command::Apparatus(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(Command::command()),
    };
    let status = outcome.unwrap_or_else(|Failure(status, message)| {
        outcome::note(message);
        status
    });
    ExitCode::from(status as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_examples() {
        Command::command().debug_assert();
        for command in Command::command().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(
                help.contains(&format!("tei {} ", command.get_name())),
                "{}",
                command.get_name()
            );
        }
    }
}
