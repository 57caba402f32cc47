//! Reads XPath into the arena.

mod paths;

use super::arena::{Arena, Yields};
use super::declare::Definition;
use super::plan::ANY_NODE;
use super::scope::{FUNCTIONS, Result, Scope, TYPES};
use super::signatures;
use super::syntax::{Part, Rule, parse, parts, too_deep};
use crate::function::Function;
use crate::tables::{Axis, Expr, ExprId, Items, Kind, Operator, Relation, Shape};
use crate::types::Type;

/// How deep evaluation may recurse. It bounds the recursion of planning too.
const MAX_DEPTH: u32 = 128;
/// How deep brackets, conditions and bindings may nest.
const MAX_NESTING: usize = 32;

impl Arena {
    /// Compiles an expression.
    pub fn compile(&mut self, scope: &Scope<'_>, text: &str) -> Result<ExprId> {
        Reader::new(self, scope).expr(parse(Rule::xpath, text)?)
    }

    /// Compiles an expression in which `$value` is one that is compiled already.
    pub fn compile_with(&mut self, scope: &Scope<'_>, text: &str, value: ExprId) -> Result<ExprId> {
        let mut reader = Reader { bound: vec!["value"], ..Reader::new(self, scope) };
        let body = reader.expr(parse(Rule::xpath, text)?)?;
        Ok(self.add(Expr::Let(value, body)))
    }

    /// Compiles a pattern to all the nodes that it matches. A predicate that fails does not match.
    pub fn compile_pattern(&mut self, scope: &Scope<'_>, text: &str) -> Result<ExprId> {
        let id = Reader { is_context: true, ..Reader::new(self, scope) }
            .expr(parse(Rule::xpath, text)?)?;
        if self.facts(id).uses_current {
            return Err("`current()` in a context is not supported".to_owned());
        }
        Ok(self.matches_of(id))
    }

    /// A value as one that is declared `as` a type.
    pub fn converted(&mut self, scope: &Scope<'_>, value: ExprId, kind: &str) -> Result<ExprId> {
        Ok(match Reader::new(self, scope).shape(&parse(Rule::whole_type, kind)?)? {
            Shape(Items::AnyItem, 0, 2) => value,
            shape => self.add(Expr::Convert(shape, value)),
        })
    }

    /// The body of a function, whose arguments are the innermost variables.
    pub(super) fn function_body(
        &mut self,
        scope: &Scope<'_>,
        definition: &Definition<'_>,
    ) -> Result<ExprId> {
        let bound: Vec<_> = definition.parameters.iter().map(|parameter| parameter.0).collect();
        let last = (bound.len() as u32).saturating_sub(1);
        let mut body = Reader { bound, ..Reader::new(self, scope) }
            .expr(parse(Rule::xpath, definition.body)?)?;
        if let Some(kind) = definition.result {
            body = self.converted(scope, body, kind)?;
        }
        // Each argument is bound again in its type, by when as many others have been.
        for (_, kind) in definition.parameters.iter().rev() {
            let argument = self.add(Expr::Variable(last));
            let typed = self.converted(scope, argument, kind)?;
            body = self.add(Expr::Let(typed, body));
        }
        if self.facts(body).depth > MAX_DEPTH { Err(too_deep()) } else { Ok(body) }
    }
}

struct Reader<'a, 'i> {
    arena: &'a mut Arena,
    scope: &'a Scope<'a>,
    /// The variables of the enclosing `for`, `some`, `every` and `let`, outermost first.
    bound: Vec<&'i str>,
    nesting: usize,
    is_context: bool,
}

impl<'a, 'i> Reader<'a, 'i> {
    fn new(arena: &'a mut Arena, scope: &'a Scope<'a>) -> Self {
        Self { arena, scope, bound: Vec::new(), nesting: 0, is_context: false }
    }

    fn checked(&self, id: ExprId) -> Result<ExprId> {
        if self.arena.facts(id).depth > MAX_DEPTH { Err(too_deep()) } else { Ok(id) }
    }

    fn all<'p>(&mut self, pairs: impl IntoIterator<Item = &'p Part<'i>>) -> Result<Vec<ExprId>>
    where
        'i: 'p,
    {
        pairs.into_iter().map(|pair| self.expr(pair.clone())).collect()
    }

