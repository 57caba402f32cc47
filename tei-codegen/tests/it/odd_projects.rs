//! ODDs as projects write them, on the built-in TEI.

use std::fs;

use tei_codegen::{Diff, Model, ReadOptions, Reader, Schema, Validator};

const MODULES: &str = "<moduleRef key='tei'/><moduleRef key='core'/><moduleRef key='header'/><moduleRef key='textstructure'/>";
const NAMESPACES: &str = "xmlns='http://www.tei-c.org/ns/1.0' xmlns:rng='http://relaxng.org/ns/structure/1.0' \
    xmlns:sch='http://purl.oclc.org/dsdl/schematron' xmlns:my='urn:my' xmlns:xi='http://www.w3.org/2001/XInclude'";

fn file(content: &str) -> String {
    format!("<TEI {NAMESPACES}>{content}</TEI>")
}

/// `specs` starts on line 2.
fn odd(attributes: &str, specs: &str) -> String {
    file(&format!("<schemaSpec ident='x' start='p' {attributes}>{MODULES}\n{specs}</schemaSpec>"))
}

/// Reads the first file. One named `source.xml` is given as the source.
fn read(reader: Reader, files: &[(&str, &str)]) -> Result<Schema, String> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let source = Some(folder.path().join("source.xml")).filter(|path| path.exists());
    let reader = source.into_iter().fold(reader, Reader::source);
    reader.read(folder.path().join(files[0].0)).map_err(|error| error.to_string())
}

#[track_caller]
fn of_files(files: &[(&str, &str)]) -> Schema {
    read(Reader::new(), files).unwrap()
}

#[track_caller]
fn customised(specs: &str) -> Schema {
    of_files(&[("s.odd", &odd("", specs))])
}

/// The findings for `<p{rest}</p>`.
#[track_caller]
fn findings(schema: &Schema, rest: &str) -> Vec<String> {
    let text = format!("<p {NAMESPACES} xmlns:l='http://www.w3.org/1999/xlink'{rest}</p>");
    let report =
        Validator::with_rules(schema).unwrap().validate(text.as_bytes(), &ReadOptions::new());
    report.iter().map(|found| format!("{}: {}", found.severity(), found.message())).collect()
}

/// Without a warning, the schema takes the first paragraph and refuses the second.
#[track_caller]
fn assert_tells(schema: &Schema, good: &str, bad: &str) {
    assert_eq!(warnings(schema), [""; 0]);
    assert_eq!(findings(schema, good), [""; 0]);
    assert!(findings(schema, bad).iter().any(|it| it.starts_with("error")), "{bad}");
}

fn warnings(schema: &Schema) -> Vec<String> {
    schema.warnings().iter().map(|it| format!("{}: {}", it.line().unwrap(), it.message())).collect()
}

fn change(element: &str, parts: &str) -> String {
    format!("<elementSpec ident='{element}' mode='change'>{parts}</elementSpec>")
}

fn attributes(element: &str, list: &str) -> String {
    change(element, &format!("<attList>{list}</attList>"))
}

#[test]
fn all_modules_are_the_grammar_of_tei_types() {
    let own =
        Schema::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/tei/tei_all.rnc")).unwrap();
    let modules = own.files().filter_map(|path| path.file_stem()?.to_str());
    let modules =
        modules.filter(|name| !name.starts_with("tei") && *name != "datatypes").chain(["tei"]);
    let references: String = modules.map(|key| format!("<moduleRef key='{key}'/>")).collect();
    let all = Schema::parse(&file(&format!(
        "<schemaSpec ident='all' source='tei:current'>{references}</schemaSpec>"
    )))
    .unwrap();
    assert_eq!(Diff::new(&own, &all).unwrap().to_string(), "");
    let checks =
        |schema| tei_codegen::internal::compile_rules(schema, "#ALL").unwrap().0.checks.len();
    assert_eq!(checks(&own), checks(&all));
}

#[test]
fn the_built_in_tei_has_the_classes_that_its_grammar_spells_out() {
    let specs = "<moduleRef key='msdescription'/><moduleRef key='transcr'/>
        <elementSpec ident='smell'><classes><memberOf key='model.physDescPart'/></classes></elementSpec>
        <classSpec ident='att.global' mode='change'><attList><attDef ident='mine'/></attList></classSpec>";
    let description = |inner| {
        format!(
            "><space mine=''/><msDesc><msIdentifier><repository>r</repository></msIdentifier><physDesc>{inner}</physDesc></msDesc>"
        )
    };
    assert_tells(
        &customised(specs),
        &description("<accMat/><smell/>"),
        &description("<smell/><accMat/>"),
    );
}

