//! Compiled rules. No two variants here share a name, so that their `Debug` text is Rust.

use crate::schema::{Rows, Str, Table};
use crate::xsd::Builtin;

/// An index into [`Rules::exprs`].
pub type ExprId = u32;
/// An index into [`Rules::strings`].
pub type StringId = u32;

/// The Schematron rules of a schema.
#[derive(Debug, Default)]
pub struct Rules {
    /// The rules, those of each pattern together and in order.
    pub rules: Table<Rule>,
    /// The asserts and reports of the rules.
    pub checks: Table<Check>,
    /// Every expression, each after its parts and none twice.
    pub exprs: Table<Expr>,
    /// The operands of expressions that have any number of them.
    pub lists: Table<ExprId>,
    /// Literals, names and namespaces.
    pub strings: Table<Str>,
    /// The namespace and local name of each [`Match::Named`].
    pub names: Table<(StringId, StringId)>,
    /// The programs of regular expressions.
    pub programs: Table<Instruction>,
    /// The ranges of [`Instruction::OneOf`], each from its first to its last character.
    pub ranges: Table<(u32, u32)>,
    /// Which rules could not be compiled, and why.
    pub skipped: Table<Str>,
}

/// One `rule`.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// The `id` of its pattern, or "".
    pub pattern: StringId,
    /// Whether it starts a pattern. A node fires only the first rule of a pattern that has it.
    pub is_first: bool,
    /// All the nodes that it applies to, from the root.
    pub context: ExprId,
    /// Its rows of [`Rules::checks`].
    pub checks: Rows,
}

/// One `assert` or `report`.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// True if there is something to report.
    pub fires: ExprId,
    /// The text to report.
    pub message: ExprId,
    /// Whether the document stays valid.
    pub is_warning: bool,
}

/// An XPath expression. [`Rows`] are those of [`Rules::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A string.
    Quoted(StringId),
    /// An integer.
    Integer(i64),
    /// A decimal, as the bits of an `f64`.
    Decimal(u64),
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
    /// Evaluated at the root, once for a document.
    Once(ExprId),
    /// Evaluated at the rule's node, once for that node.
    PerNode(ExprId),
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
    /// Those of some `Candidates` that lie on `following` or `preceding`, nearest first.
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
    /// `matches`, with its rows of [`Rules::programs`].
    Matches(Rows, ExprId),
    /// `tokenize`, with its rows of [`Rules::programs`].
    Tokenize(Rows, ExprId),
    /// `replace`, with its rows of [`Rules::programs`], the text and the replacement.
    Replace(Rows, ExprId, ExprId),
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
    /// A row of [`Rules::names`].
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

/// What a value can be cast to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `xs:untypedAtomic`
    UntypedAtomic,
    /// `xs:dayTimeDuration`
    DayTimeDuration,
    /// A datatype of XML Schema 1.0.
    Xsd(Builtin),
}

macro_rules! functions {
    ($($variant:ident $name:literal $arity:expr,)*) => {
        /// The functions of XPath that have no expression of their own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Function {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Function {
            /// The function of this name, and how many arguments it takes.
            #[inline]
            pub fn from_name(name: &str) -> Option<(Self, std::ops::RangeInclusive<usize>)> {
                match name {
                    $($name => Some((Self::$variant, $arity)),)*
                    _ => None,
                }
            }
        }
    };
}

functions! {
    True "true" 0..=0,
    False "false" 0..=0,
    Not "not" 1..=1,
    Boolean "boolean" 1..=1,
    Exists "exists" 1..=1,
    IsEmpty "empty" 1..=1,
    Count "count" 1..=1,
    Position "position" 0..=0,
    Last "last" 0..=0,
    Data "data" 1..=1,
    DistinctValues "distinct-values" 1..=1,
    IndexOf "index-of" 2..=2,
    Reverse "reverse" 1..=1,
    Subsequence "subsequence" 2..=3,
    Head "head" 1..=1,
    Tail "tail" 1..=1,
    Sum "sum" 1..=1,
    Average "avg" 1..=1,
    Minimum "min" 1..=1,
    Maximum "max" 1..=1,
    Number "number" 1..=1,
    Absolute "abs" 1..=1,
    Floor "floor" 1..=1,
    Ceiling "ceiling" 1..=1,
    Round "round" 1..=1,
    NameOf "name" 1..=1,
    LocalName "local-name" 1..=1,
    NamespaceUri "namespace-uri" 1..=1,
    GenerateId "generate-id" 1..=1,
    Id "id" 1..=1,
    Lang "lang" 1..=1,
    CurrentDate "current-date" 0..=0,
    CurrentDateTime "current-dateTime" 0..=0,
    YearFromDate "year-from-date" 1..=1,
    MonthFromDate "month-from-date" 1..=1,
    DayFromDate "day-from-date" 1..=1,
    StringOf "string" 1..=1,
    Concat "concat" 2..=usize::MAX,
    StringJoin "string-join" 1..=2,
    Substring "substring" 2..=3,
    SubstringBefore "substring-before" 2..=2,
    SubstringAfter "substring-after" 2..=2,
    StringLength "string-length" 1..=1,
    NormalizeSpace "normalize-space" 1..=1,
    UpperCase "upper-case" 1..=1,
    LowerCase "lower-case" 1..=1,
    Translate "translate" 3..=3,
    Contains "contains" 2..=2,
    StartsWith "starts-with" 2..=2,
    EndsWith "ends-with" 2..=2,
    CompareStrings "compare" 2..=2,
    StringToCodepoints "string-to-codepoints" 1..=1,
    CodepointsToString "codepoints-to-string" 1..=1,
}

/// One step of a regular expression. Targets count from the start of its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Takes a character in these rows of [`Rules::ranges`].
    OneOf(Rows),
    /// Tries the first target, then the second.
    Fork(u32, u32),
    /// Goes on elsewhere.
    Jump(u32),
    /// Notes the position: group `n` starts at `2n` and ends at `2n + 1`.
    Save(u32),
    /// `^`, and whether any line will do.
    AtStart(bool),
    /// `$`, and whether any line will do.
    AtEnd(bool),
}
