//! The functions on strings.

use std::borrow::Cow;

use super::evaluate::{Evaluator, Focus};
use super::regex::{self, Searcher};
use super::tables::{Expr, ExprId, Function};
use super::value::{Item, Result, Value, fail};
use crate::xsd::Builtin;

/// Applies `change`, which may borrow its result from the text.
fn derived<'a>(text: Cow<'a, str>, change: &dyn Fn(&str) -> Cow<'_, str>) -> Cow<'a, str> {
    match text {
        Cow::Borrowed(text) => change(text),
        Cow::Owned(text) => change(&text).into_owned().into(),
    }
}

impl<'a> Evaluator<'a> {
    /// One item as a string, or "" for none.
    pub(super) fn text(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Cow<'a, str>> {
        let text = self.atom(expr, focus)?.map(Item::into_text).unwrap_or_default();
        self.spend(text.len() / 16).map(|()| text)
    }

    pub(super) fn on_strings(
        &self,
        function: Function,
        arguments: &[ExprId],
        focus: Focus<'_, 'a>,
    ) -> Result<Value<'a>> {
        use Function::*;
        let text = |index: usize| self.text(arguments[index], focus);
        let result: Cow<'a, str> = match function {
            Contains => return Ok(text(0)?.contains(&*text(1)?).into()),
            StartsWith => return Ok(text(0)?.starts_with(&*text(1)?).into()),
            EndsWith => return Ok(text(0)?.ends_with(&*text(1)?).into()),
            StringLength => return Ok(Item::Integer(text(0)?.chars().count() as i64).into()),
            StringToCodepoints => {
                return Ok(text(0)?.chars().map(|c| Item::Integer(c as i64)).collect());
            }
            CompareStrings => {
                let both = self.atom(arguments[0], focus)?.zip(self.atom(arguments[1], focus)?);
                let order = both.map(|(left, right)| left.into_text().cmp(&right.into_text()));
                return Ok(Value::Short(order.map(|order| Item::Integer(order as i64))));
            }
            Concat => {
                let mut joined = String::new();
                for index in 0..arguments.len() {
                    joined += &text(index)?;
                }
                joined.into()
            }
            StringJoin => {
                let separator = if arguments.len() > 1 { text(1)? } else { "".into() };
                let mut joined = String::new();
                for (index, item) in self.value(arguments[0], focus)?.iter().enumerate() {
                    let part = self.atomize(item).into_text();
                    self.spend(1 + (separator.len() + part.len()) / 16)?;
                    joined.extend([if index == 0 { "" } else { &separator }, &part]);
                }
                joined.into()
            }
            CodepointsToString => {
                let mut joined = String::new();
                for item in self.value(arguments[0], focus)?.iter() {
                    let found = item.as_number().and_then(|number| char::from_u32(number as u32));
                    joined.push(found.map_or_else(|| item.is_not("a code point"), Ok)?);
                }
                joined.into()
            }
            Substring => {
                let whole = text(0)?;
                let window = self.window(&arguments[1..], whole.len(), focus)?;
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
                    if function == SubstringBefore { before } else { after }.into()
                })
            }
            NormalizeSpace => derived(text(0)?, &|whole| Builtin::Token.normalize(whole)),
            UpperCase => text(0)?.to_uppercase().into(),
            LowerCase => text(0)?.to_lowercase().into(),
            Translate => {
                let (from, to) = (text(1)?, text(2)?);
                let translated = |c| {
                    from.chars()
                        .position(|known| known == c)
                        .map_or(Some(c), |index| to.chars().nth(index))
                };
                text(0)?.chars().filter_map(translated).collect::<String>().into()
            }
            _ => text(0)?,
        };
        Ok(Item::String(result).into())
    }

    /// `matches`, `tokenize` or `replace`. The compiler refuses the last two a pattern that matches "".
    pub(super) fn search(&self, expr: Expr, focus: Focus<'_, 'a>) -> Result<Value<'a>> {
        let (Expr::Matches(program, text)
        | Expr::Tokenize(program, text)
        | Expr::Replace(program, text, _)) = expr
        else {
            return Ok(Value::EMPTY);
        };
        let (text, program) = (self.text(text, focus)?, program.of(&self.rules.programs));
        self.spend(text.len().saturating_mul(program.len()) / 64)?;
        let (mut searcher, mut done) = (Searcher::new(program, &self.rules.ranges, &text), 0);
        match expr {
            Expr::Replace(.., replacement) => {
                let (replacement, mut replaced) = (self.text(replacement, focus)?, String::new());
                while let Some(found) = searcher.find(done) {
                    let before = replaced.len();
                    replaced += &text[done..found.start];
                    if regex::expand(&replacement, &searcher, &mut replaced).is_none() {
                        return fail("a replacement has a stray `$` or `\\`");
                    }
                    self.spend((replaced.len() - before) / 16)?;
                    done = found.end;
                }
                Ok(Item::String((replaced + &text[done..]).into()).into())
            }
            Expr::Tokenize(..) => {
                let mut tokens = Value::EMPTY;
                while !text.is_empty() {
                    let found = searcher.find(done);
                    let end = found.as_ref().map_or(text.len(), |found| found.start);
                    tokens.push(Item::String(match text {
                        Cow::Borrowed(text) => text[done..end].into(),
                        Cow::Owned(_) => text[done..end].to_owned().into(),
                    }));
                    let Some(found) = found else { break };
                    done = found.end;
                }
                Ok(tokens)
            }
            _ => Ok(searcher.find(0).is_some().into()),
        }
    }
}
