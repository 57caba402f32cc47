//! What the runtime's `unsafe` relies on: each enum is laid out as its macro is told.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemEnum};
use tei_codegen::{Generator, Schema};

/// The types and kinds in `unsafe Name head Type = kind, …`, and whether text comes first.
fn told(call: TokenStream) -> (String, bool, Vec<(String, u32)>) {
    let tokens = Vec::from_iter(call);
    let has_text = matches!(&tokens[2], TokenTree::Group(head) if !head.stream().is_empty());
    let list = TokenStream::from_iter(tokens[3..].iter().cloned()).to_string();
    let pairs = list.split(',').filter_map(|pair| pair.split_once('='));
    let pairs = pairs.map(|(name, kind)| (name.trim().to_owned(), kind.trim().parse().unwrap()));
    (tokens[1].to_string(), has_text, pairs.collect())
}

fn check(enumeration: &ItemEnum, has_text: bool, elements: &[(String, u32)]) {
    let name = &enumeration.ident;
    let mut attributes = enumeration.attrs.iter().map(|it| it.meta.to_token_stream().to_string());
    assert!(elements.is_empty() || attributes.any(|it| it == "repr (u32)"), "{name}");
    assert!(enumeration.variants.iter().all(|it| it.discriminant.is_none()), "{name}");
    assert!(elements.is_sorted_by(|left, right| left.1 < right.1), "{name}");
    let mut variants = enumeration.variants.iter().skip(usize::from(has_text));
    for (element, _) in elements {
        let fields = variants.next().unwrap().fields.to_token_stream().to_string();
        assert_eq!(fields, format!("(xml :: Boxed < {element} >)"), "{name}");
    }
    assert!(variants.all(|it| it.ident == "Other"), "{name}");
}

/// Returns how many variants were checked.
fn check_all(schema: Schema) -> usize {
    let mut count = 0;
    for (path, text) in Generator::new(schema).to_sources().unwrap().iter() {
        if path.extension().is_none_or(|it| it != "rs") || !text.contains("unsafe") {
            continue;
        }
        let mut enums = HashMap::new();
        for item in syn::parse_file(text).unwrap().items {
            match item {
                Item::Enum(it) => _ = enums.insert(it.ident.to_string(), it),
                Item::Macro(it) if it.mac.tokens.to_string().starts_with("unsafe ") => {
                    let (name, has_text, elements) = told(it.mac.tokens);
                    check(&enums[&name], has_text, &elements);
                    count += elements.len();
                }
                _ => {}
            }
        }
    }
    count
}

#[test]
fn with_text_wildcards_and_no_elements() {
    let schema = super::schema(
        "start = element r { (z | a | wild | element t { text } | element m { (text | z | a)* })* }
         z = element z { empty }
         a = element a { (text | wild)* }
         wild = element * - (r | z | a | t | m) { empty }",
    );
    assert_eq!(check_all(schema), 9);
}

#[test]
fn in_all_of_tei() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/tei/tei_all.rnc");
    assert!(check_all(Schema::read(path).unwrap()) > 11_000);
}
