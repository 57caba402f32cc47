//! Reads XPath into the arena.

use std::collections::HashMap;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;
use tei_runtime::internal::rules::{
    Axis, Expr, ExprId, Function, Kind, Match, Operator, Relation, Test,
};

use self::grammar::{Grammar, Rule};
use super::arena::Arena;
use super::calls::{FUNCTIONS, TYPES, type_named};
use super::plan::ANY_NODE;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "rules/xpath.pest"]
    pub(super) struct Grammar;
}

/// An error says why an expression cannot be compiled.
pub(super) type Result<T> = std::result::Result<T, String>;

/// How deep evaluation may recurse. It bounds the recursion of planning too.
const MAX_DEPTH: u32 = 128;
/// How deep brackets, conditions and bindings may nest.
const MAX_NESTING: usize = 32;
const MAX_LENGTH: usize = 1 << 16;

/// What the names in an expression mean.
#[derive(Clone)]
pub(super) struct Scope<'s> {
    pub(super) namespace_of: &'s dyn Fn(&str) -> Option<String>,
    /// The `let`s in force. One that cannot be compiled matters only if it is used.
    pub(super) variables: HashMap<String, Result<ExprId>>,
}

/// In the context of a rule, a predicate that fails does not match.
pub(super) fn compile(
    arena: &mut Arena,
    scope: &Scope<'_>,
    text: &str,
    is_context: bool,
) -> Result<ExprId> {
    if text.len() > MAX_LENGTH {
        return Err(format!("it passes the limit of {MAX_LENGTH} bytes"));
    }
    let mut pairs = Grammar::parse(Rule::xpath, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match text[at..].chars().take(20).collect::<String>() {
            _ if matches!(error.variant, pest::error::ErrorVariant::CustomError { .. }) => {
                too_deep()
            }
            rest if rest.is_empty() => "it ends too early".to_owned(),
            rest => format!("it is not XPath 2.0 from `{rest}`"),
        }
    })?;
    let mut reader = Reader { arena, scope, bound: Vec::new(), nesting: 0, is_context };
    pairs.next().map_or_else(|| Err("it is empty".to_owned()), |pair| reader.expr(pair))
}

fn too_deep() -> String {
    "it nests too deep".to_owned()
}

type Part<'i> = Pair<'i, Rule>;

