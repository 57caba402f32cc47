//! Puts patterns into words.

use tei_xml::{chars, nearest};

use crate::schema::{Matcher, NameClass, Pattern, PatternId, Patterns, Reach, Set, Tables};
use crate::xsd::{Builtin, Facet};

/// How many alternatives a message spells out.
const LISTED: usize = 8;

/// `text` on one line, cut short if it is long.
pub(crate) fn shortened(text: &str) -> String {
    const LONGEST: usize = 60;
    if text.len() <= LONGEST && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    let visible =
        |c: char| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c };
    let mut short: String = text.chars().take(LONGEST).map(visible).collect();
    if text.chars().nth(LONGEST).is_some() {
        short.push('…');
    }
    short
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// Puts names into backticks, and leaves phrases as they are.
pub(super) fn coded(items: &[String]) -> Vec<String> {
    let code = |item: &String| if item.contains(' ') { item.clone() } else { format!("`{item}`") };
    items.iter().map(code).collect()
}

/// "a, b or c", with a count in place of the tail of a long list.
pub(crate) fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [] => "nothing".to_owned(),
        [only] => only.clone(),
        _ if items.len() > LISTED + 1 => {
            format!("{} {conjunction} {} others", items[..LISTED].join(", "), items.len() - LISTED)
        }
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

/// Names the members of `set`, with classes standing for theirs where that is shorter.
pub(super) fn elements(tables: &Tables, set: &Set) -> Vec<String> {
    let mut rest = set.clone();
    let mut found = Vec::new();
    while rest.len() > LISTED.saturating_sub(found.len()).max(2) {
        let members = |class: u32| tables.element_sets.get(class);
        let whole = tables.classes.iter().filter(|(_, class)| set.covers(members(*class)));
        let gains = whole.map(|(name, class)| {
            (rest.common(members(*class)).len(), std::cmp::Reverse(name), *class)
        });
        let Some((2.., name, class)) = gains.max() else { break };
        rest.remove(members(class));
        found.push(name.0.to_string());
    }
    let named = tables
        .element_names
        .names
        .iter()
        .filter(|name| name.rows.iter().any(|row| rest.contains(row)));
    found.extend(named.map(|name| name.local.to_string()));
    let first_wildcard = tables.elements.len() - tables.wildcards.len();
    for (row, &class) in (first_wildcard as u32..).zip(tables.wildcards.iter()) {
        let words = wildcard(tables, class);
        if rest.contains(row) && !found.contains(&words) {
            found.push(words);
        }
    }
    found
}

fn wildcard(tables: &Tables, class: u32) -> String {
    match &tables.name_classes[class as usize] {
        NameClass::Any => "any element".to_owned(),
        NameClass::Namespace(uri) => format!("an element in the namespace \"{uri}\""),
        NameClass::Except(base, _) if tables.name_classes[*base as usize] != NameClass::Any => {
            wildcard(tables, *base)
        }
        _ => "an element of another vocabulary".to_owned(),
    }
}

/// How to mend a value that does not match.
pub(crate) fn advice(
    patterns: &Patterns<'_>,
    matcher: Matcher<'_>,
    id: PatternId,
    value: &str,
) -> Option<String> {
    let tables = patterns.tables;
    let leaves = patterns.leaves(id, Reach::Ever);
    let items = leaves
        .iter()
        .find_map(|leaf| if let Pattern::List(items) = leaf { Some(*items) } else { None });
    let fits_somewhere = |items, token| {
        let mut pending = vec![items];
        while let Some(id) = pending.pop() {
            match patterns.node(id).0 {
                Pattern::Choice(left, right) | Pattern::Group(left, right) => {
                    pending.extend([left, right])
                }
                Pattern::OneOrMore(inner) => pending.push(inner),
                _ if matcher.matches(id, token) => return true,
                _ => {}
            }
        }
        false
    };
    let stray =
        items.and_then(|items| chars::tokens(value).find(|token| !fits_somewhere(items, token)));
    let literals = patterns.leaves(items.unwrap_or(id), Reach::Ever).into_iter().filter_map(
        |leaf| match leaf {
            Pattern::Value(row) => Some(&*tables.literals[row as usize].1),
            _ => None,
        },
    );
    let odd_space = value.chars().find(|&c| {
        !c.is_ascii()
            && (c.is_whitespace() || matches!(c, '\u{200B}'..='\u{200F}' | '\u{AD}' | '\u{FEFF}'))
    });
    let is_entity = |leaf: &Pattern| match *leaf {
        Pattern::Data(row) => {
            matches!(tables.datatypes[row as usize].0, Builtin::Entity | Builtin::Entities)
        }
        _ => false,
    };
    if let Some(near) = nearest(stray.unwrap_or(chars::trim(value)), literals) {
        Some(format!("did you mean {}?", quoted(near)))
    } else if let Some(c) = odd_space {
        Some(format!("it has the invisible character U+{:04X}", u32::from(c)))
    } else if leaves.iter().any(is_entity) {
        Some("the document's DOCTYPE must declare it as an unparsed entity".to_owned())
    } else if chars::is_blank(value) {
        Some("it may not be empty".to_owned())
    } else if let Some(token) = stray.filter(|token| *token != chars::trim(value)) {
        Some(format!("{} does not fit", quoted(token)))
    } else if items.is_some() && stray.is_none() {
        Some("the number or order of the items is wrong".to_owned())
    } else if chars::tokens(value).nth(1).is_some()
        && chars::tokens(value).all(|token| matcher.matches(id, token))
    {
        Some("it takes one value, without spaces".to_owned())
    } else {
        None
    }
}

