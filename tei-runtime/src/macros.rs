//! The trait implementations of generated types. Each invocation names only what differs.
//!
//! No generated type has a name of the standard prelude, so those need no path.
//! They expect `vocabulary` and `TABLES` to be in scope. What is rarely used is `#[inline]`, so
//! that it is compiled only in a crate that uses it.

/// `Clone`, `PartialEq`, `Eq` and `Debug` for an element.
#[doc(hidden)]
#[macro_export]
macro_rules! __value_traits {
    ($name:ident) => {
        impl ::core::clone::Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::internal::clone_element(self)
            }
        }

        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::internal::equal_elements(self, other)
            }
        }

        impl ::core::cmp::Eq for $name {}

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::internal::debug_element(self, f)
            }
        }
    };
}

/// Makes a struct an element: `Name = kind [index field = blank value, …]`.
#[doc(hidden)]
#[macro_export]
macro_rules! __element {
    ($name:ident = $kind:literal [$($index:literal $field:ident = $blank:expr),*]) => {
        impl $crate::ElementType for $name {
            const __KIND: u32 = $kind;
            const __VOCABULARY: $crate::internal::VocabularyOf = Some(vocabulary);

            #[inline]
            fn __blank() -> Self {
                Self { __base: $crate::internal::MISSING_BASE, $($field: $blank),* }
            }
        }

        impl $crate::internal::Fields for $name {
            #[inline]
            fn __parts(&self, field: usize) -> $crate::internal::Parts<'_> {
                (&self.__base, match field {
                    $($index => Some(&self.$field),)*
                    _ => None,
                })
            }

            #[inline]
            fn __parts_mut(&mut self, field: usize) -> $crate::internal::PartsMut<'_> {
                (&mut self.__base, match field {
                    $($index => Some(&mut self.$field),)*
                    _ => None,
                })
            }
        }

        /// Reads a valid fragment, in which the schema's main namespace is the default.
        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(fragment: &str) -> Result<Self, $crate::Error> {
                $crate::internal::parse_fragment(fragment, vocabulary())
            }
        }

        $crate::__value_traits!($name);
        $crate::__element_serde!($name);
    };
}

/// What content enums and model classes share. `$text` and `$other` name those variants, if any.
#[doc(hidden)]
#[macro_export]
macro_rules! __variants {
    (unsafe $(#[$hint:meta])? $name:ident [$($text:ident)?] [$($other:ident)?] $first:literal $($element:ty = $kind:literal),*) => {
        unsafe impl $crate::internal::Tagged for $name {
            const PLACES: &'static $crate::internal::Places =
                &$crate::internal::Places::new($first, &[$($kind),*], vocabulary);
        }

        #[allow(unreachable_patterns, reason = "an enum may have no element")]
        impl $crate::internal::Item for $name {
            $(#[$hint])?
            fn __view(&self) -> Option<$crate::NodeRef<'_>> {
                match self {
                    $(Self::$text(text) => Some($crate::NodeRef::Text(text)),)?
                    $(Self::$other(node) => $crate::internal::Item::__view(node),)?
                    _ => Some($crate::NodeRef::Element($crate::internal::element_of(self))),
                }
            }

            $(#[$hint])?
            fn __element_mut(&mut self) -> Option<&mut $crate::AnyElement> {
                match self {
                    $(Self::$text(_) => None,)?
                    $(Self::$other(node) => $crate::internal::Item::__element_mut(node),)?
                    _ => Some($crate::internal::element_of_mut(self)),
                }
            }

            $(#[$hint])?
            fn __from_node(node: $crate::Node, _force: bool) -> Result<Self, $crate::Node> {
                $(if let $crate::Node::Text(text) = node { return Ok(Self::$text(text)); })?
                match $crate::internal::with_element(node) {
                    $(Err(node) if _force => Ok(Self::$other(node)),)?
                    outcome => outcome,
                }
            }
        }

        $(#[doc(hidden)] impl $crate::Member<$name> for $element {})*

        /// Takes whatever the schema allows here: any `Member` of the enum.
        impl<__T> ::core::convert::From<__T> for $name where Self: $crate::internal::Allows<__T> {
            fn from(member: __T) -> Self {
                $crate::internal::member(<Self as $crate::internal::Allows<__T>>::node(member))
            }
        }

        /// Takes the element if the schema allows it here, and hands it back if not.
        impl ::core::convert::TryFrom<Box<$crate::AnyElement>> for $name {
            type Error = Box<$crate::AnyElement>;

            #[inline]
            fn try_from(element: Self::Error) -> Result<Self, Self::Error> {
                $crate::internal::try_member(element)
            }
        }

        impl ::core::convert::From<$name> for $crate::Node {
            #[inline]
            #[allow(unreachable_patterns, reason = "an enum may have no element")]
            fn from(item: $name) -> Self {
                match item {
                    $($name::$text(text) => Self::Text(text),)?
                    $($name::$other(node) => node,)?
                    _ => $crate::internal::into_element(item),
                }
            }
        }

        impl ::core::clone::Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::internal::clone_item(self)
            }
        }

        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::internal::Item::__view(self) == $crate::internal::Item::__view(other)
            }
        }

        impl ::core::cmp::Eq for $name {}

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::internal::debug_item($crate::internal::Item::__view(self), f)
            }
        }

        $crate::__variants_serde!($name);
    };
}

