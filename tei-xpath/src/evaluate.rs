//! Evaluates compiled expressions on a tree.

use std::cell::{Cell, RefCell};

use foldhash::HashMap;

use crate::failure::{Result, refuse, unless_error};
use crate::files::Files;
use crate::function::Function;
use crate::functions::Call;
use crate::lookup::Indexes;
use crate::steps::Families;
use crate::tables::{Expr, ExprId, Program, Rows};
use crate::tree::{Node, NodeId, Tree};
use crate::types::Type;
use crate::value::decimal::Decimal;
use crate::value::item::Item;
use crate::value::moment::Moment;
use crate::value::sequence::Value;

/// What an expression is evaluated at.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'f, 'a> {
    pub(crate) item: &'f Item<'a>,
    pub(crate) position: usize,
    /// Known only where the expression asks for it.
    pub(crate) size: usize,
    /// The node that the rule is checking.
    current: Node<'a>,
    variables: Option<&'f Binding<'f, 'a>>,
}

struct Binding<'f, 'a> {
    value: Value<'a>,
    outer: Option<&'f Binding<'f, 'a>>,
}

impl<'f, 'a> Focus<'f, 'a> {
    fn of_rule(item: &'f Item<'a>, current: Node<'a>) -> Self {
        Self { item, position: 1, size: 1, current, variables: None }
    }

    pub(crate) fn at(self, item: &'f Item<'a>, position: usize, size: usize) -> Self {
        Self { item, position, size, ..self }
    }
}

/// Takes an item, and says whether it has seen enough.
pub(crate) type Sink<'s, 'a> = &'s mut dyn FnMut(Item<'a>) -> Result<bool>;

/// A value, and the node that it was for.
type Remembered<'a> = (NodeId, Result<Value<'a>>);

