//! What is left of a pattern after one item of content: Brzozowski derivatives.

use super::{ATTRIBUTES, EMPTY, NOT_ALLOWED, Pattern, PatternId, Patterns, TEXT, set};

/// How the first part of a group may be passed over.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Skip {
    IfNullable,
    /// As if it had been there: to go on after a required element was left out.
    Always,
    /// It stays to be matched: attributes have no order.
    Unordered,
}

impl Patterns<'_> {
    /// What is left after an element that matches the row `element`.
    pub fn after_element(&mut self, id: PatternId, element: u32) -> PatternId {
        self.derive(id, Skip::IfNullable, &mut |this, leaf| this.leaf_after_element(leaf, element))
    }

    /// The same, but with whatever is required before the element taken as given.
    pub fn after_early_element(&mut self, id: PatternId, element: u32) -> PatternId {
        self.derive(id, Skip::Always, &mut |this, leaf| this.leaf_after_element(leaf, element))
    }

    fn leaf_after_element(&self, leaf: Pattern, element: u32) -> PatternId {
        match leaf {
            Pattern::Elements(members) if set::has(self.set(members), element) => EMPTY,
            _ => NOT_ALLOWED,
        }
    }

    /// What is left after text that is not a typed value.
    pub fn after_text(&mut self, id: PatternId) -> PatternId {
        self.derive(id, Skip::IfNullable, &mut |_, leaf| {
            if leaf == Pattern::Text { TEXT } else { NOT_ALLOWED }
        })
    }

    /// What is left of the items of a list after a token. `accepts` is asked about each datatype.
    pub fn after_token(&mut self, id: PatternId, accepts: impl Fn(Pattern) -> bool) -> PatternId {
        self.derive(id, Skip::IfNullable, &mut |_, leaf| {
            if leaf != Pattern::Empty && accepts(leaf) { EMPTY } else { NOT_ALLOWED }
        })
    }

    /// What is left after an attribute. `accepts` is asked about each name class and value pattern.
    pub fn after_attribute(
        &mut self,
        id: PatternId,
        mut accepts: impl FnMut(u32, PatternId) -> bool,
    ) -> PatternId {
        self.derive(id, Skip::Unordered, &mut |_, leaf| match leaf {
            Pattern::Attribute(name, value) if accepts(name, value) => EMPTY,
            _ => NOT_ALLOWED,
        })
    }

    fn derive(
        &mut self,
        id: PatternId,
        skip: Skip,
        leaf: &mut dyn FnMut(&Self, Pattern) -> PatternId,
    ) -> PatternId {
        let node = self.node(id);
        if skip == Skip::Unordered && node.1 & ATTRIBUTES == 0 {
            return NOT_ALLOWED;
        }
        match node.0 {
            Pattern::Choice(..) => {
                let mut members = self.alternatives(id);
                members.iter_mut().for_each(|member| *member = self.derive(*member, skip, leaf));
                members.retain(|&member| member != NOT_ALLOWED);
                if let [only] = members[..] { only } else { self.choice_of(&members) }
            }
            Pattern::Group(left, right) => {
                let within = self.derive(left, skip, leaf);
                let within = self.group(within, right);
                if skip == Skip::IfNullable && !self.is_nullable(left) {
                    return within;
                }
                let beyond = self.derive(right, skip, leaf);
                let beyond =
                    if skip == Skip::Unordered { self.group(left, beyond) } else { beyond };
                self.choice(within, beyond)
            }
            Pattern::Interleave(left, right) => {
                let (first, second) =
                    (self.derive(left, skip, leaf), self.derive(right, skip, leaf));
                let (first, second) =
                    (self.interleave(first, right), self.interleave(left, second));
                self.choice(first, second)
            }
            Pattern::OneOrMore(inner) => match self.derive(inner, skip, leaf) {
                NOT_ALLOWED => NOT_ALLOWED,
                started => {
                    let more = self.choice(id, EMPTY);
                    // Text before mixed content adds nothing, and would double its states.
                    let absorbed = started == TEXT && self.alternatives(inner).contains(&TEXT);
                    if absorbed { more } else { self.group(started, more) }
                }
            },
            other => leaf(self, other),
        }
    }

    /// What is left when a start tag ends. Each attribute that did not come becomes `absent`:
    /// [`NOT_ALLOWED`], or [`EMPTY`] to go on after an error.
    pub fn after_start_tag(&mut self, id: PatternId, absent: PatternId) -> PatternId {
        let node = self.node(id);
        if node.1 & ATTRIBUTES == 0 {
            return id;
        }
        let mut both = |left, right, join: fn(&mut Self, PatternId, PatternId) -> PatternId| {
            let (left, right) =
                (self.after_start_tag(left, absent), self.after_start_tag(right, absent));
            join(self, left, right)
        };
        match node.0 {
            Pattern::Choice(left, right) => both(left, right, Self::choice),
            Pattern::Group(left, right) => both(left, right, Self::group),
            Pattern::Interleave(left, right) => both(left, right, Self::interleave),
            Pattern::OneOrMore(inner) => {
                let inner = self.after_start_tag(inner, absent);
                self.one_or_more(inner)
            }
            _ => absent,
        }
    }
}
