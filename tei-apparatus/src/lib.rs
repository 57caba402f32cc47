//! The critical apparatus of a TEI edition: its entries, the text of each witness, a matrix for
//! stemmatics, a page to read it on, and checks of its pointers.
//!
//! ```
//! use tei_apparatus::{Apparatus, Layer, TextOptions};
//! use tei_types::Document;
//!
//! let (document, _) = Document::from_bytes_lenient(
//!     r##"<TEI xmlns="http://www.tei-c.org/ns/1.0">
//!       <teiHeader><listWit><witness xml:id="A"/><witness xml:id="B"/></listWit></teiHeader>
//!       <text><body><l n="1">The <app><lem>river</lem><rdg wit="#B">ryver</rdg></app>
//!         <subst><del>ran</del><add>runs</add></subst></l></body></text>
//!     </TEI>"##,
//! )?;
//! let apparatus = Apparatus::new(&document);
//!
//! let entry = &apparatus.entries()[0];
//! assert_eq!((entry.place(), entry.readings()[1].sigla()), (Some("1"), &["B"][..]));
//!
//! // A text says where it had to choose.
//! let text = apparatus.text_of("B")?;
//! assert_eq!((text.as_str(), text.caveats().len()), ("The ryver ran\n", 1));
//!
//! let corrected = TextOptions::new().layer(Layer::Last);
//! assert_eq!(apparatus.text_with("B", &corrected)?.as_str(), "The ryver runs\n");
//! assert_eq!(apparatus.edited_text(&corrected).as_str(), "The river runs\n");
//! assert!(apparatus.check().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Whether an element has any of some types.
macro_rules! is_any {
    ($element:expr, $($type:ident)|+) => {
        ($($element.is::<tei_types::$type>())||+)
    };
}

// Each group of modules uses only those above it.

// The document, and the words for what is in it.
mod anchor;
mod caveat;
mod entry;
mod events;
mod lists;
mod markup;
mod options;
mod pointer;
mod sigla;
mod stage;
mod witness;

// What can be known of it once and for all.
mod claims;
mod collect;
mod edition;
mod end_points;
mod linking;
mod markers;
mod places;
mod quotation;
mod revisions;
mod witnesses;

// The way of one witness through it.
mod glyph;
mod layout;
mod piece;
mod route;
mod spans;
mod text;
mod voice;

// What is made of those.
mod check;
mod excerpts;
mod matrix;
mod page;
mod problem;

use std::sync::Once;

use tei_types::Document;

pub use anchor::{Method, Obstacle};
pub use caveat::{Caveat, CaveatKind, Unplaced};
pub use entry::{Detail, Entry, Reading};
pub use layout::Passage;
pub use lists::WitnessLists;
pub use matrix::{Agreement, Cell, Matrix};
pub use options::{Form, Layer, TextOptions};
pub use problem::{Problem, ProblemKind};
pub use stage::Stage;
pub use text::WitnessText;
pub use witness::{UnknownSiglum, Witness};

use crate::edition::Edition;

/// The apparatus of one document, which may have been read leniently.
pub struct Apparatus<'d> {
    edition: Edition<'d>,
    /// The texts of the readings are made when they are first asked for.
    excerpts: Once,
}

impl<'d> Apparatus<'d> {
    /// Finds the witnesses and the entries of a document.
    pub fn new(document: &'d Document) -> Self {
        Self { edition: Edition::new(document, &[]), excerpts: Once::new() }
    }

    /// [`new`](Self::new) for a document that cites witnesses in other files.
    pub fn with_lists(document: &'d Document, lists: &'d WitnessLists) -> Self {
        Self { edition: Edition::new(document, &lists.files), excerpts: Once::new() }
    }

    /// The declared witnesses and groups in document order, then those that are only cited.
    pub fn witnesses(&self) -> &[Witness<'d>] {
        &self.edition.witnesses.all
    }

    /// Every `app`, nested ones too, in document order.
    pub fn entries(&self) -> &[Entry<'d>] {
        self.excerpts.call_once(|| excerpts::add(&self.edition));
        &self.edition.entries
    }

    /// The text of the body as one witness has it, without notes and labels.
    ///
    /// At each entry the witness takes the reading that names it or one of its states; else one
    /// that names the nearest group that holds it; else the lemma or the base text. Of several
    /// readings it takes the earliest. The siglum is an `xml:id`, with or without `#`, an `n`, or
    /// the text of an `abbr`.
    ///
    /// # Errors
    ///
    /// If the document neither declares nor cites the siglum.
    pub fn text_of(&self, siglum: &str) -> Result<WitnessText, UnknownSiglum> {
        self.text_with(siglum, &TextOptions::new())
    }

    /// [`text_of`](Self::text_of) with options.
    ///
    /// # Errors
    ///
    /// As for [`text_of`](Self::text_of).
    pub fn text_with(
        &self,
        siglum: &str,
        options: &TextOptions,
    ) -> Result<WitnessText, UnknownSiglum> {
        Ok(WitnessText::new(&self.edition, Some(self.edition.witnesses.named(siglum)?), options))
    }

    /// The editor's own text: the base text, with the lemma of each entry.
    pub fn edited_text(&self, options: &TextOptions) -> WitnessText {
        WitnessText::new(&self.edition, None, options)
    }

    /// What each witness has at each entry.
    pub fn matrix(&self, options: &TextOptions) -> Matrix {
        Matrix::new(&self.edition, options)
    }

    /// One HTML page that loads nothing: the text with its apparatus, any witnesses side by side,
    /// and how often they agree.
    pub fn to_html(&self, options: &TextOptions) -> String {
        self.entries();
        page::render(&self.edition, options)
    }

    /// Finds pointers that lead nowhere or to the wrong kind of element, witnesses with readings
    /// that nothing tells apart, and those that a positive entry does not account for. The problems
    /// are in document order.
    pub fn check(&self) -> Vec<Problem> {
        check::all(&self.edition)
    }
}

impl std::fmt::Debug for Apparatus<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Apparatus")
            .field("witnesses", &self.witnesses().len())
            .field("entries", &self.edition.entries.len())
            .finish()
    }
}
