//! The plain part of `xpointer()`: unions of paths by name, with tests of attributes.

use crate::chars;
use crate::event::StartTag;

/// A namespace and a local name.
type Name = (Box<str>, Box<str>);

/// What a path can ask of an element.
#[derive(Debug)]
pub(super) struct Label {
    name: Name,
    attributes: Vec<(Name, Box<str>)>,
}

impl Label {
    pub(super) fn of(tag: &StartTag<'_>) -> Self {
        let attributes =
            tag.attributes().map(|it| ((it.namespace.into(), it.local.into()), it.value.into()));
        Self { name: (tag.namespace.into(), tag.local.into()), attributes: attributes.collect() }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Step {
    /// It comes after `//`.
    pub(super) is_deep: bool,
    /// None for `*`.
    name: Option<Name>,
    /// Attributes that must be there, each perhaps with its value.
    tests: Vec<(Name, Option<Box<str>>)>,
}

impl Step {
    pub(super) fn admits(&self, label: &Label) -> bool {
        let holds = |(name, wanted): &(Name, Option<Box<str>>)| {
            let found = label.attributes.iter().find(|it| it.0 == *name);
            found.is_some_and(|(_, value)| wanted.as_ref().is_none_or(|wanted| wanted == value))
        };
        self.name.as_ref().is_none_or(|name| *name == label.name) && self.tests.iter().all(holds)
    }
}

/// The paths of a union. None if it has anything else, or a prefix that is not in `prefixes`.
pub(super) fn parse(text: &str, prefixes: &[(String, String)]) -> Option<Vec<Vec<Step>>> {
    let (mut reader, mut paths) = (Reader { rest: text, prefixes }, Vec::new());
    loop {
        let mut steps = Vec::new();
        while reader.eat("/") {
            steps.push(reader.step()?);
        }
        paths.push(Some(steps).filter(|steps| !steps.is_empty())?);
        if !reader.eat("|") {
            return reader.rest.is_empty().then_some(paths);
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
    prefixes: &'a [(String, String)],
}

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn step(&mut self) -> Option<Step> {
        let is_deep = self.eat("/");
        let name = if self.eat("*") { None } else { Some(self.name()?) };
        let mut tests = Vec::new();
        while self.eat("[") {
            let attribute = self.eat("@").then(|| self.name())??;
            let value = if self.eat("=") { Some(self.literal()?) } else { None };
            tests.push(self.eat("]").then_some((attribute, value))?);
        }
        Some(Step { is_deep, name, tests })
    }

    fn name(&mut self) -> Option<Name> {
        let name;
        (name, self.rest) = self.rest.split_at(chars::name_length(self.rest));
        let (namespace, local) = match name.split_once(':') {
            None => ("", name),
            Some(("xml", local)) => (crate::namespaces::XML_NAMESPACE, local),
            Some((prefix, local)) => (&*self.prefixes.iter().rfind(|it| it.0 == prefix)?.1, local),
        };
        chars::is_nc_name(local).then(|| (namespace.into(), local.into()))
    }

    fn literal(&mut self) -> Option<Box<str>> {
        let quote = ["'", "\""].into_iter().find(|quote| self.eat(quote))?;
        let text;
        (text, self.rest) = self.rest.split_once(quote)?;
        Some(text.into())
    }
}
