//! The syntax of XML Schema 1.0 regular expressions (Part 2, Appendix F), and what XPath adds.

use std::collections::BTreeMap;
use std::fmt::Display;

use regex_syntax::hir::{ClassUnicodeRange, Look};

use super::charset::{self, CharSet};

/// How deep groups and subtractions may nest. It bounds the recursion of every later pass too.
const MAX_DEPTH: usize = 100;
/// How many different sets of characters an expression may use. Splitting the alphabet takes time
/// and space in proportion to the square of it.
const MAX_SETS: usize = 4096;

/// How many parts an expression may have once its counted repeats are written out.
const MAX_PARTS: u64 = 200_000;

/// A parsed expression.
pub(crate) struct Syntax {
    /// How many groups capture.
    pub(super) groups: u32,
    pub(super) root: Node,
    /// The different sets of characters that [`Node::Set`] refers to.
    pub(super) sets: Vec<CharSet>,
}

pub(super) enum Node {
    /// One character out of the set at this index.
    Set(usize),
    Sequence(Vec<Node>),
    /// Never empty.
    Choice(Vec<Node>),
    Repeat {
        body: Box<Node>,
        min: u64,
        max: Option<u64>,
        is_lazy: bool,
    },
    /// Only in XPath: a group with its number.
    Group(u32, Box<Node>),
    /// Only in XPath.
    Anchor(Look),
}

impl Node {
    /// How many parts it has once its counted repeats are written out.
    pub(super) fn parts(&self) -> u64 {
        let inside = match self {
            Self::Set(_) | Self::Anchor(_) => 0,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().map(Self::parts).fold(0, u64::saturating_add)
            }
            Self::Repeat { body, min, max, .. } => {
                body.parts().saturating_mul(max.unwrap_or(*min).max(1))
            }
            Self::Group(_, body) => body.parts(),
        };
        inside.saturating_add(1)
    }
}

/// The flags of an expression in XPath.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub(super) any_case: bool,
    pub(super) lines: bool,
    pub(super) dot_all: bool,
    pub(super) spaced: bool,
}

/// What an escape or a member of a character class stands for.
enum Item {
    Char(char),
    Set(CharSet),
}

/// With flags, it is an expression of XPath.
pub(super) fn parse(source: &str, flags: Option<Flags>) -> Result<Syntax, String> {
    let chars = if flags.is_some_and(|flags| flags.spaced) {
        without_spaces(source)
    } else {
        source.chars().collect()
    };
    let mut parser = Parser {
        chars,
        flags,
        groups: 0,
        position: 0,
        sets: Vec::new(),
        set_indices: BTreeMap::new(),
    };
    let root = parser.choice(0)?;
    if parser.peek().is_some() {
        return Err(error(parser.position, "unmatched `)`"));
    }
    if root.parts() > MAX_PARTS {
        return Err(format!(
            "more than {MAX_PARTS} parts once the counted repeats are written out"
        ));
    }
    Ok(Syntax { root, sets: parser.sets, groups: parser.groups }.merged())
}

