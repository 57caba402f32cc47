//! The data that a validator runs on. The generator prints it into statics; `tei validate --schema`
//! builds the same in memory.

use tei_xml::scan::{rough_hash, same};
pub use tei_xpath::tables::{Rows, Str, Table};

use super::Caches;
use crate::rules::Rules;
use crate::xsd::{Builtin, Facet, Regex};

/// An index into [`Tables::patterns`].
pub type PatternId = u32;
/// An index into [`Tables::states`].
pub type StateId = u32;
/// The number of a set in a [`Sets`].
pub type SetId = u32;

/// The pattern that matches nothing.
pub const NOT_ALLOWED: PatternId = 0;
/// The pattern that matches no content.
pub const EMPTY: PatternId = 1;
/// The pattern that matches any text.
pub const TEXT: PatternId = 2;
/// The state of [`NOT_ALLOWED`].
pub const DEAD: StateId = 0;

/// A compiled schema.
#[derive(Debug, Default)]
pub struct Tables {
    /// The state before the root element.
    pub start: StateId,
    /// The names of elements. Their rows are rows of `elements`.
    pub element_names: Names,
    /// The element patterns: those of each name together, then the wildcards.
    pub elements: Table<ElementRule>,
    /// The name class of each wildcard at the end of `elements`.
    pub wildcards: Table<u32>,
    /// The names of attributes. Their rows are rows of `attributes`.
    pub attribute_names: Names,
    /// The value pattern of each distinct attribute, those of each name together.
    pub attributes: Table<PatternId>,
    /// Sets of rows of `elements`.
    pub element_sets: Sets,
    /// Sets of rows of `attributes`.
    pub attribute_sets: Sets,
    /// The name classes of wildcards, and of attributes that are part of a pattern.
    pub name_classes: Table<NameClass>,
    /// Every pattern, each after its parts and none twice.
    pub patterns: Table<Node>,
    /// The states of the content automata.
    pub states: Table<State>,
    /// The transitions of the states.
    pub edges: Table<Edge>,
    /// The datatypes of `Pattern::Data`.
    pub datatypes: Table<Datatype>,
    /// The facets of the datatypes.
    pub facets: Table<Facet>,
    /// The regular expressions of the facets.
    pub regexes: Table<Regex>,
    /// The literals of `Pattern::Value`.
    pub literals: Table<Literal>,
    /// Named sets of elements, which stand for their members in messages.
    pub classes: Table<(Str, SetId)>,
    /// Plain words for some value patterns, such as "a word without spaces".
    pub labels: Table<(PatternId, Str)>,
    /// Advice for a root element of the given name that the schema lacks.
    pub root_hints: Table<(Str, Str)>,
    /// The Schematron rules, if they were compiled.
    pub rules: Rules,
    /// What is worked out from the rest when it is first needed.
    pub caches: Caches,
}

impl Tables {
    /// The row of a pattern.
    pub fn pattern_id(&self, pattern: Pattern) -> Option<PatternId> {
        self.index().patterns.get(&pattern).copied()
    }

    /// Takes over the root hints of `other` if this schema has one of its roots: it is then a
    /// customisation of the same vocabulary.
    pub fn adopt_root_hints(&mut self, other: &Self) {
        let edges = other.states[other.start as usize].edges.of(&other.edges);
        let is_root = |name: &&Name| {
            name.rows
                .iter()
                .any(|row| edges.iter().any(|edge| other.element_sets.contains(edge.0, row)))
        };
        let mut roots = other.element_names.names.iter().filter(is_root);
        if roots.any(|root| self.element_names.find(&root.namespace, &root.local).is_some()) {
            self.root_hints = other.root_hints.clone();
        }
    }

    /// The rows of `elements` whose wildcard matches a name.
    pub fn wildcards_for(&self, namespace: &str, local: &str) -> impl Iterator<Item = u32> {
        let first = (self.elements.len() - self.wildcards.len()) as u32;
        let rows = (first..).zip(self.wildcards.iter());
        rows.filter(|&(_, &class)| self.class_contains(class, namespace, local)).map(|(row, _)| row)
    }

    /// Whether the name class `class` has a name.
    pub fn class_contains(&self, class: u32, namespace: &str, local: &str) -> bool {
        let contains = |class| self.class_contains(class, namespace, local);
        match &self.name_classes[class as usize] {
            NameClass::Any => true,
            NameClass::Namespace(uri) => uri == namespace,
            NameClass::Name(uri, name) => name == local && uri == namespace,
            NameClass::Choice(left, right) => contains(*left) || contains(*right),
            NameClass::Except(base, except) => contains(*base) && !contains(*except),
        }
    }
}

/// A name that the schema spells out.
#[derive(Clone, Debug)]
pub struct Name {
    /// The namespace, or "" for none.
    pub namespace: Str,
    /// The local name.
    pub local: Str,
    /// The patterns of this name.
    pub rows: Rows,
    /// Whether a wildcard matches the name as well.
    pub wild: bool,
}

