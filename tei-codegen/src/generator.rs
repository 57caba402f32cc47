//! The way from a schema to files.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs};

use tei_rng_parser::Schema;
use tei_runtime::internal::rules::Rules;
use tei_xml::nearest;

use crate::config::Setting;
use crate::emit::{self, Context, Module, Target};
use crate::model::is_called;
use crate::names::Names;
use crate::resolve::{Grammar, atoms, single_name};
use crate::{Config, Error, Files, Model, Warning, automata, manifest, rules};

/// Generates Rust from a schema: a whole crate, its sources, or one module for a build script.
///
/// The output is the same for the same schema and configuration, on every machine.
#[derive(Debug)]
#[must_use]
pub struct Generator {
    schema: Schema,
    config: Config,
    rules: OnceLock<(Rules, Vec<Warning>)>,
}

impl Generator {
    /// A generator for `schema`, with the default configuration.
    pub fn new(schema: Schema) -> Self {
        Self { schema, config: Config::default(), rules: OnceLock::new() }
    }

    /// Sets the configuration.
    pub fn config(self, config: Config) -> Self {
        Self { config, ..self }
    }

    /// The files of a crate called `name`: `Cargo.toml` and `src/`.
    ///
    /// It depends on this version of `tei-runtime`, from the folder `runtime_path` if there is one.
    /// A relative path starts at the new crate.
    ///
    /// # Errors
    ///
    /// If the schema, the configuration or the name is incorrect.
    pub fn to_crate(&self, name: &str, runtime_path: Option<&Path>) -> Result<Files, Error> {
        manifest::check_name(name)?;
        let (module, features) = self.module(Target::Crate)?;
        let mut files = module.to_files()?;
        files.insert("Cargo.toml", manifest::manifest(name, runtime_path, &features));
        Ok(files)
    }

    /// The files under `src/` of a crate whose `Cargo.toml` you keep yourself.
    ///
    /// # Errors
    ///
    /// If the schema or the configuration is incorrect.
    pub fn to_sources(&self) -> Result<Files, Error> {
        self.module(Target::Crate)?.0.to_files()
    }

    /// The content of one module, for `include!`. Its crate must depend on `tei-runtime`.
    ///
    /// # Errors
    ///
    /// If the schema or the configuration is incorrect.
    pub fn to_module(&self) -> Result<String, Error> {
        self.module(Target::Module)?.0.to_inline()
    }

    /// For a build script: writes [`to_module`](Self::to_module) to `file_name` in `OUT_DIR`, and
    /// tells Cargo to run the script again when any file of the schema or configuration changes.
    ///
    /// # Errors
    ///
    /// If the schema or the configuration is incorrect, or the file cannot be written.
    pub fn build(&self, file_name: impl AsRef<Path>) -> Result<(), Error> {
        for path in self.schema.files().chain(self.config.files()) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        for warning in self.schema.warnings().iter().chain(&self.skipped_rules()) {
            println!("cargo::warning={warning}");
        }
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::Config("error: `OUT_DIR` is not set: this is not a build script".to_owned())
        })?;
        let (path, text) = (PathBuf::from(folder).join(file_name), self.to_module()?);
        if fs::read_to_string(&path).is_ok_and(|old| old == text) {
            return Ok(());
        }
        fs::write(&path, text).map_err(Error::io(&path))
    }

    /// The Schematron rules that the generated code will not check. [`build`](Self::build) passes
    /// them to Cargo as warnings.
    pub fn skipped_rules(&self) -> Vec<Warning> {
        self.rules().1.clone()
    }

    fn rules(&self) -> &(Rules, Vec<Warning>) {
        self.rules.get_or_init(|| rules::compile(&self.schema))
    }

    /// The code, and the features of the runtime that it needs.
    fn module(&self, target: Target) -> Result<(Module, Vec<&'static str>), Error> {
        let mut grammar = Grammar::new(&self.schema)?;
        if let Some(roots) = &self.config.roots {
            let roots = roots
                .iter()
                .map(|root| self.elements_called(&grammar, root))
                .collect::<Result<Vec<_>, _>>()?;
            grammar.restart(&roots.concat())?;
        }
        let model = Model::of(&grammar);
        let names = Names::new(&model, &self.config)?;
        let values: Vec<_> =
            model.datatypes.iter().map(|datatype| datatype.alternatives.as_slice()).collect();
        let (mut tables, patterns) = automata::compile(&grammar, &values);
        tables.rules = self.rules().0.clone();
        tables.root_hints = self
            .config
            .root_hints
            .iter()
            .map(|(root, hint)| (root.clone().into(), hint.clone().into()))
            .collect();
        let module = emit::root(&Context {
            model: &model,
            names: &names,
            config: &self.config,
            tables: &tables,
            patterns: &patterns,
            target,
        });
        Ok((module, manifest::features(&tables)))
    }

    fn elements_called(&self, grammar: &Grammar<'_>, root: &Setting) -> Result<Vec<usize>, Error> {
        let names =
            |index: usize| atoms(grammar.elements[index].name).into_iter().filter_map(single_name);
        let found: Vec<_> = (0..grammar.elements.len())
            .filter(|&index| names(index).any(|name| is_called(name, &root.value)))
            .collect();
        if found.is_empty() {
            let near = nearest(
                &root.value,
                (0..grammar.elements.len()).flat_map(names).map(|name| name.local()),
            );
            let near = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            return Err(self
                .config
                .error(&root.span, format!("the schema has no element `{}`{near}", root.value)));
        }
        Ok(found)
    }
}
