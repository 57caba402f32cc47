//! Expressions while they are built, each with what is known of it.

use foldhash::HashMap;

use super::intern::{Interner, Lists};
use super::scope::Result;
use crate::function::Function;
use crate::regex::Regex;
use crate::tables::{Expr, ExprId, Items, Rows, Shape, StringId};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Yields {
    Nodes,
    /// Strings.
    Text,
    /// Strings or booleans.
    NoNumber,
    #[default]
    Anything,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    pub(super) uses_item: bool,
    /// It calls `position()` or `last()`.
    pub(super) uses_position: bool,
    pub(super) uses_size: bool,
    /// It depends on which document the focus is in.
    pub(super) uses_tree: bool,
    pub(super) uses_current: bool,
    /// How many of the enclosing variables it reaches through.
    pub(super) variables: u32,
    pub(super) yields: Yields,
    /// How deep evaluating it recurses.
    pub(super) depth: u32,
}

impl Facts {
    pub(super) fn uses_focus(self) -> bool {
        self.uses_item || self.uses_position
    }

    /// Whether it depends on nothing but its focus.
    pub(super) fn is_closed(self) -> bool {
        !self.uses_current && self.variables == 0
    }

    /// Whether it has one value for a whole document.
    pub(super) fn is_constant(self) -> bool {
        self.is_closed() && !self.uses_focus()
    }
}

/// How an operand is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// Many times, each at another item.
    Focused,
    /// With one more variable.
    Bound,
}

/// Expressions while they are built.
#[derive(Default)]
pub struct Arena {
    exprs: Interner<Expr>,
    facts: Vec<Facts>,
    pub(super) lists: Lists<ExprId>,
    pub(super) strings: Interner<String>,
    pub(super) names: Interner<(StringId, StringId)>,
    pub(super) regexes: Interner<Regex>,
    /// The row of `regexes` for each pattern and flags, if it has one.
    pub(super) tables: HashMap<(String, String), Option<u32>>,
    /// By namespace, name and arity, the body. Its arguments are the innermost variables.
    pub(super) functions: HashMap<(String, String, usize), Result<ExprId>>,
    /// By name, the nodes and the values of each part.
    pub(super) keys: HashMap<String, Result<Vec<(ExprId, ExprId)>>>,
}

impl Arena {
    pub(super) fn get(&self, id: ExprId) -> Expr {
        self.exprs.items[id as usize]
    }

    pub(super) fn facts(&self, id: ExprId) -> Facts {
        self.facts[id as usize]
    }

    pub(super) fn list(&self, rows: Rows) -> Vec<ExprId> {
        rows.of(&self.lists.items).to_vec()
    }

    pub(super) fn add(&mut self, expr: Expr) -> ExprId {
        let id = self.exprs.intern(expr);
        if id as usize == self.facts.len() {
            self.facts.push(self.facts_of(expr));
        }
        id
    }

    pub(super) fn add_list(
        &mut self,
        make: impl FnOnce(Rows) -> Expr,
        operands: &[ExprId],
    ) -> ExprId {
        let rows = self.lists.intern(operands.to_vec());
        self.add(make(rows))
    }

    /// A call, whose arguments must be the function's.
    pub fn call(&mut self, function: Function, arguments: &[ExprId]) -> ExprId {
        self.add_list(|rows| Expr::Call(function, rows), arguments)
    }

    pub(super) fn string(&mut self, text: &str) -> StringId {
        self.strings.intern(text.to_owned())
    }

    /// A string literal.
    pub fn quoted(&mut self, text: &str) -> ExprId {
        let text = self.string(text);
        self.add(Expr::Quoted(text))
    }

    /// The only argument of a call of `function`.
    pub(super) fn argument_of(&self, function: Function, id: ExprId) -> Option<ExprId> {
        match self.get(id) {
            Expr::Call(found, rows) if found == function => self.list(rows).pop(),
            _ => None,
        }
    }

    pub(super) fn operands(&self, mut expr: Expr) -> Vec<(ExprId, Role)> {
        let (fixed, listed) = operands_mut(&mut expr);
        let listed = listed.map(|rows| self.list(*rows)).unwrap_or_default();
        let fixed = fixed.into_iter().map(|(id, role)| (*id, role));
        fixed.chain(listed.into_iter().map(|id| (id, Role::Plain))).collect()
    }

    /// Whether evaluating it takes no longer than looking up its value.
    pub(super) fn is_cheap(&self, id: ExprId) -> bool {
        match self.get(id) {
            Expr::Once(_) | Expr::Global(_) => true,
            expr => self.operands(expr).is_empty(),
        }
    }

