//! The `serde` feature. Its macros are chosen by this crate's feature, so generated code has no `cfg`.

#[cfg(feature = "serde")]
pub(crate) mod form;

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
