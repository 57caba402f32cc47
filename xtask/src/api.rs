//! Lists the public API of generated code, by reading the code itself.

use std::path::Path;

use quote::ToTokens;
use syn::{Attribute, ImplItem, Item, TraitItem, Visibility};

/// One line for each public item of the file at `path`. A file that does not parse has none.
pub(crate) fn items(path: &Path, text: &str) -> Vec<String> {
    let folder =
        path.parent().and_then(Path::file_name).and_then(|name| name.to_str()).unwrap_or_default();
    let Some(file) = Some(text)
        .filter(|_| folder != "tables" && path.extension().is_some_and(|found| found == "rs"))
        .and_then(|text| syn::parse_file(text).ok())
    else {
        return Vec::new();
    };
    let module =
        if matches!(folder, "src" | "elements") { String::new() } else { format!("{folder}::") };
    file.items.iter().flat_map(|item| lines(item, &module)).collect()
}

fn show(tokens: &impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    let tight = [
        (" :: ", "::"),
        (" < ", "<"),
        (" >", ">"),
        (" ,", ","),
        (" : ", ": "),
        ("& ", "&"),
        (" (", "("),
        (",)", ")"),
    ];
    tight.into_iter().fold(spaced, |text, (from, to)| text.replace(from, to))
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn derives(owner: &str, attributes: &[Attribute]) -> impl Iterator<Item = String> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    lists.map(move |attribute| format!("{} for {owner}", show(&attribute.meta)))
}

fn lines(item: &Item, module: &str) -> Vec<String> {
    match item {
        Item::Struct(item) if is_public(&item.vis) => {
            let name = format!("{module}{}", item.ident);
            let fields = item.fields.iter().filter(|field| is_public(&field.vis));
            let fields = fields
                .map(|field| format!("field {name}.{}: {}", show(&field.ident), show(&field.ty)));
            fields.chain(derives(&name, &item.attrs)).chain([format!("struct {name}")]).collect()
        }
        Item::Enum(item) if is_public(&item.vis) => {
            let name = format!("{module}{}", item.ident);
            let variants = item.variants.iter().map(|variant| {
                format!("variant {name}::{}{}", variant.ident, show(&variant.fields))
            });
            variants.chain(derives(&name, &item.attrs)).chain([format!("enum {name}")]).collect()
        }
        Item::Trait(item) => {
            let name = format!("{module}{}", item.ident);
            let method = |member: &TraitItem| {
                if let TraitItem::Fn(method) = member {
                    Some(format!("method {name}: {}", show(&method.sig)))
                } else {
                    None
                }
            };
            item.items
                .iter()
                .filter_map(method)
                .chain([format!("trait {name}: {}", show(&item.supertraits))])
                .collect()
        }
        Item::Impl(item) => {
            let name = format!("{module}{}", show(&item.self_ty));
            let method = |member: &ImplItem| match member {
                ImplItem::Fn(method) if is_public(&method.vis) => {
                    Some(format!("method {name}: {}", show(&method.sig)))
                }
                _ => None,
            };
            let implemented = item
                .trait_
                .iter()
                .map(|implemented| format!("impl {} for {name}", show(&implemented.0)));
            item.items.iter().filter_map(method).chain(implemented).collect()
        }
        Item::Macro(item)
            if item.mac.path.segments.last().is_some_and(|last| last.ident == "members") =>
        {
            let text = show(&item.mac.tokens);
            let (target, classes) = text.split_once(": ").unwrap_or_default();
            classes
                .split(", ")
                .map(|class| format!("impl From<{class}> for {module}{target}"))
                .collect()
        }
        Item::Type(item) if is_public(&item.vis) => {
            vec![format!("type {module}{} = {}", item.ident, show(&item.ty))]
        }
        Item::Fn(item) if is_public(&item.vis) => vec![show(&item.sig)],
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_what_is_public_and_no_documentation() {
        let code = "/// Docs.\npub struct A { pub b: Vec<B>, hidden: u8 }\nimpl A { pub fn n(&self) {} fn m() {} }\nimpl att::G for A {}";
        assert_eq!(
            items(Path::new("src/elements/a.rs"), code),
            ["field A.b: Vec<B>", "struct A", "method A: fn n(&self)", "impl att::G for A"]
        );
    }
}
