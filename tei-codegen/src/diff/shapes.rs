//! Sees that two content models are spelt alike, which spares a search that may be exponential.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tei_runtime::internal::schema::{Pattern, PatternId, Reach};

use super::language::{Comparison, States};
use super::{NEW, OLD};

#[derive(PartialEq, Eq, Hash)]
enum Shape {
    /// Anything that allows no child: values are compared elsewhere.
    Leaf(std::mem::Discriminant<Pattern>),
    Elements(BTreeSet<usize>),
    Choice(BTreeSet<usize>),
    Group(Vec<usize>),
    Interleave(BTreeSet<usize>),
    OneOrMore(usize),
}

#[derive(Default)]
pub(super) struct Shapes {
    numbers: HashMap<Shape, usize>,
    of_pattern: HashMap<(usize, PatternId), usize>,
}

impl Comparison<'_> {
    /// Whether both schemas have one content model of one shape, in which each name has one
    /// pattern. If so, the children are noted for comparison.
    pub(super) fn has_same_shape(&mut self, states: &States) -> bool {
        let [&[old], &[new]] = states.each_ref().map(Vec::as_slice) else { return false };
        let patterns = [self.sides[OLD].pattern(old), self.sides[NEW].pattern(new)];
        if self.shape(OLD, patterns[OLD]) != self.shape(NEW, patterns[NEW]) {
            return false;
        }
        let mut children = BTreeMap::<usize, [Vec<u32>; 2]>::new();
        for side in [OLD, NEW] {
            for (symbol, row) in self.children_in(side, patterns[side]) {
                children.entry(symbol).or_default()[side].push(row);
            }
        }
        if children.values().flatten().any(|rows| rows.len() != 1) {
            return false;
        }
        let has_children = !children.is_empty();
        children
            .into_iter()
            .for_each(|(symbol, rows)| _ = self.outcomes(rows, self.symbols[symbol]));
        self.conclude([vec![has_children], vec![has_children]]);
        true
    }

    /// Each symbol of an element in a pattern, with each of its rows there.
    fn children_in(&self, side: usize, id: PatternId) -> Vec<(usize, u32)> {
        let side = &self.sides[side];
        let set = side.automaton.patterns.elements_within(id, Reach::Ever);
        let all = side
            .rows
            .iter()
            .enumerate()
            .flat_map(|(symbol, rows)| rows.iter().map(move |&row| (symbol, row)));
        all.filter(|&(_, row)| set.contains(row)).collect()
    }

    fn shape(&mut self, side: usize, id: PatternId) -> usize {
        if let Some(&known) = self.shapes.of_pattern.get(&(side, id)) {
            return known;
        }
        let shape = match self.sides[side].automaton.patterns.node(id).0 {
            Pattern::Elements(_) => Shape::Elements(
                self.children_in(side, id).into_iter().map(|(symbol, _)| symbol).collect(),
            ),
            Pattern::Choice(..) => Shape::Choice(self.members(side, id).into_iter().collect()),
            Pattern::Group(..) => Shape::Group(self.members(side, id)),
            Pattern::Interleave(..) => {
                Shape::Interleave(self.members(side, id).into_iter().collect())
            }
            Pattern::OneOrMore(inner) => Shape::OneOrMore(self.shape(side, inner)),
            leaf => Shape::Leaf(std::mem::discriminant(&leaf)),
        };
        let fresh = self.shapes.numbers.len();
        let number = *self.shapes.numbers.entry(shape).or_insert(fresh);
        self.shapes.of_pattern.insert((side, id), number);
        number
    }

    /// The shapes that one operator joins, however they are bracketed.
    fn members(&mut self, side: usize, id: PatternId) -> Vec<usize> {
        let operator = std::mem::discriminant(&self.sides[side].automaton.patterns.node(id).0);
        let (mut members, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            match self.sides[side].automaton.patterns.node(id).0 {
                node @ (Pattern::Choice(left, right)
                | Pattern::Group(left, right)
                | Pattern::Interleave(left, right))
                    if std::mem::discriminant(&node) == operator =>
                {
                    pending.extend([right, left]);
                }
                _ => members.push(self.shape(side, id)),
            }
        }
        members
    }
}
