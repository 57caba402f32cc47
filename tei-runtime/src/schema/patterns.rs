//! Builds patterns in a normal form, so that equal ones are one and their derivatives are finite.

use foldhash::HashMap;

use super::{
    ATTRIBUTES, EMPTY, NOT_ALLOWED, NULLABLE, Node, Pattern, PatternId, Set, SetId, TEXT, TYPED,
    Tables,
};

/// The patterns of some tables, and those that were built on top of them.
#[derive(Debug)]
pub struct Patterns<'t> {
    /// The tables.
    pub tables: &'t Tables,
    /// The patterns that follow those of the tables.
    pub added: Vec<Node>,
    /// The words of the element sets that follow those of the tables.
    pub added_sets: Vec<u64>,
    ids: HashMap<Pattern, PatternId>,
    set_ids: HashMap<Set, SetId>,
}

/// The fields of [`Patterns`] but the tables.
pub(super) type Added = (Vec<Node>, Vec<u64>, HashMap<Pattern, PatternId>, HashMap<Set, SetId>);

impl<'t> Patterns<'t> {
    /// Starts on top of `tables`, which may have no patterns yet.
    pub fn new(tables: &'t Tables) -> Self {
        let (added, added_sets, ids, set_ids) = Default::default();
        let mut patterns = Self { tables, added, added_sets, ids, set_ids };
        if tables.patterns.is_empty() {
            let fixed = [Pattern::NotAllowed, Pattern::Empty, Pattern::Text];
            debug_assert_eq!([NOT_ALLOWED, EMPTY, TEXT], [0, 1, 2]);
            fixed.into_iter().for_each(|pattern| _ = patterns.intern(pattern));
        }
        patterns
    }

    pub(super) fn swap(&mut self, (added, added_sets, ids, set_ids): &mut Added) {
        std::mem::swap(&mut self.added, added);
        std::mem::swap(&mut self.added_sets, added_sets);
        std::mem::swap(&mut self.ids, ids);
        std::mem::swap(&mut self.set_ids, set_ids);
    }

    /// A pattern with its flags.
    #[inline]
    pub fn node(&self, id: PatternId) -> Node {
        node(self.tables, &self.added, id)
    }

    /// Whether a pattern matches no content.
    pub fn is_nullable(&self, id: PatternId) -> bool {
        self.node(id).1 & NULLABLE != 0
    }

    /// The words of an element set.
    pub fn set(&self, id: SetId) -> &[u64] {
        let sets = &self.tables.element_sets;
        match (id as usize * sets.width).checked_sub(sets.words.len()) {
            Some(start) => &self.added_sets[start..][..sets.width],
            None => sets.get(id),
        }
    }

    /// An empty element set.
    pub fn empty_set(&self) -> Set {
        Set::new(self.tables.element_sets.width)
    }

    /// The number of an element set.
    pub fn intern_set(&mut self, set: Set) -> SetId {
        if let Some(&id) = self.tables.index().sets.get(set.words()) {
            return id;
        }
        let sets = &self.tables.element_sets;
        *self.set_ids.entry(set).or_insert_with_key(|set| {
            self.added_sets.extend(set.words());
            ((sets.words.len() + self.added_sets.len()) / sets.width - 1) as SetId
        })
    }

    /// The number of a pattern, which must be in normal form.
    pub fn intern(&mut self, pattern: Pattern) -> PatternId {
        if let Some(&id) = self.tables.index().patterns.get(&pattern).or(self.ids.get(&pattern)) {
            return id;
        }
        let flags = |id| self.node(id).1;
        let flags = match pattern {
            Pattern::NotAllowed | Pattern::Elements(_) => 0,
            Pattern::Empty | Pattern::Text => NULLABLE,
            Pattern::Attribute(..) => ATTRIBUTES,
            Pattern::List(_) | Pattern::Data(_) | Pattern::Except(..) | Pattern::Value(_) => TYPED,
            Pattern::OneOrMore(inner) => flags(inner),
            Pattern::Choice(left, right) => flags(left) | flags(right),
            Pattern::Group(left, right) | Pattern::Interleave(left, right) => {
                (flags(left) | flags(right)) & !NULLABLE | flags(left) & flags(right)
            }
        };
        let id = (self.tables.patterns.len() + self.added.len()) as PatternId;
        self.added.push(Node(pattern, flags));
        self.ids.insert(pattern, id);
        id
    }

