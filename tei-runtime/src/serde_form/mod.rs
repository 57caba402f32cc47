//! The `serde` feature. Its macros are chosen by this crate's feature, so generated code has no `cfg`.

#[cfg(feature = "serde")]
mod macros;
#[cfg(feature = "serde")]
mod read;
#[cfg(feature = "serde")]
mod write;

/// The version of the form. Every later release reads every earlier version.
#[cfg(feature = "serde")]
const FORMAT: u64 = 1;

#[cfg(feature = "serde")]
pub(crate) mod exports {
    pub use serde;

    pub use super::read::{deserialize_document, deserialize_item, deserialize_value};
    pub use super::write::serialize_document;
}

#[cfg(not(feature = "serde"))]
mod absent {
    /// Nothing, without the feature.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __element_serde {
        ($name:ident) => {};
    }

    /// Nothing, without the feature.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __variants_serde {
        ($name:ident) => {};
    }

    /// Nothing, without the feature.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __datatype_serde {
        ($name:ident) => {};
    }

    /// Nothing, without the feature.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __document_serde {
        ($name:ident) => {};
    }
}
