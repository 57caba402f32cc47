//! Gathers the definitions of a grammar and looks names up in it (sections 4.17 and 4.18).

use foldhash::HashMap;
use tei_rng_parser::ast::{Combine, Component, ComponentKind, Pattern};
use tei_rng_parser::{Error, Schema, Span};
use tei_xml::nearest;

use super::NodeId;

pub(super) type ScopeId = usize;

struct Scope<'s> {
    parent: Option<ScopeId>,
    /// By name, the index of each definition; `None` is the start.
    names: HashMap<Option<&'s str>, usize>,
}

/// The parts of one definition.
pub(super) struct Parts<'s> {
    pub(super) name: &'s str,
    pub(super) scope: ScopeId,
    pub(super) parts: Vec<(&'s Component, &'s Pattern)>,
    pub(super) combine: Option<Combine>,
    has_plain_part: bool,
    pub(super) progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Waiting,
    Lowering,
    Done(NodeId),
}

pub(super) struct Scopes<'s> {
    schema: &'s Schema,
    scopes: Vec<Scope<'s>>,
    pub(super) definitions: Vec<Parts<'s>>,
}

impl<'s> Scopes<'s> {
    pub(super) fn new(schema: &'s Schema) -> Self {
        Self { schema, scopes: Vec::new(), definitions: Vec::new() }
    }

    /// Adds a grammar and returns the index of its start.
    pub(super) fn add(
        &mut self,
        components: &'s [Component],
        parent: Option<ScopeId>,
        span: Span,
    ) -> Result<usize, Error> {
        let scope = self.scopes.len();
        self.scopes.push(Scope { parent, names: HashMap::default() });
        self.gather(components, scope)?;
        self.scopes[scope].names.get(&None).copied().ok_or_else(|| {
            self.schema
                .error(span, "this grammar has no `start`")
                .with_help("`start = …` says which elements may be the root")
        })
    }

    fn gather(&mut self, components: &'s [Component], scope: ScopeId) -> Result<(), Error> {
        for component in components {
            let definition = match &component.kind {
                ComponentKind::Definition(definition) => definition,
                ComponentKind::Div(inner) => {
                    self.gather(inner, scope)?;
                    continue;
                }
                ComponentKind::Include(include) => {
                    self.gather(&include.included, scope)?;
                    self.gather(&include.overrides, scope)?;
                    continue;
                }
                ComponentKind::Annotation(_) => continue,
            };
            let name = definition.name.as_deref().unwrap_or("start");
            let index =
                *self.scopes[scope].names.entry(definition.name.as_deref()).or_insert_with(|| {
                    let progress = Progress::Waiting;
                    self.definitions.push(Parts {
                        name,
                        scope,
                        parts: Vec::new(),
                        combine: None,
                        has_plain_part: false,
                        progress,
                    });
                    self.definitions.len() - 1
                });
            let known = &mut self.definitions[index];
            match definition.combine {
                None if std::mem::replace(&mut known.has_plain_part, true) => {
                    let error =
                        self.schema.error(component.span, format!("`{name}` is defined twice"));
                    return Err(error.with_help(
                        "to add to a definition, combine it by choice (`|=`) or interleave (`&=`)",
                    ));
                }
                Some(combine) if *known.combine.get_or_insert(combine) != combine => {
                    return Err(self.schema.error(
                        component.span,
                        format!("`{name}` is combined both by choice and by interleave"),
                    ));
                }
                _ => known.parts.push((component, &definition.pattern)),
            }
        }
        Ok(())
    }

    pub(super) fn parent(&self, scope: Option<ScopeId>, span: Span) -> Result<ScopeId, Error> {
        let parent = scope.and_then(|scope| self.scopes[scope].parent);
        parent.ok_or_else(|| {
            self.schema.error(span, "a parent reference needs a grammar inside a grammar")
        })
    }

    pub(super) fn find(
        &self,
        name: &'s str,
        scope: Option<ScopeId>,
        span: Span,
    ) -> Result<usize, Error> {
        let names = scope.map(|scope| &self.scopes[scope].names);
        names.and_then(|names| names.get(&Some(name)).copied()).ok_or_else(|| {
            let error = self.schema.error(span, format!("`{name}` is not defined"));
            let known = names.into_iter().flat_map(|names| names.keys().flatten().copied());
            match nearest(name, known.chain(["empty", "text", "notAllowed"])) {
                Some(near) => error.with_help(format!("did you mean `{near}`?")),
                None => error,
            }
        })
    }
}
