//! From the text of a value to what it denotes.

use std::cmp::Ordering;

use tei_xml::lexical::any_uri;
use tei_xml::lexical::names::{is_name, is_ncname, is_nmtoken};

use super::binary::{Base64, Hex};
use super::decimal::Decimal;
use super::duration::Duration;
use super::float::Float;
use super::moment::Moment;
use super::{Builtin, Context};

const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// A member of a datatype's value space, borrowing from its text.
#[derive(Debug, PartialEq)]
pub(super) enum Value<'a> {
    Text(&'a str),
    /// Items separated by single spaces.
    List(&'a str),
    QName {
        namespace: &'a str,
        local: &'a str,
    },
    Boolean(bool),
    Decimal(Decimal<'a>),
    Float(Float),
    /// Boxed because it is rare, and several times the size of the others.
    Duration(Box<Duration<'a>>),
    Moment(Moment),
    Hex(Hex<'a>),
    Base64(Base64<'a>),
}

impl<'a> Value<'a> {
    /// Reads normalised `text` as a value of `builtin`.
    #[inline]
    pub(super) fn parse(builtin: Builtin, text: &'a str, context: &'a dyn Context) -> Option<Self> {
        use Builtin as B;

        let text_if = |valid: bool| valid.then_some(Self::Text(text));
        let list_of = |is_item: &dyn Fn(&str) -> bool| {
            text.split(' ').all(is_item).then_some(Self::List(text))
        };
        let is_entity = |name: &str| is_ncname(name) && context.is_unparsed_entity(name);
        match builtin {
            B::String | B::NormalizedString | B::Token => Some(Self::Text(text)),
            B::Language => text_if(is_language(text)),
            B::Name => text_if(is_name(text)),
            B::NcName | B::Id | B::IdRef => text_if(is_ncname(text)),
            B::NmToken => text_if(is_nmtoken(text)),
            B::Entity => text_if(is_entity(text)),
            B::AnyUri => text_if(any_uri::is_valid(text)),
            B::NmTokens => list_of(&is_nmtoken),
            B::IdRefs => list_of(&is_ncname),
            B::Entities => list_of(&is_entity),
            B::QName | B::Notation => Self::parse_qname(text, context),
            B::Boolean => match text {
                "true" | "1" => Some(Self::Boolean(true)),
                "false" | "0" => Some(Self::Boolean(false)),
                _ => None,
            },
            B::Decimal => Decimal::parse(text).map(Self::Decimal),
            B::Integer
            | B::NonPositiveInteger
            | B::NegativeInteger
            | B::NonNegativeInteger
            | B::PositiveInteger
            | B::Long
            | B::Int
            | B::Short
            | B::Byte
            | B::UnsignedLong
            | B::UnsignedInt
            | B::UnsignedShort
            | B::UnsignedByte => {
                let (min, max) = builtin.integer_range()?;
                Decimal::parse_integer(text)
                    .filter(|number| (min..=max).contains(&number.clamped()))
                    .map(Self::Decimal)
            }
            B::Float => Float::parse::<f32>(text).map(Self::Float),
            B::Double => Float::parse::<f64>(text).map(Self::Float),
            B::Duration => Duration::parse(text).map(|duration| Self::Duration(Box::new(duration))),
            B::DateTime
            | B::Time
            | B::Date
            | B::GYearMonth
            | B::GYear
            | B::GMonthDay
            | B::GDay
            | B::GMonth => Moment::parse(builtin, text).map(Self::Moment),
            B::HexBinary => Hex::parse(text).map(Self::Hex),
            B::Base64Binary => Base64::parse(text).map(Self::Base64),
        }
    }

    fn parse_qname(text: &'a str, context: &'a dyn Context) -> Option<Self> {
        let (namespace, local) = match text.split_once(':') {
            None => (context.namespace("").unwrap_or_default(), text),
            Some(("xml", local)) => (XML_NAMESPACE, local),
            Some((prefix, local)) if is_ncname(prefix) => (context.namespace(prefix)?, local),
            Some(_) => return None,
        };
        is_ncname(local).then_some(Self::QName { namespace, local })
    }

    /// What the length facets measure: characters, list items or bytes.
    pub(super) fn length(&self) -> Option<usize> {
        match self {
            Self::Text(text) => Some(text.chars().count()),
            Self::List(items) => Some(items.split(' ').count()),
            Self::Hex(hex) => Some(hex.byte_count()),
            Self::Base64(base64) => Some(base64.byte_count()),
            _ => None,
        }
    }

    pub(super) fn as_decimal(&self) -> Option<&Decimal<'a>> {
        match self {
            Self::Decimal(number) => Some(number),
            _ => None,
        }
    }

    /// For [`Builtin::key`], where the text itself does not serve.
    pub(super) fn key(&self) -> Option<String> {
        Some(match self {
            Self::Text(_) | Self::List(_) | Self::QName { .. } => return None,
            Self::Boolean(value) => value.to_string(),
            Self::Decimal(number) => number.key(),
            Self::Float(number) => number.key(),
            Self::Duration(duration) => duration.key(),
            Self::Moment(moment) => moment.key(),
            Self::Hex(hex) => hex.key(),
            Self::Base64(base64) => base64.key(),
        })
    }

    /// Orders two values of one ordered datatype.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Decimal(left), Self::Decimal(right)) => Some(left.compare(right)),
            (Self::Float(left), Self::Float(right)) => left.compare(*right),
            (Self::Duration(left), Self::Duration(right)) => left.compare(right),
            (Self::Moment(left), Self::Moment(right)) => left.compare(*right),
            _ => None,
        }
    }
}

/// Checks the shape that RFC 3066 gives a tag, not whether its subtags are registered.
fn is_language(tag: &str) -> bool {
    let is_subtag = |subtag: &[u8], is_allowed: fn(&u8) -> bool| {
        (1..=8).contains(&subtag.len()) && subtag.iter().all(is_allowed)
    };
    let mut subtags = tag.as_bytes().split(|&byte| byte == b'-');
    let primary = subtags.next().unwrap_or_default();
    is_subtag(primary, u8::is_ascii_alphabetic)
        && subtags.all(|subtag| is_subtag(subtag, u8::is_ascii_alphanumeric))
}
