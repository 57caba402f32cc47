//! Glosses and descriptions as documentation.

use tei_xml::lexical::whitespace;

use super::lowering::{Lowering, written_name};
use super::merge::remaining;
use crate::ast::{Annotation, Annotations};
use crate::dom::{Child, Element};

fn primary(language: &str) -> &str {
    language.split('-').next().unwrap_or_default()
}

fn prose(element: &Element) -> String {
    let part = |child: &Child| match child {
        Child::Text(text, _) => text.clone(),
        Child::Element(inner) => match inner.kind() {
            "gi" => format!("<{}>", prose(inner)),
            "att" => format!("@{}", prose(inner)),
            "ptr" => inner.word("target").unwrap_or_default().to_owned(),
            _ => prose(inner),
        },
    };
    element.children.iter().map(part).collect()
}

impl Lowering<'_, '_> {
    /// A child's text in the chosen language; else in another form of it; else in English.
    fn translated(&self, spec: &Element, kind: &str) -> Option<String> {
        self.best_text(spec.all(kind).filter(|text| !text.is_deprecation_info()))
    }

    pub(super) fn best_text<'e>(&self, texts: impl Iterator<Item = &'e Element>) -> Option<String> {
        let rank = |text: &Element| {
            let language = text.xml_attribute("lang").unwrap_or("en");
            let fits = [
                language.eq_ignore_ascii_case(&self.language),
                primary(language).eq_ignore_ascii_case(primary(&self.language)),
                primary(language) == "en",
                // A description in any language is better than none, but a gloss may be left out.
                text.kind() == "desc",
            ];
            fits.iter().position(|&fits| fits)
        };
        let ranked = texts.filter_map(|text| {
            Some((rank(text)?, whitespace::collapse(&prose(text)).into_owned()))
        });
        ranked
            .filter(|(_, text)| !text.is_empty())
            .min_by_key(|(rank, _)| *rank)
            .map(|(_, text)| text)
    }

    pub(super) fn documentation(&self, spec: &Element) -> Annotations {
        let gloss = self.translated(spec, "gloss").map(|gloss| format!("({gloss})"));
        let description =
            gloss.into_iter().chain(self.translated(spec, "desc")).collect::<Vec<_>>().join(" ");
        let open = remaining(spec, "valList")
            .take(1)
            .filter(|list| list.word("type").is_none_or(|kind| kind == "open"));
        let samples: Vec<_> =
            open.flat_map(|list| remaining(list, "valItem")).map(written_name).collect();
        let samples =
            (!samples.is_empty()).then(|| format!("Sample values: {}.", samples.join(", ")));
        let paragraphs =
            Some(description).filter(|text| !text.is_empty()).into_iter().chain(samples);
        Annotations {
            elements: paragraphs.map(|text| Annotation::documentation(text, spec.span)).collect(),
            ..Annotations::default()
        }
    }
}