/// Makes an enum the content of elements: `unsafe Name [Text] Type = kind, …`.
///
/// # Safety
///
/// The enum must be as [`Tagged`](crate::internal::Tagged) asks, with a variant for each type
/// after `Text`, if that is given, or else from its start.
#[doc(hidden)]
#[macro_export]
macro_rules! __content {
    (unsafe $name:ident [] $($elements:tt)*) => {
        $crate::__variants!(unsafe $name [] [Other] 0 $($elements)*);
        impl $crate::internal::Open for $name {}
    };
    (unsafe $name:ident [Text] $($elements:tt)*) => {
        $crate::__variants!(unsafe $name [Text] [Other] 1 $($elements)*);
        impl $crate::internal::Open for $name {}
        impl $crate::internal::Mixed for $name {}
    };
}

/// Lets the enums of model classes into an enum that has all their members.
#[doc(hidden)]
#[macro_export]
macro_rules! __members {
    ($name:ident: $($class:ty),*) => {
        $(#[doc(hidden)] impl $crate::Member<$name> for $class {})*
    };
}

/// Makes an enum a model class: `unsafe Name "name" Type = kind, …`.
///
/// # Safety
///
/// The enum must be as [`Tagged`](crate::internal::Tagged) asks, with a variant for each type.
#[doc(hidden)]
#[macro_export]
macro_rules! __class {
    (unsafe $name:ident $label:literal $($elements:tt)*) => {
        $crate::__variants!(unsafe #[inline] $name [] [] 0 $($elements)*);

        impl $crate::ModelClass for $name {
            const NAME: &'static str = $label;
            const __PLACES: &'static $crate::internal::Places = <Self as $crate::internal::Tagged>::PLACES;
        }
    };
}

/// The traits of any datatype that has `as_str` and `FromText`. `$pattern` is its row in the tables.
#[doc(hidden)]
#[macro_export]
macro_rules! __datatype {
    ($name:ident $pattern:literal) => {
        impl $crate::internal::ToText for $name {
            #[inline]
            fn to_text(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::InvalidValue;

            #[inline]
            fn from_str(text: &str) -> Result<Self, $crate::InvalidValue> {
                $crate::internal::FromText::from_text(text).ok_or_else(|| {
                    $crate::internal::invalid(&TABLES, $pattern, stringify!($name), text)
                })
            }
        }

        impl ::core::convert::TryFrom<&str> for $name {
            type Error = $crate::InvalidValue;

            #[inline]
            fn try_from(text: &str) -> Result<Self, $crate::InvalidValue> {
                text.parse()
            }
        }

        impl ::core::convert::TryFrom<String> for $name {
            type Error = $crate::InvalidValue;

            #[inline]
            fn try_from(text: String) -> Result<Self, $crate::InvalidValue> {
                text.parse()
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = str;

            #[inline]
            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::cmp::PartialEq<str> for $name {
            #[inline]
            fn eq(&self, other: &str) -> bool {
                self.as_str() == other
            }
        }

        impl ::core::cmp::PartialEq<&str> for $name {
            #[inline]
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }

        $crate::__datatype_serde!($name);
    };
}

/// Makes a newtype a checked string: `Name pattern WhiteSpaceLike`.
#[doc(hidden)]
#[macro_export]
macro_rules! __checked {
    ($name:ident $pattern:literal $like:ident) => {
        impl $name {
            /// The value as it is written.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl $crate::internal::FromText<'_> for $name {
            #[inline]
            fn from_text(text: &str) -> Option<Self> {
                $crate::internal::checked(&TABLES, $pattern, $crate::internal::xsd::Builtin::$like, text).map(Self)
            }
        }

        $crate::__datatype!($name $pattern);
    };
}

/// Makes an enum a list of values: `Name pattern [Other] Variant = "value", …`.
#[doc(hidden)]
#[macro_export]
macro_rules! __values {
    ($name:ident $pattern:literal [$($other:ident)?] $($variant:ident = $value:literal),*) => {
        impl $name {
            /// The values that the schema lists.
            pub const LISTED: &'static [Self] = &[$(Self::$variant),*];

            /// The value as it is written.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $value,)*
                    $(Self::$other(value) => $crate::internal::ToText::to_text(value),)?
                }
            }
        }

        impl $crate::internal::FromText<'_> for $name {
            #[inline]
            fn from_text(text: &str) -> Option<Self> {
                $crate::internal::listed_value(&[$($value),*], text)
                    .and_then(|index| Self::LISTED.get(index).cloned())
                    $(.or_else(|| $crate::internal::FromText::from_text(text).map(Self::$other)))?
            }
        }

        $crate::__datatype!($name $pattern);
    };
}