    fn expr(&mut self, mut pair: Part<'i>) -> Result<ExprId> {
        // Each level of precedence wraps what it has no operator for.
        let wraps = |pair: &Part<'_>| {
            !matches!(pair.as_rule(), Rule::path | Rule::step)
                && pair.clone().into_inner().len() == 1
        };
        while wraps(&pair) && !matches!(pair.as_rule(), Rule::variable | Rule::call) {
            pair = parts(pair).remove(0);
        }
        self.nesting += 1;
        if self.nesting > 3 * MAX_NESTING {
            return Err(too_deep());
        }
        let follows = &pair.as_span().get_input()[pair.as_span().end()..];
        let (rule, text, parts) = (pair.as_rule(), pair.as_str(), parts(pair));
        let id = match rule {
            Rule::expr | Rule::group => {
                let items = self.all(&parts)?;
                self.arena.add_list(Expr::Sequence, &items)
            }
            Rule::binding => self.binding(parts[0].as_str(), &parts[1..])?,
            Rule::condition => {
                let branches = self.all(parts.iter().step_by(2))?;
                let test = self.arena.truth(branches[0]);
                self.arena.add(Expr::If(test, branches[1], branches[2]))
            }
            Rule::or | Rule::and | Rule::union | Rule::concat => self.associative(rule, &parts)?,
            Rule::cast => self.cast(&parts)?,
            Rule::typed => self.typed(&parts)?,
            Rule::signed => self.signed(&parts)?,
            Rule::path => self.path(&parts)?,
            Rule::step => self.step(&parts)?,
            Rule::call => self.call(parts[0].as_str(), &parts[1..])?,
            Rule::variable => self.variable(parts[0].as_str())?,
            Rule::context => self.arena.add(Expr::Context),
            Rule::string => self.arena.quoted(&unquoted(text)),
            Rule::number if !self.scope.is_xpath1 && follows.starts_with(char::is_alphabetic) => {
                return Err(format!("`{text}` needs a space after it"));
            }
            Rule::number => self.number(text),
            _ => self.binary(&parts)?,
        };
        self.nesting -= 1;
        self.checked(id)
    }

    /// The variables, then the keyword, then the body.
    fn binding(&mut self, binder: &str, rest: &[Part<'i>]) -> Result<ExprId> {
        let (mut values, (variables, body)) = (Vec::new(), rest.split_at(rest.len() - 2));
        for variable in variables {
            let parts = parts(variable.clone());
            values.push(self.expr(parts[parts.len() - 1].clone())?);
            self.bound.push(parts[0].clone().into_inner().as_str());
        }
        let body = self.expr(body[1].clone())?;
        self.bound.truncate(self.bound.len() - values.len());
        let (make, body): (fn(_, _) -> _, _) = match binder {
            "for" => (Expr::For, body),
            "let" => (Expr::Let, body),
            "some" => (Expr::Satisfies, self.arena.truth(body)),
            _ => (Expr::Satisfies, self.arena.not(body)),
        };
        let whole = values.into_iter().rfold(body, |body, value| self.arena.add(make(value, body)));
        Ok(if binder == "every" { self.arena.not(whole) } else { whole })
    }

    fn associative(&mut self, rule: Rule, parts: &[Part<'i>]) -> Result<ExprId> {
        let mut operands = self.all(parts.iter().step_by(2))?;
        if matches!(rule, Rule::or | Rule::and) {
            operands.iter_mut().for_each(|operand| *operand = self.arena.truth(*operand));
        }
        Ok(match rule {
            Rule::or => self.arena.add_list(Expr::Or, &operands),
            Rule::and => self.arena.add_list(Expr::And, &operands),
            Rule::union => self.arena.add_list(Expr::Union, &operands),
            _ => {
                operands
                    .iter_mut()
                    .for_each(|part| *part = self.arena.argument(self.scope, 's', *part));
                self.arena.call(Function::Concat, &operands)
            }
        })
    }

    fn binary(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let mut left = self.expr(parts[0].clone())?;
        for next in parts[1..].chunks(2) {
            let right = self.expr(next[1].clone())?;
            let is_text = |id| matches!(self.arena.facts(id).yields, Yields::Nodes | Yields::Text);
            // Between texts, `=` is the same in both languages.
            let is_old = self.scope.is_xpath1
                && !(next[0].as_str() == "=" && is_text(left) && is_text(right));
            let expr = match operation(next[0].as_str(), left, right) {
                Expr::CompareAny(relation, ..) if is_old => Expr::CompareOld(relation, left, right),
                Expr::Arithmetic(operator, ..) => {
                    let [left, right] =
                        [left, right].map(|id| self.arena.argument(self.scope, 'o', id));
                    Expr::Arithmetic(operator, left, right)
                }
                Expr::Range(..) => {
                    let [left, right] =
                        [left, right].map(|id| self.arena.argument(self.scope, 'i', id));
                    Expr::Range(left, right)
                }
                other => other,
            };
            left = match expr {
                Expr::CompareAny(Relation::Equal, ..) => self.arena.equal(left, right),
                _ => self.arena.add(expr),
            };
        }
        Ok(left)
    }

    fn number(&mut self, text: &str) -> ExprId {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let is_double = text.contains(['e', 'E']) || self.scope.is_xpath1 && text.contains('.');
        let expr = match format!("{whole}{fraction}").parse() {
            _ if is_double => Expr::Double(text.parse().unwrap_or(f64::NAN).to_bits()),
            Ok(digits) if text.contains('.') => Expr::Decimal(digits, fraction.len() as u32),
            Ok(digits) => Expr::Integer(digits),
            Err(_) => {
                let kind = if text.contains('.') { Type::Decimal } else { Type::Integer };
                Expr::Cast(kind, self.arena.quoted(text), false)
            }
        };
        self.arena.add(expr)
    }

    fn signed(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let minuses = parts.iter().filter(|part| part.as_str() == "-").count();
        let operand = self.expr(parts[parts.len() - 1].clone())?;
        let operand = self.arena.argument(self.scope, 'n', operand);
        Ok(self
            .arena
            .call(if minuses % 2 == 1 { Function::Minus } else { Function::Plus }, &[operand]))
    }

    fn cast(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let mut id = self.expr(parts[0].clone())?;
        for cast in parts[1..].chunk_by(|_, next| next.as_rule() != Rule::cast_op) {
            let (name, manner) =
                (cast[2].as_str(), (cast[0].as_str() == "castable", cast.len() > 3));
            let (namespace, local) = self.scope.expand(name, "")?;
            let found =
                self.arena.cast(self.scope, id, local, manner).filter(|_| namespace == TYPES);
            id = found.unwrap_or_else(|| Err(format!("there is no cast to `{name}`")))?;
        }
        Ok(id)
    }

    fn typed(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let mut id = self.expr(parts[0].clone())?;
        for next in parts[1..].chunks(3) {
            let make = if next[0].as_str() == "treat" { Expr::Treat } else { Expr::InstanceOf };
            let shape = self.shape(&next[2])?;
            id = self.arena.add(make(shape, id));
        }
        Ok(id)
    }

    fn shape(&mut self, sequence_type: &Part<'i>) -> Result<Shape> {
        let parts = parts(sequence_type.clone());
        let items =
            match parts[0].as_rule() {
                Rule::no_items => return Ok(Shape(Items::AnyItem, 0, 0)),
                Rule::any_item => Items::AnyItem,
                Rule::kind_test => Items::Nodes(self.test(&parts[0], Kind::ElementNode)?),
                _ => {
                    let (namespace, local) = self.scope.expand(parts[0].as_str(), "")?;
                    let kind = Type::from_name(local).filter(|_| namespace == TYPES);
                    Items::Atoms(kind.ok_or_else(|| {
                        format!("the type `{}` is not supported", parts[0].as_str())
                    })?)
                }
            };
        Ok(match parts.get(1).map(Part::as_str) {
            Some("?") => Shape(items, 0, 1),
            Some("*") => Shape(items, 0, 2),
            Some(_) => Shape(items, 1, 2),
            None => Shape(items, 1, 1),
        })
    }

    fn call(&mut self, name: &str, arguments: &[Part<'i>]) -> Result<ExprId> {
        let ((namespace, local), arity) = (self.scope.expand(name, FUNCTIONS)?, arguments.len());
        if let Some(body) = self.arena.functions.get(&(namespace.clone(), local.to_owned(), arity))
        {
            return self.applied(body.clone()?, arguments);
        }
        let is_root_of_focus = local == "root"
            && arity == 1
            && matches!(arguments[0].as_str().trim(), "." | "current()");
        let call = match (&*namespace, local, signatures::derived(local, arity)) {
            (FUNCTIONS, "key", _) if matches!(arity, 2 | 3) => Some(self.key(arguments)),
            (FUNCTIONS, _, Some((kinds, body))) if !is_root_of_focus => {
                let parameters = ["a", "b", "c"].into_iter().zip(kinds.iter().copied()).collect();
                let scope = Scope { base: self.scope.base.clone(), ..Scope::new(&|_| None) };
                let body = self
                    .arena
                    .function_body(&scope, &Definition { parameters, body, result: None })?;
                Some(self.applied(body, arguments))
            }
            (FUNCTIONS, ..) => {
                let arguments = self.all(arguments)?;
                self.arena.standard_call(self.scope, local, &arguments)
            }
            (TYPES, ..) if arity == 1 => {
                let value = self.expr(arguments[0].clone())?;
                self.arena.cast(self.scope, value, local, (false, true))
            }
            _ => None,
        };
        call.unwrap_or_else(|| Err(format!("the function `{name}#{arity}` is not supported")))
    }

    /// A body with its arguments bound.
    fn applied(&mut self, body: ExprId, arguments: &[Part<'i>]) -> Result<ExprId> {
        let mut values = Vec::new();
        for argument in arguments {
            values.push(self.expr(argument.clone())?);
            self.bound.push("");
        }
        self.bound.truncate(self.bound.len() - values.len());
        Ok(values.into_iter().rfold(body, |body, value| self.arena.add(Expr::Let(value, body))))
    }

    fn key(&mut self, arguments: &[Part<'i>]) -> Result<ExprId> {
        let name = self.expr(arguments[0].clone())?;
        let name = self.arena.literal(name).ok_or("the name of a key must be a literal")?;
        let parts = self
            .arena
            .keys
            .get(&name)
            .cloned()
            .ok_or_else(|| format!("there is no key `{name}`"))??;
        let wanted = self.arena.add(Expr::Variable(arguments.len() as u32 - 2));
        let wanted = self.arena.key_values(self.scope, wanted);
        let found: Vec<_> = parts
            .iter()
            .map(|&(nodes, values)| self.arena.add(Expr::Lookup(nodes, values, wanted)))
            .collect();
        let mut body = self.arena.add_list(Expr::Union, &found);
        if arguments.len() == 3 {
            let (top, line) = (
                self.arena.add(Expr::Variable(0)),
                self.arena.add(Expr::Step(Axis::AncestorOrSelf, ANY_NODE)),
            );
            let is_within = self.arena.add(Expr::Intersect(line, top));
            let within = self.arena.add(Expr::Filter(body, is_within));
            body = self.arena.add(Expr::Path(top, within));
        }
        self.applied(body, &arguments[1..])
    }

    fn variable(&mut self, name: &str) -> Result<ExprId> {
        if let Some(depth) = self.bound.iter().rev().position(|bound| *bound == name) {
            return Ok(self.arena.add(Expr::Variable(depth as u32)));
        }
        self.scope
            .variables
            .get(name)
            .cloned()
            .unwrap_or_else(|| Err(format!("`${name}` is not declared")))
    }
}

fn unquoted(literal: &str) -> String {
    let quote = &literal[..1];
    literal[1..literal.len() - 1].replace(&quote.repeat(2), quote)
}

fn operation(operator: &str, left: ExprId, right: ExprId) -> Expr {
    let relation = match operator {
        "ne" | "!=" => Relation::Unequal,
        "lt" | "<" | "<<" => Relation::Less,
        "le" | "<=" => Relation::AtMost,
        "gt" | ">" | ">>" => Relation::Greater,
        "ge" | ">=" => Relation::AtLeast,
        _ => Relation::Equal,
    };
    let arithmetic = |operator| Expr::Arithmetic(operator, left, right);
    match operator {
        "+" => arithmetic(Operator::Add),
        "-" => arithmetic(Operator::Subtract),
        "*" => arithmetic(Operator::Multiply),
        "div" => arithmetic(Operator::Divide),
        "idiv" => arithmetic(Operator::DivideWhole),
        "mod" => arithmetic(Operator::Remainder),
        "to" => Expr::Range(left, right),
        "!" => Expr::Map(left, right),
        "intersect" => Expr::Intersect(left, right),
        "except" => Expr::Except(left, right),
        "is" | "<<" | ">>" => Expr::CompareNodes(relation, left, right),
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" => Expr::CompareValues(relation, left, right),
        _ => Expr::CompareAny(relation, left, right),
    }
}
