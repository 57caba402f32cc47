//! `tei witness`

use std::collections::BTreeMap;

use clap::Args;
use tei_apparatus::{Caveat, CaveatKind, Obstacle, Unplaced};
use tei_types::report::Severity;

use super::edition::Edition;
use super::entries;
use super::wording::Wording;
use crate::outcome::{Failure, Outcome, Output, Status, counted, note, placed};

/// Print the text of one witness, or the editor's
#[derive(Args)]
#[command(after_help = "\
Examples:
  tei witness edition.xml A
  tei witness edition.xml A --layer last --omit bibl
  tei witness edition.xml                              the editor's text

The witness takes the reading that names it; else one that names a group that holds it; else the
lemma or base text. […] marks a gap. Whatever is guessed or left out is counted on standard error.")]
pub(crate) struct Witness {
    #[command(flatten)]
    edition: Edition,
    /// The xml:id, n or abbr of a witness [default: the editor's text]
    siglum: Option<String>,
    #[command(flatten)]
    wording: Wording,
}

impl Witness {
    pub(crate) fn run(self) -> Outcome {
        let (opened, name) = (self.edition.read(Severity::Warning)?, self.edition.name());
        let (apparatus, options) =
            (opened.apparatus(), self.wording.options(&name, &opened.document));
        let text = match &self.siglum {
            Some(siglum) => apparatus.text_with(siglum, &options),
            None => Ok(apparatus.edited_text(&options)),
        };
        let text = text.map_err(|error| Failure::trouble(format!("{name}: error: {error}")))?;
        Output::print(&text)?;
        let unplaced = Vec::from_iter(
            text.unplaced().iter().filter(|it| self.siglum.is_some() || it.varies()).copied(),
        );
        if !unplaced.is_empty() {
            note(format!(
                "{name}: warning: {}",
                summary(&unplaced, self.siglum.as_deref().unwrap_or("the edition"))
            ));
        }
        text.caveat_counts()
            .into_iter()
            .for_each(|(first, count)| note(warning(&name, first, count)));
        if text.as_str().is_empty() {
            note(format!("{name}: warning: there is no text"));
        }
        Ok(if text.as_str().is_empty() && opened.hidden > 0 { Status::Found } else { Status::Fine })
    }
}

fn warning(name: &str, first: &Caveat, count: usize) -> String {
    let help = match first.kind() {
        CaveatKind::Correction => "; choose with `--layer first` or `--layer last`",
        CaveatKind::AuthorNote => "; `--author-notes` keeps it",
        _ => "",
    };
    let (kind, places) = (first.kind(), counted(count, "place"));
    match first.location() {
        Some(location) => {
            placed(name, Some(location), format!("{location}: warning: {kind} ({places}){help}"))
        }
        None => format!("{name}: warning: {kind}{help}"),
    }
}

fn summary(unplaced: &[Unplaced], siglum: &str) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    unplaced.iter().for_each(|found| *counts.entry(found.obstacle()).or_default() += 1);
    let causes = counts.into_iter().map(|(obstacle, count)| match obstacle {
        Obstacle::NoSpan => format!("{count} with no place that has their lemma once"),
        Obstacle::Overlap => format!("{count} with overlapping spans"),
        Obstacle::OutsideText => format!("{count} outside this text"),
        _ => format!("{count} with a broken pointer"),
    });
    let (causes, varying) = (
        causes.collect::<Vec<_>>().join(", "),
        unplaced.iter().filter(|found| found.varies()).count(),
    );
    format!(
        "{} cannot be placed ({causes}); {siglum} has a variant in {varying} of them",
        entries(unplaced.len())
    )
}
