//! Runs both schemas over all contents of an element, the shortest first.

use std::collections::HashSet;

use super::attributes::Start;
use super::language::{Comparison, Rows, States, What, is_alive};
use super::side::Symbol;
use super::{NEW, OLD};

/// How many pairs of states are visited for one element.
const BUDGET: usize = 20_000;

/// What the content so far ends in. Two texts are never side by side, and content without an
/// element is a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Last {
    Nothing,
    OnlyText,
    Text,
    Element,
}

struct Visit<'t> {
    states: States,
    last: Last,
    start: usize,
    /// The visit before, and the child that leads here from it.
    step: Option<(usize, Option<Symbol<'t>>)>,
}

impl<'t> Comparison<'t> {
    pub(super) fn compare_content(&mut self, starts: &[Start<'t>]) {
        let (mut visits, mut seen, mut found) = (Vec::new(), HashSet::new(), [false; 2]);
        for (start, (states, given)) in starts.iter().enumerate() {
            if seen.insert((states.clone(), Last::Nothing)) {
                self.compare_values(states, given, &mut found);
                if !self.has_same_shape(states) {
                    visits.push(Visit {
                        states: states.clone(),
                        last: Last::Nothing,
                        start,
                        step: None,
                    });
                }
            }
        }
        let mut at = 0;
        while let Some(&Visit { ref states, last, start, .. }) = visits.get(at) {
            if visits.len() > BUDGET {
                if !found[OLD] {
                    self.report(OLD, &[], What::Unknown);
                }
                return;
            }
            let states = states.clone();
            if matches!(last, Last::Text | Last::Element)
                && let Some(alone) = self.conclude(self.finals(&states))
                && !std::mem::replace(&mut found[alone], true)
            {
                let back =
                    std::iter::successors(visits[at].step, |(before, _)| visits[*before].step);
                let mut children: Vec<_> = back.map(|(_, child)| child).collect();
                children.reverse();
                self.report(alone, &starts[start].1, What::Children(children));
            }
            for (child, states, last) in self.moves(&states, last) {
                // A schema that is alone is followed only until it has given an example.
                let is_wanted = |side: usize| {
                    is_alive(&states[side]) && (!found[side] || is_alive(&states[1 - side]))
                };
                if (is_wanted(OLD) || is_wanted(NEW)) && seen.insert((states.clone(), last)) {
                    visits.push(Visit { states, last, start, step: Some((at, child)) });
                }
            }
            at += 1;
        }
    }

    fn finals(&self, states: &States) -> [Vec<bool>; 2] {
        [OLD, NEW].map(|side| {
            states[side].iter().map(|&state| self.sides[side].is_final(state)).collect()
        })
    }

    fn moves(&mut self, states: &States, last: Last) -> Vec<(Option<Symbol<'t>>, States, Last)> {
        let mut moves = Vec::new();
        for index in 0..self.symbols.len() {
            let rows: Rows =
                [OLD, NEW].map(|side| self.sides[side].available(&states[side], index));
            let outcomes = match rows.each_ref().map(Vec::is_empty) {
                [true, true] => continue,
                [false, false] => self.outcomes(rows, self.symbols[index]),
                _ => vec![rows],
            };
            for rows in outcomes {
                let after = [OLD, NEW]
                    .map(|side| self.sides[side].after_element(&states[side], &rows[side]));
                moves.push((Some(self.symbols[index]), after, Last::Element));
            }
        }
        if matches!(last, Last::Nothing | Last::Element) {
            let after = [OLD, NEW].map(|side| {
                states[side]
                    .iter()
                    .map(|&state| self.sides[side].automaton.after_text(state))
                    .collect()
            });
            moves.push((
                None,
                after,
                if last == Last::Nothing { Last::OnlyText } else { Last::Text },
            ));
        }
        moves
    }

    /// Compares the contents that have no element.
    fn compare_values(&mut self, states: &States, given: &[Symbol<'t>], found: &mut [bool; 2]) {
        let patterns: [Vec<_>; 2] = [OLD, NEW].map(|side| {
            states[side].iter().map(|&state| self.sides[side].pattern(state)).collect()
        });
        for side in [OLD, NEW] {
            for atom in
                patterns[side].iter().flat_map(|&id| self.atoms(side, id)).collect::<Vec<_>>()
            {
                let matched = [OLD, NEW].map(|side| {
                    patterns[side].iter().map(|&id| self.covers(side, id, atom)).collect()
                });
                if self.conclude(matched) != Some(side) {
                    continue;
                }
                let what = match atom.as_children() {
                    Some(_) if std::mem::replace(&mut found[side], true) => continue,
                    Some(children) => What::Children(children),
                    None => What::Value(None, self.excess(atom, &patterns[1 - side])),
                };
                self.report(side, given, what);
            }
        }
    }
}
