//! A tree of modules, and its text as files or as one piece.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use super::scope::ident;
use crate::files::MARK;
use crate::{Error, Files, names};

#[derive(Default)]
pub(crate) struct Module {
    pub(super) name: String,
    pub(super) is_public: bool,
    pub(super) docs: String,
    pub(super) items: TokenStream,
    pub(super) children: Vec<Module>,
    /// Markdown beside the module's file, and its file name, which the items include.
    pub(super) page: Option<(String, String)>,
}

impl Module {
    pub(super) fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub(super) fn public(self, docs: &str) -> Self {
        Self { is_public: true, docs: docs.to_owned(), ..self }
    }

    /// A module that exports the given items of each of its private children.
    pub(super) fn gathering<'a>(
        name: &str,
        children: impl Iterator<Item = (Vec<&'a str>, Self)>,
    ) -> Self {
        let (exports, children): (Vec<_>, Vec<_>) = children.unzip();
        let modules =
            names::modules(&exports.iter().map(|items| items[0]).collect::<Vec<_>>(), name);
        let items = modules.iter().zip(&exports).map(|(module, items)| {
            let (module, items) = (ident(module), items.iter().map(|item| ident(item)));
            quote!(pub use self::#module::{#(#items),*};)
        });
        let children =
            children.into_iter().zip(&modules).map(|(child, name)| child.named(name)).collect();
        Self { name: name.to_owned(), items: items.collect(), children, ..Self::default() }
    }

    fn declaration(&self) -> TokenStream {
        let (visibility, name) = (self.is_public.then(|| quote!(pub)), ident(&self.name));
        quote!(#visibility mod #name)
    }

    fn doc_lines(&self) -> impl Iterator<Item = String> {
        super::markdown::doc_lines(&self.docs)
    }

    /// The sources of a crate with this module as its root.
    pub(crate) fn to_files(&self) -> Result<Files, Error> {
        let mut files = Files::default();
        self.add_files(&mut files, Path::new("src"), "lib.rs")?;
        let note = "The generator has formatted these files, with prettyplease.";
        files.insert(
            Path::new("src").join("rustfmt.toml"),
            format!("# {MARK}\n# {note}\ndisable_all_formatting = true\n"),
        );
        Ok(files)
    }

    fn add_files(&self, files: &mut Files, folder: &Path, file_name: &str) -> Result<(), Error> {
        let (docs, declarations, items) =
            (self.doc_lines(), self.children.iter().map(Self::declaration), &self.items);
        files.insert(
            folder.join(file_name),
            print(quote!(#(#![doc = #docs])* #(#declarations;)* #items))?,
        );
        if let Some((name, text)) = &self.page {
            files.insert(folder.join(name), format!("<!-- {MARK} -->\n\n{text}"));
        }
        self.children.iter().try_for_each(|child| match child.children.is_empty() {
            true => child.add_files(files, folder, &format!("{}.rs", child.name)),
            false => child.add_files(files, &folder.join(&child.name), "mod.rs"),
        })
    }

    /// The content of this module, with the others inside it.
    pub(crate) fn to_inline(&self) -> Result<String, Error> {
        // A program uses a part of a vocabulary, and in a program nothing counts as exported.
        let private = quote! {
            #[allow(dead_code, unused_imports, clippy::enum_variant_names, clippy::upper_case_acronyms, clippy::wrong_self_convention)]
        };
        let file: syn::File = parse(self.inline())?;
        let items = file.items;
        print(quote!(#(#private #items)*))
    }

    fn inline(&self) -> TokenStream {
        let children = self.children.iter().map(|child| {
            let (docs, declaration, content) =
                (child.doc_lines(), child.declaration(), child.inline());
            quote!(#(#[doc = #docs])* #declaration { #content })
        });
        let items = &self.items;
        quote!(#(#children)* #items)
    }
}

fn parse(tokens: TokenStream) -> Result<syn::File, Error> {
    syn::parse2(tokens).map_err(|error| Error::Internal(error.to_string()))
}

fn print(tokens: TokenStream) -> Result<String, Error> {
    let mut out = format!("// {MARK}\n\n");
    let mut previous = "";
    let text = prettyplease::unparse(&parse(tokens)?);
    for line in text.lines() {
        if starts_paragraph(previous.trim(), line.trim(), line.starts_with(' ')) {
            out.push('\n');
        }
        out.extend([line, "\n"]);
        previous = line;
    }
    Ok(out)
}

/// Whether an empty line belongs between two lines. prettyplease prints none.
fn starts_paragraph(previous: &str, line: &str, is_indented: bool) -> bool {
    let kind = |line: &str| {
        ["use ", "mod ", "impl "]
            .iter()
            .position(|word| line.trim_start_matches("pub ").starts_with(word))
    };
    if previous.starts_with("//") {
        return previous.starts_with("//!") && !line.starts_with("//!");
    }
    let is_item = ["///", "#[", "fn ", "pub fn "].iter().any(|start| line.starts_with(start))
        || !(is_indented || line.starts_with(['}', ')', ']']));
    let is_listed =
        kind(previous).is_some() && kind(previous) == kind(line) && line.ends_with([';', '}']);
    previous.ends_with(['}', ';']) && is_item && !is_listed
}
