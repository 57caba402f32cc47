//! `Serialize` and `Deserialize` for generated types.

/// Both traits for `$name`, from an expression each.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    ($name:ident, |$this:ident, $output:ident| $write:expr, |$input:ident| $read:expr) => {
        impl $crate::internal::serde::Serialize for $name {
            fn serialize<__S>(&self, $output: __S) -> Result<__S::Ok, __S::Error>
            where
                __S: $crate::internal::serde::Serializer,
            {
                let $this = self;
                $write
            }
        }

        impl<'de> $crate::internal::serde::Deserialize<'de> for $name {
            fn deserialize<__D>($input: __D) -> Result<Self, __D::Error>
            where
                __D: $crate::internal::serde::Deserializer<'de>,
            {
                $read
            }
        }
    };
}

/// For an element.
#[doc(hidden)]
#[macro_export]
macro_rules! __element_serde {
    ($name:ident) => {
        $crate::__variants_serde!($name);
    };
}

/// For an enum of elements.
#[doc(hidden)]
#[macro_export]
macro_rules! __variants_serde {
    ($name:ident) => {
        $crate::__serde!(
            $name,
            |this, output| $crate::internal::serde::Serialize::serialize(
                &$crate::internal::Item::__view(this),
                output
            ),
            |input| $crate::internal::deserialize_item(
                input,
                Some(vocabulary()),
                stringify!($name)
            )
        );
    };
}

/// For a datatype.
#[doc(hidden)]
#[macro_export]
macro_rules! __datatype_serde {
    ($name:ident) => {
        $crate::__serde!($name, |this, output| output.serialize_str(this.as_str()), |input| {
            $crate::internal::deserialize_value(input)
        });
    };
}

/// For `Document`.
#[doc(hidden)]
#[macro_export]
macro_rules! __document_serde {
    ($name:ident) => {
        $crate::__serde!(
            $name,
            |this, output| $crate::internal::serialize_document(
                this.view(),
                &this.envelope,
                output
            ),
            |input| $crate::internal::deserialize_document(input, vocabulary())
                .map(|(root, envelope)| Self { root: root.into(), envelope })
        );
    };
}
