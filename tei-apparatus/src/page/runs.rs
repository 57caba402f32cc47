//! The texts as runs of HTML. The witnesses share most of them, so each is stored once.

use std::collections::{BTreeMap, HashMap};

use super::html::escaped;
use super::notes::is_printed;
use crate::edition::Edition;
use crate::text::WitnessText;

/// A run is marked with no more entries than this, the innermost.
const MAX_ENTRIES: usize = 8;

/// The runs of each row of one text.
pub(super) type Rows = BTreeMap<usize, Vec<usize>>;

#[derive(Default)]
pub(super) struct Runs {
    pub(super) all: Vec<String>,
    known: HashMap<String, usize>,
}

impl Runs {
    fn add(&mut self, html: String) -> usize {
        *self.known.entry(html).or_insert_with_key(|html| {
            self.all.push(html.clone());
            self.all.len() - 1
        })
    }

    pub(super) fn join(&self, row: Option<&Vec<usize>>) -> String {
        row.into_iter().flatten().map(|&run| self.all[run].as_str()).collect()
    }

    pub(super) fn of(&mut self, edition: &Edition<'_>, text: &WitnessText) -> Rows {
        let shown = text
            .passages()
            .iter()
            .filter(|it| !it.is_in_gap && is_printed(&edition.entries[it.entry]));
        let (mut passages, mut rows, mut start) = (shown.peekable(), Rows::new(), 0);
        // The passages that have started and not ended, each as its end and its entry.
        let mut open = Vec::<(usize, usize)>::new();
        for (line, &row) in text.as_str().split_terminator('\n').zip(&text.rows) {
            let (runs, end, mut at) = (rows.entry(row).or_default(), start + line.len(), start);
            runs.push(self.add("<p dir=\"auto\">".to_owned()));
            loop {
                open.retain(|(end, _)| *end > at);
                while let Some(passage) = passages.next_if(|it| it.range.start <= at) {
                    match passage.range.is_empty() {
                        true => runs.push(self.add(link(&[(at, passage.entry)], ""))),
                        false => open.push((passage.range.end, passage.entry)),
                    }
                }
                if at == end {
                    break;
                }
                let cuts =
                    open.iter().map(|it| it.0).chain(passages.peek().map(|it| it.range.start));
                let next = cuts.fold(end, usize::min).max(at);
                let words = &text.as_str()[std::mem::replace(&mut at, next)..next];
                runs.push(self.add(link(&open[open.len().saturating_sub(MAX_ENTRIES)..], words)));
            }
            runs.push(self.add("</p>".to_owned()));
            start = end + 1;
        }
        rows
    }
}

/// Words as a link to the innermost of their entries. An omission gets its sign from the style, so
/// that the text stays the witness's.
fn link(entries: &[(usize, usize)], words: &str) -> String {
    let Some((_, innermost)) = entries.last() else { return escaped(words) };
    let all = Vec::from_iter(entries.iter().map(|it| it.1.to_string())).join(" ");
    let label = if words.is_empty() { " aria-label=\"no words here\"" } else { "" };
    format!("<a href=\"#e{}\" data-e=\"{all}\"{label}>{}</a>", innermost + 1, escaped(words))
}
