//! The enums of elements: an element's content, the root of a document, and model classes.

use proc_macro2::TokenStream;
use quote::quote;
use tei_runtime::internal::GENERIC;

use super::markdown::{code, docs, wrapped};
use super::scope::{Scope, ident, number};
use super::{Context, Module, derive};
use crate::model::shapes::{ContentSet, Holds};
use crate::names::Home;

/// The enum `name` for `set`, after its `head` of attributes. A model `class` has no `Other`.
pub(super) fn enumeration(
    scope: &mut Scope<'_>,
    head: TokenStream,
    name: &str,
    set: &ContentSet,
    class: Option<usize>,
) -> TokenStream {
    let (cx, name, rt) = (scope.cx, ident(name), scope.rt());
    scope.import_static("vocabulary");
    let mut members = Vec::new();
    for &kind in &set.elements {
        let about = code(&format!("<{}>", cx.model.elements[kind].name.local()));
        members.push((
            about,
            ident(cx.names.variant(kind, set, class.is_none())),
            scope.element(kind),
            number(kind),
        ));
    }
    if set.generic {
        let generic = scope.import("GenericElement");
        members.push((
            "An element that a wildcard allows.".to_owned(),
            generic.clone(),
            quote!(#generic),
            number(GENERIC),
        ));
    }
    let boxed = (!members.is_empty()).then(|| scope.item("xml", "Boxed"));
    let variants = members.iter().map(|(about, variant, element, _)| {
        let about = docs(about);
        quote!(#about #variant(#boxed<#element>),)
    });
    // The macros are sound only for this layout, with the variants in the order that they are told.
    let layout = (!members.is_empty()).then(|| quote!(#[repr(u32)]));
    let listed = members.iter().map(|(_, _, element, kind)| quote!(#element = #kind));
    let text = set.text.then(|| scope.item("xml", "Text")).into_iter();
    let (other, implementation) = match class {
        Some(class) => {
            let label = &cx.model.model_classes[class].name;
            (None, quote!(#rt::class!(unsafe #name #label #(#listed),*);))
        }
        None => {
            let marker = set.text.then(|| quote!(Text));
            (
                Some(scope.item("xml", "Node")),
                quote!(#rt::content!(unsafe #name [#marker] #(#listed),*);),
            )
        }
    };
    let (other, about_other) = (
        other.into_iter(),
        docs(match set.text {
            true => {
                "A comment or processing instruction, or after lenient reading whatever does not belong here."
            }
            false => "After lenient reading, an element that does not belong here.",
        }),
    );
    let classes = cx.model.model_classes.iter().enumerate();
    let covered = classes.filter(|(index, other)| {
        Some(*index) != class && !other.set.is_empty() && set.covers(&other.set)
    });
    let covered: Vec<_> =
        covered.map(|(index, _)| scope.item("model", &cx.names.model_classes[index])).collect();
    let covered = (!covered.is_empty()).then(|| quote!(#rt::members!(#name: #(#covered),*);));
    let derives = derive(&[], &cx.config.derives.content);
    quote! {
        #head
        #derives
        #[non_exhaustive]
        #layout
        pub enum #name {
            #(
                /// Character data.
                Text(#text),
            )*
            #(#variants)*
            #(#about_other Other(#other),)*
        }

        #implementation
        #covered
    }
}

/// The enum of an element's `content` field, or its alias for a shared one.
pub(super) fn of_element(scope: &mut Scope<'_>, kind: usize) -> Option<TokenStream> {
    let cx = scope.cx;
    let name = cx.names.contents[kind].as_deref()?;
    let set = cx.model.elements[kind]
        .fields
        .iter()
        .find_map(|field| if let Holds::Content(set) = field.holds { Some(set) } else { None })?;
    let head = docs(&format!(
        "One item of the `content` of {}. `into()` makes one.",
        scope.element_link(kind)
    ));
    let shared = match &cx.names.content_sets[set] {
        Home::Element(owner) if *owner == kind => {
            return Some(enumeration(scope, head, name, &cx.model.content_sets[set], None));
        }
        Home::Element(owner) => {
            let shared = scope.import(cx.names.contents[*owner].as_deref()?);
            quote!(#shared)
        }
        Home::Shared(shared) => scope.item("content", shared),
    };
    let name = ident(name);
    Some(quote!(#head pub type #name = #shared;))
}

pub(super) fn shared(cx: &Context<'_>, set: usize, name: &str) -> Module {
    let mut scope = Scope::of_type(cx, name);
    let has_it = |kind: &usize| {
        cx.model.elements[*kind].fields.iter().any(|field| field.holds == Holds::Content(set))
    };
    let users: Vec<_> =
        (0..cx.model.elements.len()).filter(has_it).map(|kind| scope.element_link(kind)).collect();
    let head = docs(&format!(
        "One item of the `content` of {} elements. `into()` makes one.\n\n{}",
        users.len(),
        wrapped(users)
    ));
    let items = enumeration(&mut scope, head, name, &cx.model.content_sets[set], None);
    scope.finish(items)
}
