//! Evaluates compiled expressions on a tree.

use std::cell::{Cell, OnceCell, RefCell};

use foldhash::HashMap;

use super::atoms::{arithmetic, general_order, order};
use super::cast::cast;
use super::dates::Instant;
use super::lookup::Indexes;
use super::tables::{Expr, ExprId, Function, Relation, Rules, Type};
use super::tree::{DOCUMENT, NodeId, Tree};
use super::value::{Item, Result, Value, fail};
use crate::schema::Rows;
use crate::xsd::Builtin;

/// What an expression is evaluated at.
#[derive(Clone, Copy)]
pub(super) struct Focus<'f, 'a> {
    pub(super) item: &'f Item<'a>,
    pub(super) position: usize,
    /// Known only where the expression asks for it.
    pub(super) size: usize,
    /// The node that the rule is checking.
    current: NodeId,
    variables: Option<&'f Binding<'f, 'a>>,
}

struct Binding<'f, 'a> {
    value: Value<'a>,
    outer: Option<&'f Binding<'f, 'a>>,
}

impl<'f, 'a> Focus<'f, 'a> {
    pub(super) fn at(self, item: &'f Item<'a>, position: usize, size: usize) -> Self {
        Self { item, position, size, ..self }
    }
}

/// Takes an item, and says whether it has seen enough.
pub(super) type Sink<'s, 'a> = &'s mut dyn FnMut(Item<'a>) -> Result<bool>;

