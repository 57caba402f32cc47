//! The built-in datatypes and the questions that can be put to them.

use std::borrow::Cow;
use std::cmp::Ordering;

use tei_xml::lexical::whitespace;

use super::value::Value;
use super::{AnyContext, Context, Facet, Regex};

/// Declares [`Builtin`] from one table, so that variants and names cannot drift apart.
macro_rules! builtins {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A built-in datatype of XML Schema 1.0.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $variant,)*
        }

        impl Builtin {
            /// The local names of all the datatypes.
            pub const NAMES: &'static [&'static str] = &[$($name),*];

            /// The datatype with this local name.
            ///
            /// `untypedAtomic` and `anyAtomicType`, which Jing takes from XPath 2.0, are strings.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    "untypedAtomic" | "anyAtomicType" => Some(Self::String),
                    _ => None,
                }
            }

            /// The local name of the datatype, as a schema spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

builtins! {
    /// Any text, with its white space preserved.
    String = "string",
    /// Any text, with tabs and line ends read as spaces.
    NormalizedString = "normalizedString",
    /// Any text, with its white space collapsed.
    Token = "token",
    /// A language tag in the syntax of RFC 3066.
    Language = "language",
    /// An XML name.
    Name = "Name",
    /// An XML name without colons.
    NcName = "NCName",
    /// A run of XML name characters.
    NmToken = "NMTOKEN",
    /// A non-empty list of [`NmToken`](Self::NmToken)s.
    NmTokens = "NMTOKENS",
    /// A name without colons that identifies its element.
    Id = "ID",
    /// A reference to an [`Id`](Self::Id).
    IdRef = "IDREF",
    /// A non-empty list of [`IdRef`](Self::IdRef)s.
    IdRefs = "IDREFS",
    /// The name of an unparsed entity.
    Entity = "ENTITY",
    /// A non-empty list of [`Entity`](Self::Entity) names.
    Entities = "ENTITIES",
    /// A name whose prefix, if it has one, is bound.
    QName = "QName",
    /// The name of a notation, checked as a [`QName`](Self::QName).
    Notation = "NOTATION",
    /// A URI reference, absolute or relative.
    AnyUri = "anyURI",
    /// `true`, `false`, `1` or `0`.
    Boolean = "boolean",
    /// A decimal number of any precision.
    Decimal = "decimal",
    /// A whole number of any size.
    Integer = "integer",
    /// A whole number up to 0.
    NonPositiveInteger = "nonPositiveInteger",
    /// A whole number up to -1.
    NegativeInteger = "negativeInteger",
    /// A whole number from 0.
    NonNegativeInteger = "nonNegativeInteger",
    /// A whole number from 1.
    PositiveInteger = "positiveInteger",
    /// A whole number in the range of `i64`.
    Long = "long",
    /// A whole number in the range of `i32`.
    Int = "int",
    /// A whole number in the range of `i16`.
    Short = "short",
    /// A whole number in the range of `i8`.
    Byte = "byte",
    /// A whole number in the range of `u64`.
    UnsignedLong = "unsignedLong",
    /// A whole number in the range of `u32`.
    UnsignedInt = "unsignedInt",
    /// A whole number in the range of `u16`.
    UnsignedShort = "unsignedShort",
    /// A whole number in the range of `u8`.
    UnsignedByte = "unsignedByte",
    /// A floating-point number, rounded to `f32`.
    Float = "float",
    /// A floating-point number, rounded to `f64`.
    Double = "double",
    /// A length of time, such as `P1Y6M`.
    Duration = "duration",
    /// A day and a time, such as `1616-04-23T09:30:00`.
    DateTime = "dateTime",
    /// A time of day, such as `09:30:00`.
    Time = "time",
    /// A day, such as `1616-04-23`.
    Date = "date",
    /// A month of one year, such as `1616-04`.
    GYearMonth = "gYearMonth",
    /// A year, such as `1616`.
    GYear = "gYear",
    /// A day of every year, such as `--04-23`.
    GMonthDay = "gMonthDay",
    /// A day of every month, such as `---23`.
    GDay = "gDay",
    /// A month of every year, such as `--04`.
    GMonth = "gMonth",
    /// Bytes in hexadecimal.
    HexBinary = "hexBinary",
    /// Bytes in Base64.
    Base64Binary = "base64Binary",
}

