//! The indexes that keep a search of the whole document from being repeated at every node.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use crate::evaluate::{Evaluator, Focus, Sink};
use crate::failure::{Result, unless_error};
use crate::tables::{Axis, Expr, ExprId, Relation};
use crate::tree::{Node, NodeId};
use crate::types::Type;
use crate::value::cast::operand;
use crate::value::item::Item;
use crate::value::sequence::Value;

/// The positions in a sequence of the items that have each key.
type Index = HashMap<String, Vec<u32>>;

/// The expressions of the items and of the key, whether keys are taken as numbers, and the tree and
/// the node that the items start from.
type Which = (ExprId, ExprId, bool, (u64, NodeId));

/// Fewer items than this below a node are looked at one by one.
const MANY: usize = 16;
const FEW: [u32; MANY - 1] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14];

#[derive(Default)]
pub(crate) struct Indexes<'a> {
    by_key: HashMap<Which, Option<Rc<Index>>>,
    /// The long values of `Below`, by tree and node.
    below: HashMap<(ExprId, u64, NodeId), Value<'a>>,
}

/// What an atom is indexed under. None if it cannot be compared in that way without more ado.
fn key_of(atom: Item<'_>, as_number: bool) -> Option<Cow<'_, str>> {
    if !as_number {
        return matches!(atom.kind(), Type::Untyped | Type::String).then(|| atom.into_text());
    }
    let atom = operand(atom)
        .ok()
        .filter(|it| it.kind() == Type::Double || it.kind().is_a(Type::Integer))?;
    atom.as_number()
        .filter(|number| number.abs() < 1e15)
        .map(|number| (number + 0.0).to_string().into())
}

impl<'a> Evaluator<'a> {
    /// Hands over the items of a `Lookup` or of `Candidates`, perhaps only those on an axis.
    pub(crate) fn lookup(
        &self,
        expr: ExprId,
        axis: Option<Axis>,
        focus: Focus<'_, 'a>,
        sink: Sink<'_, 'a>,
    ) -> Result<bool> {
        let expr = self.program.exprs[expr as usize];
        let (Expr::Lookup(items, key, wanted) | Expr::Candidates(items, key, wanted)) = expr else {
            return Ok(false);
        };
        let (mut start, are_candidates) = (None, matches!(expr, Expr::Candidates(..)));
        let all = match self.program.exprs[items as usize] {
            Expr::Below(inner) => {
                let node = focus.item.as_node()?;
                let node = if axis.is_some() { node.line().nth(1).unwrap_or(node) } else { node };
                self.below(inner, *start.insert(node), focus)?
            }
            _ => self.value(items, focus)?,
        };
        if all.is_empty() {
            return Ok(false);
        }
        let wanted = self.value(wanted, focus);
        let as_number = wanted.as_ref().is_ok_and(|wanted| wanted.iter().all(Item::is_number));
        let place = match (self.program.exprs[items as usize], focus.item) {
            (Expr::Global(_), _) => (0, 0),
            (_, item) => (item.as_node()?.tree.serial, start.map_or(0, |node| node.id)),
        };
        let index = match &wanted {
            Ok(wanted) if wanted.is_empty() => return Ok(false),
            Ok(_) if start.is_none() || all.len() >= MANY => {
                self.index((items, key, as_number, place), &all, focus)
            }
            _ => None,
        };
        let found = match index
            .as_ref()
            .and_then(|index| self.find(index, wanted.as_ref().ok()?, as_number))
        {
            Some(found) => found,
            // Their filter will compare them.
            None if are_candidates && all.len() < MANY => Cow::Borrowed(&FEW[..all.len()]),
            None => self.scan(&all, key, &wanted, are_candidates, focus)?.into(),
        };
        let from = axis.map(|_| focus.item.as_node()).transpose()?.map_or(0, |node| node.id);
        let (before, after) =
            found.split_at(found.partition_point(
                |&at| matches!(all[at as usize], Item::Node(node) if node.id < from),
            ));
        let goes_back = axis.is_some_and(Axis::goes_back);
        let mut positions = if goes_back { before } else { after }.iter();
        while let Some(&at) = if goes_back { positions.next_back() } else { positions.next() } {
            let item = &all[at as usize];
            let is_on_axis = axis.is_none_or(
                |axis| matches!(*item, Item::Node(node) if node.tree.lies_on(axis, from, node.id)),
            );
            if is_on_axis && self.spend(1).and_then(|()| sink(item.clone()))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn below(&self, items: ExprId, node: Node<'a>, focus: Focus<'_, 'a>) -> Result<Value<'a>> {
        let key = (items, node.tree.serial, node.id);
        if let Some(known) = self.indexes.borrow().below.get(&key) {
            return Ok(known.clone());
        }
        let all = self.value(items, focus.at(&Item::Node(node), 0, 0))?;
        // Few nodes may still have taken a long search.
        if all.len() >= MANY || node.tree.large_parent(node.id, Axis::Child).is_some() {
            self.indexes.borrow_mut().below.insert(key, all.clone());
        }
        Ok(all)
    }

    fn index(&self, which: Which, items: &Value<'a>, focus: Focus<'_, 'a>) -> Option<Rc<Index>> {
        if let Some(known) = self.indexes.borrow().by_key.get(&which) {
            return known.clone();
        }
        let ((_, key, as_number, _), mut index) = (which, Index::default());
        let is_whole = items.iter().zip(0..).try_for_each(|(item, position)| {
            for key in self.value(key, focus.at(item, 0, 0)).ok()?.iter() {
                let positions =
                    index.entry(key_of(key.atom(), as_number)?.into_owned()).or_default();
                if positions.last() != Some(&position) {
                    positions.push(position);
                }
            }
            Some(())
        });
        let index = is_whole.map(|()| Rc::new(index));
        self.indexes.borrow_mut().by_key.insert(which, index.clone());
        index
    }

    fn find<'i>(
        &self,
        index: &'i Index,
        wanted: &Value<'a>,
        as_number: bool,
    ) -> Option<Cow<'i, [u32]>> {
        let positions = |item: &Item<'a>| {
            Some(index.get(&*key_of(item.atom(), as_number)?).map_or(&[][..], |found| found))
        };
        if let [only] = &**wanted {
            return positions(only).map(Cow::Borrowed);
        }
        let mut all = Vec::new();
        for item in wanted.iter() {
            all.extend_from_slice(positions(item)?);
        }
        all.sort_unstable();
        all.dedup();
        Some(all.into())
    }

    fn scan(
        &self,
        items: &Value<'a>,
        key: ExprId,
        wanted: &Result<Value<'a>>,
        keeps_failures: bool,
        focus: Focus<'_, 'a>,
    ) -> Result<Vec<u32>> {
        let mut positions = Vec::new();
        for (item, position) in items.iter().zip(0..) {
            let is_equal = wanted.clone().and_then(|wanted| {
                self.each(key, focus.at(item, 0, 0), &mut |key| {
                    self.relates(&key, Relation::Equal, &wanted)
                })
            });
            let is_kept =
                if keeps_failures { unless_error(is_equal)?.unwrap_or(true) } else { is_equal? };
            if is_kept {
                positions.push(position);
            }
        }
        Ok(positions)
    }
}
