//! ODD and DTDs, each against the RELAX NG that it should mean.

use std::fs;

use tei_codegen::{Diff, Generator, Model, ReadOptions, Reader, Schema, Validator};

use crate::schema;

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/odd-source.xml");
const BOTH: &str = "<moduleRef key='base'/><moduleRef key='extra'/>";

/// `specs` starts on line 2.
fn read_odd(reader: Reader, attributes: &str, specs: &str) -> Result<Schema, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let prefixes = "xmlns:rng='http://relaxng.org/ns/structure/1.0' xmlns:sch='http://purl.oclc.org/dsdl/schematron'";
    let text = format!(
        "<TEI xmlns='http://www.tei-c.org/ns/1.0' {prefixes}><schemaSpec ident='t' {attributes}>\n{specs}</schemaSpec></TEI>"
    );
    fs::write(&file, text).unwrap();
    reader.read(&file).map_err(|error| error.to_string())
}

#[track_caller]
fn odd(specs: &str) -> Schema {
    read_odd(Reader::new().source(SOURCE), "ns='' prefix='t_'", specs).unwrap()
}

#[track_caller]
fn assert_means(found: &Schema, compact: &str) {
    let diff = Diff::new(found, &schema(compact)).unwrap();
    assert!(diff.is_equivalent(), "{compact}\n{diff}\n{}", found.to_compact());
}

