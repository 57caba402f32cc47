//! Steps and paths, on bare nodes: most of a rule's time goes into them.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use crate::evaluate::{Evaluator, Focus};
use crate::failure::Result;
use crate::function::Function;
use crate::tables::{Axis, Expr, ExprId, Kind, Match, Program, Test};
use crate::tree::{Node, NodeId, Tree};
use crate::value::item::Item;
use crate::value::sequence::in_order;

/// By tree, parent and test, the children of a large parent that pass the test.
pub(crate) type Families = HashMap<(u64, NodeId, Test), Rc<[NodeId]>>;

impl<'a> Evaluator<'a> {
    /// Visits the nodes of a step, nearest first, and says whether `visit` ended that.
    #[inline]
    pub(crate) fn step(
        &self,
        from: Node<'a>,
        axis: Axis,
        test: Test,
        visit: &mut dyn FnMut(NodeId) -> Result<bool>,
    ) -> Result<bool> {
        match from.tree.only_one_on(from.id, axis, test, self.program) {
            Some(found) => found.map_or(Ok(false), visit),
            None => self.step_to_several(from, axis, test, visit),
        }
    }

    #[inline(never)]
    fn step_to_several(
        &self,
        from: Node<'a>,
        axis: Axis,
        test: Test,
        visit: &mut dyn FnMut(NodeId) -> Result<bool>,
    ) -> Result<bool> {
        let Some((family, mut part)) = self.among_many(from, axis, test) else {
            return from.tree.walk(from.id, axis, test, self.program, visit);
        };
        while let Some(at) = if axis.goes_back() { part.next_back() } else { part.next() } {
            if visit(family[at])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A step among many siblings, as a part of their list. Otherwise each would scan all others.
    #[inline]
    fn among_many(
        &self,
        Node { tree, id }: Node<'a>,
        axis: Axis,
        test: Test,
    ) -> Option<(Rc<[NodeId]>, Range<usize>)> {
        let family = self.family(tree, tree.large_parent(id, axis)?, test);
        let part = match axis {
            Axis::FollowingSibling => family.partition_point(|&it| it <= id)..family.len(),
            Axis::PrecedingSibling => 0..family.partition_point(|&it| it < id),
            _ => 0..family.len(),
        };
        Some((family, part))
    }

    #[inline(never)]
    fn family(&self, tree: &Tree, parent: NodeId, test: Test) -> Rc<[NodeId]> {
        let children = || {
            let all = tree.at(parent).children().map(|it| it.id);
            all.filter(|&id| tree.passes(id, test, self.program)).collect()
        };
        let mut families = self.families.borrow_mut();
        Rc::clone(families.entry((tree.serial, parent, test)).or_insert_with(children))
    }

    /// `count(expr)`
    pub(crate) fn count(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<usize> {
        let (axis, test, from) = match (self.program.exprs[expr as usize], focus.item) {
            (Expr::Call(Function::Reverse, rows), _) => {
                return self.count(self.list(rows)[0], focus);
            }
            (Expr::Step(axis, test), Item::Node(from)) => (axis, test, *from),
            (Expr::Path(left, right), _) if self.program.is_plain_path(expr) => {
                let Expr::Step(axis, test) = self.program.exprs[right as usize] else {
                    return Ok(self.nodes(expr, focus)?.len());
                };
                let starts = self.nodes(left, focus)?;
                let [from] = starts[..] else {
                    let mut found = Vec::new();
                    self.gather_from(&starts, right, focus, &mut found)?;
                    return Ok(in_order(found).len());
                };
                (axis, test, from)
            }
            _ => return Ok(self.value(expr, focus)?.len()),
        };
        if let Some((_, part)) = self.among_many(from, axis, test) {
            return Ok(part.len());
        }
        let mut count = 0;
        self.step(from, axis, test, &mut |_| {
            count += 1;
            self.spend(1).map(|()| false)
        })?;
        Ok(count)
    }

    /// Whether the document has no node that passes `test`, as far as an index tells.
    #[inline]
    pub fn lacks(&self, test: Test) -> bool {
        self.tree.indexed(test).is_some_and(<[_]>::is_empty)
    }

    /// The nodes of an expression in document order, each once. It fails if there is an atom.
    pub(crate) fn nodes(&self, expr: ExprId, focus: Focus<'_, 'a>) -> Result<Vec<Node<'a>>> {
        let mut found = Vec::new();
        self.gather(expr, focus, &mut found)?;
        Ok(in_order(found))
    }

    fn gather_from(
        &self,
        starts: &[Node<'a>],
        expr: ExprId,
        focus: Focus<'_, 'a>,
        found: &mut Vec<Node<'a>>,
    ) -> Result<()> {
        if starts.len() > 4 {
            found.reserve(starts.len());
        }
        starts
            .iter()
            .try_for_each(|&from| self.gather(expr, focus.at(&Item::Node(from), 0, 0), found))
    }

    fn gather(&self, expr: ExprId, focus: Focus<'_, 'a>, found: &mut Vec<Node<'a>>) -> Result<()> {
        match self.program.exprs[expr as usize] {
            Expr::Root => found.push(focus.item.as_node()?.tree.root()),
            Expr::Step(axis, test) => {
                let (from, before) = (focus.item.as_node()?, found.len());
                if let Some(all) = from.tree.listed_on(from.id, axis, test) {
                    found.extend(all.iter().map(|&id| from.tree.at(id)));
                } else {
                    self.step(from, axis, test, &mut |id| {
                        found.push(from.tree.at(id));
                        Ok(false)
                    })?;
                }
                self.spend(1 + found.len() - before)?;
            }
            Expr::Path(left, right) if matches!(self.program.exprs[left as usize], Expr::Root) => {
                let root = Item::Node(focus.item.as_node()?.tree.root());
                self.gather(right, focus.at(&root, 1, 1), found)?;
            }
            Expr::Path(left, right)
                if self.program.is_plain_path(left) && self.program.is_plain_path(right) =>
            {
                self.gather_from(&self.nodes(left, focus)?, right, focus, found)?;
            }
            Expr::Union(parts) => {
                self.list(parts).iter().try_for_each(|&part| self.gather(part, focus, found))?;
            }
            _ => {
                self.each(expr, focus, &mut |item| {
                    found.push(item.as_node()?);
                    Ok(false)
                })?;
            }
        }
        Ok(())
    }
}

impl Program {
    /// Whether it is made of steps and predicates alone, so that it has only nodes of one tree.
    pub(crate) fn is_plain_path(&self, expr: ExprId) -> bool {
        match self.exprs[expr as usize] {
            Expr::Root | Expr::Step(..) => true,
            Expr::Filter(items, _) | Expr::SizedFilter(items, _) | Expr::Nth(items, _) => {
                self.is_plain_path(items)
            }
            Expr::Path(left, right) => self.is_plain_path(right) && self.is_plain_path(left),
            _ => false,
        }
    }

    /// Names of which a document must have one for `expr` to have any nodes, if there are such.
    pub fn needed_names(&self, expr: ExprId) -> Option<Vec<Test>> {
        match self.exprs[expr as usize] {
            Expr::Step(_, test @ Test(_, Match::Named(_))) => Some(vec![test]),
            Expr::Filter(items, _) | Expr::SizedFilter(items, _) | Expr::Nth(items, _) => {
                self.needed_names(items)
            }
            Expr::Path(left, right) => {
                let last = self.is_plain_path(left).then(|| self.needed_names(right)).flatten();
                // The name of an element is mostly rarer than that of an attribute.
                let is_rare = |all: &Vec<Test>| all.iter().all(|it| it.0 == Kind::ElementNode);
                last.clone().filter(is_rare).or_else(|| self.needed_names(left)).or(last)
            }
            Expr::Union(parts) => {
                let parts = parts.of(&self.lists).iter().map(|&it| self.needed_names(it));
                parts.collect::<Option<Vec<_>>>().map(|all| all.concat())
            }
            _ => None,
        }
    }
}