#[test]
fn stale_names_are_all_warnings_with_the_nearest_name() {
    let stale = [
        (
            "<classSpec ident='att.typd' mode='change'/>".to_owned(),
            "no `att.typd` to change; did you mean `att.typed`?",
        ),
        (
            change("p", "<classes mode='change'><memberOf key='att.timd'/></classes>"),
            "`att.timd`; did you mean `att.timed`?",
        ),
        (
            "<specGrp xml:id='group'/><specGrpRef target='#gruop'/>".to_owned(),
            "`gruop`; did you mean `group`?",
        ),
        ("<specGrpRef target='none.xml#g'/>".to_owned(), "no file `none.xml`"),
        ("<elementRef key='persNam'/>".to_owned(), "did you mean `persName`?"),
        (
            change("hi", "<content><classRef key='model.gLik'/><textNode/></content>"),
            "did you mean `model.gLike`?",
        ),
        (change("q", "<content><elementRef key='emp'/></content>"), "no `elementSpec` `emp`"),
        (
            change("said", "<content><rng:ref name='macro.xtex'/></content>"),
            "did you mean `macro.xtext`?",
        ),
        (attributes("p", "<attDef ident='rned' mode='delete'/>"), "did you mean `rend`?"),
        (
            change("ptr", "<constraintSpec ident='ptrAtt' mode='delete'/>"),
            "did you mean `ptrAtts`?",
        ),
    ];
    let schema = customised(&Vec::from_iter(stale.iter().map(|it| &*it.0)).join("\n"));
    assert_eq!(warnings(&schema).len(), stale.len(), "{:?}", warnings(&schema));
    for ((found, (_, cause)), line) in warnings(&schema).iter().zip(&stale).zip(2..) {
        assert!(found.starts_with(&format!("{line}: ")) && found.contains(cause), "{found}");
    }
    assert_eq!(findings(&schema, "><hi>x</hi>"), [""; 0]);
    let many: String =
        (0..500).map(|n| format!("<elementSpec ident='e{n}' mode='change'/>")).collect();
    assert_eq!(customised(&many).warnings().len(), 500);
}

#[test]
fn a_compiled_odd_is_a_schema() {
    let specs = "<moduleSpec ident='m'/><elementSpec ident='p' module='m' mode='replace'><content>\
        <alternate><textNode/><elementRef key='gone'/><rng:ref name='model.gone'/></alternate></content></elementSpec>";
    let text = file(&format!(
        "<schemaSpec ident='x' start='p' source='/nowhere.xml'>{specs}</schemaSpec>"
    ));
    assert_tells(&Schema::parse(&text).unwrap(), ">x", "><gone/>");
}

#[test]
fn groups_in_other_files() {
    let parts = file(
        "<specGrp xml:id='a'><specGrpRef target='#b'/><specGrpRef target='parts.xml#a'/></specGrp>\
        <specGrp xml:id='b'><elementSpec ident='hi' mode='delete'/></specGrp>",
    );
    let main = odd("", "<specGrp xml:id='b'/><specGrpRef target='parts.xml#a'/>");
    assert_tells(&of_files(&[("s.odd", &main), ("parts.xml", &parts)]), "><emph/>", "><hi/>");
}

#[test]
fn includes_by_path() {
    let parts = file(
        "<div><elementSpec ident='hi' mode='delete'/><elementSpec ident='q' mode='delete' n='1'/>\
        <elementSpec ident='emph' mode='delete'/></div>",
    );
    let pointer = "xmlns(t=http://www.tei-c.org/ns/1.0)xpointer(//t:elementSpec[@ident='hi'] | /*/t:div/*[@n])";
    let main = odd("", &format!("<xi:include href='parts.xml' xpointer=\"{pointer}\"/>"));
    let schema = of_files(&[("s.odd", &main), ("parts.xml", &parts)]);
    assert_tells(&schema, "><emph/>", "><hi/>");
    assert_tells(&schema, "><emph/>", "><q/>");
}