/// Names, with a hash table over them.
#[derive(Debug, Default)]
pub struct Names {
    /// The names.
    pub names: Table<Name>,
    /// Open addressing: one more than an index into `names`, or 0 for a free slot.
    pub slots: Table<u32>,
}

impl Names {
    /// Builds the hash table.
    pub fn new(names: Vec<Name>) -> Self {
        let mut slots = vec![0; (names.len() * 3).next_power_of_two()];
        for (name, number) in names.iter().zip(1..) {
            let mut slot = rough_hash(&name.local) & (slots.len() - 1);
            while slots[slot] != 0 {
                slot = (slot + 1) & (slots.len() - 1);
            }
            slots[slot] = number;
        }
        Self { names: names.into(), slots: slots.into() }
    }

    /// The index of a name.
    #[inline(always)]
    pub fn find(&self, namespace: &str, local: &str) -> Option<u32> {
        let mut slot = rough_hash(local);
        loop {
            slot &= self.slots.len() - 1;
            let index = self.slots[slot].checked_sub(1)?;
            let name = &self.names[index as usize];
            if same(name.local.as_bytes(), local.as_bytes())
                && same(name.namespace.as_bytes(), namespace.as_bytes())
            {
                return Some(index);
            }
            slot += 1;
        }
    }
}

/// Bit sets of equal width, one after another.
#[derive(Debug, Default)]
pub struct Sets {
    /// How many words one set has.
    pub width: usize,
    /// The words.
    pub words: Table<u64>,
}

impl Sets {
    /// The words of one set.
    #[inline]
    pub fn get(&self, set: SetId) -> &[u64] {
        &self.words[set as usize * self.width..][..self.width]
    }

    /// Whether a set has a member.
    #[inline]
    pub fn contains(&self, set: SetId, member: u32) -> bool {
        self.words[set as usize * self.width + member as usize / 64] >> (member % 64) & 1 != 0
    }
}

/// One `element` pattern.
///
/// An attribute that depends on nothing else is in `allowed`. The others stay in the pattern of
/// `content`.
#[derive(Clone, Copy, Debug)]
pub struct ElementRule {
    /// The state after the name.
    pub content: StateId,
    /// The independent attributes.
    pub allowed: SetId,
    /// Those of them that must be present.
    pub required: SetId,
    /// How many that is.
    pub required_count: u32,
}

/// A set of names. Numbers are rows of [`Tables::name_classes`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NameClass {
    /// Every name.
    Any,
    /// Every name in a namespace.
    Namespace(Str),
    /// A namespace and a local name.
    Name(Str, Str),
    /// The names of either class.
    Choice(u32, u32),
    /// The names of the first class that the second lacks.
    Except(u32, u32),
}

/// A simplified RELAX NG pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// Nothing matches.
    NotAllowed,
    /// No content.
    Empty,
    /// Any text.
    Text,
    /// One element of a set.
    Elements(SetId),
    /// An attribute, by name class and value.
    Attribute(u32, PatternId),
    /// Either.
    Choice(PatternId, PatternId),
    /// One after the other.
    Group(PatternId, PatternId),
    /// Both, in any order.
    Interleave(PatternId, PatternId),
    /// A repetition.
    OneOrMore(PatternId),
    /// Tokens between white space.
    List(PatternId),
    /// A value of a row of [`Tables::datatypes`].
    Data(u32),
    /// A value that the first pattern matches and the second does not.
    Except(PatternId, PatternId),
    /// The value of a row of [`Tables::literals`].
    Value(u32),
}

/// A pattern, and what is known of it as a sum of the flags below.
#[derive(Clone, Copy, Debug)]
pub struct Node(pub Pattern, pub u8);

/// The flag of a pattern that matches no content.
pub const NULLABLE: u8 = 1;
/// The flag of a pattern that looks at what text says.
pub const TYPED: u8 = 2;
/// The flag of a pattern with attributes in it.
pub const ATTRIBUTES: u8 = 4;
/// The flag of a state whose transitions are not in the tables.
pub const ON_DEMAND: u8 = 8;

/// What is left of a content model at some point in an element.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// What is left.
    pub pattern: PatternId,
    /// The flags of the pattern, and perhaps [`ON_DEMAND`].
    pub flags: u8,
    /// The state after text that is not a typed value.
    pub text: StateId,
    /// The transitions on elements, as rows of [`Tables::edges`].
    pub edges: Rows,
}

/// A transition on any element of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge(pub SetId, pub StateId);

/// A built-in datatype with its facets.
#[derive(Clone, Copy, Debug)]
pub struct Datatype(pub Builtin, pub Rows);

/// A value that the schema spells out: its type, its text, and its namespace if it is a QName.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal(pub Builtin, pub Str, pub Str);
