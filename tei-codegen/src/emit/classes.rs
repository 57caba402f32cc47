//! Model classes as enums, and attribute classes as traits.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{self, Owner};
use super::markdown::{self, code, docs};
use super::scope::{Scope, ident};
use super::{Context, Module, content, reference};

pub(super) fn model_class(cx: &Context<'_>, index: usize) -> Module {
    let (class, name) = (&cx.model.model_classes[index], &cx.names.model_classes[index]);
    let mut scope = Scope::of_type(cx, name);
    let about = markdown::described(&code(&class.name), &class.description, "A class of elements.");
    let (about, alias) = (
        docs(&format!("{about}\n\n{}", reference::model_class(&scope, index))),
        markdown::alias(&class.name, name),
    );
    let items =
        content::enumeration(&mut scope, quote!(#about #alias), name, &class.set, Some(index));
    scope.finish(items)
}

pub(super) fn attribute_class(cx: &Context<'_>, index: usize) -> Module {
    let (class, name) = (&cx.model.attribute_classes[index], &cx.names.attribute_classes[index]);
    let mut scope = Scope::of_type(cx, name);
    let about =
        markdown::described(&code(&class.name), &class.description, "A class of attributes.");
    let (about, alias) = (
        docs(&format!("{about}\n\n{}", reference::attribute_class(&scope, index))),
        markdown::alias(&class.name, name),
    );
    let included = cx
        .model
        .attribute_classes
        .iter()
        .zip(&cx.names.attribute_classes)
        .filter(|(other, _)| class.included.contains(&other.name));
    let included: Vec<_> = included.map(|(_, name)| scope.item("att", name)).collect();
    let methods = class
        .own_attributes
        .iter()
        .map(|&own| attributes::methods(&mut scope, &class.attributes[own], Owner::Trait));
    let methods: TokenStream = methods.collect();
    let (name, element) = (ident(name), scope.import("Element"));
    let length = attributes::length_excuse(
        cx,
        class.own_attributes.iter().map(|&own| &class.attributes[own]),
    );
    scope.finish(quote! {
        #about
        #alias
        #length
        pub trait #name: #element #(+ #included)* {
            #methods
        }
    })
}