#[test]
fn external_grammars() {
    let grammar = "box = element box { label } label = attribute label { text } flags = attribute flag { 'on' }?";
    let with = |specs: &str| of_files(&[("s.odd", &odd("", specs)), ("a.rnc", grammar)]);
    let joined = |prefix: &str| {
        format!(
            "<moduleRef url='a.rnc' prefix='{prefix}'><content><rng:define name='model.hiLike' combine='choice'>\
            <rng:ref name='{prefix}box'/></rng:define></content></moduleRef>"
        )
    };
    // Without a prefix, `label` is also an element of TEI.
    for prefix in ["a_", ""] {
        assert_tells(&with(&joined(prefix)), "><box label=''/><label/>", "><box/>");
    }
    let class = "<moduleRef url='a.rnc'/><classSpec ident='att.global' mode='change'><attList><attRef name='flags'/></attList></classSpec>";
    let overriding = attributes("p", "<attDef ident='n' mode='delete'/>");
    assert_tells(
        &with(&format!("{class}{overriding}")),
        " flag='on'><hi flag='on'/>",
        " flag='off'>",
    );

    let remote = odd("", "<moduleRef url='https://example.invalid/a.rnc'/>");
    let copy = tempfile::NamedTempFile::new().unwrap();
    fs::write(&copy, grammar).unwrap();
    let resolver =
        tei_codegen::Resolver::new().prefix("https://example.invalid/a.rnc", copy.path());
    assert!(read(Reader::new(), &[("s.odd", &remote)]).unwrap_err().contains("network"));
    read(Reader::new().resolver(resolver), &[("s.odd", &remote)]).unwrap();
}

#[test]
fn a_reference_means_what_its_key_names() {
    let specs = format!(
        "<macroSpec ident='my.code'><content><dataRef name='integer'/></content></macroSpec>{}{}",
        attributes(
            "p",
            "<attDef ident='code'><datatype><dataRef key='my.code'/></datatype></attDef>"
        ),
        change("p", "<content><elementRef key='model.hiLike'/><elementRef name='lb'/></content>")
    );
    assert_tells(&customised(&specs), " code='1'><q/><lb/>", " code='a'><q/><lb/>");
}

#[test]
fn prefixed_attributes() {
    assert_tells(
        &customised(&attributes("p", "<attDef ident='xlink:href'/>")),
        " l:href='a'>",
        " href='a'>",
    );
    for (first, second) in [
        ("my:tag' ns='urn:my", "my:tag"),
        ("tag' ns='urn:my", "my:tag"),
        ("u:tag' ns='urn:my", "u:tag"),
    ] {
        let list = "<valList type='closed'><valItem ident='v'/></valList>";
        let specs = attributes("p", &format!("<attDef ident='{first}'/>"))
            + &attributes("p", &format!("<attDef ident='{second}' mode='replace'>{list}</attDef>"));
        assert_tells(&customised(&specs), " my:tag='v'>", " my:tag='w'>");
    }
}

#[test]
fn the_first_schema_spec_or_a_named_one() {
    let spec =
        |ident, rest| format!("<schemaSpec ident='{ident}' start='p'>{MODULES}{rest}</schemaSpec>");
    let text = file(&(spec("one", "") + &spec("other", "<elementSpec ident='hi' mode='delete'/>")));
    let files = [("s.odd", &*text)];
    assert_tells(&of_files(&files), "><hi/>", "><none/>");
    assert_tells(&read(Reader::new().spec("other"), &files).unwrap(), "><q/>", "><hi/>");
    assert!(
        read(Reader::new().spec("othre"), &files).unwrap_err().contains("did you mean `other`?")
    );
}

#[test]
fn chains() {
    let new =
        "<elementSpec ident='new'><classes><memberOf key='model.hiLike'/></classes></elementSpec>";
    let base = odd("", &format!("<elementSpec ident='hi' mode='delete'/>{new}"));
    let middle =
        odd("source='base.odd'", "<elementRef key='new'/><elementSpec ident='q' mode='delete'/>");
    let top =
        |specs| odd("source='middle.odd'", &format!("<moduleRef key='derived-module-x'/>{specs}"));
    let chained = |top: &str, source: &str| {
        let files =
            [("s.odd", top), ("middle.odd", &middle), ("base.odd", &base), ("source.xml", source)];
        of_files(&files[..if source.is_empty() { 3 } else { 4 }])
    };
    let schema = chained(&top(""), "");
    assert_tells(&schema, "><new/><emph/>", "><hi/>");
    assert_tells(&schema, "><new/><emph/>", "><q/>");

    // The given source is TEI at the end of the chain, and wherever `tei:current` is named.
    let source = odd(
        "",
        "<elementSpec ident='emph' mode='delete'/><moduleRef key='gaiji'/><elementSpec ident='g' mode='replace'><altIdent>gg</altIdent><classes><memberOf key='model.gLike'/></classes></elementSpec>",
    );
    let schema = chained(&top("<moduleRef key='gaiji' source='tei:current'/>"), &source);
    assert_tells(&schema, "><new/><gg/>", "><hi/>");
    assert_tells(&schema, "><new/><gg/>", "><emph/>");

    let absent = of_files(&[("s.odd", &odd("source='bsae.odd'", "")), ("source.xml", &source)]);
    assert!(
        warnings(&absent)[0].contains("`--source` stands in")
            && !findings(&absent, "><emph/>").is_empty()
    );
    let circle = [("s.odd", &*odd("source='t.odd'", "")), ("t.odd", &odd("source='s.odd'", ""))];
    assert!(read(Reader::new(), &circle).unwrap_err().contains("a circle: s.odd, t.odd, s.odd"));
}

