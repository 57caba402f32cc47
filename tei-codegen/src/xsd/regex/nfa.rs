//! Thompson's construction of a nondeterministic automaton.

use tei_runtime::internal::xsd::Regex;

use super::alphabet::Alphabet;
use super::parse::Node;

/// How many parts an expression may have once its counted repeats are written out.
const MAX_PARTS: usize = 200_000;

/// The index of a state.
pub(super) type StateId = u32;

#[derive(Clone, Copy)]
pub(super) enum State {
    Accept,
    /// Goes on in both states without reading.
    Fork(StateId, StateId),
    /// Reads one character out of the expression's set at index `set`.
    Read {
        set: usize,
        next: StateId,
    },
}

pub(super) struct Nfa {
    pub(super) states: Vec<State>,
    pub(super) start: StateId,
}

impl Nfa {
    /// The only accepting state.
    pub(super) const ACCEPT: StateId = 0;

    pub(super) fn new(root: &Node) -> Result<Self, String> {
        let mut builder = Builder { states: vec![State::Accept], parts: 0 };
        let start = builder.node(root, Self::ACCEPT)?;
        let states = builder.states;
        Ok(Self { states, start })
    }

    /// The automaton in the nondeterministic layout of `Regex::program`.
    pub(super) fn encode(&self, alphabet: &Alphabet) -> Vec<u32> {
        let mut program = vec![self.states.len() as u32, self.start];
        let first_set = program.len() + 3 * self.states.len();
        let set_words = alphabet.class_count() / 32 + 1;
        let offset_of = |set| first_set + set * set_words;

        program.extend(self.states.iter().flat_map(|state| match *state {
            State::Accept => [Regex::ACCEPT, 0, 0],
            State::Fork(first, second) => [Regex::FORK, first, second],
            State::Read { set, next } => [Regex::READ, next, offset_of(set) as u32],
        }));
        program.resize(offset_of(alphabet.set_count()), 0);
        for set in 0..alphabet.set_count() {
            for class in (1..=alphabet.class_count()).filter(|&c| alphabet.contains(set, c)) {
                program[offset_of(set) + class / 32] |= 1 << (class % 32);
            }
        }
        program
    }
}

/// Builds from the end backwards, so that each state's successor exists before it does.
struct Builder {
    states: Vec<State>,
    /// Counts nodes rather than states, because repeating `()` takes time but adds no state.
    parts: usize,
}

impl Builder {
    /// Adds states that match `node` and go on to `next`, and returns the first of them.
    fn node(&mut self, node: &Node, next: StateId) -> Result<StateId, String> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return Err(format!(
                "more than {MAX_PARTS} parts once the counted repeats are written out"
            ));
        }
        match node {
            &Node::Set(set) => Ok(self.add(State::Read { set, next })),
            Node::Sequence(pieces) => {
                pieces.iter().try_rfold(next, |next, piece| self.node(piece, next))
            }
            Node::Choice(branches) => self.choice(branches, next),
            Node::Repeat { body, min, max, .. } => self.repeat(body, *min, *max, next),
            Node::Group(..) | Node::Anchor(_) => {
                Err("groups and anchors are only in XPath".to_owned())
            }
        }
    }

    fn choice(&mut self, branches: &[Node], next: StateId) -> Result<StateId, String> {
        let mut start = None;
        for branch in branches {
            let branch = self.node(branch, next)?;
            start = Some(start.map_or(branch, |others| self.add(State::Fork(others, branch))));
        }
        Ok(start.unwrap_or(next))
    }

    fn repeat(
        &mut self,
        body: &Node,
        min: u64,
        max: Option<u64>,
        next: StateId,
    ) -> Result<StateId, String> {
        let (tail, required) = match max {
            Some(max) => (self.optional_copies(body, max - min, next)?, min),
            None => {
                let again = self.add(State::Fork(next, next));
                let copy = self.node(body, again)?;
                self.states[again as usize] = State::Fork(copy, next);
                // The loop doubles as the last required copy, or nested `+` would grow exponentially.
                if min == 0 { (again, 0) } else { (copy, min - 1) }
            }
        };
        (0..required).try_fold(tail, |tail, _| self.node(body, tail))
    }

    /// Skipping a copy skips all later ones too, which keeps few states active at a time.
    fn optional_copies(
        &mut self,
        body: &Node,
        count: u64,
        next: StateId,
    ) -> Result<StateId, String> {
        (0..count).try_fold(next, |later, _| {
            let copy = self.node(body, later)?;
            Ok(self.add(State::Fork(copy, next)))
        })
    }

    fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        (self.states.len() - 1) as StateId
    }
}