    fn facts_of(&self, expr: Expr) -> Facts {
        let mut facts = Facts { yields: self.yields(expr), depth: 1, ..Facts::default() };
        // These evaluate one operand while another is still handing over its items.
        let is_nested = matches!(
            expr,
            Expr::Filter(..)
                | Expr::For(..)
                | Expr::Satisfies(..)
                | Expr::Lookup(..)
                | Expr::Candidates(..)
        );
        for (operand, role) in self.operands(expr) {
            let inner = self.facts(operand);
            if role != Role::Focused {
                facts.uses_item |= inner.uses_item;
                facts.uses_position |= inner.uses_position;
                facts.uses_size |= inner.uses_size;
                facts.uses_tree |= inner.uses_tree;
            }
            facts.uses_current |= inner.uses_current;
            facts.variables =
                facts.variables.max(inner.variables.saturating_sub((role == Role::Bound).into()));
            facts.depth = match is_nested {
                true => facts.depth.saturating_add(inner.depth),
                false => facts.depth.max(inner.depth.saturating_add(1)),
            };
        }
        let own = Facts { yields: facts.yields, depth: facts.depth, ..Facts::default() };
        match expr {
            Expr::Context | Expr::Step(..) | Expr::OnAxis(..) => Facts { uses_item: true, ..facts },
            Expr::Call(Function::Position, _) => Facts { uses_position: true, ..own },
            Expr::Call(Function::Last, _) => Facts { uses_position: true, uses_size: true, ..own },
            Expr::Current | Expr::PerNode(_) => Facts { uses_current: true, ..own },
            Expr::Variable(depth) => Facts { variables: depth + 1, ..own },
            Expr::Root | Expr::Once(_) => Facts { uses_tree: true, ..own },
            Expr::Global(_) => own,
            _ => facts,
        }
    }

    fn yields(&self, expr: Expr) -> Yields {
        use Expr::*;
        use Function::*;
        match expr {
            Root
            | Current
            | Step(..)
            | OnAxis(..)
            | Union(_)
            | Intersect(..)
            | Except(..)
            | Treat(Shape(Items::Nodes(_), ..), _)
            | Convert(Shape(Items::Nodes(_), ..), _)
            | Call(Id | Doc | Collection | Fragment, _) => Yields::Nodes,
            Once(inner)
            | Global(inner)
            | PerNode(inner)
            | Below(inner)
            | Lenient(inner)
            | Path(_, inner)
            | Map(_, inner)
            | For(_, inner)
            | Let(_, inner)
            | Filter(inner, _)
            | SizedFilter(inner, _)
            | Nth(inner, _)
            | Lookup(inner, ..)
            | Candidates(inner, ..) => self.facts(inner).yields,
            Call(Reverse, rows) => self.facts(self.list(rows)[0]).yields,
            Quoted(_)
            | Call(
                StringOf | OldString | Concat | Substring | SubstringBefore | SubstringAfter
                | NormalizeSpace | Translate | Replace | NameOf | LocalName | GenerateId,
                _,
            ) => Yields::Text,
            Or(_) | And(_) | CompareAny(..) | CompareOld(..) | CompareValues(..)
            | CompareNodes(..) | Satisfies(..) | Castable(..) | InstanceOf(..) | Fits(..) => {
                Yields::NoNumber
            }
            Call(
                True | False | Not | Boolean | Exists | IsEmpty | Lang | Contains | StartsWith
                | EndsWith,
                _,
            ) => Yields::NoNumber,
            Call(Matches | DocAvailable | DeepEqual | Split | Tokenize, _) => Yields::NoNumber,
            _ => Yields::Anything,
        }
    }
}

/// The operands that an expression names itself, and its list of others.
pub(super) fn operands_mut(expr: &mut Expr) -> (Vec<(&mut ExprId, Role)>, Option<&mut Rows>) {
    use Expr::*;
    use Role::*;
    let fixed = match expr {
        Sequence(rows) | Or(rows) | And(rows) | Union(rows) | Call(_, rows) => {
            return (Vec::new(), Some(rows));
        }
        Quoted(_) | Integer(_) | Decimal(..) | Double(_) | Context | Root | Current
        | Variable(_) | Step(..) => Vec::new(),
        Once(only)
        | Global(only)
        | PerNode(only)
        | Below(only)
        | Nth(only, _)
        | OnAxis(_, only)
        | Lenient(only)
        | Cast(_, only, _)
        | Castable(_, only, _)
        | InstanceOf(_, only)
        | Treat(_, only)
        | Convert(_, only)
        | Fits(_, only) => vec![(only, Plain)],
        Path(items, body) | Map(items, body) | Filter(items, body) | SizedFilter(items, body) => {
            vec![(items, Plain), (body, Focused)]
        }
        For(items, body) | Satisfies(items, body) | Let(items, body) => {
            vec![(items, Plain), (body, Bound)]
        }
        Intersect(left, right)
        | Except(left, right)
        | CompareAny(_, left, right)
        | CompareValues(_, left, right)
        | CompareNodes(_, left, right)
        | Arithmetic(_, left, right)
        | CompareOld(_, left, right)
        | Range(left, right) => vec![(left, Plain), (right, Plain)],
        Lookup(items, key, wanted) | Candidates(items, key, wanted) => {
            vec![(items, Plain), (key, Focused), (wanted, Plain)]
        }
        If(test, then, otherwise) => vec![(test, Plain), (then, Plain), (otherwise, Plain)],
    };
    (fixed, None)
}