#[test]
fn a_rule_of_the_base_itself_is_kept_or_reported() {
    let rule = "<constraintSpec ident='no-q'><constraint><sch:rule context='tei:q'><sch:report test='1'>q</sch:report></sch:rule></constraint></constraintSpec>";
    let derived = |specs| {
        of_files(&[("s.odd", &odd("source='base.odd'", specs)), ("base.odd", &odd("", rule))])
    };
    assert!(
        warnings(&derived(""))[0].contains("`no-q` of the source's `schemaSpec` is not inherited")
    );
    assert_tells(&derived("<constraintSpec ident='no-q' mode='change'/>"), "><hi/>", "><q/>");
    assert_tells(&derived("<constraintSpec ident='no-q' mode='delete'/>"), "><q/>", "><none/>");
}

#[test]
fn values() {
    let without_low = "<dataSpec ident='teidata.certainty' mode='change'><content><valList type='closed' mode='change'>\
        <valItem ident='low' mode='delete'/></valList></content></dataSpec>";
    assert_tells(&customised(without_low), " cert='high'>", " cert='low'>");
    let spaced = "<attDef ident='code'><datatype><rng:data type='token'><rng:param name='pattern'>\n  [a-z][0-9] </rng:param></rng:data></datatype></attDef>";
    assert_tells(&customised(&attributes("p", spaced)), " code='a1'>", " code='1a'>");
    let list = "<attDef ident='place' mode='change'><valList type='closed'><valItem ident='left'/></valList></attDef>";
    assert_tells(
        &customised(&attributes("add", list)),
        "><add place='left'/>",
        "><add place='nowhere'/>",
    );
}

#[test]
fn deprecations_are_warnings_where_they_are_used() {
    let (until, why) = ("validUntil='2099-01-01'", "<desc type='deprecationInfo'>gone soon</desc>");
    let schema = customised(&format!(
        "{}<elementSpec ident='emph' mode='change' {until}>{why}</elementSpec>
        <classSpec ident='att.typed' mode='change'><attList><attDef ident='kind'><valList><valItem ident='a' {until}/></valList></attDef></attList></classSpec>",
        attributes("hi", &format!("<attDef ident='old' {until}>{why}</attDef>"))
    ));
    assert_eq!(findings(&schema, "><hi/><name kind='b'/>"), [""; 0]);
    assert_eq!(
        findings(&schema, "><hi old='x'/><emph/><name kind='a'/>"),
        [
            "warning: the attribute `old` of `hi` is deprecated, and may go after 2099-01-01: gone soon",
            "warning: `emph` is deprecated, and may go after 2099-01-01: gone soon",
            "warning: the value \"a\" of the attribute `kind` of `name` is deprecated, and may go after 2099-01-01",
        ]
    );
    assert!(!Model::new(&schema).unwrap().element("emph").unwrap().description().is_empty());
}

#[test]
fn built_in_rules_are_changed_by_their_official_names() {
    let both = "><ptr target='a' cRef='b'/>";
    assert_tells(&customised(""), "><ptr target='a'/>", both);
    assert_tells(
        &customised(&change("ptr", "<constraintSpec ident='ptrAtts' mode='delete'/>")),
        both,
        "><none/>",
    );
    let of_class = "<classSpec ident='att.typed' mode='change'><constraintSpec ident='subtypeTyped' mode='delete'/></classSpec>";
    assert_tells(&customised(of_class), "><name subtype='a'/>", both);
}
