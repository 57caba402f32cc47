//! Which text is wanted.

/// A state of a text that has corrections.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layer {
    /// As first written: with what was deleted, and without what was added.
    First,
    /// As corrected.
    Last,
}

/// Which side of a `choice` is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// `sic`, `orig` and `abbr`.
    Written,
    /// `corr`, `reg` and `expan`.
    Edited,
}

/// How a text is made.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TextOptions {
    pub(crate) layer: Option<Layer>,
    pub(crate) form: Option<Form>,
    pub(crate) omitted: Vec<String>,
    pub(crate) has_authors_notes: bool,
}

impl TextOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes one state throughout. By default the first wins where two compete, and an `add` or a
    /// `del` that stands alone is kept.
    #[must_use]
    pub fn layer(self, layer: Layer) -> Self {
        Self { layer: Some(layer), ..self }
    }

    /// Takes one side of each `choice`. By default a witness has the written form, and the editor
    /// the edited one.
    #[must_use]
    pub fn form(self, form: Form) -> Self {
        Self { form: Some(form), ..self }
    }

    /// Leaves out the elements of a name, such as `bibl`, with all that is in them.
    #[must_use]
    pub fn omit(mut self, name: impl Into<String>) -> Self {
        self.omitted.push(name.into());
        self
    }

    /// Keeps the notes that stand in the source, each on lines of its own: those with a `hand`, or
    /// with a `type` or `resp` of `author` or `authorial`.
    #[must_use]
    pub fn author_notes(self, are_kept: bool) -> Self {
        Self { has_authors_notes: are_kept, ..self }
    }
}
