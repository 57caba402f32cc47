//! `--pointers`.

use crate::{Project, document};

/// The pointers that a run warns of, with their codes.
fn warned(project: &Project, words: &str) -> Vec<String> {
    let run = project.run_in("in", &format!("validate --pointers --format json {words}"));
    assert_eq!(run.status, 0, "{run:?}");
    let all = run.json()["files"][0]["diagnostics"].as_array().unwrap().clone();
    all.iter()
        .map(|it| format!("{} {}", it["code"].as_str().unwrap(), it["found"].as_str().unwrap()))
        .collect()
}

#[test]
fn local_pointers_must_lead_somewhere() {
    let good = "#later #%C3%A9 lists/people.xml#anna map.svg#here #xpath(//p) https://e.org/a.xml#none photo.jpg";
    let bad = "#none lists/people.xml#bo none.xml#a ../outside.xml#a broken.xml#a broken.xml#b";
    let body = format!(
        "<p n='#text' corresp='{good} {bad}'/><p xml:id='later'/><p xml:id='é'/>\
         <p xml:base='lists/' corresp='people.xml#anna #later'/><xi:include href='lists/part.xml'/>"
    );
    let project = Project::with(&[
        ("in/d.xml", &document(&body)),
        ("in/lists/people.xml", &document("<p xml:id='anna' n='bo'/>")),
        (
            "in/lists/part.xml",
            "<p xmlns='http://www.tei-c.org/ns/1.0' corresp='people.xml#anna #later'/>",
        ),
        ("in/map.svg", "<svg id='here'/>"),
        ("in/broken.xml", "<a"),
        ("outside.xml", "<a xml:id='a'/>"),
    ]);
    let dangling =
        ["#none", "lists/people.xml#bo", "none.xml#a"].map(|it| format!("dangling-pointer {it}"));
    let unchecked =
        ["../outside.xml#a", "broken.xml#a"].map(|it| format!("unchecked-pointer {it}"));
    assert_eq!(warned(&project, "d.xml"), [&dangling[..], &unchecked].concat());
    assert_eq!(project.run_in("in", "validate d.xml").out, "");
}

#[test]
fn the_base_around_an_included_part_holds_for_its_pointers() {
    let project = Project::with(&[
        ("in/d.xml", &document("<xi:include href='parts.xml' xpointer='p'/>")),
        (
            "in/parts.xml",
            &document(
                "<div xml:base='lists/'><p xml:id='p' corresp='people.xml#anna people.xml#bo'/></div>",
            ),
        ),
        ("in/lists/people.xml", &document("<p xml:id='anna'/>")),
    ]);
    assert_eq!(warned(&project, "d.xml"), ["dangling-pointer people.xml#bo"]);
}

#[test]
fn prefixes_are_expanded() {
    let definitions = "<encodingDesc><listPrefixDef>\
        <prefixDef ident='p' matchPattern='([a-z]+)' replacementPattern='people.xml#$1'/>\
        <prefixDef ident='p' matchPattern='(\\d)' replacementPattern='#n$18'/>\
        <prefixDef ident='web' matchPattern='(.+)' replacementPattern='https://e.org/#$1'/>\
        <prefixDef ident='odd' matchPattern='(' replacementPattern='#a'/>\
        </listPrefixDef></encodingDesc></teiHeader>";
    let text = document("<p xml:id='n18' corresp='p:anna p:1 web:x urn:x p:bo p:2 p:A odd:a'/>");
    let project = Project::with(&[
        ("in/d.xml", &text.replace("</teiHeader>", definitions)),
        ("in/people.xml", &document("<p xml:id='anna'/>")),
    ]);
    let expected = [
        "dangling-pointer p:bo",
        "dangling-pointer p:2",
        "dangling-pointer p:A",
        "unchecked-pointer odd:a",
    ];
    assert_eq!(warned(&project, "d.xml"), expected);
}

#[test]
fn the_schema_says_what_is_a_pointer_and_an_id() {
    let project = Project::with(&[
        (
            "in/s.rnc",
            "element r { attribute key { xsd:ID }, attribute n { text }, attribute to { list { xsd:anyURI+ } } }",
        ),
        ("in/a.xml", "<r key='a' n='b' to='#a #b b.xml#c b.xml#d'/>"),
        ("in/b.xml", "<r key='c' n='d' to='#c'/>"),
    ]);
    assert_eq!(
        warned(&project, "--schema s.rnc a.xml"),
        ["dangling-pointer #b", "dangling-pointer b.xml#d"]
    );
}
