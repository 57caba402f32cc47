//! Questions about what a pattern can match.

use foldhash::HashSet;

use super::{Pattern, PatternId, Patterns, Set, Tables};
use crate::xsd::Builtin;

/// Which leaves of a pattern are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those that can match next.
    Next,
    /// Those of which one must match before the pattern can end.
    Required,
    /// Those that can match at any later point.
    Ever,
}

impl Patterns<'_> {
    /// The leaves within `reach`, each once, from left to right.
    pub fn leaves(&self, id: PatternId, reach: Reach) -> Vec<Pattern> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![id], HashSet::default());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) || (reach == Reach::Required && self.is_nullable(id)) {
                continue;
            }
            match self.node(id).0 {
                Pattern::Group(left, _) if reach != Reach::Ever && !self.is_nullable(left) => {
                    pending.push(left)
                }
                Pattern::Group(left, right)
                | Pattern::Choice(left, right)
                | Pattern::Interleave(left, right) => {
                    pending.extend([right, left]);
                }
                Pattern::OneOrMore(inner) => pending.push(inner),
                leaf => found.push(leaf),
            }
        }
        found
    }

    /// The elements within `reach`.
    pub fn elements_within(&self, id: PatternId, reach: Reach) -> Set {
        let mut all = self.empty_set();
        for leaf in self.leaves(id, reach) {
            if let Pattern::Elements(set) = leaf {
                all.add(self.set(set));
            }
        }
        all
    }

    /// Splits the elements that can come next into sets whose members all leave the same pattern.
    pub fn transitions(&mut self, id: PatternId) -> Vec<(Set, PatternId)> {
        let mut blocks: Vec<Set> = Vec::new();
        for leaf in self.leaves(id, Reach::Next) {
            let Pattern::Elements(set) = leaf else { continue };
            let mut fresh = Set::from(self.set(set));
            for index in 0..blocks.len() {
                let common = blocks[index].common(fresh.words());
                if !common.is_empty() {
                    fresh.remove(common.words());
                    if common != blocks[index] {
                        blocks[index].remove(common.words());
                        blocks.push(common);
                    }
                }
            }
            blocks.extend(Some(fresh).filter(|fresh| !fresh.is_empty()));
        }
        let mut transitions: Vec<(Set, PatternId)> = Vec::new();
        for block in blocks {
            let Some(member) = block.iter().next() else { continue };
            let target = self.after_element(id, member);
            match transitions.iter_mut().find(|(_, known)| *known == target) {
                Some((set, _)) => set.add(block.words()),
                None => transitions.push((block, target)),
            }
        }
        transitions
    }
}

impl Tables {
    /// The datatypes that an attribute, or an item of it, may have on the element of a name's index.
    pub fn attribute_types(&self, element: u32, namespace: &str, local: &str) -> Vec<Builtin> {
        let (patterns, mut pending) = (Patterns::new(self), Vec::new());
        let name = self.attribute_names.find(namespace, local);
        for rule in self.element_names.names[element as usize].rows.of(&self.elements) {
            let rows = name.map_or(0..0, |it| self.attribute_names.names[it as usize].rows.iter());
            let rows = rows.filter(|&row| self.attribute_sets.contains(rule.allowed, row));
            pending.extend(rows.map(|row| self.attributes[row as usize]));
            for leaf in patterns.leaves(self.states[rule.content as usize].pattern, Reach::Ever) {
                if let Pattern::Attribute(class, value) = leaf {
                    pending.extend(self.class_contains(class, namespace, local).then_some(value));
                }
            }
        }
        let mut types = Vec::new();
        while let Some(value) = pending.pop() {
            for leaf in patterns.leaves(value, Reach::Ever) {
                match leaf {
                    Pattern::List(inner) | Pattern::Except(inner, _) => pending.push(inner),
                    Pattern::Data(row) => types.push(self.datatypes[row as usize].0),
                    _ => {}
                }
            }
        }
        types
    }
}
