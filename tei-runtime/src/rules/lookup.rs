//! The indexes that keep a search of the whole document from being repeated at every node.

use std::rc::Rc;

use foldhash::HashMap;

use super::evaluate::{Evaluator, Focus};
use super::tables::{ExprId, Kind, Relation};
use super::tree::NodeId;
use super::value::{Result, Value};
use crate::xml::chars;

/// The positions in a sequence of the items that have each key.
pub(super) type Index = HashMap<String, Vec<u32>>;

/// By the expressions of the items and of the key.
pub(super) type Indexes = HashMap<(ExprId, ExprId), Option<Rc<Index>>>;

impl<'a> Evaluator<'a> {
    /// `items[key = wanted]`
    pub(super) fn lookup(
        &self,
        items: ExprId,
        key: ExprId,
        wanted: ExprId,
        focus: Focus<'_, 'a>,
    ) -> Result<Value<'a>> {
        let all = self.value(items, focus)?;
        let wanted = if all.is_empty() { Value::EMPTY } else { self.value(wanted, focus)? };
        if wanted.is_empty() {
            return Ok(wanted);
        }
        let known = self.indexes.borrow().get(&(items, key)).cloned();
        let index = known.unwrap_or_else(|| {
            let index = self.index(&all, key, focus).map(Rc::new);
            self.indexes.borrow_mut().insert((items, key), index.clone());
            index
        });
        let positions = match index.and_then(|index| self.find(&index, &wanted)) {
            Some(positions) => positions,
            None => self.scan(&all, key, &wanted, focus)?,
        };
        self.spend(positions.len())?;
        Ok(positions.iter().map(|&position| all[position as usize].clone()).collect())
    }

    /// None unless every key is text: other values can be equal without being spelt the same.
    fn index(&self, items: &Value<'a>, key: ExprId, focus: Focus<'_, 'a>) -> Option<Index> {
        let mut index = Index::default();
        for (item, position) in items.iter().zip(0..) {
            for key in self.value(key, focus.at(item, 0, 0)).ok()?.iter() {
                index.entry(self.atomize(key).as_str()?.to_owned()).or_default().push(position);
            }
        }
        Some(index)
    }

    fn find(&self, index: &Index, wanted: &Value<'a>) -> Option<Vec<u32>> {
        let mut positions = Vec::new();
        for item in wanted.iter() {
            positions.extend_from_slice(
                index.get(self.atomize(item).as_str()?).map_or(&[], |found| found),
            );
        }
        positions.sort_unstable();
        positions.dedup();
        Some(positions)
    }

    fn scan(
        &self,
        items: &Value<'a>,
        key: ExprId,
        wanted: &Value<'a>,
        focus: Focus<'_, 'a>,
    ) -> Result<Vec<u32>> {
        let mut positions = Vec::new();
        for (item, position) in items.iter().zip(0..) {
            if self.each(key, focus.at(item, 0, 0), &mut |key| {
                self.relates(&key, Relation::Equal, wanted)
            })? {
                positions.push(position);
            }
        }
        Ok(positions)
    }

    /// The first element with an `xml:id`.
    pub(super) fn element_by_id(&self, id: &str) -> Option<NodeId> {
        let ids = self.ids.get_or_init(|| {
            let mut ids = HashMap::default();
            for (node, id) in self.tree.nodes.iter().zip(0..) {
                if node.kind == Kind::AttributeNode && self.tree.name(id).is_xml("id") {
                    ids.entry(chars::trim(self.tree.string_value(id))).or_insert(node.parent);
                }
            }
            ids
        });
        ids.get(id).copied()
    }
}
