//! What a value can depend on besides its own text.

/// The place in a document where a value stands.
pub trait Context {
    /// The namespace bound to `prefix`; the empty prefix asks for the default namespace.
    fn namespace(&self, prefix: &str) -> Option<&str>;

    /// Whether the document declares an unparsed entity called `name`.
    fn is_unparsed_entity(&self, name: &str) -> bool;
}

/// The context of a value that stands outside a document.
///
/// Every prefix is bound, to the empty namespace, and every entity is declared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AnyContext;

impl Context for AnyContext {
    fn namespace(&self, _prefix: &str) -> Option<&str> {
        Some("")
    }

    fn is_unparsed_entity(&self, _name: &str) -> bool {
        true
    }
}