impl Builtin {
    /// Applies the datatype's `whiteSpace` facet. Only space, tab, CR and LF are white space.
    pub fn normalize(self, value: &str) -> Cow<'_, str> {
        match self {
            Self::String => Cow::Borrowed(value),
            Self::NormalizedString => whitespace::replace(value),
            _ => whitespace::collapse(value),
        }
    }

    /// Whether `value`, not yet normalised, belongs to the datatype restricted by `facets`.
    ///
    /// `regexes` is the table that [`Facet::Pattern`] indexes.
    pub fn allows(
        self,
        value: &str,
        facets: &[Facet],
        regexes: &[Regex],
        context: &dyn Context,
    ) -> bool {
        let text = match self {
            // Jing shows binary values to a pattern as they were written.
            Self::HexBinary | Self::Base64Binary => Cow::Borrowed(value),
            _ => self.normalize(value),
        };
        Value::parse(self, &text, context).is_some_and(|value| {
            facets.iter().all(|facet| facet.admits(self, &text, &value, regexes))
        })
    }

    /// Whether `value` is valid and denotes the same value as a schema's `literal`.
    ///
    /// `literal_namespace` is the namespace of a `QName` or `NOTATION` literal, already resolved in
    /// the schema. Other datatypes ignore it.
    pub fn equal(
        self,
        literal: &str,
        literal_namespace: &str,
        value: &str,
        context: &dyn Context,
    ) -> bool {
        let (literal, value) = (self.normalize(literal), self.normalize(value));
        let Some(mut expected) = Value::parse(self, &literal, &AnyContext) else {
            return false;
        };
        if let Value::QName { namespace, .. } = &mut expected {
            *namespace = literal_namespace;
        }
        Value::parse(self, &value, context).is_some_and(|found| found == expected)
    }

    /// A text that two values share if and only if they are equal. There is none where that depends
    /// on the context, and an invalid value need not have one.
    pub(crate) fn key(self, value: &str) -> Option<Cow<'_, str>> {
        use Builtin::*;
        let value = self.normalize(value);
        match self {
            String | NormalizedString | Token | Language | Name | NcName | NmToken | Id | IdRef
            | AnyUri | NmTokens | IdRefs => Some(value),
            _ => Value::parse(self, &value, &AnyContext)?.key().map(Cow::Owned),
        }
    }

    /// Orders two values, or gives `None` if the datatype has no order, either value is invalid, or
    /// the two are incomparable, as one month and thirty days are.
    pub fn compare(self, left: &str, right: &str) -> Option<Ordering> {
        let (left, right) = (self.normalize(left), self.normalize(right));
        let left = Value::parse(self, &left, &AnyContext)?;
        left.compare(&Value::parse(self, &right, &AnyContext)?)
    }

    /// Whether this is `integer` or derived from it.
    pub fn is_integer(self) -> bool {
        self.integer_range().is_some()
    }

    /// Whether the values are numbers: integers, `decimal`, `float` or `double`.
    pub fn is_numeric(self) -> bool {
        self.is_integer() || matches!(self, Self::Decimal | Self::Float | Self::Double)
    }

    /// Whether the values are dates or times, or parts of them.
    pub fn is_moment(self) -> bool {
        use Builtin::{Date, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time};
        matches!(self, DateTime | Time | Date | GYearMonth | GYear | GMonthDay | GDay | GMonth)
    }

    /// The least and greatest value of an integer type. The ends of `i128` stand for no bound.
    pub fn integer_range(self) -> Option<(i128, i128)> {
        Some(match self {
            Self::Integer => (i128::MIN, i128::MAX),
            Self::NonPositiveInteger => (i128::MIN, 0),
            Self::NegativeInteger => (i128::MIN, -1),
            Self::NonNegativeInteger => (0, i128::MAX),
            Self::PositiveInteger => (1, i128::MAX),
            Self::Long => (i64::MIN.into(), i64::MAX.into()),
            Self::Int => (i32::MIN.into(), i32::MAX.into()),
            Self::Short => (i16::MIN.into(), i16::MAX.into()),
            Self::Byte => (i8::MIN.into(), i8::MAX.into()),
            Self::UnsignedLong => (0, u64::MAX.into()),
            Self::UnsignedInt => (0, u32::MAX.into()),
            Self::UnsignedShort => (0, u16::MAX.into()),
            Self::UnsignedByte => (0, u8::MAX.into()),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Binds `tei` and nothing else, and declares the entity `plate`.
    struct Edition;

    impl Context for Edition {
        fn namespace(&self, prefix: &str) -> Option<&str> {
            (prefix == "tei").then_some("urn:tei")
        }

        fn is_unparsed_entity(&self, name: &str) -> bool {
            name == "plate"
        }
    }

    fn allows(builtin: Builtin, value: &str) -> bool {
        builtin.allows(value, &[], &[], &Edition)
    }

    #[test]
    fn names_are_case_sensitive() {
        assert_eq!(Builtin::from_name("anyURI"), Some(Builtin::AnyUri));
        assert_eq!(Builtin::from_name("anyUri"), None);
        assert_eq!(Builtin::from_name("anyAtomicType"), Some(Builtin::String));
        assert_eq!(Builtin::NcName.name(), "NCName");
    }

    #[test]
    fn integers_have_any_size_unless_bounded() {
        let huge = "7".repeat(60);
        assert!(allows(Builtin::PositiveInteger, &huge));
        assert!(allows(Builtin::NegativeInteger, &format!("-{huge}")));
        assert!(!allows(Builtin::UnsignedLong, &huge));
        assert!(allows(Builtin::UnsignedByte, "-000"));
        assert!(!allows(Builtin::Integer, "4.0"));
    }

    #[test]
    fn languages_and_lists() {
        assert!(allows(Builtin::Language, " de-CH-1901 "));
        for tag in ["", "de-", "1de", "ninechars", "de_CH"] {
            assert!(!allows(Builtin::Language, tag), "{tag}");
        }
        assert!(allows(Builtin::IdRefs, "A\n\tB"));
        assert!(!allows(Builtin::IdRefs, "A\u{a0}B"));
        assert!(!allows(Builtin::IdRefs, " "));
    }

    #[test]
    fn the_context_resolves_prefixes_and_entities() {
        assert!(allows(Builtin::QName, "xml:lang"));
        assert!(!allows(Builtin::QName, "svg:g"));
        assert!(Builtin::QName.equal("t:app", "urn:tei", "tei:app", &Edition));
        assert!(!Builtin::QName.equal("app", "urn:tei", "app", &Edition));
        assert!(allows(Builtin::Entities, "plate plate"));
        assert!(!allows(Builtin::Entities, "plate map"));
    }

    #[test]
    fn keys_agree_with_equality() {
        use Builtin::*;
        let texts = "0|-0|1| 1|01|1.0|10|1e1|true|false|NaN|2001|2001Z|2001+00:00|2001-01-01|\
            2001-01-01+14:00|2000-12-31-10:00|08:00:00Z|10:00:00+02:00|08:00:00|08:00:60|P1Y|P12M|\
            P01Y0M|-P0D|PT0.0S|-P1Y|c0ffee|C0FFEE|VEU=|VE U=|a b|a  b|a,b";
        let types = [Boolean, Decimal, Byte, Double, GYear, Date, Time, Duration, HexBinary];
        for builtin in types.into_iter().chain([Base64Binary, NmTokens, Token]) {
            for literal in texts.split('|').filter(|it| allows(builtin, it)) {
                for text in texts.split('|') {
                    let is_equal = builtin.equal(literal, "", text, &Edition);
                    let is_same = builtin.key(text) == Some(builtin.key(literal).unwrap());
                    assert_eq!(is_same, is_equal, "{builtin:?} {literal} {text}");
                }
            }
        }
        assert_eq!([QName, Notation, Entity, Entities].map(|it| it.key("a")), [const { None }; 4]);
    }

    #[test]
    fn equality_and_order_are_of_values() {
        assert!(Builtin::Boolean.equal("true", "", " 1", &Edition));
        assert!(!Builtin::String.equal("a", "", "a ", &Edition));
        assert!(!Builtin::Byte.equal("300", "", "300", &Edition));
        assert_eq!(Builtin::Int.compare("9", "10"), Some(Ordering::Less));
        assert_eq!(Builtin::Int.compare("9", "ten"), None);
        assert_eq!(Builtin::Token.compare("a", "a"), None);
    }
}
