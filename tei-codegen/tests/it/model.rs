//! The questions that the model answers.

use tei_codegen::Model;
use tei_rng_parser::ast::Name;

use crate::schema;

/// With the prefix and the helper definitions that the TEI Stylesheets write.
const APPARATUS: &str = "
    start = tei_app
    tei_model.rdgLike = tei_rdg | tei_model.conjectureLike | tei_model.nothing
    tei_model.rdgLike_alternation = tei_rdg | tei_conj
    tei_model.conjectureLike = tei_conj
    tei_model.nothing = notAllowed
    tei_att.global.attributes = tei_att.global.linking.attributes, tei_att.global.attribute.n
    tei_att.global.attribute.n = attribute n { text }?
    tei_att.global.linking.attributes = attribute corresp { list { xsd:anyURI+ } }?
    tei_att.typed.attributes = tei_att.typed.attribute.type, tei_att.typed.attribute.subtype
    tei_att.typed.attribute.type = attribute type { text }?
    tei_att.typed.attribute.subtype = attribute subtype { text }?
    ## An entry.
    tei_app = element app {
        tei_att.typed.attribute.subtype, attribute type { 'a' | 'b' }, tei_lem?, tei_model.rdgLike*
    }
    tei_lem = element lem { tei_att.global.attributes, tei_att.typed.attributes, (text | tei_app)* }
    tei_rdg = element rdg { tei_att.global.attributes, text }
    tei_conj = element conj { empty }
    tei_unused = element unused { empty }";

fn model() -> Model {
    Model::new(&schema(APPARATUS)).unwrap()
}

fn locals(names: &[Name]) -> Vec<&str> {
    names.iter().map(Name::local).collect()
}

#[test]
fn model_classes_nest_and_may_be_empty() {
    let model = model();
    let names: Vec<_> = model.model_classes().iter().map(|class| class.name()).collect();
    assert_eq!(names, ["model.conjectureLike", "model.nothing", "model.rdgLike"]);
    let readings = model.model_class("model.rdgLike").unwrap();
    assert_eq!(locals(readings.members()), ["conj", "rdg"]);
    assert_eq!(readings.subclasses(), ["model.conjectureLike"]);
    assert!(model.model_class("model.nothing").unwrap().members().is_empty());
}

#[test]
fn each_attribute_knows_its_class() {
    let model = model();
    let origins = |attributes: &[tei_codegen::model::Attribute]| -> Vec<_> {
        let origin = |found: &tei_codegen::model::Attribute| {
            format!("{} {}", found.name(), found.class().unwrap_or("-"))
        };
        attributes.iter().map(origin).collect()
    };
    let global = ["corresp att.global.linking", "n att.global"];
    assert_eq!(origins(model.attribute_class("att.global").unwrap().attributes()), global);
    assert_eq!(
        origins(model.element("lem").unwrap().attributes()),
        [global, ["subtype att.typed", "type att.typed"]].concat()
    );
    assert_eq!(
        origins(model.element("app").unwrap().attributes()),
        ["subtype att.typed", "type -"]
    );
    assert_eq!(locals(model.attribute_class("att.typed").unwrap().members()), ["lem"]);
}

#[test]
fn an_element_knows_its_children_and_its_places() {
    let model = model();
    let app = model.element("app").unwrap();
    assert_eq!(locals(app.children()), ["conj", "lem", "rdg"]);
    assert_eq!(locals(app.parents()), ["lem"]);
    assert_eq!((app.description(), app.allows_text()), ("An entry.", false));
    assert!(app.attribute("type").unwrap().is_required());
    assert!(model.element("unused").is_none());
}