pub(super) struct Evaluator<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) rules: &'a Rules,
    pub(super) now: Instant,
    /// The last value of each `Once` and `PerNode`, with the node that it was for.
    remembered: RefCell<HashMap<ExprId, (NodeId, Result<Value<'a>>)>>,
    pub(super) indexes: RefCell<Indexes>,
    pub(super) ids: OnceCell<HashMap<&'a str, NodeId>>,
    steps_left: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(tree: &'a Tree<'a>) -> Self {
        let (remembered, indexes, ids, steps_left) = Default::default();
        Self { tree, rules: tree.rules, now: Instant::now(), remembered, indexes, ids, steps_left }
    }

    /// Evaluates an expression at a rule's node, within a budget that grows with the document.
    pub(super) fn run(&self, expr: ExprId, node: NodeId) -> Result<Value<'a>> {
        self.steps_left.set(5_000_000 + 8 * self.tree.size() as usize);
        self.value_at(expr, node)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.steps_left.get() == 0
    }

    pub(super) fn spend(&self, steps: usize) -> Result<()> {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
        if self.is_exhausted() {
            fail("it takes too many steps, so it is not tried at later nodes either")
        } else {
            Ok(())
        }
    }

    fn value_at(&self, expr: ExprId, current: NodeId) -> Result<Value<'a>> {
        let item = &Item::Node(current);
        self.value(expr, Focus { item, position: 1, size: 1, current, variables: None })
    }

    fn remembered(&self, expr: ExprId, node: NodeId) -> Result<Value<'a>> {
        if let Some((known, value)) = self.remembered.borrow().get(&expr)
            && *known == node
        {
            return value.clone();
        }
        let value = self.value_at(expr, node);
        if !self.is_exhausted() {
            self.remembered.borrow_mut().insert(expr, (node, value.clone()));
        }
        value
    }

    pub(super) fn list(&self, rows: Rows) -> &'a [ExprId] {
        rows.of(&self.rules.lists)
    }

    pub(super) fn atomize(&self, item: &Item<'a>) -> Item<'a> {
        match *item {
            Item::Node(id) => Item::Untyped(self.tree.string_value(id).into()),
            _ => item.clone(),
        }
    }

    pub(super) fn atom(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Option<Item<'a>>> {
        Ok(self.value(expr, focus)?.optional()?.map(|item| self.atomize(&item)))
    }

    pub(super) fn truth(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        self.value(expr, focus)?.truth()
    }

    pub(super) fn value(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Value<'a>> {
        self.spend(1)?;
        let item = match self.rules.exprs[expr as usize] {
            Expr::Quoted(text) => Item::String((&*self.rules.strings[text as usize]).into()),
            Expr::Integer(number) => Item::Integer(number),
            Expr::Decimal(bits) => Item::Decimal(f64::from_bits(bits)),
            Expr::Double(bits) => Item::Double(f64::from_bits(bits)),
            Expr::Context => focus.item.clone(),
            Expr::Root => Item::Node(DOCUMENT),
            Expr::Current => Item::Node(focus.current),
            Expr::Variable(depth) => {
                let mut bindings = std::iter::successors(focus.variables, |binding| binding.outer);
                return Ok(bindings
                    .nth(depth as usize)
                    .map_or(Value::EMPTY, |found| found.value.clone()));
            }
            Expr::Once(inner) => return self.remembered(inner, DOCUMENT),
            Expr::PerNode(inner) => return self.remembered(inner, focus.current),
            Expr::Lenient(inner) => {
                match self.value(inner, focus).and_then(|value| value.truth().map(|_| value)) {
                    Err(_) if !self.is_exhausted() => Item::Boolean(false),
                    outcome => return outcome,
                }
            }
            Expr::Or(operands) => Item::Boolean(self.any_is(true, operands, focus)?),
            Expr::And(operands) => Item::Boolean(!self.any_is(false, operands, focus)?),
            Expr::If(test, then, otherwise) => {
                return self.value(if self.truth(test, focus)? { then } else { otherwise }, focus);
            }
            Expr::Let(value, body) => return self.bound(self.value(value, focus)?, body, focus),
            Expr::Satisfies(items, test) => {
                Item::Boolean(self.each(items, focus, &mut |item| {
                    self.bound(item.into(), test, focus)?.truth()
                })?)
            }
            Expr::CompareAny(relation, left, right) => {
                Item::Boolean(self.compare(relation, left, right, focus)?)
            }
            Expr::CompareValues(..)
            | Expr::CompareNodes(..)
            | Expr::Arithmetic(..)
            | Expr::Cast(..)
            | Expr::Castable(..) => {
                return self.operation(self.rules.exprs[expr as usize], focus).map(Value::Short);
            }
            Expr::Path(left, right) => return self.path(left, right, focus),
            Expr::Union(operands) => {
                let all = self.collect(&|sink| self.each_of(operands, focus, sink))?;
                return Ok(Value::of_nodes(&all.sorted_nodes()?));
            }
            Expr::Intersect(left, right) => return self.nodes_among(left, right, true, focus),
            Expr::Except(left, right) => return self.nodes_among(left, right, false, focus),

            Expr::Call(function, arguments) => {
                return self.call(function, self.list(arguments), focus);
            }
            Expr::Matches(..) | Expr::Tokenize(..) | Expr::Replace(..) => {
                return self.search(self.rules.exprs[expr as usize], focus);
            }
            Expr::Sequence(_)
            | Expr::Step(..)
            | Expr::Map(..)
            | Expr::Filter(..)
            | Expr::SizedFilter(..)
            | Expr::Nth(..)
            | Expr::Lookup(..)
            | Expr::Candidates(..)
            | Expr::OnAxis(..)
            | Expr::Range(..)
            | Expr::For(..) => {
                return self.collect(&|sink| self.each(expr, focus, sink));
            }
        };
        Ok(item.into())
    }

    /// Hands over the items one by one, and says whether `sink` ended that.
    pub(super) fn each(
        &self,
        expr: ExprId,
        focus: Focus<'_, 'a>,
        sink: Sink<'_, 'a>,
    ) -> Result<bool> {
        match self.rules.exprs[expr as usize] {
            Expr::Sequence(parts) => self.each_of(parts, focus, sink),
            Expr::Step(axis, test) => {
                self.tree.walk(focus.item.as_node()?, axis, test, &mut |id| {
                    self.spend(1).and_then(|()| sink(Item::Node(id)))
                })
            }
            Expr::Filter(items, predicate) => {
                let mut position = 0;
                self.each(items, focus, &mut |item| {
                    position += 1;
                    Ok(self.selects(predicate, focus.at(&item, position, 0))? && sink(item)?)
                })
            }
            Expr::SizedFilter(items, predicate) => self.focusing(items, focus, &mut |inner| {
                Ok(self.selects(predicate, inner)? && sink(inner.item.clone())?)
            }),
            Expr::Nth(items, wanted) => {
                let (mut position, mut found) = (0, None);
                self.each(items, focus, &mut |item| {
                    position += 1;
                    found = (position == wanted).then_some(item);
                    Ok(position >= wanted)
                })?;
                found.map_or(Ok(false), sink)
            }
            Expr::Lookup(..) | Expr::Candidates(..) => self.lookup(expr, None, focus, sink),
            Expr::OnAxis(axis, candidates) => self.lookup(candidates, Some(axis), focus, sink),
            Expr::Map(items, body) => {
                self.focusing(items, focus, &mut |inner| self.each(body, inner, sink))
            }
            Expr::For(items, body) => self.each(items, focus, &mut |item| {
                self.drain(&self.bound(item.into(), body, focus)?, sink)
            }),
            Expr::Range(first, last) => {
                let (Some(first), Some(last)) =
                    (self.integer(first, focus)?, self.integer(last, focus)?)
                else {
                    return Ok(false);
                };
                for number in first..=last {
                    if self.spend(1).and_then(|()| sink(Item::Integer(number)))? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => self.drain(&self.value(expr, focus)?, sink),
        }
    }

    fn drain(&self, value: &Value<'a>, sink: Sink<'_, 'a>) -> Result<bool> {
        for item in value.iter() {
            if self.spend(1).and_then(|()| sink(item.clone()))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn each_of(&self, parts: Rows, focus: Focus<'_, 'a>, sink: Sink<'_, 'a>) -> Result<bool> {
        for &part in self.list(parts) {
            if self.each(part, focus, sink)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Visits each item with its position and the size of the sequence.
    fn focusing(
        &self,
        items: ExprId,
        focus: Focus<'_, 'a>,
        visit: &mut dyn FnMut(Focus<'_, 'a>) -> Result<bool>,
    ) -> Result<bool> {
        let items = self.value(items, focus)?;
        for (item, position) in items.iter().zip(1..) {
            if visit(focus.at(item, position, items.len()))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn collect(&self, produce: &dyn Fn(Sink<'_, 'a>) -> Result<bool>) -> Result<Value<'a>> {
        let mut value = Value::EMPTY;
        produce(&mut |item| {
            value.push(item);
            Ok(false)
        })?;
        Ok(value)
    }

    fn selects(&self, predicate: ExprId, focus: Focus<'_, 'a>) -> Result<bool> {
        let value = self.value(predicate, focus)?;
        match &*value {
            [item] if item.as_number().is_some() => {
                Ok(item.as_number() == Some(focus.position as f64))
            }
            _ => value.truth(),
        }
    }

    fn any_is(&self, wanted: bool, operands: Rows, focus: Focus<'_, 'a>) -> Result<bool> {
        for &operand in self.list(operands) {
            if self.truth(operand, focus)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn bound(&self, value: Value<'a>, body: ExprId, focus: Focus<'_, 'a>) -> Result<Value<'a>> {
        self.value(
            body,
            Focus { variables: Some(&Binding { value, outer: focus.variables }), ..focus },
        )
    }

    fn path(&self, left: ExprId, right: ExprId, focus: Focus<'_, 'a>) -> Result<Value<'a>> {
        let found = self.collect(&|sink| {
            self.focusing(left, focus, &mut |inner| {
                inner.item.as_node().and_then(|_| self.each(right, inner, sink))
            })
        })?;
        if found.len() > 1 && found.iter().any(|item| matches!(item, Item::Node(_))) {
            return Ok(Value::of_nodes(&found.sorted_nodes()?));
        }
        Ok(found)
    }

    fn nodes_among(
        &self,
        left: ExprId,
        right: ExprId,
        among: bool,
        focus: Focus<'_, 'a>,
    ) -> Result<Value<'a>> {
        let mut kept = self.value(left, focus)?.sorted_nodes()?;
        let others = self.value(right, focus)?.sorted_nodes()?;
        self.spend(kept.len() + others.len())?;
        kept.retain(|id| others.binary_search(id).is_ok() == among);
        Ok(Value::of_nodes(&kept))
    }

    fn compare(
        &self,
        relation: Relation,
        left: ExprId,
        right: ExprId,
        focus: Focus<'_, 'a>,
    ) -> Result<bool> {
        let right = self.value(right, focus)?;
        Ok(!right.is_empty()
            && self.each(left, focus, &mut |item| self.relates(&item, relation, &right))?)
    }

    /// Whether `item` stands in a relation to any of `others`.
    pub(super) fn relates(
        &self,
        item: &Item<'a>,
        relation: Relation,
        others: &Value<'a>,
    ) -> Result<bool> {
        let atom = self.atomize(item);
        self.drain(others, &mut |other| {
            Ok(relation.holds(general_order(&atom, &self.atomize(&other))?))
        })
    }

    fn integer(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Option<i64>> {
        let Some(atom) = self.atom(expr, focus)? else { return Ok(None) };
        match if let Item::Untyped(_) = atom {
            cast(&atom, Type::Xsd(Builtin::Integer))?
        } else {
            atom
        } {
            Item::Integer(number) => Ok(Some(number)),
            other => other.is_not("an integer"),
        }
    }

    /// An operator on single items, which has no result if one is absent.
    fn operation(&self, expr: Expr, focus: Focus<'_, 'a>) -> Result<Option<Item<'a>>> {
        let atoms = |left, right| -> Result<_> {
            Ok(self.atom(left, focus)?.zip(self.atom(right, focus)?))
        };
        let result = match expr {
            Expr::CompareValues(relation, left, right) => atoms(left, right)?
                .map(|(left, right)| Ok(Item::Boolean(relation.holds(order(&left, &right)?)))),
            Expr::Arithmetic(operator, left, right) => {
                atoms(left, right)?.map(|(left, right)| arithmetic(operator, left, right))
            }
            Expr::CompareNodes(relation, left, right) => {
                let nodes =
                    self.value(left, focus)?.optional()?.zip(self.value(right, focus)?.optional()?);
                nodes.map(|(left, right)| {
                    Ok(Item::Boolean(relation.holds(Some(left.as_node()?.cmp(&right.as_node()?)))))
                })
            }
            Expr::Cast(target, inner, optional) => match self.atom(inner, focus)? {
                None if !optional => return fail("there is nothing to cast"),
                atom => atom.map(|atom| cast(&atom, target)),
            },
            Expr::Castable(target, inner, optional) => {
                Some(Ok(Item::Boolean(match &*self.value(inner, focus)? {
                    [item] => cast(&self.atomize(item), target).is_ok(),
                    items => optional && items.is_empty(),
                })))
            }
            _ => None,
        };
        result.transpose()
    }

    /// Any function. Those that need not see their whole argument are here.
    fn call(
        &self,
        function: Function,
        arguments: &[ExprId],
        focus: Focus<'_, 'a>,
    ) -> Result<Value<'a>> {
        Ok(match function {
            Function::True => true,
            Function::False => false,
            Function::Not => !self.truth(arguments[0], focus)?,
            Function::Boolean => self.truth(arguments[0], focus)?,
            Function::Exists => self.each(arguments[0], focus, &mut |_| Ok(true))?,
            Function::IsEmpty => !self.each(arguments[0], focus, &mut |_| Ok(true))?,
            _ => return self.apply(function, arguments, focus),
        }
        .into())
    }
}
