//! TEI's `prefixDef`: short forms of pointers, such as `psn:anna`.

use std::collections::HashMap;
use std::rc::Rc;

use tei_xml::uri::Address;
use tei_xml::{StartTag, chars};
use tei_xpath::Search;

use super::Fault;

const TEI: &str = "http://www.tei-c.org/ns/1.0";

struct Definition {
    pattern: String,
    replacement: String,
    base: Rc<Address>,
}

#[derive(Default)]
pub(super) struct Prefixes(HashMap<String, Vec<Definition>>);

impl Prefixes {
    pub(super) fn note(&mut self, tag: &StartTag<'_>, base: &Rc<Address>) {
        if tag.local == "prefixDef"
            && tag.namespace == TEI
            && let [Some(ident), Some(pattern), Some(replacement)] =
                ["ident", "matchPattern", "replacementPattern"].map(|name| tag.attribute(name))
        {
            self.0.entry(chars::trim(ident).to_owned()).or_default().push(Definition {
                pattern: pattern.to_owned(),
                replacement: chars::trim(replacement).to_owned(),
                base: Rc::clone(base),
            });
        }
    }

    pub(super) fn defines(&self, prefix: &str) -> bool {
        self.0.contains_key(prefix)
    }

    /// What the first definition that matches makes of `rest`, and that definition's base.
    pub(super) fn expand(&self, prefix: &str, rest: &str) -> Result<(String, Rc<Address>), Fault> {
        for Definition { pattern, replacement, base } in &self.0[prefix] {
            let replaced = Search::replace_whole(pattern, rest, replacement).map_err(|_| {
                Fault::Unchecked(format!("the `matchPattern` \"{pattern}\" cannot be read"))
            })?;
            if let Some(replaced) = replaced {
                return Ok((replaced, Rc::clone(base)));
            }
        }
        Err(Fault::Dangling(format!("no `matchPattern` of the prefix `{prefix}` fits it")))
    }
}
