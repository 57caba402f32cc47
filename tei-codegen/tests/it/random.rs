//! Random small grammars and documents, against a plain matcher by derivatives.

use std::rc::Rc;

use fastrand::Rng;
use tei_codegen::{ReadOptions, Validator};

use crate::schema;

const NAMES: [&str; 3] = ["a", "b", "c"];
const WORDS: [&str; 3] = ["x", "y", ""];

#[derive(PartialEq)]
enum Pattern {
    Nothing,
    Empty,
    Text,
    Value(&'static str),
    /// The element of this number in the grammar.
    Element(usize),
    Attribute(&'static str, Shared),
    Choice(Shared, Shared),
    Group(Shared, Shared),
    Interleave(Shared, Shared),
    Repeat(Shared),
}
use Pattern::*;

type Shared = Rc<Pattern>;

/// Elements, each with a name or `*`. The first is the root.
pub struct Grammar(Vec<(&'static str, Shared)>);

#[derive(Clone)]
enum Item {
    Text(&'static str),
    Attribute(&'static str, &'static str),
    Element(&'static str, Vec<Item>),
}

fn choice(left: Shared, right: Shared) -> Shared {
    match (&*left, &*right) {
        (Nothing, _) => right,
        (_, Nothing) => left,
        _ if left == right => left,
        _ => Choice(left, right).into(),
    }
}

fn both(join: fn(Shared, Shared) -> Pattern, left: Shared, right: Shared) -> Shared {
    if *left == Nothing || *right == Nothing { Nothing.into() } else { join(left, right).into() }
}

fn nullable(pattern: &Pattern) -> bool {
    match pattern {
        Empty | Text => true,
        Choice(left, right) => nullable(left) || nullable(right),
        Group(left, right) | Interleave(left, right) => nullable(left) && nullable(right),
        Repeat(inner) => nullable(inner),
        _ => false,
    }
}

impl Grammar {
    fn after(&self, pattern: &Shared, item: &Item) -> Shared {
        let leaf = |fits| if fits { Empty.into() } else { Nothing.into() };
        let either_side = |join, left: &Shared, right: &Shared| {
            let first = both(join, self.after(left, item), right.clone());
            choice(first, both(join, left.clone(), self.after(right, item)))
        };
        match (&**pattern, item) {
            (Text, Item::Text(_)) => pattern.clone(),
            (Value(value), Item::Text(text)) => leaf(value == text),
            (Attribute(name, value), Item::Attribute(found, text)) => {
                leaf(name == found && self.matches(value, &[Item::Text(text)]))
            }
            (Element(index), Item::Element(found, items)) => {
                let (name, content) = &self.0[*index];
                leaf((name == found || *name == "*") && self.matches(content, items))
            }
            (Choice(left, right), _) => choice(self.after(left, item), self.after(right, item)),
            (Interleave(left, right), _) => either_side(Interleave, left, right),
            (Group(left, right), Item::Attribute(..)) => either_side(Group, left, right),
            (Group(left, right), _) => choice(
                both(Group, self.after(left, item), right.clone()),
                if nullable(left) { self.after(right, item) } else { Nothing.into() },
            ),
            (Repeat(inner), _) => {
                both(Group, self.after(inner, item), choice(pattern.clone(), Empty.into()))
            }
            _ => Nothing.into(),
        }
    }

    /// `items` are attributes, then children, with no two texts side by side.
    fn matches(&self, pattern: &Shared, items: &[Item]) -> bool {
        let present = || items.iter().filter(|item| !matches!(item, Item::Text("")));
        let rest = present().fold(pattern.clone(), |rest, item| self.after(&rest, item));
        let is_empty = present().all(|item| matches!(item, Item::Attribute(..)));
        nullable(&rest) || (is_empty && nullable(&self.after(&rest, &Item::Text(""))))
    }

    pub fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(1..5);
        let element = |_| {
            let name = if rng.u8(..8) == 0 { "*" } else { NAMES[rng.usize(..3)] };
            (name, random_pattern(rng, 3, count))
        };
        Self((0..count).map(element).collect())
    }

    /// The grammar with an alternative or an optional part added to one element.
    pub fn mutated(&self, rng: &mut Rng) -> Self {
        let mut elements = self.0.clone();
        let (content, part) =
            (&mut elements[rng.usize(..self.0.len())].1, random_pattern(rng, 1, self.0.len()));
        *content = Rc::new(match rng.u8(..3) {
            0 => Choice(content.clone(), part),
            1 => Group(content.clone(), part),
            _ => Interleave(Choice(part, Empty.into()).into(), content.clone()),
        });
        Self(elements)
    }

    pub fn to_compact(&self) -> String {
        let definition = |(index, (name, content)): (usize, &(&str, Shared))| {
            format!("e{index} = element {name} {{ {} }}\n", compact(content))
        };
        format!("start = e0\n{}", self.0.iter().enumerate().map(definition).collect::<String>())
    }

    /// Mostly what the pattern allows, with a slip now and then.
    fn sample(&self, rng: &mut Rng, pattern: &Pattern, depth: usize, out: &mut Vec<Item>) {
        match pattern {
            _ if rng.u8(..25) == 0 => {
                let other = random_pattern(rng, 0, self.0.len());
                self.sample(rng, &other, depth, out);
            }
            Text => out.push(Item::Text(WORDS[rng.usize(..3)])),
            Value(value) => out.push(Item::Text(value)),
            Attribute(name, _) => out.push(Item::Attribute(name, WORDS[rng.usize(..3)])),
            Element(index) if depth > 0 => out.push(self.sample_element(rng, *index, depth - 1)),
            Choice(left, right) => {
                let branch = if rng.bool() { left } else { right };
                self.sample(rng, branch, depth, out);
            }
            Interleave(right, left) if rng.bool() => {
                [left, right].into_iter().for_each(|part| self.sample(rng, part, depth, out));
            }
            Group(left, right) | Interleave(left, right) => {
                [left, right].into_iter().for_each(|part| self.sample(rng, part, depth, out));
            }
            Repeat(inner) => (0..rng.u8(1..3)).for_each(|_| self.sample(rng, inner, depth, out)),
            Nothing | Empty | Element(_) => {}
        }
    }

    fn sample_element(&self, rng: &mut Rng, index: usize, depth: usize) -> Item {
        let ((name, content), mut items) = (&self.0[index], Vec::new());
        self.sample(rng, content, depth, &mut items);
        items.sort_by_key(|item| if let Item::Attribute(name, _) = item { *name } else { "~" });
        items.dedup_by(|next, previous| match (next, previous) {
            (Item::Attribute(next, _), Item::Attribute(previous, _)) => next == previous,
            (next, previous) => matches!((next, previous), (Item::Text(_), Item::Text(_))),
        });
        Item::Element(if *name == "*" { NAMES[rng.usize(..3)] } else { name }, items)
    }

    /// A document, and whether it is valid.
    pub fn document(&self, rng: &mut Rng) -> (String, bool) {
        let root = self.sample_element(rng, 0, 3);
        (xml(&root), self.matches(&Element(0).into(), &[root]))
    }
}

fn random_pattern(rng: &mut Rng, depth: usize, elements: usize) -> Shared {
    let kind = rng.u8(if depth == 0 { 0..10 } else { 6..22 });
    let inner = |rng: &mut Rng| random_pattern(rng, depth - 1, elements);
    Rc::new(match kind {
        0 => Empty,
        1 => Text,
        2 => Value(WORDS[rng.usize(..3)]),
        3 => Attribute(NAMES[rng.usize(..3)], Text.into()),
        4 => Attribute(NAMES[rng.usize(..3)], Value(WORDS[rng.usize(..3)]).into()),
        5 if rng.bool() => Nothing,
        5..10 => Element(rng.usize(..elements)),
        10..13 => Choice(inner(rng), inner(rng)),
        13..16 => Choice(inner(rng), Empty.into()),
        16..18 => Group(inner(rng), inner(rng)),
        18..20 => Interleave(inner(rng), inner(rng)),
        _ => Repeat(inner(rng)),
    })
}

fn compact(pattern: &Pattern) -> String {
    match pattern {
        Nothing => "notAllowed".to_owned(),
        Empty => "empty".to_owned(),
        Text => "text".to_owned(),
        Value(value) => format!("'{value}'"),
        Element(index) => format!("e{index}"),
        Attribute(name, value) => format!("attribute {name} {{ {} }}", compact(value)),
        Choice(left, right) => format!("({} | {})", compact(left), compact(right)),
        Group(left, right) => format!("({}, {})", compact(left), compact(right)),
        Interleave(left, right) => format!("({} & {})", compact(left), compact(right)),
        Repeat(inner) => format!("({})+", compact(inner)),
    }
}

fn xml(item: &Item) -> String {
    match item {
        Item::Text(text) => (*text).to_owned(),
        Item::Attribute(name, value) => format!(" {name}='{value}'"),
        Item::Element(name, items) => {
            let (attributes, children): (Vec<_>, Vec<_>) =
                items.iter().partition(|item| matches!(item, Item::Attribute(..)));
            let written = |items: Vec<&Item>| items.into_iter().map(xml).collect::<String>();
            format!("<{name}{}>{}</{name}>", written(attributes), written(children))
        }
    }
}

#[test]
fn the_validator_agrees_with_plain_derivatives() {
    let mut verdicts = [0; 2];
    for seed in 0..4_000 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Grammar::random(&mut rng);
        // Many random grammars break a restriction of the specification.
        let Ok(validator) = Validator::new(&schema(&grammar.to_compact())) else { continue };
        for _ in 0..20 {
            let (xml, is_valid) = grammar.document(&mut rng);
            let report = validator.validate(xml.as_bytes(), &ReadOptions::new());
            assert_eq!(report.is_valid(), is_valid, "{}{xml}\n{report}", grammar.to_compact());
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10_000), "{verdicts:?}");
}
