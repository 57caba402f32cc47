//! The regular expressions of XPath, which search a text and have groups, anchors and flags.

use std::ops::Range;
use std::rc::Rc;

use regex_automata::util::captures::Captures;
use regex_automata::{Input, meta};
use regex_syntax::hir::{Class, Hir};

use super::build::{Cache, remember};
use super::lower::Lowering;
use super::parse::{self, Flags, Syntax};
use crate::failure::{Result, fail, refuse};

/// Charges steps to the evaluator.
type Spend<'s> = &'s dyn Fn(usize) -> Result<()>;

/// A regular expression of XPath.
pub struct Search {
    machine: meta::Regex,
    groups: usize,
    /// `^` and `$` match at each line.
    has_lines: bool,
    /// The flag `q`: the replacement is plain text too.
    is_plain: bool,
    parts: usize,
}

fn unusable(source: &str, cause: &str) -> String {
    format!("the regular expression `{source:.200}` cannot be used: {cause}")
}

impl Search {
    pub(crate) fn parse(source: &str, flags: &str) -> Result<Syntax> {
        if let Some(unknown) = flags.chars().find(|&flag| !"imsxq".contains(flag)) {
            return fail(unusable(source, &format!("there is no flag `{unknown}`")));
        }
        let [any_case, lines, dot_all, spaced, is_plain] =
            ['i', 'm', 's', 'x', 'q'].map(|flag| flags.contains(flag));
        let escaped =
            |c| (is_plain && r"\|.-^$?*+{}()[]".contains(c)).then_some('\\').into_iter().chain([c]);
        let flags = Flags { any_case, lines, dot_all, spaced: spaced && !is_plain };
        // Some of what the parser refuses is correct, such as a back-reference.
        parse::parse(&source.chars().flat_map(escaped).collect::<String>(), Some(flags))
            .or_else(|cause| refuse(unusable(source, &cause)))
    }

    /// Compiles a pattern with its flags.
    pub fn new(source: &str, flags: &str) -> Result<Self> {
        let syntax = Self::parse(source, flags)?;
        let sets: Vec<_> =
            syntax.sets.iter().map(|set| Hir::class(Class::Unicode(set.clone()))).collect();
        let hir = Lowering { sets: &sets, groups: Some(syntax.groups) }.hir(&syntax.root);
        let config = meta::Config::new().nfa_size_limit(Some(32 << 20)).dfa(false);
        let built = meta::Builder::new().configure(config).build_from_hir(&hir);
        let machine = built.or_else(|_| refuse(unusable(source, "it is too large")))?;
        let (groups, parts) = (syntax.groups as usize, syntax.root.parts() as usize);
        Ok(Self {
            machine,
            groups,
            has_lines: flags.contains('m'),
            is_plain: flags.contains('q'),
            parts,
        })
    }

    pub(crate) fn cached(source: &str, flags: &str, spend: Spend<'_>) -> Result<Rc<Self>> {
        thread_local!(static SEARCHES: Cache<(String, String), Search> = Cache::default());
        let key = (source.to_owned(), flags.to_owned());
        if let Some(known) = SEARCHES.with_borrow(|known| known.get(&key).cloned()) {
            return Ok(known);
        }
        let search = Self::new(source, flags)?;
        let size = search.machine.memory_usage();
        spend(100 + size / 64)?;
        // A few large ones would fill the memory.
        Ok(if size > 1 << 20 {
            search.into()
        } else {
            SEARCHES.with(|cache| remember(cache, key, search))
        })
    }

    /// The table of an expression for `matches`, unless it would be too large.
    #[cfg(feature = "parser")]
    pub(crate) fn table(source: &str, flags: &str) -> Result<Option<super::Regex>> {
        let syntax = Self::parse(source, flags)?;
        let table = (!flags.contains('m')).then(|| super::Regex::of_syntax(source, &syntax, true));
        Ok(table.filter(|table| !table.program.is_empty()))
    }

