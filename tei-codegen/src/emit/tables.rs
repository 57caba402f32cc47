//! The validator's tables and the layouts of the types, as statics.

use proc_macro2::TokenStream;
use quote::quote;
use tei_runtime::internal::rules::Rules;
use tei_runtime::internal::schema::{Datatype, Literal, NameClass, Names, Sets, Str};
use tei_runtime::internal::xsd::{Builtin, Facet, Regex};

use super::scope::{Scope, bits, ident, number};
use super::{Context, Module};
use crate::model::shapes::Holds;

fn numbers(values: &[u32]) -> Vec<TokenStream> {
    values.iter().map(|&value| number(value)).map(|value| quote!(#value)).collect()
}

/// A value of numbers and fieldless variants, which `Debug` prints as Rust.
fn plain<T: std::fmt::Debug>(value: &T) -> TokenStream {
    format!("{value:?}").parse().unwrap_or_default()
}

fn builtin(builtin: Builtin) -> TokenStream {
    let variant = plain(&builtin);
    quote!(Builtin::#variant)
}

/// A constant is quicker to compile than a call, and most rows have no namespace.
fn namespace(uri: &str) -> TokenStream {
    if uri.is_empty() { quote!(NO_NAMESPACE) } else { quote!(Borrowed(#uri)) }
}

fn facet(facet: &Facet) -> TokenStream {
    match facet {
        Facet::MinInclusive(limit) => quote!(Facet::MinInclusive(Borrowed(#limit))),
        Facet::MinExclusive(limit) => quote!(Facet::MinExclusive(Borrowed(#limit))),
        Facet::MaxInclusive(limit) => quote!(Facet::MaxInclusive(Borrowed(#limit))),
        Facet::MaxExclusive(limit) => quote!(Facet::MaxExclusive(Borrowed(#limit))),
        numeric => {
            let variant = plain(numeric);
            quote!(Facet::#variant)
        }
    }
}

fn regex(regex: &Regex) -> TokenStream {
    let Regex { source, classes, ascii, program } = regex;
    let (classes, ascii, program) = (numbers(classes), numbers(ascii), numbers(program));
    let program = if program.is_empty() {
        quote!(Regex::NEEDS_FEATURE_REGEX)
    } else {
        quote!(&[#(#program),*])
    };
    quote! {
        Regex {
            source: Borrowed(#source),
            classes: Borrowed(&[#(#classes),*]),
            ascii: Borrowed(&[#(#ascii),*]),
            program: Borrowed(#program),
        }
    }
}

fn name_class(class: &NameClass) -> TokenStream {
    match class {
        NameClass::Namespace(uri) => quote!(NameClass::Namespace(Borrowed(#uri))),
        NameClass::Name(uri, local) => quote!(NameClass::Name(Borrowed(#uri), Borrowed(#local))),
        numeric => {
            let variant = plain(numeric);
            quote!(NameClass::#variant)
        }
    }
}

/// Gives each long table a file of its own.
#[derive(Default)]
struct Statics(Vec<Module>);

impl Statics {
    fn table(
        &mut self,
        name: &str,
        row: TokenStream,
        rows: impl IntoIterator<Item = TokenStream>,
    ) -> TokenStream {
        let rows: Vec<_> = rows.into_iter().collect();
        if rows.len() < 8 {
            // Rows with a destructor live long enough only as a constant of their own.
            return quote!(Borrowed({ const ROWS: &[#row] = &[#(#rows),*]; ROWS }));
        }
        let is_primitive = row.to_string().starts_with('u');
        let import = (!is_primitive).then(|| {
            quote!(
                use tei_runtime::internal::printed::*;
            )
        });
        let items = quote!(#import pub(super) static ROWS: &[#row] = &[#(#rows),*];);
        self.0.push(Module { items, ..Module::default() }.named(name));
        let module = ident(name);
        quote!(Borrowed(#module::ROWS))
    }

    fn names(&mut self, table: &str, names: &Names) -> TokenStream {
        let rows = names.names.iter().map(|name| {
            let (namespace, local, rows, wild) = (namespace(&name.namespace), &name.local, plain(&name.rows), name.wild);
            quote!(Name { namespace: #namespace, local: Borrowed(#local), rows: #rows, wild: #wild })
        });
        let rows = self.table(table, quote!(Name), rows);
        let slots = self.table(&format!("{table}_slots"), quote!(u32), numbers(&names.slots));
        quote!(Names { names: #rows, slots: #slots })
    }

    /// The rules have a module of their own, because their variants share names with the grammar's.
    fn rules(&mut self, rules: &Rules) -> TokenStream {
        let (program, text) = (&rules.program, |text: &Str| quote!(Borrowed(#text)));
        let tables: [(&str, TokenStream, Vec<TokenStream>); 10] = [
            ("rules", quote!(Rule), rules.rules.iter().map(plain).collect()),
            ("checks", quote!(Check), rules.checks.iter().map(plain).collect()),
            ("needs", quote!(Test), rules.needs.iter().map(plain).collect()),
            ("patterns", quote!(Str), rules.patterns.iter().map(text).collect()),
            ("skipped", quote!(Str), rules.skipped.iter().map(text).collect()),
            ("exprs", quote!(Expr), program.exprs.iter().map(plain).collect()),
            ("lists", quote!(ExprId), numbers(&program.lists)),
            ("strings", quote!(Str), program.strings.iter().map(text).collect()),
            ("names", quote!((StringId, StringId)), program.names.iter().map(plain).collect()),
            ("regexes", quote!(Regex), program.regexes.iter().map(regex).collect()),
        ];
        let mut items = quote!(
            use tei_runtime::internal::rules::*;
        );
        let fields = tables.map(|(field, row, rows)| {
            let (name, field) = (ident(&field.to_uppercase()), ident(field));
            items.extend(quote!(pub(super) static #name: &[#row] = &[#(#rows),*];));
            quote!(#field: Borrowed(rules::#name))
        });
        let (own, program) = fields.split_at(5);
        self.0.push(Module { items, ..Module::default() }.named("rules"));
        quote!(Rules { #(#own,)* program: Program { #(#program),* } })
    }

    fn sets(&mut self, table: &str, sets: &Sets) -> TokenStream {
        let words = sets.words.iter().copied().map(bits);
        let (width, words) = (number(sets.width), self.table(table, quote!(u64), words));
        quote!(Sets { width: #width, words: #words })
    }
}

pub(super) fn module(cx: &Context<'_>) -> Module {
    let (tables, mut statics) = (cx.tables, Statics::default());
    let start = number(tables.start);
    let element_names = statics.names("element_names", &tables.element_names);
    let elements =
        statics.table("elements", quote!(ElementRule), tables.elements.iter().map(plain));
    let wildcards = statics.table("wildcards", quote!(u32), numbers(&tables.wildcards));
    let attribute_names = statics.names("attribute_names", &tables.attribute_names);
    let attributes = statics.table("attributes", quote!(u32), numbers(&tables.attributes));
    let element_sets = statics.sets("element_sets", &tables.element_sets);
    let attribute_sets = statics.sets("attribute_sets", &tables.attribute_sets);
    let name_classes = statics.table(
        "name_classes",
        quote!(NameClass),
        tables.name_classes.iter().map(name_class),
    );
    let patterns = statics.table("patterns", quote!(Node), tables.patterns.iter().map(plain));
    let states = statics.table("states", quote!(State), tables.states.iter().map(plain));
    let edges = statics.table("edges", quote!(Edge), tables.edges.iter().map(plain));
    let datatypes =
        tables.datatypes.iter().map(|Datatype(base, facets)| (builtin(*base), plain(facets)));
    let datatypes = statics.table(
        "datatypes",
        quote!(Datatype),
        datatypes.map(|(base, facets)| quote!(Datatype(#base, #facets))),
    );
    let facets = statics.table("facets", quote!(Facet), tables.facets.iter().map(facet));
    let regexes = statics.table("regexes", quote!(Regex), tables.regexes.iter().map(regex));
    let literals = tables.literals.iter().map(|Literal(base, text, uri)| {
        let (base, uri) = (builtin(*base), namespace(uri));
        quote!(Literal(#base, Borrowed(#text), #uri))
    });
    let literals = statics.table("literals", quote!(Literal), literals);
    let classes = tables
        .classes
        .iter()
        .map(|(name, set)| (name, number(*set)))
        .map(|(name, set)| quote!((Borrowed(#name), #set)));
    let classes = statics.table("classes", quote!((Str, SetId)), classes);
    let labels = tables
        .labels
        .iter()
        .map(|(pattern, words)| (number(*pattern), words))
        .map(|(pattern, words)| quote!((#pattern, Borrowed(#words))));
    let labels = statics.table("labels", quote!((PatternId, Str)), labels);
    let root_hints =
        tables.root_hints.iter().map(|(root, hint)| quote!((Borrowed(#root), Borrowed(#hint))));
    let root_hints = statics.table("root_hints", quote!((Str, Str)), root_hints);
    let rules = statics.rules(&tables.rules);
    let namespace = &cx.model.namespace;
    let ids = cx.model.id_attributes().map(|(kind, key)| (number(kind), key));
    let ids = ids.map(|(kind, key)| quote!((#kind, #key)));
    let items = quote! {
        use tei_runtime::internal::printed::*;

        #[inline]
        pub(super) fn vocabulary() -> &'static Vocabulary {
            static VOCABULARY: Vocabulary = Vocabulary { tables: &TABLES, layouts: layouts::ROWS, namespace: #namespace, ids: &[#(#ids),*] };
            &VOCABULARY
        }

        pub(super) static TABLES: Tables = Tables {
            start: #start,
            element_names: #element_names,
            elements: #elements,
            wildcards: #wildcards,
            attribute_names: #attribute_names,
            attributes: #attributes,
            element_sets: #element_sets,
            attribute_sets: #attribute_sets,
            name_classes: #name_classes,
            patterns: #patterns,
            states: #states,
            edges: #edges,
            datatypes: #datatypes,
            facets: #facets,
            regexes: #regexes,
            literals: #literals,
            classes: #classes,
            labels: #labels,
            root_hints: #root_hints,
            rules: #rules,
            caches: Caches::new(),
        };
    };
    statics.0.push(layouts(cx).named("layouts"));
    statics.0.sort_by(|left, right| left.name.cmp(&right.name));
    Module { items, children: statics.0, ..Module::default() }.named("tables")
}

fn layouts(cx: &Context<'_>) -> Module {
    let mut scope = Scope::new(cx, 2);
    let (root, rt) = (scope.root(), scope.rt());
    let rows = cx.model.elements.iter().zip(&cx.names.elements).zip(&cx.names.fields).map(|((element, name), fields)| {
        let fields = element.fields.iter().zip(fields).map(|(field, names)| (field.holds, &names.field)).map(|(holds, name)| match holds {
            Holds::Element { kind, .. } => {
                let kind = number(kind);
                quote!((#name, Some(#kind)))
            }
            Holds::Content(_) => quote!((#name, None)),
        });
        let (mixed, own) = (element.content.text, ident(name));
        quote!(#rt::Layout { name: #name, fields: &[#(#fields),*], mixed: #mixed, create: #rt::create::<#root::#own> })
    });
    scope.finish(quote!(pub(super) static ROWS: &[#rt::Layout] = &[#(#rows),*];))
}
