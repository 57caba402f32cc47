//! Datatypes: checked strings, and enums of listed values.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::markdown::{self, block, code, docs};
use super::scope::{Scope, ident, number};
use super::{Context, Module, derive};
use crate::model::shapes::{Item, Number, Shape};

pub(super) fn module(cx: &Context<'_>, index: usize) -> Module {
    let (datatype, names) = (&cx.model.datatypes[index], &cx.names.datatypes[index]);
    let mut scope = Scope::of_type(cx, &names.name);
    let (name, pattern, rt) = (ident(&names.name), number(cx.patterns[index]), scope.rt());
    scope.import_static("TABLES");
    let about = match (datatype.description.as_str(), datatype.owners.as_slice()) {
        ("", [(owner, attribute), ..]) if datatype.names.is_empty() => {
            format!("The value of {} in {}.", code(attribute), code(owner))
        }
        (description, _) => {
            markdown::described("", description, "A value that is checked when it is made.")
        }
    };
    let mut derives = vec!["Clone", "Debug", "PartialEq", "Eq", "Hash"];
    let definition = match &datatype.shape {
        Shape::Checked { spacing, number } => {
            // The order of the text would be wrong for numbers.
            derives.extend(["PartialOrd", "Ord"].into_iter().filter(|_| number.is_none()));
            let about = docs(&format!(
                "{about}\n\nValues compare as text. The pattern is:\n\n{}",
                block(&datatype.structure.replace(" | ", "\n| "))
            ));
            let (derives, spacing) =
                (derive(&derives, &cx.config.derives.data), ident(&format!("{spacing:?}")));
            let conversions = number.map(|number| conversions(&name, &rt, number));
            quote! {
                #about
                #derives
                pub struct #name(Box<str>);

                #conversions
                #rt::checked_type!(#name #pattern #spacing);
            }
        }
        Shape::Listed { values, other } => {
            derives.extend(other.is_none().then_some("Copy"));
            let (about, derives) = (docs(&about), derive(&derives, &cx.config.derives.data));
            let variants =
                values.iter().zip(&names.variants).map(|((value, description), variant)| {
                    let label = code(&format!("\"{value}\""));
                    let about = docs(&if description.is_empty() {
                        label
                    } else {
                        markdown::described(&label, description, "")
                    });
                    let variant = ident(variant);
                    quote!(#about #variant,)
                });
            let listed = values.iter().zip(&names.variants).map(|((value, _), variant)| {
                let variant = ident(variant);
                quote!(#variant = #value)
            });
            let marker = other.map(|_| quote!(Other));
            let other = other
                .map(|item: Item| scope.datatype(item).unwrap_or_else(|| quote!(String)))
                .into_iter();
            quote! {
                #about
                #derives
                #[non_exhaustive]
                pub enum #name {
                    #(#variants)*
                    #(
                        /// Any other value that the schema allows.
                        Other(#other),
                    )*
                }

                #rt::values!(#name #pattern [#marker] #(#listed),*);
            }
        }
    };
    let (aliases, same) = (
        names.aliases.iter().map(|alias| ident(alias)),
        docs(&format!("The same values as [`{name}`].")),
    );
    scope.finish(quote!(#definition #(#same pub type #aliases = #name;)*))
}

fn conversions(name: &Ident, rt: &Ident, number: Number) -> TokenStream {
    let (method, primitive, read, text, total) = match number {
        Number::Unsigned { total } => (
            quote!(to_u64),
            quote!(u64),
            quote!(#rt::to_u64(&self.0)),
            quote!(number.to_string()),
            total,
        ),
        Number::Signed { total } => (
            quote!(to_i64),
            quote!(i64),
            quote!(self.0.parse().ok()),
            quote!(number.to_string()),
            total,
        ),
        Number::Real { total } => (
            quote!(to_f64),
            quote!(f64),
            quote!(#rt::to_f64(&self.0)),
            quote!(#rt::from_f64(number)),
            total,
        ),
    };
    let from = if total {
        quote! {
            impl From<#primitive> for #name {
                #[inline]
                fn from(number: #primitive) -> Self {
                    Self(#text.into())
                }
            }
        }
    } else {
        quote! {
            impl TryFrom<#primitive> for #name {
                type Error = tei_runtime::InvalidValue;

                #[inline]
                fn try_from(number: #primitive) -> Result<Self, Self::Error> {
                    #text.parse()
                }
            }
        }
    };
    quote! {
        impl #name {
            /// The number, if the primitive can hold it.
            #[inline]
            pub fn #method(&self) -> Option<#primitive> {
                #read
            }
        }

        #from
    }
}
