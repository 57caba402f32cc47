//! `--format summary`: each distinct message once, the errors and the most frequent first.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Write};

use tei_types::report::Severity;

use super::finding::Finding;
use super::{Checked, Printer, Verdict};
use crate::outcome::{Output, Status, counted};

/// How many places are shown.
const SHOWN: usize = 3;

#[derive(Default)]
pub(super) struct Summary {
    groups: Vec<Group>,
    by_message: HashMap<String, usize>,
    files: usize,
}

struct Group {
    is_warning: bool,
    message: String,
    /// The advice, while it has been the same in every place.
    help: Option<String>,
    count: usize,
    /// How many inputs have it, and the number of the last.
    files: usize,
    last_file: usize,
    places: Vec<String>,
}

impl Summary {
    fn add(&mut self, found: &Finding<'_>) {
        let rule = found.rule.map(|rule| format!(" [{rule}]")).unwrap_or_default();
        let message = format!("{}: {}{rule}", found.severity, found.message);
        let index = *self.by_message.entry(message).or_insert_with_key(|message| {
            self.groups.push(Group {
                is_warning: found.severity == Severity::Warning,
                message: message.clone(),
                help: found.help.map(str::to_owned),
                count: 0,
                files: 0,
                last_file: usize::MAX,
                places: Vec::new(),
            });
            self.groups.len() - 1
        });
        let (group, file) = (&mut self.groups[index], found.file.as_deref().unwrap_or_default());
        group.count += 1;
        group.help.take_if(|help| Some(help.as_str()) != found.help);
        group.files +=
            usize::from(std::mem::replace(&mut group.last_file, self.files) != self.files);
        if group.places.len() < SHOWN {
            let position = found.position.map(|(line, column)| format!(":{line}:{column}"));
            group.places.push(format!("{file}{}", position.unwrap_or_default()));
        }
    }
}

impl Printer for Summary {
    fn file(&mut self, checked: &Checked, _: &mut Output) -> io::Result<()> {
        checked.findings().for_each(|finding| self.add(&finding));
        self.files += usize::from(!matches!(checked.verdict, Verdict::Unfinished));
        Ok(())
    }

    fn end(&mut self, _: Status, out: &mut Output) -> io::Result<()> {
        self.groups.sort_by_key(|group| (group.is_warning, Reverse(group.count)));
        for Group { message, help, count, files, places, .. } in &self.groups {
            let help = help.as_ref().map(|help| format!(" ({help})")).unwrap_or_default();
            let more = if *count > SHOWN { ", …" } else { "" };
            writeln!(out, "{count:>6} {message}{help}")?;
            writeln!(out, "       in {}: {}{more}", counted(*files, "file"), places.join(", "))?;
        }
        Ok(())
    }
}