/// Evaluates the expressions of a program on one document, and on those that they open.
pub struct Evaluator<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) program: &'a Program,
    pub(crate) files: Files<'a>,
    pub(crate) now: Moment,
    /// The last value of each `Global`, `Once` and `PerNode` in each tree.
    remembered: RefCell<HashMap<(ExprId, u64), Remembered<'a>>>,
    pub(crate) indexes: RefCell<Indexes<'a>>,
    pub(crate) families: RefCell<Families>,
    steps_left: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    /// The tree must be bound to the program.
    pub fn new(program: &'a Program, tree: &'a Tree, files: Files<'a>) -> Self {
        let (remembered, indexes, families, steps_left) = Default::default();
        Self { tree, program, files, now: Moment::now(), remembered, indexes, families, steps_left }
    }

    /// Evaluates an expression at a node, within a budget that grows with the documents.
    pub fn run(&self, expr: ExprId, node: Node<'a>) -> Result<Value<'a>> {
        self.anew(node, |focus| self.value(expr, focus))
    }

    /// [`run`](Self::run) for the effective boolean value.
    pub fn holds(&self, expr: ExprId, node: Node<'a>) -> Result<bool> {
        self.anew(node, |focus| self.truth(expr, focus))
    }

    /// [`run`](Self::run) for nodes, in document order.
    pub fn select(&self, expr: ExprId, node: Node<'a>) -> Result<Vec<Node<'a>>> {
        self.anew(node, |focus| self.nodes(expr, focus))
    }

    fn anew<T>(&self, current: Node<'a>, evaluate: impl FnOnce(Focus<'_, 'a>) -> T) -> T {
        self.steps_left.set(5_000_000);
        self.allow_for(self.tree.size() + self.files.size.get());
        evaluate(Focus::of_rule(&Item::Node(current), current))
    }

    /// Adds to the budget for documents of some size.
    pub(crate) fn allow_for(&self, bytes: u64) {
        self.steps_left
            .set(self.steps_left.get().saturating_add((bytes as usize).saturating_mul(8)));
    }

    /// Whether the last run used up its budget.
    pub fn is_exhausted(&self) -> bool {
        self.steps_left.get() == 0
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
        if self.is_exhausted() {
            refuse("it takes too many steps, so it is not tried at later nodes either")
        } else {
            Ok(())
        }
    }

    fn value_at(&self, expr: ExprId, current: Node<'a>) -> Result<Value<'a>> {
        self.value(expr, Focus::of_rule(&Item::Node(current), current))
    }

    fn remembered(&self, expr: ExprId, node: Node<'a>) -> Result<Value<'a>> {
        let key = (expr, node.tree.serial);
        if let Some((known, value)) = self.remembered.borrow().get(&key)
            && *known == node.id
        {
            return value.clone();
        }
        let value = self.value_at(expr, node);
        if !self.is_exhausted() {
            self.remembered.borrow_mut().insert(key, (node.id, value.clone()));
        }
        value
    }

    pub(crate) fn list(&self, rows: Rows) -> &'a [ExprId] {
        rows.of(&self.program.lists)
    }

    pub(crate) fn atom(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Option<Item<'a>>> {
        // The usual ones need no sequence.
        match (self.program.exprs[expr as usize], focus.item) {
            (Expr::Quoted(text), _) => {
                return Ok(Some(Item::string(&*self.program.strings[text as usize])));
            }
            (Expr::Context, item @ Item::Node(_)) => return Ok(Some(item.atom())),
            (Expr::Step(axis, test), &Item::Node(Node { tree, id })) => {
                if let Some(found) = tree.only_one_on(id, axis, test, self.program) {
                    return Ok(found.map(|id| Item::Node(tree.at(id)).atom()));
                }
            }
            _ => {}
        }
        let item = self.value(expr, focus)?.optional()?;
        Ok(item.map(|item| if let Item::Node(_) = item { item.atom() } else { item }))
    }

    pub(crate) fn value(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Value<'a>> {
        self.spend(1)?;
        let item = match self.program.exprs[expr as usize] {
            Expr::Quoted(text) => Item::string(&*self.program.strings[text as usize]),
            Expr::Integer(number) => Item::integer(number.into()),
            Expr::Decimal(digits, scale) => {
                Item::Exact(Type::Decimal, Decimal::new(digits.into(), scale))
            }
            Expr::Double(bits) => Item::Double(f64::from_bits(bits)),
            Expr::Context => focus.item.clone(),
            Expr::Root => Item::Node(focus.item.as_node()?.tree.root()),
            Expr::Current => Item::Node(focus.current),
            Expr::Variable(depth) => {
                let mut bindings = std::iter::successors(focus.variables, |binding| binding.outer);
                return Ok(bindings
                    .nth(depth as usize)
                    .map_or(Value::EMPTY, |found| found.value.clone()));
            }
            Expr::Global(inner) => return self.remembered(inner, self.tree.root()),
            Expr::Once(inner) => {
                return match focus.item {
                    Item::Node(node) => self.remembered(inner, node.tree.root()),
                    _ => self.value(inner, focus),
                };
            }
            Expr::PerNode(inner) => return self.remembered(inner, focus.current),
            Expr::Lenient(inner) => {
                let outcome =
                    self.value(inner, focus).and_then(|value| value.truth().map(|_| value));
                return Ok(unless_error(outcome)?.unwrap_or(false.into()));
            }
            Expr::Treat(shape, inner) => {
                return self.shaped(self.value(inner, focus)?, shape, false);
            }
            Expr::Convert(shape, inner) => {
                return self.shaped(self.value(inner, focus)?, shape, true);
            }
            Expr::Or(_) | Expr::And(_) | Expr::CompareAny(..) => {
                Item::Boolean(self.truth(expr, focus)?)
            }
            Expr::If(test, then, otherwise) => {
                return self.value(if self.truth(test, focus)? { then } else { otherwise }, focus);
            }
            Expr::Let(value, body) => return self.bound(self.value(value, focus)?, body, focus),
            Expr::Satisfies(items, test) => {
                Item::Boolean(self.each(items, focus, &mut |item| {
                    self.bound(item.into(), test, focus)?.truth()
                })?)
            }
            Expr::CompareValues(..)
            | Expr::CompareNodes(..)
            | Expr::CompareOld(..)
            | Expr::InstanceOf(..)
            | Expr::Fits(..)
            | Expr::Arithmetic(..)
            | Expr::Cast(..)
            | Expr::Castable(..) => {
                return self.operation(self.program.exprs[expr as usize], focus).map(Value::Short);
            }
            Expr::Path(left, right) if !self.program.is_plain_path(expr) => {
                return self.path(left, right, focus);
            }
            Expr::Path(..) | Expr::Union(_) => {
                return Ok(Value::of_nodes(&self.nodes(expr, focus)?));
            }
            Expr::Below(inner) => return self.value(inner, focus),
            Expr::Intersect(left, right) => return self.nodes_among(left, right, true, focus),
            Expr::Except(left, right) => return self.nodes_among(left, right, false, focus),

            Expr::Call(function, arguments) => {
                return Call { evaluator: self, function, arguments: self.list(arguments), focus }
                    .run();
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
    pub(crate) fn each(
        &self,
        expr: ExprId,
        focus: Focus<'_, 'a>,
        sink: Sink<'_, 'a>,
    ) -> Result<bool> {
        match self.program.exprs[expr as usize] {
            Expr::Sequence(parts) => self.each_of(parts, focus, sink),
            Expr::Step(axis, test) => {
                let from = focus.item.as_node()?;
                self.step(from, axis, test, &mut |id| {
                    self.spend(1).and_then(|()| sink(Item::Node(from.tree.at(id))))
                })
            }
            Expr::Path(..) if self.program.is_plain_path(expr) => {
                for node in self.nodes(expr, focus)? {
                    if sink(Item::Node(node))? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Expr::Filter(items, predicate) => {
                let mut position = 0;
                self.each(items, focus, &mut |item| {
                    position += 1;
                    Ok(self.selects(predicate, focus.at(&item, position, 0))? && sink(item)?)
                })
            }
            Expr::SizedFilter(items, predicate)
                if matches!(
                    self.program.exprs[predicate as usize],
                    Expr::Call(Function::Last, _)
                ) =>
            {
                let mut last = None;
                self.each(items, focus, &mut |item| {
                    last = Some(item);
                    Ok(false)
                })?;
                last.map_or(Ok(false), sink)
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
                    if self.spend(1).and_then(|()| sink(Item::integer(number)))? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => self.drain(&self.value(expr, focus)?, sink),
        }
    }

    pub(crate) fn drain(&self, value: &Value<'a>, sink: Sink<'_, 'a>) -> Result<bool> {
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
}