    /// Visits the matches until `visit` says that it has seen enough.
    fn each(
        &self,
        text: &str,
        spend: Spend<'_>,
        visit: &mut dyn FnMut(&Captures, Range<usize>) -> Result<bool>,
    ) -> Result<()> {
        spend(text.len().saturating_mul(self.parts) / 4096)?;
        // No line starts or ends after a last line feed. A character out of reach keeps `$` away.
        let ends_line = self.has_lines && text.ends_with('\n');
        let padded = if ends_line { &(text.to_owned() + " ") } else { text };
        for found in self.machine.captures_iter(Input::new(padded).range(..text.len())) {
            let span = found.get_match().map_or(0..0, |whole| whole.range());
            let mut starts = found.iter().skip(1 + self.groups).flatten();
            if ends_line && starts.any(|start| start.start == text.len()) {
                return if span.is_empty() {
                    Ok(())
                } else {
                    refuse("`^` after a last line feed is not supported")
                };
            }
            if spend(1).and_then(|()| visit(&found, span))? {
                break;
            }
        }
        Ok(())
    }

    pub(crate) fn is_match(&self, text: &str, spend: Spend<'_>) -> Result<bool> {
        if !self.has_lines {
            return spend(text.len().saturating_mul(self.parts) / 4096)
                .map(|()| self.machine.is_match(text));
        }
        let mut is_found = false;
        self.each(text, spend, &mut |_, _| {
            is_found = true;
            Ok(true)
        })?;
        Ok(is_found)
    }

    /// `tokenize` and `replace` take no pattern that matches "".
    pub(crate) fn refuse_empty(&self) -> Result<()> {
        if self.machine.is_match("") {
            fail("the regular expression matches the empty string")
        } else {
            Ok(())
        }
    }

    pub(crate) fn find_all(&self, text: &str, spend: Spend<'_>) -> Result<Vec<Range<usize>>> {
        let mut all = Vec::new();
        self.refuse_empty()?;
        self.each(text, spend, &mut |_, span| {
            all.push(span);
            Ok(false)
        })?;
        Ok(all)
    }

    pub(crate) fn replace(
        &self,
        text: &str,
        replacement: &str,
        spend: Spend<'_>,
    ) -> Result<String> {
        self.refuse_empty()?;
        if self.expand(replacement, &|_| "", &mut String::new()).is_none() {
            return fail("a replacement has a stray `$` or `\\`");
        }
        let (mut replaced, mut done) = (String::new(), 0);
        self.each(text, spend, &mut |found, span| {
            let group = |number| {
                found.get_group(number).filter(|_| number <= self.groups).map_or("", |it| &text[it])
            };
            spend(replacement.len().saturating_mul(1 + span.len()) / 64)?;
            replaced += &text[done..span.start];
            self.expand(replacement, &group, &mut replaced);
            done = span.end;
            Ok(false)
        })?;
        Ok(replaced + &text[done..])
    }

    /// What TEI's `replacementPattern` makes of `text`, if the pattern matches all of it.
    ///
    /// `$1` to `$9` are groups, so `$18` is the first and an 8. `$$` and `\$` are a dollar sign.
    pub fn replace_whole(source: &str, text: &str, replacement: &str) -> Result<Option<String>> {
        // Alone, a pattern cannot close the group that is put around it.
        Self::cached(source, "", &|_| Ok(()))?;
        let whole = Self::cached(&format!("^(?:{source})$"), "", &|_| Ok(()))?;
        let Some(found) = whole.machine.captures_iter(text).next() else { return Ok(None) };
        let (mut replaced, mut rest) = (String::new(), replacement.chars().peekable());
        while let Some(c) = rest.next() {
            let is_escaped =
                |&next: &char| matches!((c, next), ('$', '0'..='9' | '$') | ('\\', '$' | '\\'));
            match rest.next_if(is_escaped) {
                Some(digit @ '0'..='9') => {
                    replaced.extend(
                        found.get_group(digit as usize - '0' as usize).map(|span| &text[span]),
                    );
                }
                escaped => replaced.push(escaped.unwrap_or(c)),
            }
        }
        Ok(Some(replaced))
    }

    /// Appends a replacement, with groups for `$1` and so on.
    fn expand<'t>(
        &self,
        replacement: &str,
        group: &dyn Fn(usize) -> &'t str,
        out: &mut String,
    ) -> Option<()> {
        let mut chars = replacement.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                _ if self.is_plain => out.push(c),
                '\\' => out.push(chars.next().filter(|c| matches!(c, '\\' | '$'))?),
                '$' => {
                    let mut number = chars.next()?.to_digit(10)? as usize;
                    while let Some(longer) = chars
                        .peek()
                        .and_then(|c| c.to_digit(10))
                        .map(|digit| number * 10 + digit as usize)
                        && longer <= self.groups.max(9)
                    {
                        number = longer;
                        chars.next();
                    }
                    out.push_str(group(number));
                }
                _ => out.push(c),
            }
        }
        Some(())
    }
}