/// A value pattern in words.
pub fn value(patterns: &Patterns<'_>, id: PatternId) -> String {
    listed(&values(patterns, id), "or")
}

/// The alternatives of a value pattern, in words.
pub(crate) fn values(patterns: &Patterns<'_>, id: PatternId) -> Vec<String> {
    let tables = patterns.tables;
    if let Some((_, label)) = tables.labels.iter().find(|(labelled, _)| *labelled == id) {
        return vec![label.to_string()];
    }
    match patterns.node(id).0 {
        Pattern::Choice(left, right)
        | Pattern::Group(left, right)
        | Pattern::Interleave(left, right) => {
            let (mut all, mut more) = (values(patterns, left), values(patterns, right));
            let known = foldhash::HashSet::from_iter(&all);
            more.retain(|words| !known.contains(words));
            all.extend(more);
            all
        }
        Pattern::OneOrMore(inner) => values(patterns, inner),
        Pattern::List(items) => {
            let mut items = values(patterns, items);
            items.retain(|words| words != "nothing");
            vec![format!("a list in which each item is {}", listed(&items, "or"))]
        }
        Pattern::Except(base, except) => {
            let (base, except) = (values(patterns, base), values(patterns, except));
            vec![format!("{} but not {}", listed(&base, "or"), listed(&except, "or"))]
        }
        Pattern::Value(row) => vec![quoted(&tables.literals[row as usize].1)],
        Pattern::Data(row) => {
            let datatype = tables.datatypes[row as usize];
            let facets: Vec<_> =
                datatype.1.of(&tables.facets).iter().map(|found| facet(tables, found)).collect();
            let base = builtin(datatype.0);
            vec![if facets.is_empty() { base } else { format!("{base} {}", facets.join(" and ")) }]
        }
        Pattern::Elements(set) => coded(&elements(tables, &patterns.set(set).into())),
        Pattern::Empty => vec!["nothing".to_owned()],
        Pattern::Text => vec!["any text".to_owned()],
        Pattern::NotAllowed | Pattern::Attribute(..) => Vec::new(),
    }
}

fn builtin(builtin: Builtin) -> String {
    let words = match builtin {
        Builtin::String | Builtin::NormalizedString | Builtin::Token => "text",
        Builtin::AnyUri => "a URI",
        Builtin::Boolean => "a truth value (true, false, 1 or 0)",
        Builtin::Integer => "a whole number",
        Builtin::NonNegativeInteger => "a whole number from 0 up",
        Builtin::PositiveInteger => "a whole number from 1 up",
        Builtin::Decimal | Builtin::Double | Builtin::Float => "a number",
        Builtin::Name => "an XML name",
        Builtin::NcName | Builtin::Id | Builtin::IdRef => "an XML name without a colon",
        Builtin::Language => "a language tag such as en-GB",
        Builtin::Date => "a date such as 1999-12-31",
        Builtin::DateTime => "a date and time such as 1999-12-31T23:59:00",
        Builtin::Time => "a time such as 23:59:00",
        Builtin::GYear => "a year of at least four digits",
        Builtin::Duration => "a duration such as P1DT2H",
        other => return format!("an xsd:{} value", other.name()),
    };
    words.to_owned()
}

fn facet(tables: &Tables, facet: &Facet) -> String {
    match facet {
        Facet::Pattern(regex) => {
            format!("matching {}", quoted(&tables.regexes[*regex as usize].source))
        }
        Facet::Length(length) => format!("of length {length}"),
        Facet::MinLength(length) => format!("of length {length} or more"),
        Facet::MaxLength(length) => format!("of length {length} or less"),
        Facet::TotalDigits(digits) => format!("of at most {digits} digits"),
        Facet::FractionDigits(digits) => format!("with at most {digits} decimal places"),
        Facet::MinInclusive(limit) => format!("not below {limit}"),
        Facet::MinExclusive(limit) => format!("above {limit}"),
        Facet::MaxInclusive(limit) => format!("not above {limit}"),
        Facet::MaxExclusive(limit) => format!("below {limit}"),
    }
}
