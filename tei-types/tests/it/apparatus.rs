//! The declarations of `app`, `lem` and `att.textCritical` in the Guidelines.

use tei_types::data::{Count, Pointer, Word};
use tei_types::prelude::*;
use tei_types::report::Code;
use tei_types::{App, AppContent, Lem, LemContent, Note, Rdg, RdgGrp, att, model};

use crate::common::{codes, only};

#[test]
fn app_is_an_optional_lemma_and_a_list() {
    let app: App = "<app><lem/><rdg/><note/><wit/><rdgGrp/></app>".parse().unwrap();
    let (lem, content): (&Option<Lem>, &Vec<AppContent>) = (&app.lem, &app.content);
    assert!(lem.is_some());
    use AppContent::{Note, Rdg, RdgGrp, Wit};
    assert!(matches!(content[..], [Rdg(_), Note(_), Wit(_), RdgGrp(_)]));
    assert_eq!("<app><note/></app>".parse::<App>().unwrap().lem, None);
}

#[test]
fn a_second_or_late_lemma_is_an_error() {
    for (xml, help) in [
        ("<app><lem/><lem/></app>", "only one `lem` is allowed"),
        ("<app><rdg/><lem/></app>", "`lem` must come first"),
    ] {
        let error = xml.parse::<App>().unwrap_err();
        assert_eq!(codes(error.diagnostics()), [Code::MisplacedElement]);
        assert_eq!(error.diagnostics()[0].help(), Some(help));
        assert_eq!(error.diagnostics()[0].position().unwrap().column(), 13);
    }
}

#[test]
fn a_lemma_keeps_text_and_children_in_order() {
    let lem: Lem = "<lem>one <hi>two</hi> three<lb/><!--four--></lem>".parse().unwrap();
    use LemContent::{Hi, Lb, Other, Text};
    let [Text(one), Hi(two), Text(three), Lb(_), Other(_)] = &lem.content[..] else {
        panic!("{lem:?}")
    };
    assert_eq!([one.as_str(), &two.text_content(), three], ["one ", "two", " three"]);
}

#[test]
fn attributes_have_their_datatypes() {
    let xml = r##"<app loc=" 1  2a"><lem wit="#A #B" varSeq="03" cause="blot"/></app>"##;
    let app: App = xml.parse().unwrap();
    let lem = app.lem.as_ref().unwrap();
    assert_eq!(app.loc().collect::<Vec<Word>>(), ["1", "2a"]);
    assert_eq!(lem.wit().collect::<Vec<Pointer>>(), ["#A", "#B"]);
    assert_eq!(lem.var_seq().as_ref().and_then(Count::to_u64), Some(3));
    assert_eq!(lem.cause(), "blot".parse::<Word>().ok());
    assert_eq!((lem.hand(), lem.require().count()), (None, 0));
    for wrong in ["varSeq='-1'", "cause='two words'", "wit=''", "wit='%zz'"] {
        let error = format!("<lem {wrong}/>").parse::<Lem>().unwrap_err();
        assert_eq!(codes(error.diagnostics()), [Code::InvalidValue], "{wrong}");
    }
}

#[test]
fn the_sample_causes_are_documented() {
    let source = include_str!("../../src/att/text_critical.rs");
    let docs = source.split("fn cause(").next().unwrap().rsplit("/// `@cause`").next().unwrap();
    assert!(docs.contains("homeoteleuton") && docs.contains("falseEmendation"), "{docs}");
}

#[test]
fn one_function_serves_all_members_of_an_attribute_class() {
    fn order(reading: &impl att::TextCritical) -> Option<u64> {
        reading.var_seq()?.to_u64()
    }
    let (lem, group) = (Lem::new().with_var_seq(1.into()), RdgGrp::new().with_var_seq(2.into()));
    assert_eq!([order(&lem), order(&group), order(&Rdg::new())], [Some(1), Some(2), None]);
}

#[test]
fn a_model_class_knows_its_members() {
    assert!(model::RdgLike::contains(&Rdg::new()) && !model::RdgLike::contains(&Lem::new()));
    assert!(model::Global::contains(&App::new()), "through model.global.edit");
    let reading = model::RdgLike::from(Rdg::new().with_text("a"));
    assert_eq!(App::new().with_content(reading).to_fragment().unwrap(), "<app><rdg>a</rdg></app>");
    let note = Note::new().as_any_element().to_owned();
    assert!(model::RdgLike::try_from(note.clone()).is_err());
    assert!(matches!(AppContent::try_from(note), Ok(AppContent::Note(_))));
}

#[test]
fn a_value_built_in_code_is_checked_with_a_path() {
    let reading = || Rdg::new().with_xml_id("r".parse().unwrap());
    let twice = only(App::new().with_content(reading()).with_content(reading()).validate());
    assert_eq!(twice.to_string(), "/app/rdg[2]: error: the ID \"r\" is used twice");

    let body = tei_types::Body::new(tei_types::P::new()).with_content(tei_types::Head::new());
    let order = only(body.validate());
    assert_eq!((order.code(), order.path()), (Code::MisplacedElement, Some("/body/head[1]")));

    let mut list = tei_types::ListApp::new(App::new());
    list.content.clear();
    assert_eq!(only(list.validate()).code(), Code::MissingElement);
}
