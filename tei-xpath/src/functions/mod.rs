//! Function calls: their arguments, and which file has each function.

mod dates;
mod nodes;
mod numbers;
mod sequences;
mod strings;

use std::borrow::Cow;

use crate::evaluate::{Evaluator, Focus};
use crate::failure::{Result, fail, refuse};
use crate::function::Function;
use crate::tables::ExprId;
use crate::tree::Node;
use crate::types::Type;
use crate::value::cast::converted;
use crate::value::item::Item;
use crate::value::sequence::Value;
use crate::value::xpath1;

/// A call. An argument is evaluated when it is asked for, and must then be of the right type.
pub(crate) struct Call<'c, 'a> {
    pub(crate) evaluator: &'c Evaluator<'a>,
    pub(crate) function: Function,
    pub(crate) arguments: &'a [ExprId],
    pub(crate) focus: Focus<'c, 'a>,
}

impl<'a> Call<'_, 'a> {
    fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    fn items(&self, index: usize) -> Result<Value<'a>> {
        self.evaluator.value(self.arguments[index], self.focus)
    }

    fn atom(&self, index: usize) -> Result<Option<Item<'a>>> {
        self.evaluator.atom(self.arguments[index], self.focus)
    }

    fn optional(&self, index: usize, kind: Type) -> Result<Option<Item<'a>>> {
        self.atom(index)?.map(|atom| converted(atom, kind)).transpose()
    }

    fn required(&self, index: usize, kind: Type) -> Result<Item<'a>> {
        let missing = || fail(format!("there is nothing where an `xs:{}` is needed", kind.name()));
        self.optional(index, kind)?.map_or_else(missing, Ok)
    }

    fn optional_text(&self, index: usize) -> Result<Option<Cow<'a, str>>> {
        let text = match self.atom(index)? {
            None => return Ok(None),
            Some(Item::Text(_, text)) => text,
            Some(other) => converted(other, Type::String)?.into_text(),
        };
        self.evaluator.spend(text.len() / 16).map(|()| Some(text))
    }

    /// A string, or "" for none.
    fn text(&self, index: usize) -> Result<Cow<'a, str>> {
        self.optional_text(index).map(Option::unwrap_or_default)
    }

    fn required_text(&self, index: usize) -> Result<Cow<'a, str>> {
        self.optional_text(index)?
            .map_or_else(|| fail("there is nothing where a string is needed"), Ok)
    }

    fn node(&self, index: usize) -> Result<Option<Node<'a>>> {
        self.items(index)?.optional()?.map(|item| item.as_node()).transpose()
    }

    fn required_node(&self, index: usize) -> Result<Node<'a>> {
        self.node(index)?.map_or_else(|| fail("there is nothing where a node is needed"), Ok)
    }

    /// For a function whose feature is off.
    fn unavailable<T>(&self) -> Result<T> {
        let feature = self.function.feature().unwrap_or_default();
        refuse(format!("it needs the feature `{feature}` of `tei-runtime`"))
    }

    pub(crate) fn run(&self) -> Result<Value<'a>> {
        use Function::*;
        let exists = || self.evaluator.exists(self.arguments[0], self.focus);
        Ok(match self.function {
            True => true.into(),
            False => false.into(),
            Not => (!self.evaluator.truth(self.arguments[0], self.focus)?).into(),
            Boolean => self.items(0)?.truth()?.into(),
            Exists => exists()?.into(),
            IsEmpty => (!exists()?).into(),
            Position => Item::count(self.focus.position).into(),
            Last => Item::count(self.focus.size).into(),
            Count => Item::count(self.evaluator.count(self.arguments[0], self.focus)?).into(),
            Head => Value::Short(self.items(0)?.first().cloned()),
            Raise if self.has(1) => return fail(self.text(1)?),
            Raise => return fail("`error()` is called"),
            OldString => Item::string(xpath1::string(self.items(0)?.first())).into(),
            OldNumber | OldOperand => match self.items(0)?.first() {
                Some(item) if self.function == OldOperand && xpath1::is_later(item) => {
                    item.clone().into()
                }
                first => Item::Double(xpath1::number(first)).into(),
            },
            Tail | Reverse | Subsequence | Data | DistinctValues | IndexOf | DeepEqual | Sum
            | Average | Minimum | Maximum => self.on_sequence()?,
            Number | Plus | Minus | Absolute | Floor | Ceiling | Round | RoundHalfToEven
            | FormatNumber => Value::Short(self.on_number()?),
            NameOf | LocalName | NamespaceUri | NodeName | GenerateId | BaseUri | DocumentUri => {
                Value::Short(self.on_node()?)
            }
            Id | Lang | InScopePrefixes | NamespaceForPrefix => self.in_tree()?,
            MakeName | PrefixOfName | LocalOfName | NamespaceOfName => {
                Value::Short(self.on_name()?)
            }
            Doc | DocAvailable | Collection | Fragment => self.on_documents()?,
            Now | DateAtTime | PartOf(..) | InZone(_) | FormatMoment(_) => {
                Value::Short(self.on_dates()?)
            }
            _ => self.on_strings()?,
        })
    }
}
