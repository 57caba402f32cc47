//! The flags that choose among the texts of a witness.

use clap::{Args, ValueEnum};
use tei_apparatus::TextOptions;
use tei_types::Document;
use tei_types::prelude::*;

use crate::outcome::note;

#[derive(Args)]
#[group(id = "wording", multiple = true)]
#[command(next_help_heading = "Text")]
pub(super) struct Wording {
    /// One state of a corrected text throughout [default: the first where two compete]
    #[arg(long, value_enum)]
    layer: Option<Layer>,
    /// Which side of a choice [default: written for a witness, edited for the editor]
    #[arg(long, value_enum)]
    form: Option<Form>,
    /// Leave out the elements of this name, such as bibl; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    omit: Vec<String>,
    /// Keep the notes that stand in the source: those of type author, or with a hand
    #[arg(long)]
    author_notes: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layer {
    /// As first written
    First,
    /// As corrected
    Last,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// sic, orig and abbr
    Written,
    /// corr, reg and expan
    Edited,
}

impl Wording {
    pub(super) fn is_default(&self) -> bool {
        self.layer.is_none() && self.form.is_none() && self.omit.is_empty() && !self.author_notes
    }

    /// Warns of a name that leaves out nothing in the document called `file`.
    pub(super) fn options(&self, file: &str, document: &Document) -> TextOptions {
        for name in
            self.omit.iter().filter(|name| document.walk().all(|it| it.local_name() != *name))
        {
            note(format!("{file}: warning: there is no element `{name}` to omit"));
        }
        let options = self
            .omit
            .iter()
            .fold(TextOptions::new().author_notes(self.author_notes), TextOptions::omit);
        let options = match self.layer {
            Some(Layer::First) => options.layer(tei_apparatus::Layer::First),
            Some(Layer::Last) => options.layer(tei_apparatus::Layer::Last),
            None => options,
        };
        match self.form {
            Some(Form::Written) => options.form(tei_apparatus::Form::Written),
            Some(Form::Edited) => options.form(tei_apparatus::Form::Edited),
            None => options,
        }
    }
}
