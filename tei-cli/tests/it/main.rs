//! The `tei` command, as a user runs it.

mod apparatus;
mod catalogs;
mod formats;
mod large;
mod pointers;
mod project;
mod released;
mod schemas;
mod validate;
mod xml_model;

use std::fs::{self, File};
use std::process::Command;

use tempfile::TempDir;

/// A valid document around `body`, which starts on line 2.
fn document(body: &str) -> String {
    format!(
        "<TEI xmlns='http://www.tei-c.org/ns/1.0' xmlns:xi='http://www.w3.org/2001/XInclude'>\
         <teiHeader><fileDesc><titleStmt><title/></titleStmt>\
         <publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc>\
         </teiHeader><text><body>\n{body}</body></text></TEI>"
    )
}

/// A grammar for `<r>` with any number of `<e>`, with `rules` embedded in it.
fn grammar(rules: &str) -> String {
    format!(
        "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0'>\n{}<zeroOrMore>\
         <element name='e'><zeroOrMore><attribute><anyName/></attribute></zeroOrMore></element>\
         </zeroOrMore></element>",
        if rules.is_empty() { String::new() } else { schematron(rules) }
    )
}

fn schematron(content: &str) -> String {
    format!(
        "<schema xmlns='http://purl.oclc.org/dsdl/schematron' queryBinding='xslt2'>{content}</schema>"
    )
}

/// A pattern of this `id` that wants an attribute of that name on each `e`.
fn needs(id: &str) -> String {
    format!(
        "<pattern id='{id}'><rule context='e'><assert test='@{id}'>e needs {id}</assert></rule></pattern>"
    )
}

/// A working directory with some files.
struct Project(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Project {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    /// The command for a line of words, which may end in `< file`.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tei"));
        let (words, input) = line.split_once(" < ").map_or((line, None), |(a, b)| (a, Some(b)));
        command.args(words.split(' ')).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env_remove("XML_CATALOG_FILES");
        if let Some(input) = input {
            command.stdin(File::open(self.0.path().join(input)).unwrap());
        }
        command
    }

    fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    fn run_in(&self, folder: &str, line: &str) -> Run {
        Run::of(self.command(line).current_dir(self.0.path().join(folder)))
    }
}

impl Run {
    /// The last line on standard error.
    fn summary(&self) -> &str {
        self.err.lines().last().unwrap_or_default()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().unwrap();
        Self { status, out: text(output.stdout), err: text(output.stderr) }
    }
}
