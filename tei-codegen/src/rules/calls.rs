//! Function calls and casts, by name.

use tei_runtime::internal::rules::{Builtin, Expr, ExprId, Function, Rows, Type};

use super::arena::{Arena, Yields};
use super::xpath::Result;
use crate::xsd::Search;

pub(super) const FUNCTIONS: &str = "http://www.w3.org/2005/xpath-functions";
pub(super) const TYPES: &str = "http://www.w3.org/2001/XMLSchema";

pub(super) fn type_named(local: &str) -> Option<Type> {
    match local {
        "untypedAtomic" => Some(Type::UntypedAtomic),
        "dayTimeDuration" => Some(Type::DayTimeDuration),
        // The first needs namespaces, and the second would be compared as text.
        "QName" | "duration" => None,
        _ => Builtin::from_name(local).map(Type::Xsd),
    }
}

impl Arena {
    /// A call of a standard function. None if there is no such function here.
    pub(super) fn standard_call(
        &mut self,
        name: &str,
        arguments: &[ExprId],
    ) -> Option<Result<ExprId>> {
        use Function::*;
        let id = match (name, arguments) {
            ("current", []) => self.add(Expr::Current),
            ("root", []) => self.add(Expr::Root),
            ("root", &[node]) if matches!(self.get(node), Expr::Context | Expr::Current) => {
                self.add(Expr::Root)
            }
            // There is only one document.
            ("id", &[ids, _]) => self.call(Id, &[ids]),
            ("root", &[node]) => {
                let root = self.add(Expr::Root);
                self.add(Expr::Path(node, root))
            }
            ("not", &[test]) => self.not(test),
            ("exists", &[nodes]) if self.facts(nodes).yields == Yields::Nodes => self.truth(nodes),
            ("empty", &[nodes]) if self.facts(nodes).yields == Yields::Nodes => self.not(nodes),
            ("matches" | "tokenize", &[text, pattern, ref flags @ ..]) if flags.len() < 2 => {
                let make = if name == "matches" { Expr::Matches } else { Expr::Tokenize };
                return Some(
                    self.search(pattern, flags, name == "matches", |program| make(program, text)),
                );
            }
            ("tokenize", &[text]) => {
                let arguments = [self.call(NormalizeSpace, &[text]), self.quoted(" ")];
                return self.standard_call(name, &arguments);
            }
            ("replace", &[text, pattern, replacement, ref flags @ ..]) if flags.len() < 2 => {
                return Some(self.search(pattern, flags, false, |program| {
                    Expr::Replace(program, text, replacement)
                }));
            }
            _ => match (Function::from_name(name)?, arguments) {
                (
                    (
                        function @ (StringOf | StringLength | NormalizeSpace | Number | Data
                        | NameOf | LocalName | NamespaceUri | GenerateId),
                        _,
                    ),
                    [],
                ) => {
                    let context = self.add(Expr::Context);
                    self.call(function, &[context])
                }
                ((function, arity), _) if arity.contains(&arguments.len()) => {
                    self.call(function, arguments)
                }
                _ => return None,
            },
        };
        Some(Ok(id))
    }

    fn search(
        &mut self,
        pattern: ExprId,
        flags: &[ExprId],
        may_be_empty: bool,
        make: impl FnOnce(Rows) -> Expr,
    ) -> Result<ExprId> {
        let literal = |id: ExprId| match self.get(id) {
            Expr::Quoted(text) => Ok(self.strings.items[text as usize].clone()),
            _ => Err("a regular expression that is not a literal is not supported".to_owned()),
        };
        let (pattern, flags) = (
            literal(pattern)?,
            flags.first().map(|&id| literal(id)).transpose()?.unwrap_or_default(),
        );
        let search = Search::parse(&pattern, &flags).and_then(|search| {
            match search.matches_empty() && !may_be_empty {
                true => Err("it matches the empty string".to_owned()),
                false => self.programs.add(&search),
            }
        });
        let program = search.map_err(|cause| {
            format!("the regular expression `{pattern}` cannot be used: {cause}")
        })?;
        Ok(self.add(make(program)))
    }
}
