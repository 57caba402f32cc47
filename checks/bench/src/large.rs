//! How time and memory grow with the size of a file.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::measure::{self, median};
use crate::work::Work;

const ROUNDS: usize = 3;

pub(crate) const HEAD: &str = "<TEI xmlns='http://www.tei-c.org/ns/1.0'><teiHeader><fileDesc><titleStmt><title/>\
    </titleStmt><publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc>\
    </teiHeader><text><body>";
const WORDS: &str = "Some words, <app><lem>and</lem><rdg wit='#A'>with</rdg></app> a variant.";

/// Makes the paragraph of a number.
type Paragraph = fn(usize) -> String;

const SHAPES: [(&str, Paragraph); 4] = [
    ("many siblings", |n| format!("<p n='{n}'>{WORDS}</p>\n")),
    ("many IDs", |n| format!("<p xml:id='p{n}'>{WORDS}</p>\n")),
    ("many errors", |n| format!("<p nn='{n}'>{WORDS}<lem/></p>\n")),
    ("one line, with IDs", |n| format!("<p xml:id='p{n}'>{WORDS}</p>")),
];

fn write(path: &Path, megabytes: usize, paragraph: Paragraph) -> Result<()> {
    let (mut file, mut size) = (BufWriter::new(File::create(path)?), 0);
    file.write_all(HEAD.as_bytes())?;
    for paragraph in (0..).map(paragraph) {
        file.write_all(paragraph.as_bytes())?;
        size += paragraph.len();
        if size >= megabytes * 1_000_000 {
            break;
        }
    }
    file.write_all(b"</body></text></TEI>")?;
    Ok(file.flush()?)
}

/// The median seconds and peak memory of each command. They take turns.
fn medians<const N: usize>(mut commands: [Command; N]) -> Result<[[f64; 2]; N]> {
    let mut runs = [(); N].map(|()| Vec::new());
    for _ in 0..ROUNDS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(measure::watch(command)?);
        }
    }
    Ok(runs.map(|runs| [0, 1].map(|figure| median(runs.iter().map(|it| it[figure]).collect()))))
}

pub(crate) fn run() -> Result<()> {
    let (tei, folder) = (measure::build_command()?, tempfile::tempdir()?);
    let [small, large] = ["small.xml", "large.xml"].map(|name| folder.path().join(name));
    let command = |name: &str, path: &Path| match name {
        "read_lenient" => Work::Hold.command(&[path.to_owned()]),
        "read_elements" => Work::Stream.command(&[path.to_owned()]),
        words => {
            let mut command = Command::new(&tei);
            command.args(words.split(' ')).arg(path).current_dir(&folder);
            Ok(command)
        }
    };
    println!("100 MB, and its multiple of 10 MB");
    for (shape, paragraph) in SHAPES {
        write(&small, 10, paragraph)?;
        write(&large, 100, paragraph)?;
        for name in ["validate", "validate --no-rules", "read_lenient"] {
            let [[first, low], [second, high]] =
                medians([command(name, &small)?, command(name, &large)?])?;
            let (time, memory) = (second / first, high / low);
            println!(
                "  {shape:<20}{name:<20}{second:>7.2} s {time:>5.1}× {:>7.0} MB {memory:>5.1}×",
                high / 1e6
            );
        }
    }
    println!("1 GB without IDs; with rules it is refused");
    write(&large, 1_000, SHAPES[0].1)?;
    for name in ["validate", "validate --no-rules", "read_elements"] {
        let [[seconds, peak]] = medians([command(name, &large)?])?;
        println!("  {name:<40}{seconds:>7.2} s {:>14.1} MB", peak / 1e6);
    }
    Ok(())
}
