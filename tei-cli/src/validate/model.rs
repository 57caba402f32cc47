//! The `xml-model` instructions at the start of a document (ISO/IEC 19757-11).

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use tei_rng_parser::internal::{SCHEMATRON, unsupported};
use tei_types::report::{Code, Location};
use tei_types::{Diagnostic, ReadOptions, Report};
use tei_xml::{Session, chars, decode, instructions, read_up_to, without_references};

/// The namespaces of RELAX NG and of ODD.
const GRAMMARS: [&str; 2] = ["http://relaxng.org/ns/structure/1.0", "http://www.tei-c.org/ns/1.0"];

/// One instruction.
pub(super) struct Model {
    pub(super) href: String,
    pub(super) language: Language,
    pub(super) phase: Option<String>,
    pub(super) group: String,
    pub(super) location: Location,
}

pub(super) enum Language {
    /// Whatever the file turns out to be.
    Any,
    Rules,
    /// What it is, to follow "this is".
    Unsupported(String),
}

/// The start of a document.
#[derive(Default)]
pub(super) struct Head {
    pub(super) bytes: Vec<u8>,
    /// What its instructions say. Most files of a project have the same.
    pub(super) instructions: Vec<String>,
}

/// Where the data of each `xml-model` is, unless more text is needed to tell.
fn spans(text: &str, last: bool) -> Option<impl Iterator<Item = Range<usize>>> {
    let all = instructions(text, last)?.into_iter();
    Some(all.filter(|it| it.target == "xml-model").map(|it| it.data))
}

impl Head {
    /// Reads up to the root element, but not far beyond `limit` bytes. Of a small file whose `size`
    /// is known it takes all, which spares a call to the system.
    pub(super) fn read(reader: &mut dyn Read, size: Option<u64>, limit: u64) -> io::Result<Self> {
        const FIRST: usize = 2048;
        let whole = size.filter(|&size| size < 64 << 10).map_or(0, |size| size as usize + 1);
        let (mut bytes, mut seen, mut decoded_before) = (Vec::new(), FIRST, None);
        let mut has_ended = false;
        loop {
            if !has_ended && bytes.len() < seen {
                let start = bytes.len();
                bytes.resize(seen.max(whole), 0);
                let end = start + read_up_to(reader, &mut bytes[start..])?;
                has_ended = end < bytes.len();
                bytes.truncate(end);
            }
            let text = decode::decode(&bytes[..seen.min(bytes.len())]).text;
            let is_stuck = decoded_before.replace(text.len()) == Some(text.len());
            let last = has_ended && seen >= bytes.len() || is_stuck || seen as u64 > limit;
            let found = spans(&text, last).map(|all| all.map(|it| text[it].to_owned()).collect());
            if let Some(instructions) = found {
                return Ok(Self { bytes, instructions });
            }
            seen *= 2;
        }
    }

    /// The models, and the errors of the instructions that are not among them.
    pub(super) fn models(&self, path: Option<&Path>) -> (Vec<Model>, Report) {
        let text = decode::decode(&self.bytes).text;
        let (mut session, mut parsed) = (Session::new(path, &ReadOptions::new()), Vec::new());
        for data in spans(&text, true).into_iter().flatten() {
            match pseudo_attributes(&text, data) {
                Ok((attributes, href)) => parsed.push((attributes, session.mark(href))),
                Err((span, cause)) => {
                    let (mark, message) = (session.mark(span), format!("in `xml-model`, {cause}"));
                    session.report(Diagnostic::error(Code::XmlModel, message), mark, None);
                }
            }
        }
        session.resolve_marks(&text);
        let models = parsed.iter().map(|(it, mark)| Model::new(it, session.location(*mark)));
        (models.collect(), session.take_report(&text))
    }
}

type Attributes<'a> = Vec<(&'a str, String)>;

/// The pairs in `text[data]`, and where `href` is.
fn pseudo_attributes(
    text: &str,
    data: Range<usize>,
) -> Result<(Attributes<'_>, Range<usize>), (Range<usize>, String)> {
    let (mut rest, mut all, mut href) = (&text[data.clone()], Attributes::new(), None);
    let offset = |rest: &str| data.end - rest.len();
    while !chars::is_blank(rest) {
        let pair = rest.trim_ascii_start();
        let (name, after) = pair.split_at(chars::name_length(pair));
        let span = offset(pair)..offset(after);
        let wrong = |cause: String| Err((span.clone(), cause));
        if name.is_empty() || pair.len() == rest.len() {
            return wrong("expected a space and a name, as in ` href=\"…\"`".to_owned());
        }
        let quoted = after.trim_ascii_start().strip_prefix('=').map(str::trim_ascii_start);
        let quote = quoted.and_then(|it| it.chars().next()).filter(|it| matches!(it, '"' | '\''));
        let Some((raw, after)) =
            quoted.zip(quote).and_then(|(it, quote)| it[1..].split_once(quote))
        else {
            return wrong(format!("`{name}` needs `=` and a value between straight quotes"));
        };
        let Some(value) = without_references(raw).filter(|_| !raw.contains('<')) else {
            return wrong(format!("`{name}` must have `&` and `<` as `&amp;` and `&lt;`"));
        };
        if all.iter().any(|(known, _)| *known == name) {
            return wrong(format!("`{name}` is given twice"));
        }
        if name == "href" && !chars::is_blank(&value) {
            href = Some(span.start..offset(after));
        }
        all.push((name, chars::trim(&value).to_owned()));
        rest = after;
    }
    let name = data.start - "xml-model".len()..data.start;
    Ok((all, href.ok_or((name, "an `href` must name the schema".to_owned()))?))
}

impl Model {
    fn new(attributes: &Attributes<'_>, location: Location) -> Self {
        let get = |wanted: &str| {
            let found = attributes.iter().find(|(name, _)| *name == wanted);
            found.map(|(_, value)| value.as_str()).filter(|value| !value.is_empty())
        };
        let href = get("href").unwrap_or_default();
        let implied = match href.rsplit_once('.').map(|(_, ending)| ending) {
            Some("xsd") => Some("http://www.w3.org/2001/XMLSchema"),
            Some("nvdl") => Some("http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0"),
            _ => None,
        };
        let is_readable =
            |media: &str| ["xml", "relax-ng", "text/plain"].iter().any(|it| media.contains(it));
        let language = match (get("schematypens").or(implied), get("type")) {
            (Some(namespace), _) if SCHEMATRON.contains(&namespace) => Language::Rules,
            (Some(namespace), _) if GRAMMARS.contains(&namespace) => Language::Any,
            (Some(other), _) => Language::Unsupported(unsupported(other).map_or_else(
                || format!("in the schema language {other}, which is not supported"),
                str::to_owned,
            )),
            (None, Some(media)) if !is_readable(media) => {
                Language::Unsupported(format!("of the type {media}, which is not supported"))
            }
            (None, _) => Language::Any,
        };
        let (phase, group) =
            (get("phase").map(str::to_owned), get("group").unwrap_or_default().to_owned());
        Self { href: href.to_owned(), language, phase, group, location }
    }
}
