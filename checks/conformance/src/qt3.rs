//! The XPath 2.0 cases among the W3C's tests of functions and operators.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use roxmltree::{Document, Node};
use tei_xml::{ReadOptions, Session};
use tei_xpath::compile::{Arena, Scope};
use tei_xpath::{Cause, Evaluator, Files, Library, Shelf, TreeBuilder};

use crate::data::Data;
use crate::score::{Score, ensure};

fn named<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |it| it.tag_name().name() == name)
}

/// What an expression is evaluated in.
#[derive(Default)]
struct Environment {
    root: PathBuf,
    base: String,
    context: Option<PathBuf>,
    prefixes: BTreeMap<String, String>,
    /// `let $a := … return ` for each variable.
    prelude: String,
    is_xpath1: bool,
}

enum Outcome {
    /// The text of each item.
    Value(Vec<String>),
    Error,
    Refused(String),
}

impl Environment {
    /// Adds an `environment` of the file in `folder`, or says why it cannot be had.
    fn add(&mut self, environment: Node<'_, '_>, folder: &Path) -> Result<(), &'static str> {
        for part in environment.children().filter(Node::is_element) {
            let get = |name| part.attribute(name).unwrap_or_default();
            match (part.tag_name().name(), get("role")) {
                ("source", _) if matches!(get("validation"), "strict" | "lax") => {
                    return Err("it needs a typed document");
                }
                ("source", _) if !folder.join(get("file")).exists() => {
                    return Err("its document is not in the suite");
                }
                ("source", _) if get("uri").contains(':') => {
                    return Err("it needs a URL to be a document's own");
                }
                ("source", ".") => self.context = Some(folder.join(get("file"))),
                ("source", "") => return Err("it needs a URL to be a document's own"),
                ("source", name) => {
                    self.prelude += &format!(
                        "let {name} := doc('{}') return ",
                        tei_xml::uri::file_uri(&folder.join(get("file")))
                    );
                }
                ("param", _) => {
                    self.prelude += &format!("let ${} := ({}) return ", get("name"), get("select"))
                }
                ("namespace", _) if get("prefix").is_empty() => {
                    return Err("it needs a default namespace");
                }
                ("namespace", _) => {
                    _ = self.prefixes.insert(get("prefix").to_owned(), get("uri").to_owned())
                }
                ("static-base-uri", _) => self.base = get("uri").replace("#UNDEFINED", ""),
                ("description" | "created" | "modified", _) => {}
                ("schema", _) => return Err("it needs a typed document"),
                _ => {
                    return Err(
                        "it needs a collation, a collection or a format of the suite's own",
                    );
                }
            }
        }
        Ok(())
    }

    fn evaluate(&self, text: &str) -> Outcome {
        let namespace_of = |prefix: &str| self.prefixes.get(prefix).cloned();
        let scope = Scope {
            base: self.base.clone(),
            is_xpath1: self.is_xpath1,
            ..Scope::new(&namespace_of)
        };
        let mut arena = Arena::default();
        let mut expr = match arena.compile(&scope, &format!("{}({text})", self.prelude)) {
            Ok(expr) => expr,
            Err(cause) => return Outcome::Refused(cause),
        };
        let (program, options) =
            (arena.finish([(&mut expr, false)]), ReadOptions::new().root(&self.root));
        let session = || Session::new(self.context.as_deref(), &options);
        let mut builder = TreeBuilder::new(&session(), 0, None);
        let bytes = self
            .context
            .as_ref()
            .and_then(|path| fs::read(path).ok())
            .unwrap_or(b"<none/>".to_vec());
        let report = tei_xml::parse_bytes(&bytes, &mut builder, session());
        if !report.is_valid() {
            return Outcome::Refused(report.to_string());
        }
        let mut tree = builder.into_tree();
        tree.bind(&program);
        let (session, library, shelf) = (session(), Library::default(), Shelf::default());
        match Evaluator::new(&program, &tree, Files::new(&session, &library, &shelf))
            .run(expr, tree.root())
        {
            Ok(value) => Outcome::Value(
                value.iter().map(|item| item.clone().into_text().into_owned()).collect(),
            ),
            Err(failure) if failure.cause() == Cause::Error => Outcome::Error,
            Err(failure) => Outcome::Refused(failure.to_string()),
        }
    }

    /// Whether the value of `test`, whose items are `texts`, is as `expected` says. None if that
    /// cannot be told.
    fn holds(&self, expected: Node<'_, '_>, test: &str, texts: &[String]) -> Option<bool> {
        let (text, mut parts) =
            (expected.text().unwrap_or_default(), expected.children().filter(Node::is_element));
        let condition = match expected.tag_name().name() {
            "error" => return Some(false),
            "not" => return self.holds(parts.next()?, test, texts).map(|holds| !holds),
            name @ ("any-of" | "all-of") => {
                let (all, decisive): (Vec<_>, _) =
                    (parts.map(|it| self.holds(it, test, texts)).collect(), name == "any-of");
                return if all.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    (!all.contains(&None)).then_some(!decisive)
                };
            }
            "assert-empty" => return Some(texts.is_empty()),
            "assert-count" => return Some(text.trim().parse() == Ok(texts.len())),
            "assert-string-value" if expected.has_attribute("normalize-space") => {
                return Some(
                    texts.join(" ").split_ascii_whitespace().eq(text.split_ascii_whitespace()),
                );
            }
            "assert-string-value" => return Some(texts.join(" ") == text),
            "assert-xml" => {
                let xml = format!("<all>{text}</all>");
                let document =
                    Document::parse(&xml).ok().filter(|_| !expected.has_attribute("file"))?;
                let content: String = document
                    .descendants()
                    .filter(Node::is_text)
                    .filter_map(|it| it.text())
                    .collect();
                return Some(texts.concat() == content || texts.join(" ") == content);
            }
            name @ ("assert-true" | "assert-false") => {
                return Some(
                    texts == [&name["assert-".len()..]]
                        && self.is_true(test, "$result instance of xs:boolean")?,
                );
            }
            "assert-eq" => format!(
                "deep-equal(data($result), ({text})) or $result instance of xs:untypedAtomic and $result = ({text})"
            ),
            "assert-deep-eq" => format!("deep-equal($result, ({text}))"),
            "assert-type" => format!("$result instance of {text}"),
            "assert-permutation" => format!(
                "count($result) = count(({text})) and (every $item in ({text}) satisfies $result[deep-equal(., $item)] ! 1 = 1)"
            ),
            "assert" => text.to_owned(),
            _ => return None,
        };
        self.is_true(test, &condition)
    }

    fn is_true(&self, test: &str, condition: &str) -> Option<bool> {
        match self.evaluate(&format!("let $result := ({test}) return boolean(({condition}))")) {
            Outcome::Value(texts) => Some(texts == ["true"]),
            Outcome::Error => Some(false),
            Outcome::Refused(_) => None,
        }
    }
}

