//! Inputs that tempt a program to take quadratic time, each in two sizes.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::large::HEAD;
use crate::measure::{self, medians};

const ROUNDS: usize = 5;

/// A schema in the compact syntax or in Schematron, or "" for the built-in one; and a document.
type Make = fn(usize) -> (String, String);

/// What it is, the command, the smaller count, and what makes it.
const SHAPES: [(&str, &str, usize, Make); 14] = [
    ("unknown attributes in one tag", "validate", 3_000, |n| {
        body(format!("<p{}/>", each(n, |i| format!(" odd{i}=''"))))
    }),
    ("distinct unknown elements", "validate", 3_000, |n| {
        body(format!("<p>{}</p>", each(n, |i| format!("<odd{i}/>"))))
    }),
    ("a list of words, and uses of it", "validate", 6_000, |n| {
        listed("token", "", n, |i| format!("v{i}"))
    }),
    ("a list of numbers, and uses of it", "validate", 6_000, |n| {
        listed("integer", "0", n, |i| i.to_string())
    }),
    ("a list of dates, and uses of it", "validate", 6_000, |n| {
        listed("date", "", n, |i| format!("{}-01-01", 1000 + i))
    }),
    ("`ancestor::r//e[@n = current()/@to]`", "validate", 20_000, |n| {
        rule("ancestor::r//e[@n = current()/@to]", n)
    }),
    ("`@to = ancestor::r//e/@n`", "validate", 20_000, |n| rule("@to = ancestor::r//e/@n", n)),
    ("`../e[@n = current()/@to]`", "validate", 20_000, |n| rule("../e[@n = current()/@to]", n)),
    ("`preceding-sibling::e[@n = current()/@n]`", "validate", 20_000, |n| {
        rule("not(preceding-sibling::e[@n = current()/@n])", n)
    }),
    ("`count(preceding-sibling::e)`", "validate", 20_000, |n| {
        rule("count(preceding-sibling::e) = @n", n)
    }),
    ("lines in the notes of one line", "validate", 10_000, |n| {
        body(format!("<l>{}</l>", each(n, |i| format!("<note><l>{i}</l></note>"))))
    }),
    ("alternatives of a pattern, and text", "validate", 300, |n| {
        let sign = |i| char::from_u32(0x1F300 + 3 * i as u32).unwrap_or_default();
        let signs = each(n, |i| format!("|[{}]", sign(i)));
        let text = "<e>Ein kurzer Satz über nichts.</e>".repeat(100 * n);
        (rule(&format!("not(matches(., '#{signs}'))"), 0).0, format!("<r>{text}</r>"))
    }),
    ("errors", "validate", 20_000, |n| body("<p odd=''/>\n".repeat(n))),
    ("sigla in one `wit`", "apparatus --check", 5_000, |n| {
        let (witnesses, sigla) =
            (each(n, |i| format!("<witness xml:id='w{i}'/>")), each(n, |i| format!(" #w{i}")));
        body(format!("<listWit>{witnesses}</listWit><p><app><rdg wit='{sigla}'>a</rdg></app></p>"))
    }),
];

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn body(content: String) -> (String, String) {
    (String::new(), format!("{HEAD}{content}</body></text></TEI>"))
}

/// An attribute that may have any of many values, and has each once, spelt with `lead` before it.
fn listed(
    datatype: &str,
    lead: &str,
    count: usize,
    value: fn(usize) -> String,
) -> (String, String) {
    let values = each(count, |i| format!(" | xsd:{datatype} '{}'", value(i)));
    let schema = format!("element r {{ element e {{ attribute v {{ 'v'{values} }} }}* }}");
    (schema, format!("<r>{}</r>", each(count, |i| format!("<e v='{lead}{}'/>", value(i)))))
}

/// An assertion about each of many siblings.
fn rule(test: &str, count: usize) -> (String, String) {
    let schema = format!(
        "<schema xmlns='http://purl.oclc.org/dsdl/schematron' queryBinding='xslt2'><pattern>\
        <rule context='e'><assert test=\"{test}\">no</assert></rule></pattern></schema>"
    );
    (schema, format!("<r>{}</r>", each(count, |i| format!("<e n='{i}' to='{}'/>", count - 1 - i))))
}

pub(crate) fn run() -> Result<()> {
    let (tei, folder) = (measure::build_command()?, tempfile::tempdir()?);
    println!("the command on ten times the input");
    for (shape, words, count, make) in SHAPES {
        let prepare = |count: usize| -> Result<Command> {
            let ((schema, document), mut command) = (make(count), Command::new(&tei));
            let [schema_path, path] = ["schema", "xml"].map(|it| format!("{count}.{it}"));
            fs::write(folder.path().join(&path), document)?;
            command.current_dir(&folder).args(words.split(' ')).arg(path);
            if !schema.is_empty() {
                fs::write(folder.path().join(&schema_path), schema)?;
                command.arg("--schema").arg(schema_path);
            }
            Ok(command)
        };
        let (mut small, mut large) = (prepare(count)?, prepare(10 * count)?);
        let [small, large] = medians(
            ROUNDS,
            [&mut || measure::run(&mut small, 1), &mut || measure::run(&mut large, 1)],
        )?;
        measure::line(shape, large, large / small, &format!("the time for {count}"));
    }
    Ok(())
}
