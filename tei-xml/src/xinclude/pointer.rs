//! The XPointer Framework, with the `element()` scheme and a part of `xpointer()`.

use super::path::{self, Step};
use crate::chars;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// The way to one element.
    Children {
        /// Where it starts; without one, at the document.
        id: Option<String>,
        /// The number of each child to go to, counted from 1.
        steps: Vec<usize>,
    },
    /// The ways to any number of them.
    Paths(Vec<Vec<Step>>),
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Pointer {
    /// The first that leads to an element counts.
    pub(super) routes: Vec<Route>,
    /// It also has parts in schemes that are not understood.
    pub(super) has_unknown_parts: bool,
}

impl Pointer {
    /// None if the text breaks the syntax of the Framework.
    pub(super) fn parse(text: &str, with_paths: bool) -> Option<Self> {
        let mut pointer = Self::default();
        if chars::is_nc_name(text) {
            pointer.routes.push(by_id(text)?);
            return Some(pointer);
        }
        let (mut rest, mut prefixes) = (text, Vec::new());
        loop {
            let (scheme, after) = rest.split_once('(')?;
            if !scheme.splitn(2, ':').all(chars::is_nc_name) {
                return None;
            }
            let (data, after) = scheme_data(after)?;
            let paths = || path::parse(&data, &prefixes).filter(|_| with_paths).map(Route::Paths);
            match (scheme, id_call(&data).or_else(paths)) {
                ("element", _) => pointer.routes.extend(child_sequence(&data)),
                ("xpointer", Some(route)) => pointer.routes.push(route),
                ("xmlns", _) => prefixes.extend(
                    data.split_once('=')
                        .map(|(prefix, uri)| (prefix.trim().to_owned(), uri.trim().to_owned())),
                ),
                _ => pointer.has_unknown_parts = true,
            }
            if after.is_empty() {
                return Some(pointer);
            }
            rest = after.trim_ascii_start();
        }
    }
}

/// The text up to the bracket that closes a part, without its escapes, and what follows.
fn scheme_data(text: &str) -> Option<(String, &str)> {
    let (mut data, mut depth, mut rest) = (String::new(), 0_usize, text.chars());
    loop {
        data.push(match rest.next()? {
            '^' => rest.next().filter(|c| matches!(c, '(' | ')' | '^'))?,
            ')' if depth == 0 => return Some((data, rest.as_str())),
            c => {
                depth = depth + usize::from(c == '(') - usize::from(c == ')');
                c
            }
        });
    }
}

fn by_id(id: &str) -> Option<Route> {
    chars::is_nc_name(id).then(|| Route::Children { id: Some(id.to_owned()), steps: Vec::new() })
}

fn id_call(data: &str) -> Option<Route> {
    let quoted = data.strip_prefix("id(")?.strip_suffix(')')?;
    ['\'', '"'].iter().find_map(|&quote| by_id(quoted.strip_prefix(quote)?.strip_suffix(quote)?))
}

fn child_sequence(data: &str) -> Option<Route> {
    let mut parts = data.split('/');
    let id = match parts.next()? {
        "" => None,
        name => Some(chars::is_nc_name(name).then(|| name.to_owned())?),
    };
    let number = |step: &str| step.parse().ok().filter(|_| !step.starts_with(['0', '+']));
    let steps: Vec<_> = parts.map(number).collect::<Option<_>>()?;
    (id.is_some() || !steps.is_empty()).then_some(Route::Children { id, steps })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_that_are_not_understood_are_passed() {
        let pointer =
            Pointer::parse("xmlns(t=u) t:x(a(b)^)) element(/0)element(p/2)", true).unwrap();
        assert_eq!(pointer.routes, [Route::Children { id: Some("p".into()), steps: vec![2] }]);
        assert!(pointer.has_unknown_parts);
        for broken in ["", "a b", "element(/1", "element(/1) ", "x(^a)", "1(a)"] {
            assert_eq!(Pointer::parse(broken, true), None, "{broken}");
        }
    }
}