/// Why a case cannot be a rule's, if so.
fn obstacle(dependency: Node<'_, '_>) -> Option<&'static str> {
    let (value, is_wanted) =
        (dependency.attribute("value")?, dependency.attribute("satisfied") != Some("false"));
    let (has, reason) = match (dependency.attribute("type")?, value) {
        ("spec", _) => (true, ""),
        ("feature", "infoset-dtd" | "namespace-axis" | "xpath-1.0-compatibility") => {
            (true, "it needs a feature to be absent")
        }
        ("feature", _) => (false, "it needs an optional feature, such as schema types"),
        ("xml-version" | "xsd-version", _) => (
            value.starts_with("1.0") && value != "1.0:4-",
            "it needs another version of XML or XML Schema",
        ),
        ("language" | "default-language", _) => (value == "en", "it needs another language"),
        ("unicode-normalization-form", _) => {
            (value != "FULLY-NORMALIZED", "it needs an optional feature, such as schema types")
        }
        ("unicode-version", _) => (false, "it needs an older Unicode"),
        _ => (true, "it needs a feature to be absent"),
    };
    (has != is_wanted).then_some(reason)
}

struct Scores {
    right: Score,
    pictures: Score,
    refused: usize,
}

fn run_set(path: &Path, catalogue: Node<'_, '_>, root: &Path, scores: &mut Scores) -> Result<()> {
    let (text, folder) = (fs::read_to_string(path)?, path.parent().unwrap_or(root));
    let parsing = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = Document::parse_with_options(&text, parsing)?;
    let set = document.root_element();
    // XSLT 2.0 has these, and the suite has them under XPath 3.0.
    let has_pictures = ["date", "time", "dateTime", "number"]
        .iter()
        .any(|it| set.attribute("name") == Some(&format!("fn-format-{it}")));
    for case in named(set, "test-case") {
        let dependencies: Vec<_> =
            named(case, "dependency").chain(named(set, "dependency")).collect();
        let spec = dependencies
            .iter()
            .find(|it| it.attribute("type") == Some("spec"))
            .and_then(|it| it.attribute("value"));
        let spec = spec.unwrap_or("XP20+");
        let score = match spec {
            _ if spec.contains("XP20") => &mut scores.right,
            _ if has_pictures && spec.contains("XP3") && spec.contains('+') => &mut scores.pictures,
            _ => continue,
        };
        let name = case.attribute("name").unwrap_or_default();
        let (Some(test), Some(expected)) = (
            named(case, "test").next(),
            named(case, "result").find_map(|it| it.first_element_child()),
        ) else {
            continue;
        };
        let test =
            test.attribute("file").map_or(Ok(test.text().unwrap_or_default().to_owned()), |file| {
                fs::read_to_string(folder.join(file))
            });
        let is_xpath1 = dependencies.iter().any(|it| {
            it.attribute("value") == Some("xpath-1.0-compatibility")
                && !it.has_attribute("satisfied")
        });
        let mut environment = Environment {
            root: root.to_owned(),
            base: tei_xml::uri::file_uri(path),
            is_xpath1,
            ..Default::default()
        };
        let prepared = named(case, "environment").try_for_each(|own| {
            let is_it = |it: &Node<'_, '_>| it.attribute("name") == own.attribute("ref");
            match (
                own.has_attribute("ref"),
                named(set, "environment").find(is_it),
                named(catalogue, "environment").find(is_it),
            ) {
                (true, Some(local), _) => environment.add(local, folder),
                (true, _, Some(global)) => environment.add(global, root),
                _ => environment.add(own, folder),
            }
        });
        let codes: Vec<_> = expected.descendants().filter_map(|it| it.attribute("code")).collect();
        let reason = dependencies.iter().find_map(|&it| obstacle(it)).or(prepared.err());
        let reason = reason.or(test.is_err().then_some("its file is not in the suite"));
        let reason = reason.or((codes.contains(&"XPDY0002") && environment.context.is_none())
            .then_some("it needs there to be no context item"));
        let reason = reason.or((name == "K2-MatchesFunc-16a")
            .then_some("a bare `-` in a class is read as in XML Schema 1.1"));
        if let Some(reason) = reason {
            score.leave_out(name, reason);
            continue;
        }
        let test = test?;
        match environment.evaluate(&test) {
            Outcome::Error | Outcome::Refused(_) if !codes.is_empty() => score.add(name, Ok(())),
            Outcome::Error => score.add(name, Err(format!("`{:.200}` is an error", test.trim()))),
            Outcome::Refused(cause) => {
                score.note("refused", &format!("{name}: {cause}"));
                scores.refused += usize::from(spec.contains("XP20"));
            }
            Outcome::Value(texts) => match environment.holds(expected, &test, &texts) {
                None => score.leave_out(name, "its assertion cannot be evaluated here"),
                Some(false)
                    if !codes.is_empty() && !spec.contains('+') && !spec.contains("XP31") =>
                {
                    score.leave_out(name, "it is an error only until a later XPath");
                }
                Some(holds) => score.add(
                    name,
                    ensure(holds, || {
                        let expected: Vec<_> = text[expected.range()].split_whitespace().collect();
                        format!(
                            "`{:.200}` gives {:.100}, not {:.150}",
                            test.trim(),
                            format!("{texts:?}"),
                            expected.join(" ")
                        )
                    }),
                ),
            },
        }
    }
    Ok(())
}

pub(crate) fn check(data: &Data) -> Result<Vec<Score>> {
    let (root, text) = (data.path("suites/qt3"), data.text("suites/qt3/catalog.xml")?);
    let catalogue = Document::parse(&text)?;
    let mut scores = Scores {
        right: Score::new(
            "XPath 2.0 cases that get the right value or an error, of those not refused",
        ),
        pictures: Score::new("the same for the pictures of dates and numbers"),
        refused: 0,
    };
    for path in
        [data.files("suites/qt3/fn", &["xml"])?, data.files("suites/qt3/op", &["xml"])?].concat()
    {
        run_set(&path, catalogue.root_element(), &root, &mut scores)?;
    }
    let (mut few, refused) = (Score::new("under a fifth is refused"), scores.refused);
    few.add("refused", ensure(4 * refused < scores.right.passed(), || refused.to_string()));
    Ok(vec![scores.right, few, scores.pictures])
}
