//! From a grammar to the tables that the validator runs on.

mod patterns;
mod states;

use std::collections::BTreeMap;

use foldhash::HashMap;
use tei_rng_parser::ast::{Name, NameClass};
use tei_runtime::internal::schema::{
    self, Automaton, ElementRule, Names, PatternId, Rows, Set, Sets, Tables,
};
use tei_xpath::compile::Interner;

use self::patterns::Translator;
use crate::resolve::{self, Grammar, NodeId, Role, atoms, single_name};

/// The tables of `grammar`, and the pattern in them of each of `values`, which are choices.
pub(crate) fn compile(grammar: &Grammar<'_>, values: &[&[NodeId]]) -> (Tables, Vec<PatternId>) {
    let rows = ElementRows::new(grammar);
    let width = rows.elements.len().div_ceil(64).max(1);
    let blank = Tables { element_sets: Sets { width, ..Sets::default() }, ..Tables::default() };
    let mut translator = Translator::new(grammar, &rows.of_element, Automaton::new(&blank));

    let start = translator.pattern(grammar.start);
    let start = translator.automaton.state_of(start);
    let contents: Vec<_> = rows
        .elements
        .iter()
        .map(|&element| translator.content(grammar.elements[element].content))
        .collect();
    let values = values.iter().map(|alternatives| translator.choice(alternatives)).collect();
    let classes = classes(grammar, &mut translator);

    let attributes = AttributeRows::new(
        contents
            .iter()
            .flat_map(|content| &content.attributes)
            .map(|(name, value, _)| (*name, *value)),
    );
    let attribute_width = attributes.values.len().div_ceil(64).max(1);
    let mut attribute_sets = Interner::default();
    let rule = |content: &patterns::Content<'_>| {
        let (mut allowed, mut required) = (Set::new(attribute_width), Set::new(attribute_width));
        for &(name, value, is_required) in &content.attributes {
            let row = attributes.row[&(name, value)];
            allowed.insert(row);
            if is_required {
                required.insert(row);
            }
        }
        ElementRule {
            content: translator.automaton.state_of(content.pattern),
            required_count: required.len() as u32,
            allowed: attribute_sets.intern(allowed),
            required: attribute_sets.intern(required),
        }
    };
    let elements: Vec<_> = contents.iter().map(rule).collect();
    let wildcards: Vec<_> =
        rows.wildcards.iter().map(|class| translator.name_class(class)).collect();
    let Translator { mut automaton, datatypes, facets, literals, name_classes, labels, .. } =
        translator;
    let edges = states::explore(
        &mut automaton,
        [start].into_iter().chain(elements.iter().map(|rule| rule.content)),
    );

    let tables = Tables {
        start,
        element_names: Names::new(rows.names),
        elements: elements.into(),
        wildcards: wildcards.into(),
        attribute_names: Names::new(attributes.names),
        attributes: attributes.values.into(),
        element_sets: Sets { width, words: automaton.patterns.added_sets.into() },
        attribute_sets: Sets {
            width: attribute_width,
            words: attribute_sets.items.iter().flat_map(Set::words).copied().collect(),
        },
        name_classes: name_classes.items.into(),
        patterns: automaton.patterns.added.into(),
        states: automaton.added.into(),
        edges: edges.into(),
        datatypes: datatypes.into(),
        facets: facets.into(),
        regexes: grammar.regexes.clone().into(),
        literals: literals.items.into(),
        classes: classes.into(),
        labels: labels.into_iter().map(|(pattern, words)| (pattern, words.into())).collect(),
        ..Tables::default()
    };
    (tables, values)
}

fn table_name(name: &Name, rows: Rows, wild: bool) -> schema::Name {
    schema::Name {
        namespace: name.namespace().to_owned().into(),
        local: name.local().to_owned().into(),
        rows,
        wild,
    }
}

/// The rows of the element table: one for each name, or wildcard, of each element pattern.
struct ElementRows<'s> {
    /// Sorted, as the model's elements are, so that an index here is the kind of a type.
    names: Vec<schema::Name>,
    wildcards: Vec<&'s NameClass>,
    /// The element pattern of each row, and the rows of each element pattern.
    elements: Vec<usize>,
    of_element: Vec<Vec<u32>>,
}

impl<'s> ElementRows<'s> {
    fn new(grammar: &Grammar<'s>) -> Self {
        let (mut named, mut wild) = (BTreeMap::<&Name, Vec<usize>>::new(), Vec::new());
        for (index, element) in grammar.reachable_elements() {
            // Nothing matches an element whose content is `notAllowed`, so it needs no row.
            let row = Some(index).filter(|_| element.content != resolve::NOT_ALLOWED);
            for atom in atoms(element.name) {
                match single_name(atom) {
                    Some(name) => named.entry(name).or_default().extend(row),
                    None => wild.extend(row.map(|row| (atom, row))),
                }
            }
        }
        let (mut names, mut elements) = (Vec::new(), Vec::new());
        for (name, patterns) in named {
            let first = elements.len() as u32;
            elements.extend(patterns);
            let is_wild = wild
                .iter()
                .any(|(class, _)| resolve::contains(class, name.namespace(), name.local()));
            names.push(table_name(name, Rows(first, elements.len() as u32), is_wild));
        }
        elements.extend(wild.iter().map(|(_, element)| element));
        let mut of_element = vec![Vec::new(); grammar.elements.len()];
        elements.iter().zip(0..).for_each(|(&element, row)| of_element[element].push(row));
        Self {
            names,
            wildcards: wild.into_iter().map(|(class, _)| class).collect(),
            elements,
            of_element,
        }
    }
}

/// The rows of the attribute table: one for each distinct name and value pattern.
struct AttributeRows<'s> {
    names: Vec<schema::Name>,
    values: Vec<PatternId>,
    row: HashMap<(&'s Name, PatternId), u32>,
}

impl<'s> AttributeRows<'s> {
    fn new(uses: impl Iterator<Item = (&'s Name, PatternId)>) -> Self {
        let mut totals = HashMap::<_, usize>::default();
        uses.for_each(|it| *totals.entry(it).or_default() += 1);
        let mut counts = BTreeMap::<&Name, BTreeMap<PatternId, usize>>::new();
        for ((name, value), total) in totals {
            counts.entry(name).or_default().insert(value, total);
        }
        let mut rows = Self { names: Vec::new(), values: Vec::new(), row: HashMap::default() };
        for (name, values) in counts {
            // The validator tries the rows of a name in turn, so the commonest comes first.
            let mut values: Vec<_> = values.into_iter().collect();
            values.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            let first = rows.values.len() as u32;
            for (value, _) in values {
                rows.row.insert((name, value), rows.values.len() as u32);
                rows.values.push(value);
            }
            rows.names.push(table_name(name, Rows(first, rows.values.len() as u32), false));
        }
        rows
    }
}

fn classes(
    grammar: &Grammar<'_>,
    translator: &mut Translator<'_, '_>,
) -> Vec<(schema::Str, schema::SetId)> {
    let mut classes = Vec::new();
    for definition in &grammar.definitions {
        if let Role::ModelClass(name) = definition.role {
            let pattern = translator.pattern(definition.pattern);
            if let schema::Pattern::Elements(set) = translator.automaton.patterns.node(pattern).0 {
                classes.push((name.to_owned().into(), set));
            }
        }
    }
    classes.sort();
    classes
}
