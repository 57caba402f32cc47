//! The critical apparatus of a TEI edition: its entries, the text of each witness, and checks of
//! its pointers.
//!
//! ```
//! use tei_apparatus::Apparatus;
//! use tei_types::Document;
//!
//! let (document, _) = Document::from_bytes_lenient(
//!     r##"<TEI xmlns="http://www.tei-c.org/ns/1.0">
//!       <teiHeader><listWit><witness xml:id="A"/><witness xml:id="B"/></listWit></teiHeader>
//!       <text><body><l>The <app><lem>river</lem><rdg wit="#B">ryver</rdg></app> runs</l></body></text>
//!     </TEI>"##,
//! )?;
//! let apparatus = Apparatus::new(&document);
//!
//! assert_eq!(apparatus.entries()[0].readings()[1].sigla(), ["B"]);
//! assert_eq!(apparatus.text_of("A")?.as_str(), "The river runs\n");
//! assert_eq!(apparatus.text_of("B")?.as_str(), "The ryver runs\n");
//! assert!(apparatus.check().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Whether an element has any of some types.
macro_rules! is_any {
    ($element:expr, $($type:ident)|+) => {
        $($element.is::<tei_types::$type>())||+
    };
}

mod check;
mod entry;
mod events;
mod route;
mod spans;
mod text;
mod witness;

use tei_types::xml::IdIndex;
use tei_types::{AnyElement, Document};

pub use check::{Problem, ProblemKind};
pub use entry::{Entry, Method, Reading};
pub use spans::{Obstacle, Unplaced};
pub use text::WitnessText;
pub use witness::{UnknownSiglum, Witness};

use crate::events::Events;
use crate::route::Route;
use crate::witness::Witnesses;

/// The apparatus of one document, which may have been read leniently.
pub struct Apparatus<'d> {
    events: Events<'d>,
    ids: IdIndex<'d>,
    witnesses: Witnesses<'d>,
    entries: Vec<Entry<'d>>,
}

impl<'d> Apparatus<'d> {
    /// Finds the witnesses and the entries of a document.
    pub fn new(document: &'d Document) -> Self {
        let (events, ids) = (Events::new(document), document.ids());
        let witnesses = Witnesses::new(document, &ids);
        let mut apparatus = Self { events, ids, witnesses, entries: Vec::new() };
        apparatus.entries = entry::find_all(&apparatus);
        entry::add_texts(&mut apparatus);
        apparatus
    }

    /// The declared witnesses and groups in document order, then those that are only cited.
    pub fn witnesses(&self) -> &[Witness<'d>] {
        &self.witnesses.all
    }

    /// Every `app`, nested ones too, in document order.
    pub fn entries(&self) -> &[Entry<'d>] {
        &self.entries
    }

    /// The text of the body as one witness has it, without notes and labels.
    ///
    /// At each entry the witness takes the reading that names it; else one that names the nearest
    /// group that holds it; else the lemma or the base text. Of several readings it takes the
    /// earliest by `varSeq`. The siglum is an `xml:id`, with or without `#`, or an `n`.
    ///
    /// # Errors
    ///
    /// If the document neither declares nor cites the siglum.
    pub fn text_of(&self, siglum: &str) -> Result<WitnessText, UnknownSiglum> {
        let mut route = Route::new(self, Some(self.witnesses.named(siglum)?));
        let base = route.through(self.events.bodies.iter().cloned());
        let pieces = spans::apply(&mut route, base);
        Ok(WitnessText::new(&pieces, route.unplaced))
    }

    /// Finds pointers that lead nowhere or to the wrong kind of element, and witnesses with
    /// readings that nothing tells apart. The problems are in document order.
    pub fn check(&self) -> Vec<Problem> {
        check::all(self)
    }

    /// The element that a pointer names, even if its `#` was forgotten.
    fn target(&self, pointer: &str) -> Option<&'d AnyElement> {
        self.ids
            .resolve(witness::without_query(pointer))
            .or_else(|| self.ids.get(pointer.trim_ascii()))
    }
}

impl std::fmt::Debug for Apparatus<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Apparatus")
            .field("witnesses", &self.witnesses.all.len())
            .field("entries", &self.entries.len())
            .finish()
    }
}
