//! ODD, the TEI's own notation: a `schemaSpec` that picks from a source and changes what it picks.
//!
//! [`chain`] finds the sources, [`assemble`] gathers the specifications and [`merge`]s the changes
//! into them. [`grammar`] then makes the definitions that the TEI Stylesheets would, under the same
//! names.

mod assemble;
mod attributes;
mod chain;
mod check;
mod constraints;
mod content;
mod deprecation;
mod docs;
mod embedded;
mod external;
mod grammar;
mod groups;
mod lowering;
mod markup;
mod merge;
mod source;
mod unused;

use self::chain::Chain;
pub use self::chain::in_built_in_release;
pub(crate) use self::markup::TEI;
use self::markup::suggestion;
use crate::ast::Pattern;
use crate::dom::Element;
use crate::error::Error;
use crate::loader::Loader;

pub(crate) fn lower(loader: &mut Loader<'_>, root: &Element) -> Result<Pattern, Error> {
    let (all, wanted) = (root.find_all(&["schemaSpec"]), loader.settings.spec.as_deref());
    let Some(schema) = all.iter().find(|it| wanted.is_none_or(|wanted| it.ident() == wanted))
    else {
        let idents = all.iter().map(|it| it.ident());
        return Err(match wanted.filter(|_| !all.is_empty()) {
            Some(wanted) => {
                let near = suggestion(wanted, idents.clone());
                loader
                    .error(root.span, format!("there is no `schemaSpec` `{wanted}`{near}"))
                    .with_help(format!("the file has `{}`", Vec::from_iter(idents).join("`, `")))
            }
            None => loader
                .error(root.span, "this TEI document has no `schemaSpec`, so it is not a schema"),
        });
    };
    let assembly = Chain::default().compile(loader, root, schema)?;
    grammar::lower(loader, schema, &assembly)
}