fn parts(pair: Part<'_>) -> Vec<Part<'_>> {
    pair.into_inner().collect()
}

struct Reader<'a, 'i> {
    arena: &'a mut Arena,
    scope: &'a Scope<'a>,
    /// The variables of the enclosing `for`, `some`, `every` and `let`, outermost first.
    bound: Vec<&'i str>,
    nesting: usize,
    is_context: bool,
}

impl<'i> Reader<'_, 'i> {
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
            Rule::signed => self.signed(&parts)?,
            Rule::path => self.path(&parts)?,
            Rule::step => self.step(&parts)?,
            Rule::call => self.call(parts[0].as_str(), &parts[1..])?,
            Rule::variable => self.variable(parts[0].as_str())?,
            Rule::context => self.arena.add(Expr::Context),
            Rule::string => self.arena.quoted(&unquoted(text)),
            Rule::number => self.arena.add(number(text)),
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
            _ => self.arena.call(Function::Concat, &operands),
        })
    }

    fn binary(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let mut left = self.expr(parts[0].clone())?;
        for next in parts[1..].chunks(2) {
            let right = self.expr(next[1].clone())?;
            left = match next[0].as_str() {
                "=" => self.arena.equal(left, right),
                operator => self.arena.add(operation(operator, left, right)),
            };
        }
        Ok(left)
    }

    fn signed(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let minuses = parts.iter().filter(|part| part.as_str() == "-").count();
        let operand = self.expr(parts[parts.len() - 1].clone())?;
        let sign = self.arena.add(Expr::Integer(if minuses % 2 == 1 { -1 } else { 1 }));
        Ok(self.arena.add(Expr::Arithmetic(Operator::Multiply, sign, operand)))
    }

    fn cast(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let mut id = self.expr(parts[0].clone())?;
        for cast in parts[1..].chunk_by(|_, next| next.as_rule() != Rule::cast_op) {
            let make = match cast[0].as_str() {
                "cast" => Expr::Cast,
                "castable" => Expr::Castable,
                other => return Err(format!("`{other} {}` is not supported", cast[1].as_str())),
            };
            let (name, is_optional) = (cast[2].as_str(), cast.len() > 3);
            let (namespace, local) = self.expand(name, "")?;
            let target = type_named(local)
                .filter(|_| namespace == TYPES)
                .ok_or_else(|| format!("the type `{name}` is not supported"))?;
            id = self.arena.add(make(target, id, is_optional));
        }
        Ok(id)
    }

    fn path(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let (mut left, rest) = match parts[0].as_rule() {
            Rule::slash => (self.arena.add(Expr::Root), parts),
            _ => (self.expr(parts[0].clone())?, &parts[1..]),
        };
        for next in rest.chunks(2) {
            left = match (
                next[0].as_str(),
                next.get(1).map(|step| self.expr(step.clone())).transpose()?,
            ) {
                ("/", None) => left,
                (_, None) => return Err("`//` needs a step after it".to_owned()),
                ("/", Some(right)) => self.arena.path(left, right),
                (_, Some(right)) => self.arena.deep_path(left, right),
            };
            self.checked(left)?;
        }
        Ok(left)
    }

    fn step(&mut self, parts: &[Part<'i>]) -> Result<ExprId> {
        let (head, predicates) =
            parts.split_at(if parts[0].as_rule() == Rule::axis { 2 } else { 1 });
        let (last, mut is_reverse) = (&head[head.len() - 1], false);
        let mut id = match last.as_rule() {
            Rule::parent => self.arena.add(Expr::Step(Axis::Parent, ANY_NODE)),
            Rule::kind_test | Rule::name_test => {
                let axis = head[..head.len() - 1]
                    .first()
                    .map(|axis| axis_named(axis.clone().into_inner().as_str()))
                    .transpose()?;
                let principal = if axis == Some(Axis::Attribute) {
                    Kind::AttributeNode
                } else {
                    Kind::ElementNode
                };
                let test = self.test(last, principal)?;
                let axis = axis.unwrap_or(if test.0 == Kind::AttributeNode {
                    Axis::Attribute
                } else {
                    Axis::Child
                });
                is_reverse = matches!(
                    axis,
                    Axis::Ancestor
                        | Axis::AncestorOrSelf
                        | Axis::Preceding
                        | Axis::PrecedingSibling
                );
                self.arena.add(Expr::Step(axis, test))
            }
            _ => self.expr(last.clone())?,
        };
        for predicate in predicates {
            let is_context = std::mem::take(&mut self.is_context);
            let mut predicate = self.expr(predicate.clone())?;
            self.is_context = is_context;
            if is_context && !matches!(self.arena.get(predicate), Expr::Integer(_)) {
                let truth = self.arena.truth(predicate);
                predicate = self.arena.add(Expr::Lenient(truth));
            }
            id = self.arena.filter(id, predicate);
            self.checked(id)?;
        }
        let has_one = matches!(self.arena.get(id), Expr::Nth(..));
        Ok(if is_reverse && !has_one { self.arena.call(Function::Reverse, &[id]) } else { id })
    }

    fn test(&mut self, test: &Part<'i>, principal: Kind) -> Result<Test> {
        if test.as_rule() == Rule::name_test {
            return Ok(Test(principal, self.names(test.as_str())?));
        }
        let parts = parts(test.clone());
        let kind = match parts[0].as_str() {
            "node" => Kind::AnyNode,
            "text" => Kind::TextNode,
            "comment" => Kind::CommentNode,
            "element" => Kind::ElementNode,
            "attribute" => Kind::AttributeNode,
            "document-node" => Kind::DocumentNode,
            _ => Kind::InstructionNode,
        };
        let name = parts.get(1).map_or("*", |name| name.as_str().trim_matches(['\'', '"']));
        Ok(Test(kind, self.names(name)?))
    }

    fn names(&mut self, test: &str) -> Result<Match> {
        if let Some(local) = test.strip_prefix("*:") {
            return Ok(Match::LocallyNamed(self.arena.string(local)));
        }
        Ok(match self.expand(test, "")? {
            _ if test == "*" => Match::AnyName,
            (namespace, "*") => Match::InNamespace(self.arena.string(&namespace)),
            (namespace, local) => {
                let name = (self.arena.string(&namespace), self.arena.string(local));
                Match::Named(self.arena.names.intern(name))
            }
        })
    }

    fn expand<'n>(&self, name: &'n str, default: &str) -> Result<(String, &'n str)> {
        let Some((prefix, local)) = name.split_once(':') else {
            return Ok((default.to_owned(), name));
        };
        let namespace = (self.scope.namespace_of)(prefix);
        Ok((namespace.ok_or_else(|| format!("the prefix `{prefix}` is not declared"))?, local))
    }

    fn call(&mut self, name: &str, arguments: &[Part<'i>]) -> Result<ExprId> {
        let ((namespace, local), arguments) = (self.expand(name, FUNCTIONS)?, self.all(arguments)?);
        let call = match (namespace.as_str(), arguments.as_slice()) {
            (FUNCTIONS, _) => self.arena.standard_call(local, &arguments),
            (TYPES, &[value]) => {
                type_named(local).map(|target| Ok(self.arena.add(Expr::Cast(target, value, true))))
            }
            _ => None,
        };
        call.unwrap_or_else(|| {
            Err(format!("the function `{name}#{}` is not supported", arguments.len()))
        })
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

fn number(text: &str) -> Expr {
    let bits = text.parse().unwrap_or(f64::NAN).to_bits();
    text.parse().map_or(
        if text.contains(['e', 'E']) { Expr::Double(bits) } else { Expr::Decimal(bits) },
        Expr::Integer,
    )
}

fn axis_named(name: &str) -> Result<Axis> {
    Ok(match name {
        "self" => Axis::Itself,
        "child" => Axis::Child,
        "descendant" => Axis::Descendant,
        "descendant-or-self" => Axis::DescendantOrSelf,
        "parent" => Axis::Parent,
        "ancestor" => Axis::Ancestor,
        "ancestor-or-self" => Axis::AncestorOrSelf,
        "following-sibling" => Axis::FollowingSibling,
        "preceding-sibling" => Axis::PrecedingSibling,
        "following" => Axis::Following,
        "preceding" => Axis::Preceding,
        // `@` has no name inside it.
        "attribute" | "" => Axis::Attribute,
        _ => return Err(format!("the axis `{name}` is not supported")),
    })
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
