//! Which schemas a document must pass.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use tei_codegen::internal::Checks;
use tei_types::Diagnostic;
use tei_types::report::{Code, Location};
use tei_xml::uri::{Address, Refusal};
use tei_xpath::{Library, Memo};

use super::inputs::Input;
use super::model::{Head, Language, Model};
use super::remark::{Remark, Remarks, Topic};
use super::schemas::{Schemas, Source, is_built_in};
use crate::outcome::Failure;
use crate::paths;
use crate::surroundings::Surroundings;

/// What the flags and the project say about schemas.
pub(super) struct Choice<'a> {
    pub(super) given: &'a [PathBuf],
    /// None if nobody has said.
    pub(super) xml_model: Option<bool>,
    pub(super) group: Option<&'a str>,
    pub(super) phase: Option<&'a str>,
    pub(super) rules: bool,
}

#[derive(Clone, Default)]
pub(super) struct Plan {
    pub(super) checks: Checks<'static>,
    pub(super) remarks: Vec<Remarks>,
    /// The first schema that cannot be used, as it is named.
    pub(super) unusable: Option<String>,
    /// What is wrong with the document's `xml-model` instructions.
    pub(super) problems: Vec<Diagnostic>,
    /// The document names a schema that nobody has asked to use.
    pub(super) names_another: bool,
}

impl Plan {
    pub(super) fn checks_the_same(&self, other: &Self) -> bool {
        fn same<T>(own: &[&T], other: &[&T]) -> bool {
            own.len() == other.len() && own.iter().all(|a| other.iter().any(|b| ptr::eq(*a, *b)))
        }
        same(&self.checks.grammars, &other.checks.grammars)
            && same(&self.checks.rules, &other.checks.rules)
    }

    fn refuse(&mut self, name: &str, remarks: Remarks) {
        self.unusable.get_or_insert_with(|| name.to_owned());
        self.remarks.push(remarks);
    }
}

/// A schema that is named, and for what.
struct Mention<'a> {
    name: String,
    source: Result<Source, Remarks>,
    only_rules: bool,
    phase: Option<&'a str>,
}

/// All that a plan depends on: the folder of a file, its root, the address of the schemas that it
/// is assigned, and its instructions.
type Likeness = (Option<OsString>, Option<OsString>, Option<usize>, Vec<String>);

pub(super) struct Planner<'a> {
    around: &'a Surroundings,
    schemas: &'a Schemas<'a>,
    choice: Choice<'a>,
    /// What the user names, so that no file has to look for it again.
    named: Memo<PathBuf, Result<Source, Remarks>>,
    /// None where a plan has something to say about its own file.
    plans: Memo<Likeness, Option<Plan>>,
    /// The real path of each folder, and the root for its files.
    folders: Memo<OsString, Arc<(PathBuf, Option<PathBuf>)>>,
    has_met_phase: AtomicBool,
}

impl<'a> Planner<'a> {
    pub(super) fn new(
        around: &'a Surroundings,
        schemas: &'a Schemas<'a>,
        choice: Choice<'a>,
    ) -> Self {
        Self {
            around,
            schemas,
            choice,
            named: Memo::default(),
            plans: Memo::default(),
            folders: Memo::default(),
            has_met_phase: AtomicBool::new(false),
        }
    }

    /// The schemas of the command line. One that cannot be used ends the run.
    pub(super) fn given(&self) -> Result<Plan, Failure> {
        let plan =
            self.compile(self.choice.given.iter().map(|it| self.named_by_user(it)).collect());
        let remarks = plan.remarks.iter().flat_map(|remarks| remarks.iter());
        let errors = remarks.filter(|remark| remark.topic == Topic::Unusable);
        let errors: Vec<_> = errors.map(|remark| remark.with_advice(self.around)).collect();
        if errors.is_empty() { Ok(plan) } else { Err(Failure::trouble(errors.join("\n"))) }
    }

    /// Whether a phase was asked for that no schema has had.
    pub(super) fn lacks_phase(&self) -> bool {
        let is_special = |phase: &str| matches!(phase, "#ALL" | "#DEFAULT");
        self.choice.rules
            && !self.choice.phase.is_none_or(is_special)
            && !self.has_met_phase.load(Ordering::Relaxed)
    }

