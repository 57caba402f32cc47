//! A definition for each specification.

use super::lowering::{Lowering, is_attribute_class};
use super::source::Specs;
use super::unused;
use crate::ast::{Annotations, Pattern, PatternKind};
use crate::checks;
use crate::dom::Element;
use crate::error::Error;
use crate::loader::Loader;
use crate::make::At;

pub(super) fn lower(
    loader: &mut Loader<'_>,
    schema: &Element,
    assembly: &Specs,
) -> Result<Pattern, Error> {
    let mut lowering = Lowering::new(loader, schema, assembly);
    assembly.grammars.iter().try_for_each(|module| lowering.external_module(module))?;
    for spec in &assembly.all {
        for class in lowering.classes_of(spec) {
            lowering.members.entry(class.ident()).or_default().push(spec);
        }
    }
    lowering.start()?;
    let mut parts = Vec::new();
    let has_deprecations = assembly.all.iter().any(Element::has_deprecations);
    for spec in &assembly.all {
        let first = lowering.components.len();
        lowering.spec(spec)?;
        lowering.constraints(spec);
        if has_deprecations && spec.kind() == "elementSpec" {
            lowering.deprecations(spec)?;
        }
        let is_needed = spec.kind() == "elementSpec"
            || !is_attribute_class(spec)
                // The built-in TEI says so of the classes that its grammar has only spelt out.
                && spec.word("rend") != Some("expanded")
                && lowering.model_members(spec).iter().any(|member| member.kind() == "elementSpec");
        parts.push((lowering.components.split_off(first), is_needed));
    }
    lowering.schema_constraints();
    parts.push((std::mem::take(&mut lowering.components), true));
    lowering.components = unused::prune(parts);
    lowering.declare_rule_namespaces();
    Ok(At(schema.span).pattern(PatternKind::Grammar(lowering.components)))
}

impl<'a> Lowering<'a, '_> {
    fn start(&mut self) -> Result<(), Error> {
        let (at, mut roots) = (At(self.schema.span), Vec::new());
        let named: Vec<_> = self.schema.words("start").collect();
        for name in if named.is_empty() { &["TEI", "teiCorpus"] } else { &named[..] } {
            if self.external.contains(*name) {
                roots.push(at.reference(*name));
                continue;
            }
            let root = if named.is_empty() {
                self.specs.get(*name).copied()
            } else {
                self.find(name, "elementSpec", at.0)
            };
            roots.extend(root.map(|root| at.reference(self.definition(root))));
        }
        if roots.is_empty() {
            return Err(self
                .loader
                .error(at.0, "the schema has no root element")
                .with_help("name one of its elements in `start`"));
        }
        self.components.push(at.define(None, at.choice(roots), Annotations::default()));
        Ok(())
    }

    fn spec(&mut self, spec: &'a Element) -> Result<(), Error> {
        let (at, name, docs) = (At(spec.span), self.definition(spec), self.documentation(spec));
        match spec.kind() {
            "elementSpec" => {
                let element_name = self.element_name(spec);
                checks::nc_name(element_name.local())
                    .map_err(|cause| self.loader.error(at.0, cause))?;
                let mut parts = self.attributes(spec)?;
                parts.extend(self.content(spec)?);
                let element = Pattern { annotations: docs, ..at.element(element_name, parts) };
                self.define(at.0, name, element, Annotations::default());
            }
            "classSpec" if is_attribute_class(spec) => {
                let attributes = at.group(self.attributes(spec)?);
                self.define(at.0, name + ".attributes", attributes, docs);
            }
            "classSpec" => {
                let members = self
                    .model_members(spec)
                    .into_iter()
                    .map(|member| At(member.span).reference(self.definition(member)));
                self.define(at.0, name, at.choice(members.collect()), docs);
            }
            _ => {
                let content = at.group(self.content(spec)?.into_iter().collect());
                self.define(at.0, name, content, docs);
            }
        }
        Ok(())
    }
}
