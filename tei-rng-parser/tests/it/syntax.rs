//! Each construct of the compact syntax, against its twin in XML and printed again.

use tei_rng_parser::Schema;

#[track_caller]
fn same(compact: &str, xml: &str) {
    let end = xml.find([' ', '>']).unwrap();
    let namespaces = " xmlns='http://relaxng.org/ns/structure/1.0' xmlns:x='urn:x' \
                      xmlns:a='http://relaxng.org/ns/compatibility/annotations/1.0'";
    let xml = Schema::parse(&[&xml[..end], namespaces, &xml[end..]].concat()).unwrap();
    let compact = Schema::parse(compact).unwrap();
    assert_eq!(compact.pattern(), xml.pattern());
    assert_eq!(Schema::parse(&xml.to_compact()).unwrap().pattern(), compact.pattern());
}

#[test]
fn operators() {
    same(
        "element a { (b, c?) | (d* & e+) | mixed { empty } | list { notAllowed } }",
        "<element name='a'><choice>
           <group><ref name='b'/><optional><ref name='c'/></optional></group>
           <interleave>
             <zeroOrMore><ref name='d'/></zeroOrMore><oneOrMore><ref name='e'/></oneOrMore>
           </interleave>
           <mixed><empty/></mixed><list><notAllowed/></list>
         </choice></element>",
    );
}

#[test]
fn grammars_combine_and_nest() {
    same(
        "start = a  div { a |= grammar { start = parent b } }  b &= text",
        "<grammar><start><ref name='a'/></start>
           <div><define name='a' combine='choice'>
             <grammar><start><parentRef name='b'/></start></grammar>
           </define></div>
           <define name='b' combine='interleave'><text/></define>
         </grammar>",
    );
}

#[test]
fn name_classes() {
    same(
        "default namespace = 'urn:d' namespace x = 'urn:x'
         element * - (x:* | a) { attribute x:* - x:b { text }, attribute c | xml:id { text } }",
        "<element ns='urn:d'>
           <anyName><except><nsName ns='urn:x'/><name>a</name></except></anyName>
           <attribute><nsName ns='urn:x'><except><name>x:b</name></except></nsName></attribute>
           <attribute><choice><name ns=''>c</name><name>xml:id</name></choice></attribute>
         </element>",
    );
}

#[test]
fn datatypes() {
    same(
        "datatypes d = 'urn:library' d:one { min = '1' } - (d:two '2' | string 's' | 't')",
        "<data datatypeLibrary='urn:library' type='one'><param name='min'>1</param><except>
           <value type='two'>2</value><value datatypeLibrary='' type='string'>s</value>
           <value>t</value>
         </except></data>",
    );
}

#[test]
fn literals_and_escapes() {
    same(
        "\"a'\" ~ 'b\"' ~ \"\"\"c\r\n\"d\"\"\" ~ '''#''' ~ '\\x{A}\\xx{1F600}\\x{5C}x{41}'",
        "<value>a'b\"c\n\"d#\n😀\\x{41}</value>",
    );
    same("\\x{65}lement \\x{3B1} { empty }", "<element name='α'><empty/></element>");
}

#[test]
fn keywords_as_names() {
    same(
        "\\text = element element { attribute list { text }, \\text, textual }",
        "<grammar><define name='text'><element name='element'>
           <attribute name='list'/><ref name='text'/><ref name='textual'/>
         </element></define></grammar>",
    );
}

#[test]
fn annotations() {
    same(
        "namespace x = 'urn:x'
         # An ordinary comment.
         x:rule [ id = '1' 'text' x:part [] ]
         ## Two
         ## lines.
         [ x:flag = 'on' ] start = text >> x:after []",
        "<grammar><x:rule id='1'>text<x:part/></x:rule>
           <start x:flag='on'><a:documentation>Two\nlines.</a:documentation><text/><x:after/></start>
         </grammar>",
    );
}