    /// One element of `set`.
    pub fn elements(&mut self, set: Set) -> PatternId {
        if set.is_empty() {
            return NOT_ALLOWED;
        }
        let set = self.intern_set(set);
        self.intern(Pattern::Elements(set))
    }

    /// The alternatives of a pattern; the pattern itself if it is no choice.
    pub fn alternatives(&self, id: PatternId) -> Vec<PatternId> {
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            match self.node(id).0 {
                Pattern::Choice(left, right) => pending.extend([right, left]),
                Pattern::NotAllowed => {}
                _ => found.push(id),
            }
        }
        found
    }

    /// Either pattern.
    pub fn choice(&mut self, left: PatternId, right: PatternId) -> PatternId {
        match (left, right) {
            (NOT_ALLOWED, only) | (only, NOT_ALLOWED) => only,
            _ if left == right => left,
            _ => self.choice_of(&[left, right]),
        }
    }

    /// Any of the patterns: sorted, without repeats, and with all elements in one set.
    pub fn choice_of(&mut self, members: &[PatternId]) -> PatternId {
        let mut members: Vec<_> = members.iter().flat_map(|&id| self.alternatives(id)).collect();
        let mut elements = self.empty_set();
        members.retain(|&id| match self.node(id).0 {
            Pattern::Elements(set) => {
                elements.add(self.set(set));
                false
            }
            _ => true,
        });
        members.extend(Some(self.elements(elements)).filter(|&id| id != NOT_ALLOWED));
        if members.iter().any(|&id| id != EMPTY && self.is_nullable(id)) {
            members.retain(|&id| id != EMPTY);
        }
        members.sort_unstable();
        members.dedup();
        self.balanced(&members, NOT_ALLOWED, |this, left, right| {
            this.intern(Pattern::Choice(left, right))
        })
    }

    /// Joins `members` into a tree of the least depth, so that recursion over it stays shallow.
    pub fn balanced(
        &mut self,
        members: &[PatternId],
        unit: PatternId,
        join: fn(&mut Self, PatternId, PatternId) -> PatternId,
    ) -> PatternId {
        match members {
            [] => unit,
            [only] => *only,
            _ => {
                let (left, right) = members.split_at(members.len() / 2);
                let (left, right) =
                    (self.balanced(left, unit, join), self.balanced(right, unit, join));
                join(self, left, right)
            }
        }
    }

    /// One pattern after the other.
    pub fn group(&mut self, left: PatternId, right: PatternId) -> PatternId {
        self.both(left, right, Pattern::Group)
    }

    /// Both patterns in any order.
    pub fn interleave(&mut self, left: PatternId, right: PatternId) -> PatternId {
        self.both(left, right, Pattern::Interleave)
    }

    fn both(
        &mut self,
        left: PatternId,
        right: PatternId,
        join: fn(u32, u32) -> Pattern,
    ) -> PatternId {
        match (left, right) {
            (NOT_ALLOWED, _) | (_, NOT_ALLOWED) => NOT_ALLOWED,
            (EMPTY, only) | (only, EMPTY) => only,
            _ => self.intern(join(left, right)),
        }
    }

    /// The pattern once or more.
    pub fn one_or_more(&mut self, inner: PatternId) -> PatternId {
        match self.node(inner).0 {
            Pattern::NotAllowed | Pattern::Empty | Pattern::Text | Pattern::OneOrMore(_) => inner,
            _ => self.intern(Pattern::OneOrMore(inner)),
        }
    }
}

#[inline]
pub(super) fn node(tables: &Tables, added: &[Node], id: PatternId) -> Node {
    match tables.patterns.get(id as usize) {
        Some(node) => *node,
        None => added[id as usize - tables.patterns.len()],
    }
}