    /// Whether no file can bring a schema of its own.
    pub(super) fn knows_all_schemas(&self) -> bool {
        let is_assigned = self.around.project.as_ref().is_some_and(|it| !it.schemas.is_empty());
        self.choice.xml_model != Some(true) && !(is_assigned && self.choice.given.is_empty())
    }

    pub(super) fn needs_head(&self) -> bool {
        self.choice.xml_model != Some(false)
    }

    fn folder_of(&self, file: &Path) -> Arc<(PathBuf, Option<PathBuf>)> {
        let folder = paths::folder_of(file);
        let root = || self.around.root_for(Some(file)).map(Path::to_owned);
        self.folders.get(folder.into(), || Arc::new((paths::absolute(folder), root())))
    }

    /// The folder under which a document may have files read.
    pub(super) fn root_for(&self, input: &Input) -> Option<PathBuf> {
        match input {
            Input::File(file) => self.folder_of(file).1.clone(),
            _ => self.around.root_for(input.path()).map(Path::to_owned),
        }
    }

    pub(super) fn plan(&self, input: &Input, root: Option<&Path>, head: &Head) -> Plan {
        let assigned = self.assigned(input);
        let likeness = (
            input.path().map(|it| paths::folder_of(it).into()),
            root.map(OsString::from),
            assigned.map(|it| it.as_ptr().addr()),
            head.instructions.clone(),
        );
        let make = || self.plan_anew(input, root, head, assigned);
        let is_general = |plan: &Plan| plan.problems.is_empty() && plan.unusable.is_none();
        let mut own = None;
        let general = self
            .plans
            .get(likeness, || Some(&*own.insert(make())).filter(|it| is_general(it)).cloned());
        general.or(own).unwrap_or_else(make)
    }

    fn plan_anew(
        &self,
        input: &Input,
        root: Option<&Path>,
        head: &Head,
        assigned: Option<&[PathBuf]>,
    ) -> Plan {
        let (models, faults) = head.models(input.path());
        let by_user = assigned.unwrap_or(self.choice.given).iter().map(|it| self.named_by_user(it));
        let (mut mentions, mut problems): (Vec<_>, _) = (by_user.collect(), Vec::new());
        let is_left_to_file = assigned.is_none() && self.choice.xml_model == Some(true);
        if is_left_to_file {
            problems.extend_from_slice(&faults);
            let models = self.chosen(&models, &mut problems);
            mentions
                .extend(models.into_iter().map(|model| self.named_by_document(model, input, root)));
        }
        if mentions.is_empty() && (!is_left_to_file || faults.is_empty()) {
            let (name, source) = ("tei_all".to_owned(), Ok(Source::BuiltIn));
            mentions.push(Mention { name, source, only_rules: false, phase: None });
        }
        let is_other = |model: &Model| !is_built_in(&model.href);
        let names_another = assigned.is_none()
            && self.choice.xml_model.is_none()
            && (!faults.is_empty() || models.iter().any(is_other));
        Plan { problems, names_another, ..self.compile(mentions) }
    }