fn root(attributes: &str, content: &str) -> String {
    format!("start = element TEI {{ {attributes}, ({content}) }} hi = element hi {{ text }} lb = element lb {{ empty }}
        n = attribute n {{ text }}? word = xsd:token {{ pattern = '\\S+' }} type = attribute type {{ word }}?")
}

fn change(parts: &str) -> String {
    format!("{BOTH}<elementSpec ident='TEI' mode='change'>{parts}</elementSpec>")
}

#[test]
fn picking_from_the_source() {
    for (specs, content) in [
        ("<moduleRef key='extra'/>", "text | hi | lb"),
        ("<moduleRef key='extra' include='hi'/>", "text | hi"),
        ("<moduleRef key='extra' include=''/>", "text"),
        ("<moduleRef key='extra' except='hi'/>", "text | lb"),
        (
            "<specGrp xml:id='g'><elementRef key='lb'/></specGrp><specGrpRef target='#g'/>",
            "text | lb",
        ),
        ("<elementSpec ident='lb' mode='delete'/><moduleRef key='extra'/>", "text | hi"),
        ("<elementSpec ident='lb' mode='change'/>", "text"),
        (
            "<elementRef key='lb'/><elementSpec ident='lb' mode='change'><altIdent>br</altIdent></elementSpec>",
            "text | element br { empty }",
        ),
        (
            "<elementSpec ident='x'><classes><memberOf key='model.inline'/></classes></elementSpec>",
            "text | element x { empty }",
        ),
        (
            "<macroSpec ident='macro.text' mode='replace'><content><textNode/></content></macroSpec><elementRef key='hi'/>",
            "text",
        ),
    ] {
        assert_means(
            &odd(&format!("<moduleRef key='base'/>{specs}")),
            &root("n, type", &format!("({content})*")),
        );
    }
}

#[test]
fn content_models() {
    for (content, compact) in [
        (
            "<sequence><elementRef key='hi' minOccurs='2' maxOccurs='3'/><elementRef key='lb' minOccurs='2' maxOccurs='unbounded'/></sequence>",
            "hi, hi, hi?, lb, lb+",
        ),
        (
            "<interleave><elementRef key='hi'/><elementRef key='lb' minOccurs='0'/></interleave>",
            "hi & lb?",
        ),
        (
            "<sequence preserveOrder='false'><elementRef key='hi'/><elementRef key='lb'/></sequence>",
            "hi & lb",
        ),
        ("<classRef key='model.inline' expand='sequenceOptional'/>", "hi?, lb?"),
        ("<classRef key='model.inline' expand='sequenceRepeatable' except='hi'/>", "lb+"),
        ("<classRef key='model.inline' include='hi'/>", "hi"),
        (
            "<dataRef name='integer'><dataFacet name='minInclusive' value='1'/></dataRef>",
            "xsd:integer { minInclusive = '1' }",
        ),
        ("<valList><valItem ident='x'/></valList>", "'x'"),
        (
            "<rng:choice><rng:ref name='t_hi'/><elementRef key='lb' maxOccurs='2'/></rng:choice>",
            "hi | (lb, lb?)",
        ),
        ("<classRef key='model.inline' include='model.inline'/>", "hi | lb"),
        (
            "<rng:ref name='model.inline_sequence'/><rng:optional><rng:ref name='hi'/></rng:optional>",
            "hi, lb, hi?",
        ),
        ("<rng:element name='x'><rng:data type='date'/></rng:element>", "element x { xsd:date }"),
    ] {
        assert_means(
            &odd(&change(&format!("<content>{content}</content>"))),
            &root("n, type", compact),
        );
    }
    let without = change(
        "<content><sequence><elementRef key='hi'/><rng:ref name='lb'/></sequence></content>",
    );
    assert_means(&odd(&without.replace("'extra'", "'extra' except='lb'")), &root("n, type", "hi"));
}

#[test]
fn attributes_and_values() {
    let values = |list: &str| {
        format!("<attList><attDef ident='type' mode='change'>{list}</attDef></attList>")
    };
    for (parts, compact) in [
        ("<attList><attDef ident='n' mode='delete'/></attList>".to_owned(), "type"),
        ("<attList><attDef ident='type' mode='change' usage='req'/></attList>".to_owned(), "n, attribute type { word }"),
        ("<attList><attDef ident='type' mode='replace'/></attList>".to_owned(), "n, attribute type { text }?"),
        ("<attList org='choice'><attDef ident='a' usage='req'/><attDef ident='xml:base' usage='req'/></attList>".to_owned(), "n, type, (attribute a { text } | attribute xml:base { text })"),
        ("<classes><memberOf key='att.named'/></classes>".to_owned(), "n"),
        ("<attList org='choice'><attRef class='att.named' name='n'/><attRef name='att.typed.attribute.type'/></attList>".to_owned(), "(n | type)"),
        ("<classes mode='change'><memberOf key='att.named'/></classes>".to_owned(), "n, type"),
        ("<classes mode='change'><memberOf key='att.typed' mode='delete'/></classes><attList><attRef class='att.typed' name='type'/></attList>".to_owned(), "type"),
        (values("<valList type='closed'><valItem ident='c'/></valList>"), "n, attribute type { 'c' }?"),
        (values("<valList mode='replace' type='closed'><valItem ident='c'/></valList>"), "n, attribute type { 'c' }?"),
        (values("<valList mode='change' type='closed'><valItem ident='a' mode='delete'/><valItem ident='c'/></valList>"), "n, attribute type { 'b' | 'c' }?"),
        (values("<datatype maxOccurs='unbounded'><dataRef name='date'/></datatype><valList mode='delete'/>"), "n, attribute type { list { xsd:date+ } }?"),
    ] {
        assert_means(&odd(&change(&parts)), &root(compact, "(text | hi | lb)*"));
    }
    let class = "<classSpec ident='att.typed' mode='change' type='atts'><attList><attDef ident='n' mode='delete'/></attList></classSpec>";
    let choice = "<classSpec ident='att.typed' mode='change'><attList org='choice'><attDef ident='type' mode='change' usage='req'/><attDef ident='a'/></attList></classSpec>";
    assert_means(
        &odd(&format!("{BOTH}{choice}")),
        &root("n, (attribute type { word } | attribute a { text }?)", "(text | hi | lb)*"),
    );
    assert_means(&odd(&format!("{BOTH}{class}")), &root("type", "(text | hi | lb)*"));
}

fn messages(schema: &Schema, document: &str) -> Vec<String> {
    let report =
        Validator::with_rules(schema).unwrap().validate(document.as_bytes(), &ReadOptions::new());
    report.iter().map(|found| found.message().to_owned()).collect()
}

#[test]
fn wildcards() {
    let schema = odd(&change("<content><anyElement require='urn:a'/></content>"));
    assert!(messages(&schema, "<TEI><a xmlns='urn:a' b=''>c<d/></a></TEI>").is_empty());
    assert!(
        messages(&schema, "<TEI><a xmlns='urn:b'/></TEI>")[0].contains("only elements of 'urn:a'")
    );
    let schema = odd(&change("<content><anyElement except='urn:a rng:x'/></content>"));
    let count = |child: &str| {
        messages(&schema, &format!("<TEI xmlns:a='urn:a' xmlns:r='http://relaxng.org/ns/structure/1.0'><{child}/></TEI>")).len()
    };
    assert!(count("r:y") == 0 && count("r:x") > 0 && count("a:y") > 0);
}

#[test]
fn constraints() {
    assert_eq!(messages(&odd(BOTH), "<TEI/>"), ["empty"]);
    assert!(
        messages(&odd(&change("<constraintSpec ident='full' mode='delete'/>")), "<TEI/>")
            .is_empty()
    );
    let replaced = "<constraintSpec ident='full' mode='replace'><constraint><sch:rule context='TEI'><sch:report test='1'>new</sch:report></sch:rule></constraint></constraintSpec>
        <attList><attDef ident='n' mode='change'><constraintSpec ident='c'><constraint><sch:assert test='. = 1'>not 1</sch:assert></constraint></constraintSpec></attDef></attList>";
    assert_eq!(messages(&odd(&change(replaced)), "<TEI n='2'/>"), ["new", "not 1"]);
}

#[test]
fn constraints_of_classes_and_of_the_schema() {
    let rule = |mode: &str, text: &str| {
        format!(
            "<constraintSpec ident='c' mode='{mode}'><constraint><sch:rule context='q:a | TEI'><sch:report test='$v'>{text}</sch:report></sch:rule></constraint></constraintSpec>"
        )
    };
    let specs = format!("{BOTH}<constraintDecl><sch:ns prefix='q' uri='urn:q'/><sch:let name='v' value='1'/></constraintDecl>{}{}
        <classSpec ident='att.named' mode='change'><constraintSpec ident='d'><constraint><sch:report test='1'>member</sch:report></constraint></constraintSpec></classSpec>", rule("add", "old"), rule("replace", "new"));
    assert_eq!(messages(&odd(&specs), "<TEI><lb/></TEI>"), ["member", "new"]);
}

#[test]
fn a_grammar_and_a_second_element_of_one_name() {
    let module = tempfile::NamedTempFile::new().unwrap();
    fs::write(&module, "div { start = m.math } m.math = element math { text }").unwrap();
    let specs = format!(
        "<moduleRef url='{}'/><elementSpec ident='hi' ns='urn:a' prefix='a_'/><elementSpec ident='lb' ns='urn:a' mode='delete'/>{}",
        module.path().display(),
        change(
            "<content><elementRef key='m.math'/><elementRef key='a_hi'/><elementRef key='hi'/><elementRef key='lb'/></content>"
        )
    );
    assert_means(
        &odd(&specs),
        &format!(
            "namespace a = 'urn:a' {}",
            root("n, type", "element math { text }, element a:hi { empty }, hi, lb")
        ),
    );
}

#[test]
fn large_counts_are_exact() {
    let schema = odd(&change(
        "<content><elementRef key='lb' minOccurs='0' maxOccurs='999'/></content><constraintSpec ident='full' mode='delete'/>",
    ));
    let errors = |count| messages(&schema, &format!("<TEI>{}</TEI>", "<lb/>".repeat(count))).len();
    assert_eq!([0, 1, 499, 500, 999, 1000].map(errors), [0, 0, 0, 0, 0, 1]);
}

#[test]
fn languages_fall_back_to_english() {
    for (language, expected) in [
        ("it", "(testo) contiene <hi>."),
        ("it-CH", "(testo) contiene <hi>."),
        ("de", "holds <hi>."),
    ] {
        let model = Model::new(
            &read_odd(Reader::new().source(SOURCE).language(language), "", BOTH).unwrap(),
        )
        .unwrap();
        assert_eq!(model.element("TEI").unwrap().description(), expected);
    }
}

#[test]
fn faults_of_an_odd_have_positions() {
    let cycle = "<classSpec ident='att.named' mode='change'><classes><memberOf key='att.typed'/></classes></classSpec>";
    for (specs, cause) in [
        ("<moduleRef key='extra' include='hi' except='lb'/>".to_owned(), "cannot be used together"),
        (
            "<moduleRef key='extra' source='tei:4.0.0'/>".to_owned(),
            "the `p5subset.xml` of TEI P5 4.0.0",
        ),
        (
            "<moduleRef url='https://example.org/m.rng'/><moduleRef key='base'/>".to_owned(),
            "the network is never used",
        ),
        ("<table/>".to_owned(), "`table` is not supported"),
        (format!("{BOTH}<elementSpec ident='hi'/>"), "already has `hi`"),
        (format!("{BOTH}<elementSpec ident='hi' mode='alter'/>"), "`mode` must be one of"),
        (format!("{BOTH}{cycle}"), "inherits from itself"),
        (change("<content><classRef key='att.typed'/></content>"), "a class of attributes"),
        (change("<content><elementRef key='hi' maxOccurs='many'/></content>"), "not a count"),
        (
            change("<content><elementRef key='hi' maxOccurs='999999999'/></content>"),
            "limit of 10000",
        ),
        (change("<content><dataRef name='2int'/></content>"), "cannot start with"),
        (change("<content><p/></content>"), "not supported in a content model"),
    ] {
        let error = read_odd(Reader::new().source(SOURCE), "", &specs).unwrap_err();
        assert!(
            error.contains(cause) && (error.contains(":2:") || specs.contains(cycle)),
            "{error}"
        );
    }
    let error =
        read_odd(Reader::new(), "source='https://example.org/p5/p5subset.xml'", BOTH).unwrap_err();
    assert!(error.contains("pass a copy of `p5subset.xml` with `--source`"), "{error}");
    assert!(read_odd(Reader::new(), &format!("source='{SOURCE}'"), BOTH).is_ok());
}

#[test]
fn what_has_no_effect_is_a_warning() {
    let specs = change(
        "<attList><attDef ident='typ' mode='change'/></attList><constraintSpec ident='c' scheme='mine'/>",
    );
    let schema =
        odd(&format!("<moduleRef key='extr'/><moduleRef key='extra' except='hii'/>{specs}"));
    let causes = [
        "no module `extr`; did you mean `extra`?",
        "no element `hii`",
        "did you mean `type`?",
        "its scheme is `mine`",
    ];
    assert_eq!(schema.warnings().len(), causes.len());
    assert!(
        schema.warnings().iter().zip(causes).all(|(found, cause)| found.message().contains(cause)),
        "{:?}",
        schema.warnings()
    );
}

#[test]
fn app_is_the_same_in_three_notations() {
    // `app` is as in P5. What it refers to is cut down.
    let leaves = |form: &str| {
        ["lem", "rdg", "note", "witDetail", "wit", "rdgGrp"]
            .map(|name| form.replace('?', name))
            .concat()
    };
    let compact = schema(&format!(
        "start = app
        app = element app {{ att.global.attributes, att.typed.attribute.subtype,
          attribute type {{ teidata.enumerated }}?, attribute from {{ teidata.pointer }}?,
          attribute to {{ teidata.pointer }}?, attribute loc {{ list {{ teidata.word+ }} }}?,
          (lem?, (model.rdgLike | model.noteLike | witDetail | wit | rdgGrp)*) }}
        att.global.attributes = att.global.attribute.n
        att.global.attribute.n = attribute n {{ xsd:string }}?
        att.typed.attributes = att.typed.attribute.type, att.typed.attribute.subtype
        att.typed.attribute.type = attribute type {{ teidata.enumerated }}?
        att.typed.attribute.subtype = attribute subtype {{ teidata.enumerated }}?
        teidata.enumerated = teidata.word teidata.word = xsd:token teidata.pointer = xsd:anyURI
        model.rdgLike = rdg model.noteLike = note {}",
        leaves("? = element ? { text } ")
    ));
    let optional = |name: &str, value: &str| {
        format!("<optional><attribute name='{name}'>{value}</attribute></optional>")
    };
    let (enumerated, pointer) =
        ("<ref name='teidata.enumerated'/>", "<ref name='teidata.pointer'/>");
    let xml = schema(&format!("<grammar xmlns='http://relaxng.org/ns/structure/1.0' datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'>
        <start><ref name='app'/></start><define name='app'><element name='app'>
        <ref name='att.global.attributes'/><ref name='att.typed.attribute.subtype'/>{}{}{}{}
        <group><optional><ref name='lem'/></optional><zeroOrMore><choice><ref name='model.rdgLike'/>
        <ref name='model.noteLike'/><ref name='witDetail'/><ref name='wit'/><ref name='rdgGrp'/></choice></zeroOrMore></group>
        </element></define>
        <define name='att.global.attributes'><ref name='att.global.attribute.n'/></define>
        <define name='att.global.attribute.n'>{}</define><define name='att.typed.attribute.subtype'>{}</define>
        <define name='att.typed.attribute.type'>{}</define>
        <define name='att.typed.attributes'><ref name='att.typed.attribute.type'/><ref name='att.typed.attribute.subtype'/></define>
        <define name='teidata.enumerated'><ref name='teidata.word'/></define>
        <define name='teidata.word'><data type='token'/></define><define name='teidata.pointer'><data type='anyURI'/></define>
        <define name='model.rdgLike'><ref name='rdg'/></define><define name='model.noteLike'><ref name='note'/></define>{}</grammar>",
        optional("type", enumerated), optional("from", pointer), optional("to", pointer),
        optional("loc", "<list><oneOrMore><ref name='teidata.word'/></oneOrMore></list>"),
        optional("n", "<data type='string'/>"), optional("subtype", enumerated), optional("type", enumerated),
        leaves("<define name='?'><element name='?'><text/></element></define>")));
    let att = |name: &str, key: &str| {
        format!(
            "<attDef ident='{name}'><datatype><dataRef key='teidata.{key}'/></datatype></attDef>"
        )
    };
    let specs = format!("<elementSpec ident='app'><classes><memberOf key='att.global'/><memberOf key='att.typed'/></classes>
        <content><sequence><elementRef key='lem' minOccurs='0'/>
        <alternate minOccurs='0' maxOccurs='unbounded'><classRef key='model.rdgLike'/><classRef key='model.noteLike'/>
        <elementRef key='witDetail'/><elementRef key='wit'/><elementRef key='rdgGrp'/></alternate></sequence></content>
        <attList><attDef ident='type' mode='change'/>{}{}
        <attDef ident='loc'><datatype maxOccurs='unbounded'><dataRef key='teidata.word'/></datatype></attDef></attList></elementSpec>
        <classSpec ident='att.global' type='atts'><attList><attDef ident='n'><datatype><dataRef name='string'/></datatype></attDef></attList></classSpec>
        <classSpec ident='att.typed' type='atts'><attList>{}{}</attList></classSpec>
        <dataSpec ident='teidata.enumerated'><content><dataRef key='teidata.word'/></content></dataSpec>
        <dataSpec ident='teidata.word'><content><dataRef name='token'/></content></dataSpec>
        <dataSpec ident='teidata.pointer'><content><dataRef name='anyURI'/></content></dataSpec>
        <classSpec ident='model.rdgLike' type='model'/><classSpec ident='model.noteLike' type='model'/>{}
        <elementSpec ident='rdg' mode='change'><classes><memberOf key='model.rdgLike'/></classes></elementSpec>
        <elementSpec ident='note' mode='change'><classes><memberOf key='model.noteLike'/></classes></elementSpec>",
        att("from", "pointer"), att("to", "pointer"), att("type", "enumerated"), att("subtype", "enumerated"),
        leaves("<elementSpec ident='?'><content><textNode/></content></elementSpec>"));
    let odd = read_odd(Reader::new(), "ns='' start='app'", &specs).unwrap();
    let [compact, xml, odd] = [compact, xml, odd].map(|schema| {
        (format!("{:?}", Model::new(&schema).unwrap()), Generator::new(schema).to_module().unwrap())
    });
    assert!(
        compact.0.contains("model.rdgLike") && compact == xml && compact == odd,
        "{}\n{}",
        compact.0,
        odd.0
    );
}

#[test]
fn a_dtd() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("module.ent"),
        "<!ENTITY % old 'INCLUDE'><![%old;[<!ELEMENT b EMPTY>]]><!ELEMENT b (#PCDATA|a)*>",
    )
    .unwrap();
    let main = b"<?xml version='1.0' encoding='ISO-8859-1'?><!-- c --><!ENTITY % old 'IGNORE'><!ENTITY % m SYSTEM 'module.ent'>%m;
        <!ENTITY % ids 'id ID #REQUIRED to IDREFS #IMPLIED'><!ELEMENT a (b+, (c|none)?)><!ELEMENT c ANY><!ELEMENT c EMPTY>
        <!ATTLIST a %ids; v (x|\xE9) 'x' f CDATA #FIXED 'y z' xml:lang NMTOKEN #IMPLIED><!ATTLIST a v CDATA #REQUIRED>";
    fs::write(folder.path().join("main.dtd"), main).unwrap();
    let read = Schema::read(folder.path().join("main.dtd")).unwrap();
    assert_means(&read, "start = a | b | c b = element b { (text | a)* } c = element c { (text | a | b | c)* }
        a = element a { attribute id { xsd:ID }, attribute to { xsd:IDREFS }?, attribute v { 'x' | 'é' }?,
          attribute f { string 'y z' }?, attribute xml:lang { xsd:NMTOKEN }?, b+, c? }");
    assert_eq!(read.files().count(), 2);
    assert!(read.to_compact().contains("a:defaultValue = \"x\""));
}

#[test]
fn namespaces_of_a_dtd_come_from_fixed_attributes() {
    let dtd = "<!ELEMENT a (p:b)><!ELEMENT p:b EMPTY><!ATTLIST a xmlns CDATA #FIXED 'urn:a' xmlns:p CDATA #FIXED 'urn:p' p:n CDATA #REQUIRED>";
    assert_means(
        &schema(dtd),
        "default namespace = 'urn:a' namespace p = 'urn:p' start = b | element a { attribute p:n { text }, b } b = element p:b { empty }",
    );
}

#[test]
fn a_default_namespace_holds_only_inside_its_element() {
    let dtd = "<!ELEMENT math (mi)><!ATTLIST math xmlns CDATA #FIXED 'urn:m'><!ELEMENT mi EMPTY><!ELEMENT doc (p)><!ELEMENT p (math)><!ATTLIST p xlink:href CDATA #IMPLIED>";
    assert!(messages(&schema(dtd), "<doc xmlns:l='http://www.w3.org/1999/xlink'><p l:href=''><math xmlns='urn:m'><mi/></math></p></doc>").is_empty());
}

#[test]
fn faults_of_a_dtd_have_positions() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("inner/main.dtd");
    fs::create_dir(folder.path().join("inner")).unwrap();
    fs::write(folder.path().join("outer.ent"), "<!ELEMENT a EMPTY>").unwrap();
    let flood: String = (0..12)
        .map(|n| format!("<!ENTITY % e{} '{}'>", n + 1, format!("%e{n};").repeat(10)))
        .collect();
    for (text, cause) in [
        ("<!ELEMENT a (b,|c)>", "expected"),
        ("<!ELEMENT a - O EMPTY>", "is SGML"),
        ("<!ELEMENT p:a EMPTY>", "`p` is not declared"),
        ("<!ELEMENT a (%none;)>", "`%none;` is not declared"),
        ("<!ENTITY % m SYSTEM 'https://example.org/m.ent'>%m;", "network"),
        (&format!("<!ENTITY % e0 'aaaaaaaaaa'>{flood}"), "expansion limit"),
        ("<!ENTITY % m SYSTEM '../outer.ent'>%m;", "outside"),
    ] {
        fs::write(&path, format!("\n{text}")).unwrap();
        let error = Schema::read(&path).unwrap_err();
        assert!(error.line() == Some(2) && error.to_string().contains(cause), "{error}");
    }
    assert!(Reader::new().root(folder.path()).read(&path).is_ok());
}