/// Drops white space outside character classes.
fn without_spaces(source: &str) -> Vec<char> {
    let (mut classes, mut is_escaped) = (0_usize, false);
    let keep = |&c: &char| {
        match c {
            ' ' | '\t' | '\n' | '\r' if classes == 0 => return false,
            '[' if !is_escaped => classes += 1,
            ']' if !is_escaped => classes = classes.saturating_sub(1),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
        true
    };
    source.chars().filter(keep).collect()
}

fn error(position: usize, problem: impl Display) -> String {
    format!("{problem} at character {}", position + 1)
}

struct Parser {
    chars: Vec<char>,
    flags: Option<Flags>,
    groups: u32,
    position: usize,
    sets: Vec<CharSet>,
    set_indices: BTreeMap<Vec<ClassUnicodeRange>, usize>,
}

impl Parser {
    fn choice(&mut self, depth: usize) -> Result<Node, String> {
        let mut branches = vec![self.sequence(depth)?];
        while self.eat("|") {
            branches.push(self.sequence(depth)?);
        }
        Ok(Node::Choice(branches))
    }

    fn sequence(&mut self, depth: usize) -> Result<Node, String> {
        let mut pieces = Vec::new();
        while let Some(first) = self.next_if(|c| !matches!(c, '|' | ')')) {
            let atom = self.atom(first, depth)?;
            pieces.push(match self.quantifier()? {
                Some((min, max)) => {
                    let is_lazy = self.flags.is_some() && self.eat("?");
                    Node::Repeat { body: Box::new(atom), min, max, is_lazy }
                }
                None => atom,
            });
        }
        Ok(Node::Sequence(pieces))
    }

    /// Reads the rest of the atom that begins with `first`.
    fn atom(&mut self, first: char, depth: usize) -> Result<Node, String> {
        let start = self.position - 1;
        let lines = self.flags.is_some_and(|flags| flags.lines);
        let item = match first {
            '^' if self.flags.is_some() => {
                return Ok(Node::Anchor(if lines { Look::StartLF } else { Look::Start }));
            }
            '$' if self.flags.is_some() => {
                return Ok(Node::Anchor(if lines { Look::EndLF } else { Look::End }));
            }
            '.' if self.flags.is_some_and(|flags| flags.dot_all) => {
                Item::Set(charset::complement(&CharSet::empty()))
            }
            '(' => {
                let captures = self.flags.is_some() && !self.eat("?:");
                self.groups += u32::from(captures);
                let (number, group) = (self.groups, self.choice(self.deeper(depth)?)?);
                let group = if captures { Node::Group(number, Box::new(group)) } else { group };
                let closed = self.eat(")").then_some(group);
                return closed.ok_or_else(|| error(start, "unclosed `(`"));
            }
            '[' => Item::Set(self.class(depth)?),
            '.' => Item::Set(charset::wildcard()),
            '\\' => self.escape()?,
            '?' | '*' | '+' | '{' => {
                return Err(error(start, format!("nothing for `{first}` to repeat")));
            }
            ']' | '}' => return Err(error(start, format!("unescaped `{first}`"))),
            _ => Item::Char(first),
        };
        let set = match item {
            Item::Char(c) => self.in_any_case(&[(c, c)]),
            Item::Set(set) => set,
        };
        self.intern(set, start).map(Node::Set)
    }

    /// Characters that are spelt out, with their other cases if the flags say so.
    fn in_any_case(&self, ranges: &[(char, char)]) -> CharSet {
        let mut set = charset::from_ranges(ranges);
        if self.flags.is_some_and(|flags| flags.any_case) {
            set.case_fold_simple();
        }
        set
    }

    fn intern(&mut self, set: CharSet, start: usize) -> Result<usize, String> {
        if let Some(&index) = self.set_indices.get(set.ranges()) {
            return Ok(index);
        }
        let index = self.sets.len();
        if index == MAX_SETS {
            let problem = format!("more than {MAX_SETS} different characters and classes");
            return Err(error(start, problem));
        }
        self.set_indices.insert(set.ranges().to_vec(), index);
        self.sets.push(set);
        Ok(index)
    }

    /// Reads the least and greatest number of repeats, if a quantifier comes next.
    fn quantifier(&mut self) -> Result<Option<(u64, Option<u64>)>, String> {
        Ok(match self.next_if(|c| matches!(c, '?' | '*' | '+' | '{')) {
            None => None,
            Some('?') => Some((0, Some(1))),
            Some('*') => Some((0, None)),
            Some('+') => Some((1, None)),
            Some(_) => Some(self.counts()?),
        })
    }

    /// Reads what follows the `{` of a quantifier.
    fn counts(&mut self) -> Result<(u64, Option<u64>), String> {
        let start = self.position - 1;
        let min = self.number();
        let min = min.ok_or_else(|| error(self.position, "expected a number"))?;
        let max = if self.eat(",") { self.number() } else { Some(min) };
        self.expect("}")?;
        if max.is_some_and(|max| max < min) {
            return Err(error(start, "repeat counts in falling order"));
        }
        Ok((min, max))
    }

    fn number(&mut self) -> Option<u64> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        // A count that overflows is refused later, like any other that is too large.
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
    }

    /// Reads what follows the `[` of a character class.
    fn class(&mut self, depth: usize) -> Result<CharSet, String> {
        let start = self.position - 1;
        let negated = self.eat("^");
        let (mut set, mut ranges) = (CharSet::empty(), Vec::new());
        loop {
            let member_start = self.position;
            match self.class_item(start)? {
                Item::Set(other) => set.union(&other),
                Item::Char(first) => ranges.push(self.range(first, member_start, start)?),
            }
            if self.is_at("]") || self.is_at("-[") {
                break;
            }
        }
        set.union(&self.in_any_case(&ranges));
        if negated {
            set = charset::complement(&set);
        }
        if self.eat("-[") {
            set.difference(&self.class(self.deeper(depth)?)?);
        }
        self.expect("]")?;
        Ok(set)
    }

    /// Reads the end of the range that begins with `first`, which may also stand alone.
    fn range(
        &mut self,
        first: char,
        start: usize,
        class_start: usize,
    ) -> Result<(char, char), String> {
        if self.is_at("-[") || self.is_at("-]") || !self.eat("-") {
            return Ok((first, first));
        }
        match self.class_item(class_start)? {
            Item::Char(last) if first <= last => Ok((first, last)),
            Item::Char(_) => Err(error(start, "range in falling order")),
            Item::Set(_) => Err(error(start, "range that does not end in one character")),
        }
    }

    fn class_item(&mut self, class_start: usize) -> Result<Item, String> {
        match self.next() {
            None => Err(error(class_start, "unclosed `[`")),
            Some('\\') => self.escape(),
            Some('-') if self.flags.is_some() => Ok(Item::Char('-')),
            // The specification lets a bare `-` come first or last in a class, but Jing does not.
            Some(c @ ('[' | ']' | '-')) => {
                Err(error(self.position - 1, format!("unescaped `{c}`")))
            }
            Some(c) => Ok(Item::Char(c)),
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<Item, String> {
        let start = self.position - 1;
        Ok(match self.next() {
            None => return Err(error(start, "unfinished escape")),
            Some('$') if self.flags.is_some() => Item::Char('$'),
            Some('1'..='9') if self.flags.is_some() => {
                return Err(error(start, "back-references are not supported, but there is one"));
            }
            Some('n') => Item::Char('\n'),
            Some('r') => Item::Char('\r'),
            Some('t') => Item::Char('\t'),
            Some('p') => Item::Set(self.property()?),
            Some('P') => Item::Set(charset::complement(&self.property()?)),
            Some(c) if r"\|.-^?*+{}()[]".contains(c) => Item::Char(c),
            Some(c) => match charset::shorthand(c, self.flags.is_some()) {
                Some(set) => Item::Set(set),
                None => return Err(error(start, format!("unknown escape `\\{c}`"))),
            },
        })
    }

    /// Reads the braces after `\p` or `\P`.
    fn property(&mut self) -> Result<CharSet, String> {
        self.expect("{")?;
        let start = self.position;
        let name = self.take_while(|c| c != '}');
        self.expect("}")?;
        let (set, kind) = match name.strip_prefix("Is") {
            Some(block) => (charset::block(block), "block"),
            None => (charset::category(&name, self.flags.is_some()), "category"),
        };
        set.ok_or_else(|| error(start, format!("unknown Unicode {kind} `{name}`")))
    }

    /// The depth inside the bracket that was just read.
    fn deeper(&self, depth: usize) -> Result<usize, String> {
        if depth == MAX_DEPTH {
            let problem = format!("more than {MAX_DEPTH} levels of nesting");
            return Err(error(self.position - 1, problem));
        }
        Ok(depth + 1)
    }

    fn peek(&self) -> Option<char> {
        self.chars.get(self.position).copied()
    }

    fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }

    fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.peek().filter(|&c| wanted(c))?;
        self.position += 1;
        Some(c)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.next_if(&wanted)).collect()
    }

    /// Whether the ASCII `token` comes next.
    fn is_at(&self, token: &str) -> bool {
        let ahead = self.chars[self.position..].iter().take(token.len());
        ahead.copied().eq(token.chars())
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.is_at(token);
        if found {
            self.position += token.len();
        }
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(error(self.position, format!("expected `{token}`")))
        }
    }
}
