//! The schemas of a run. Each is read and compiled once, when a file first needs it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tei_codegen::Schema;
use tei_codegen::internal::{compile_grammar, compile_rules, phases};
use tei_rng_parser::internal::in_built_in_release;
use tei_runtime::internal::rules::Rules;
use tei_runtime::internal::schema::Tables;
use tei_xpath::Memo;

use super::remark::{Remark, Remarks, Topic};
use crate::options::Notation;
use crate::surroundings::Surroundings;

/// Whether a URL is that of the official `tei_all` which is built in.
pub(super) fn is_built_in(url: &str) -> bool {
    let file = in_built_in_release(url).and_then(|it| it.strip_prefix("custom/schema/relaxng/"));
    matches!(file, Some("tei_all.rng" | "tei_all.rnc"))
}

#[derive(Clone)]
pub(super) enum Source {
    BuiltIn,
    File(Arc<Loaded>),
}

impl Source {
    pub(super) fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(own), Self::File(other)) => Arc::ptr_eq(own, other),
            (own, other) => matches!((own, other), (Self::BuiltIn, Self::BuiltIn)),
        }
    }

    /// Its phases; none if it has rules of only one kind.
    pub(super) fn phases(&self) -> &[String] {
        if let Self::File(loaded) = self { &loaded.phases } else { &[] }
    }

    pub(super) fn warnings(&self) -> Option<Remarks> {
        if let Self::File(loaded) = self { Some(Arc::clone(&loaded.warnings)) } else { None }
    }
}

/// What is compiled lasts as long as the process, as the built-in tables do.
pub(super) struct Loaded {
    schema: Schema,
    phases: Vec<String>,
    warnings: Remarks,
    grammar: Memo<(), Result<&'static Tables, Remarks>>,
    rules: Memo<String, Result<RuleSet, Remarks>>,
}

/// Rules, and remarks on those that were skipped.
pub(super) type RuleSet = (&'static Rules, Remarks);

pub(super) struct Schemas<'a> {
    around: &'a Surroundings,
    notation: &'a Notation,
    /// The real paths of those that the user names, which may include any file.
    trusted: HashSet<PathBuf>,
    /// By real path, and by the root that confines it.
    loaded: Memo<(PathBuf, Option<PathBuf>), Result<Source, Remarks>>,
    built_in_rules: RuleSet,
    /// A schema with warnings is refused.
    strict: bool,
}

fn refusal(error: &tei_rng_parser::Error) -> Remarks {
    Arc::new([Remark::of_error(error)])
}

impl<'a> Schemas<'a> {
    pub(super) fn new(
        around: &'a Surroundings,
        notation: &'a Notation,
        given: &[PathBuf],
        strict: bool,
    ) -> Self {
        let configured =
            around.project.iter().flat_map(|it| &it.schemas).flat_map(|(_, named)| named);
        let trusted = given
            .iter()
            .chain(configured)
            .filter_map(|it| around.local(it).ok()?.canonicalize().ok());
        let rules = &tei_types::__tables().rules;
        let skipped =
            rules.skipped.iter().map(|it| Remark::new(Topic::SkippedRule, it.to_string(), None));
        Self {
            around,
            notation,
            trusted: trusted.collect(),
            loaded: Memo::default(),
            built_in_rules: (rules, skipped.collect()),
            strict,
        }
    }

    /// Reads a schema. If a document names it, `root` is that document's.
    pub(super) fn load(
        &self,
        path: &Path,
        canonical: PathBuf,
        root: Option<&Path>,
    ) -> Result<Source, Remarks> {
        let root = root
            .filter(|_| !self.trusted.contains(&canonical))
            .and_then(|it| it.canonicalize().ok());
        let root = root.filter(|root| canonical.starts_with(root));
        self.loaded.get((canonical, root.clone()), || {
            let reader = self.notation.reader(self.around, path);
            let reader =
                root.into_iter().fold(reader, |reader, root| reader.root(&root).confined(root));
            let schema = reader.read(path).map_err(|error| refusal(&self.around.advised(error)))?;
            if self.strict && !schema.warnings().is_empty() {
                return Err(schema
                    .warnings()
                    .iter()
                    .map(|it| Remark::of_error(&it.to_error()))
                    .collect());
            }
            Ok(Source::File(Arc::new(Loaded {
                phases: phases(&schema).into_iter().map(str::to_owned).collect(),
                warnings: schema
                    .warnings()
                    .iter()
                    .map(|it| Remark::of_warning(Topic::Idle, it))
                    .collect(),
                schema,
                grammar: Memo::default(),
                rules: Memo::default(),
            })))
        })
    }

    /// The grammar, if the schema has one.
    pub(super) fn grammar(&self, source: &Source) -> Option<Result<&'static Tables, Remarks>> {
        let Source::File(loaded) = source else { return Some(Ok(tei_types::__tables())) };
        let compile = || {
            let mut tables = compile_grammar(&loaded.schema).map_err(|error| refusal(&error))?;
            tables.adopt_root_hints(tei_types::__tables());
            Ok(&*Box::leak(Box::new(tables)))
        };
        loaded.schema.has_grammar().then(|| loaded.grammar.get((), compile))
    }

    pub(super) fn rules(&self, source: &Source, phase: &str) -> Result<RuleSet, Remarks> {
        let Source::File(loaded) = source else { return Ok(self.built_in_rules.clone()) };
        loaded.rules.get(phase.to_owned(), || {
            let (rules, skipped) =
                compile_rules(&loaded.schema, phase).map_err(|error| refusal(&error))?;
            let skipped = skipped.iter().map(|it| Remark::of_warning(Topic::SkippedRule, it));
            Ok((&*Box::leak(Box::new(rules)), skipped.collect()))
        })
    }
}
