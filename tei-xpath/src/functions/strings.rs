//! The functions on strings.

use std::borrow::Cow;
use std::ops::Range;

use tei_xml::chars::Version;
use tei_xml::lexical::whitespace;
use tei_xml::uri::{self, percent_encoded};

use super::Call;
use crate::failure::{Result, fail};
use crate::function::Function::*;
use crate::types::Type;
use crate::value::cast::{converted, derived};
use crate::value::item::Item;
use crate::value::sequence::Value;

impl<'a> Call<'_, 'a> {
    pub(super) fn on_strings(&self) -> Result<Value<'a>> {
        let (text, spend) = (|index| self.text(index), |steps| self.evaluator.spend(steps));
        let any_text =
            |index| self.atom(index).map(|atom| atom.map(Item::into_text).unwrap_or_default());
        let result: Cow<'a, str> = match self.function {
            Contains => return Ok(text(0)?.contains(&*text(1)?).into()),
            StartsWith => return Ok(text(0)?.starts_with(&*text(1)?).into()),
            EndsWith => return Ok(text(0)?.ends_with(&*text(1)?).into()),
            StringLength => return Ok(Item::count(text(0)?.chars().count()).into()),
            StringToCodepoints => {
                return Ok(text(0)?.chars().map(|c| Item::count(c as usize)).collect());
            }
            CompareStrings => {
                let both = self.optional_text(0)?.zip(self.optional_text(1)?);
                return Ok(Value::Short(
                    both.map(|(left, right)| Item::integer(left.cmp(&right) as i128)),
                ));
            }
            Split => {
                let (whole, separator) = (text(0)?, text(1)?);
                let span = |(at, _)| at..at + separator.len();
                let found: Vec<_> = match separator.as_bytes() {
                    &[byte] => whole.match_indices(char::from(byte)).map(span).collect(),
                    _ => whole.match_indices(&*separator).map(span).collect(),
                };
                return Ok(between(&whole, &found));
            }
            ResolveUri => return self.resolve_uri().map(Value::Short),
            #[cfg(feature = "regex")]
            Matches | Tokenize | Replace => return self.search(),
            StringOf => any_text(0)?,
            Concat => {
                let mut joined = String::new();
                for index in 0..self.arguments.len() {
                    let part = any_text(index)?;
                    spend(part.len() / 16)?;
                    joined += &part;
                }
                joined.into()
            }
            StringJoin => {
                let separator = if self.has(1) { self.required_text(1)? } else { "".into() };
                let mut joined = String::new();
                for (index, item) in self.items(0)?.iter().enumerate() {
                    let part = item.clone().into_text();
                    spend(1 + (separator.len() + part.len()) / 16)?;
                    joined.extend([if index == 0 { "" } else { &separator }, &part]);
                }
                joined.into()
            }
            CodepointsToString => {
                let mut joined = String::new();
                for item in self.items(0)?.iter() {
                    let number = converted(item.atom(), Type::Integer)?.as_number();
                    let found = number
                        .and_then(|number| char::from_u32(number as u32))
                        .filter(|&c| Version::V10.allows(c));
                    joined.push(found.map_or_else(|| item.is_not("the code of a character"), Ok)?);
                }
                joined.into()
            }
            Substring => {
                let whole = text(0)?;
                let window = self.window(whole.len())?;
                let offset = |index| {
                    whole.char_indices().nth(index).map_or(whole.len(), |(offset, _)| offset)
                };
                let (start, end) = (offset(window.start), offset(window.end));
                derived(whole, &|whole| whole[start..end].into())
            }
            SubstringBefore | SubstringAfter => {
                let separator = text(1)?;
                derived(text(0)?, &|whole| {
                    let (before, after) = whole.split_once(&*separator).unwrap_or_default();
                    if self.function == SubstringBefore { before } else { after }.into()
                })
            }
            NormalizeSpace => derived(text(0)?, &whitespace::collapse),
            #[cfg(feature = "unicode")]
            NormalizeUnicode => {
                use unicode_normalization::UnicodeNormalization;
                let (whole, form) =
                    (text(0)?, if self.has(1) { self.required_text(1)? } else { "NFC".into() });
                match &*form.trim_ascii().to_uppercase() {
                    "" => whole,
                    "NFC" => whole.nfc().collect(),
                    "NFD" => whole.nfd().collect(),
                    "NFKC" => whole.nfkc().collect(),
                    "NFKD" => whole.nfkd().collect(),
                    _ => {
                        return crate::failure::refuse(format!(
                            "the normal form `{form}` is not supported"
                        ));
                    }
                }
            }
            UpperCase => text(0)?.to_uppercase().into(),
            LowerCase => text(0)?.to_lowercase().into(),
            Translate => {
                let (whole, from, to) = (text(0)?, self.required_text(1)?, self.required_text(2)?);
                spend(whole.len().saturating_mul(from.len()) / 256)?;
                let translated = |c| {
                    from.chars()
                        .position(|known| known == c)
                        .map_or(Some(c), |index| to.chars().nth(index))
                };
                whole.chars().filter_map(translated).collect()
            }
            EncodeForUri => percent_encoded(&text(0)?, |byte| {
                byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte)
            })
            .into(),
            IriToUri => percent_encoded(&text(0)?, |byte| {
                byte.is_ascii_graphic() && !b"<>\"{}|\\^`".contains(&byte)
            })
            .into(),
            EscapeHtmlUri => percent_encoded(&text(0)?, |byte| !byte.is_ascii_control()).into(),
            _ => return self.unavailable(),
        };
        Ok(Item::string(result).into())
    }

    fn resolve_uri(&self) -> Result<Option<Item<'a>>> {
        let Some(reference) = self.optional_text(0)? else { return Ok(None) };
        if !uri::is_reference(&reference) {
            return Item::string(reference).is_not("a URI");
        }
        if uri::scheme(&reference).is_some() {
            return Ok(Some(Item::Text(Type::AnyUri, reference)));
        }
        let base = self.required_text(1)?;
        let is_hierarchical = uri::scheme(&base).is_some_and(|(_, rest)| rest.starts_with('/'));
        if !is_hierarchical || base.contains('#') || !uri::is_reference(&base) {
            return fail(format!("{} cannot be the base of a URI", Item::string(base).quoted()));
        }
        Ok(Some(Item::Text(Type::AnyUri, uri::resolved(&base, &reference).into())))
    }

    #[cfg(feature = "regex")]
    fn search(&self) -> Result<Value<'a>> {
        let flags_at = if self.function == Replace { 3 } else { 2 };
        let flags = if self.has(flags_at) { self.required_text(flags_at)? } else { "".into() };
        let (whole, spend) = (self.text(0)?, &|steps| self.evaluator.spend(steps));
        let search = crate::regex::Search::cached(&self.required_text(1)?, &flags, spend)?;
        match self.function {
            Matches => search.is_match(&whole, spend).map(Value::from),
            Tokenize => Ok(between(&whole, &search.find_all(&whole, spend)?)),
            _ => Ok(Item::string(search.replace(&whole, &self.required_text(2)?, spend)?).into()),
        }
    }
}

/// The pieces of a text between separators. An empty text has none.
fn between<'a>(whole: &Cow<'a, str>, separators: &[Range<usize>]) -> Value<'a> {
    let (mut pieces, mut done) = (Value::EMPTY, 0);
    if whole.is_empty() {
        return pieces;
    }
    for separator in separators.iter().chain([&(whole.len()..whole.len())]) {
        pieces.push(match whole {
            Cow::Borrowed(whole) => Item::string(&whole[done..separator.start]),
            Cow::Owned(whole) => Item::string(whole[done..separator.start].to_owned()),
        });
        done = separator.end;
    }
    pieces
}
