//! Questions about name classes.

use tei_rng_parser::Span;
use tei_rng_parser::ast::{Name, NameClass, NameClassKind};

/// The names and wildcards that a class is a choice of.
pub(crate) fn atoms(class: &NameClass) -> Vec<&NameClass> {
    match &class.kind {
        NameClassKind::Choice(members) => members.iter().flat_map(atoms).collect(),
        _ => vec![class],
    }
}

pub(crate) fn single_name(class: &NameClass) -> Option<&Name> {
    if let NameClassKind::Name(name) = &class.kind { Some(name) } else { None }
}

pub(crate) fn contains(class: &NameClass, namespace: &str, local: &str) -> bool {
    let excepts = |except: &Option<Box<NameClass>>| {
        except.as_ref().is_some_and(|except| contains(except, namespace, local))
    };
    match &class.kind {
        NameClassKind::Name(name) => name.is(namespace, local),
        NameClassKind::Any(except) => !excepts(except),
        NameClassKind::Namespace(uri, except) => uri == namespace && !excepts(except),
        NameClassKind::Choice(members) => {
            members.iter().any(|member| contains(member, namespace, local))
        }
    }
}

/// Calls `visit` with the class and every class in it.
fn each<'a>(class: &'a NameClass, visit: &mut impl FnMut(&'a NameClass)) {
    visit(class);
    match &class.kind {
        NameClassKind::Name(_) => {}
        NameClassKind::Any(except) | NameClassKind::Namespace(_, except) => {
            except.iter().for_each(|except| each(except, visit))
        }
        NameClassKind::Choice(members) => members.iter().for_each(|member| each(member, visit)),
    }
}

/// Whether some name is in both classes. It is enough to try the names that they spell out, and
/// an impossible one for each wildcard.
pub(super) fn overlap(left: &NameClass, right: &NameClass) -> bool {
    let mut found = false;
    let mut try_sample = |class: &NameClass| {
        let (namespace, local) = match &class.kind {
            NameClassKind::Name(name) => (name.namespace(), name.local()),
            NameClassKind::Namespace(uri, _) => (uri.as_str(), ""),
            NameClassKind::Any(_) | NameClassKind::Choice(_) => ("\0", ""),
        };
        found |= contains(left, namespace, local) && contains(right, namespace, local);
    };
    each(left, &mut try_sample);
    each(right, &mut try_sample);
    found
}

/// Where the class of an attribute mentions `xmlns` or its namespace.
pub(super) fn find_declaration(class: &NameClass) -> Option<Span> {
    let is_reserved = |uri: &str| uri.trim_end_matches('/') == "http://www.w3.org/2000/xmlns";
    let mut found = None;
    each(class, &mut |part| match &part.kind {
        NameClassKind::Name(name) if name.is("", "xmlns") || is_reserved(name.namespace()) => {
            found = Some(part.span)
        }
        NameClassKind::Namespace(uri, _) if is_reserved(uri) => found = Some(part.span),
        _ => {}
    });
    found
}
