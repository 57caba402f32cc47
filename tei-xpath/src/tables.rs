//! Compiled expressions. No two variants here or of [`Function`] share a name, so that their `Debug`
//! text is Rust.

use std::borrow::Cow;
use std::ops::Range;

use crate::function::Function;
use crate::regex::Regex;
use crate::types::Type;

/// A table that is either static or built in memory.
pub type Table<T> = Cow<'static, [T]>;
/// A string that is either static or built in memory.
pub type Str = Cow<'static, str>;
/// An index into [`Program::exprs`].
pub type ExprId = u32;
/// An index into [`Program::strings`].
pub type StringId = u32;

/// A range of rows of a table: the first, and one past the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rows(pub u32, pub u32);

impl Rows {
    /// The rows as numbers.
    #[inline]
    pub fn iter(self) -> Range<u32> {
        self.0..self.1
    }

    /// The rows of `table`.
    #[inline]
    pub fn of<T>(self, table: &[T]) -> &[T] {
        &table[self.0 as usize..self.1 as usize]
    }
}

/// Any number of compiled expressions.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Every expression, each after its parts and none twice.
    pub exprs: Table<Expr>,
    /// The operands of expressions that have any number of them.
    pub lists: Table<ExprId>,
    /// Literals, names and namespaces.
    pub strings: Table<Str>,
    /// The namespace and local name of each [`Match::Named`].
    pub names: Table<(StringId, StringId)>,
    /// The tables of [`Expr::Fits`].
    pub regexes: Table<Regex>,
}

/// An XPath expression. [`Rows`] are those of [`Program::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A string.
    Quoted(StringId),
    /// An integer.
    Integer(i64),
    /// A decimal, as its digits and how many of them are in the fraction.
    Decimal(i64, u32),
    /// A double, as its bits.
    Double(u64),
    /// `a, b`
    Sequence(Rows),
    /// `.`
    Context,
    /// `/`
    Root,
    /// `current()`
    Current,
    /// The variable of a `for`, `some` or `let`, counted from the innermost.
    Variable(u32),
    /// Evaluated once, at the root of the document that is being checked.
    Global(ExprId),
    /// Evaluated once for each document that the focus is in.
    Once(ExprId),
    /// Evaluated at the rule's node, once for that node.
    PerNode(ExprId),
    /// The items of `Candidates` that depend on the focus, and are indexed for each that has many.
    Below(ExprId),
    /// The nodes of an axis, nearest first.
    Step(Axis, Test),
    /// `a/b`
    Path(ExprId, ExprId),
    /// `a ! b`
    Map(ExprId, ExprId),
    /// `a[b]`, where `b` does not call `last()`.
    Filter(ExprId, ExprId),
    /// `a[b]`, where it does.
    SizedFilter(ExprId, ExprId),
    /// `a[1]`
    Nth(ExprId, u32),
    /// `a[b = c]` through an index: `a` never changes, and `b` depends only on its item.
    Lookup(ExprId, ExprId, ExprId),
    /// Like a `Lookup`, but it also has the items for which the comparison fails.
    Candidates(ExprId, ExprId, ExprId),
    /// Those of some `Candidates` that lie on `following`, `preceding` or an axis of siblings,
    /// nearest first.
    OnAxis(Axis, ExprId),
    /// False where the expression fails, as in the predicate of a context.
    Lenient(ExprId),
    /// `a or b`
    Or(Rows),
    /// `a and b`
    And(Rows),
    /// `a | b`
    Union(Rows),
    /// `a intersect b`
    Intersect(ExprId, ExprId),
    /// `a except b`
    Except(ExprId, ExprId),
    /// `a = b`
    CompareAny(Relation, ExprId, ExprId),
    /// `a = b` in XPath 1.0.
    CompareOld(Relation, ExprId, ExprId),
    /// `a eq b`
    CompareValues(Relation, ExprId, ExprId),
    /// `a is b`, `a << b`
    CompareNodes(Relation, ExprId, ExprId),
    /// `a + b`
    Arithmetic(Operator, ExprId, ExprId),
    /// `a to b`
    Range(ExprId, ExprId),
    /// `if (a) then b else c`
    If(ExprId, ExprId, ExprId),
    /// `for $v in a return b`
    For(ExprId, ExprId),
    /// `some $v in a satisfies b`
    Satisfies(ExprId, ExprId),
    /// `let $v := a return b`
    Let(ExprId, ExprId),
    /// `a cast as T`, and whether `a` may be empty.
    Cast(Type, ExprId, bool),
    /// `a castable as T`, and whether `a` may be empty.
    Castable(Type, ExprId, bool),
    /// A function with all its arguments, implicit ones too.
    Call(Function, Rows),
    /// `a instance of T`
    InstanceOf(Shape, ExprId),
    /// `a treat as T`
    Treat(Shape, ExprId),
    /// `a`, as the argument of a function that takes `T`.
    Convert(Shape, ExprId),
    /// `matches`, by a row of [`Program::regexes`].
    Fits(u32, ExprId),
}

/// The axes of XPath.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "XPath defines them")]
pub enum Axis {
    Itself,
    Child,
    Descendant,
    DescendantOrSelf,
    Parent,
    Ancestor,
    AncestorOrSelf,
    FollowingSibling,
    PrecedingSibling,
    Following,
    Preceding,
    Attribute,
    /// `.//@`
    AttributeWithin,
}

/// Which nodes of an axis a step takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test(pub Kind, pub Match);

/// The kinds of node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "XPath defines them")]
pub enum Kind {
    /// Only in a [`Test`].
    AnyNode,
    DocumentNode,
    ElementNode,
    AttributeNode,
    TextNode,
    CommentNode,
    InstructionNode,
}

/// A set of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Match {
    /// `*`
    AnyName,
    /// A row of [`Program::names`].
    Named(u32),
    /// `prefix:*`
    InNamespace(StringId),
    /// `*:local`
    LocallyNamed(StringId),
}

/// How two things are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "XPath defines them")]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// The operators of arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "XPath defines them")]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideWhole,
    Remainder,
}

/// A sequence type: its items, and the least and the most of them. 2 stands for any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(pub Items, pub u8, pub u8);

/// An item type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Items {
    /// `item()`
    AnyItem,
    /// `xs:integer`
    Atoms(Type),
    /// `element(a)`
    Nodes(Test),
}