    /// The schemas that `tei.toml` has for a file.
    fn assigned(&self, input: &Input) -> Option<&'a [PathBuf]> {
        let all = &self.around.project.as_ref().filter(|_| self.choice.given.is_empty())?.schemas;
        let path = match (input, input.path().filter(|_| !all.is_empty())?) {
            (Input::File(_), file) => self.folder_of(file).0.join(file.file_name()?),
            (_, other) => paths::absolute(other),
        };
        all.iter().find(|(files, _)| files.covers(&path)).map(|(_, schemas)| &schemas[..])
    }

    /// The instructions of the group that is asked for, or else those of no group.
    fn chosen<'m>(&self, models: &'m [Model], problems: &mut Vec<Diagnostic>) -> Vec<&'m Model> {
        let group = self.choice.group.filter(|group| models.iter().any(|it| it.group == *group));
        let chosen: Vec<_> = models.iter().filter(|it| it.group == group.unwrap_or("")).collect();
        if let (Some(first), []) = (models.first(), &chosen[..]) {
            let warning = Diagnostic::warning(
                Code::XmlModel,
                "no `xml-model` is used, because each is in a group",
            );
            problems.push(
                warning
                    .with_help(format!("pass `--group {}`", first.group))
                    .at(first.location.clone()),
            );
        }
        chosen
    }

    fn named_by_user(&self, named: &Path) -> Mention<'static> {
        let source = self.named.get(named.to_owned(), || match self.around.local(named) {
            Ok(path) => self.schemas.load(&path, paths::real(&path), None),
            Err(url) => remote(url, None),
        });
        Mention { name: named.display().to_string(), source, only_rules: false, phase: None }
    }

    fn named_by_document<'m>(
        &self,
        model: &'m Model,
        input: &Input,
        root: Option<&Path>,
    ) -> Mention<'m> {
        let (href, name) = (&model.href, input.name());
        let only_rules = matches!(model.language, Language::Rules);
        let base = Address::of_document(input.path(), root);
        let refused = |cause: &dyn std::fmt::Display| {
            let message = format!("the schema `{href}` {cause}");
            let subject = match base.join(href) {
                Address::File(path) => paths::absolute(&path).display().to_string(),
                Address::Remote(url) => url,
            };
            Err([Remark {
                subject,
                ..Remark::new(Topic::Unusable, message, Some((&name, &model.location)))
            }]
            .into())
        };
        let source =
            match (&model.language, self.around.resolver.locate(&base, href, None, root, false)) {
                // It is not needed, so it need not be there.
                _ if only_rules && !self.choice.rules => Ok(Source::BuiltIn),
                (Language::Unsupported(what), _) => refused(&format!("is {what}")),
                _ if href.contains('#') => refused(&"has a fragment, which is not supported"),
                (_, Ok(file)) => self.schemas.load(&file.path, file.canonical, root),
                (_, Err(Refusal::Remote(url))) => remote(&url, Some((&name, &model.location))),
                (_, Err(refusal)) => refused(&refusal),
            };
        Mention { name: href.clone(), source, only_rules, phase: model.phase.as_deref() }
    }

    fn compile(&self, mentions: Vec<Mention<'_>>) -> Plan {
        // Compiled rules last as long as the command, and so may what they have opened.
        static LIBRARY: LazyLock<Library> = LazyLock::new(Library::for_one_run);
        let mut plan = Plan::default();
        plan.checks.library = Some(&LIBRARY);
        plan.checks.advice =
            Some("pass --no-rules to check the grammar alone, or raise --max-size");
        for mention in &mentions {
            // A grammar brings its rules, unless they are also named by themselves, with a phase.
            let names_its_rules = |other: &Mention<'_>| match (&mention.source, &other.source) {
                (Ok(own), Ok(source)) => other.only_rules && own.is(source),
                _ => false,
            };
            let with_rules =
                self.choice.rules && (mention.only_rules || !mentions.iter().any(names_its_rules));
            if let Err(remarks) = self.add(mention, with_rules, &mut plan) {
                plan.refuse(&mention.name, remarks);
            }
        }
        plan
    }

    fn add(&self, mention: &Mention<'_>, with_rules: bool, plan: &mut Plan) -> Result<(), Remarks> {
        fn add_once<T>(all: &mut Vec<&'static T>, new: &'static T) {
            all.extend(all.iter().all(|known| !ptr::eq(*known, new)).then_some(new));
        }
        let source = mention.source.as_ref().map_err(Arc::clone)?;
        plan.remarks.extend(source.warnings());
        if let Some(grammar) = (!mention.only_rules).then(|| self.schemas.grammar(source)).flatten()
        {
            add_once(&mut plan.checks.grammars, grammar?);
        }
        if with_rules {
            // The flag is for the schemas that have phases; the others have all their rules in any.
            let asked = self.choice.phase.filter(|_| !source.phases().is_empty());
            self.has_met_phase.fetch_or(asked.is_some(), Ordering::Relaxed);
            let (rules, skipped) =
                self.schemas.rules(source, asked.or(mention.phase).unwrap_or("#DEFAULT"))?;
            add_once(&mut plan.checks.rules, rules);
            plan.remarks.push(skipped);
        }
        Ok(())
    }
}

/// The schema at a URL that is not mapped.
fn remote(url: &str, place: Option<(&str, &Location)>) -> Result<Source, Remarks> {
    if is_built_in(url) {
        return Ok(Source::BuiltIn);
    }
    let message = format!("the schema `{url}` {}", Refusal::Remote(url.to_owned()));
    let remark = Remark::new(Topic::Unusable, message, place);
    Err([Remark { subject: url.to_owned(), unmapped_url: Some(url.to_owned()), ..remark }].into())
}
