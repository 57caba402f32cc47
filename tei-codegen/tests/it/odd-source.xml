<!-- A small source of two modules, in the form of p5subset.xml. -->
<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:sch="http://purl.oclc.org/dsdl/schematron">
  <dataSpec module="base" ident="teidata.word"><content><dataRef name="token" restriction="\S+"/></content></dataSpec>
  <macroSpec module="base" ident="macro.text">
    <content><alternate minOccurs="0" maxOccurs="unbounded"><textNode/><classRef key="model.inline"/></alternate></content>
  </macroSpec>
  <classSpec module="base" ident="model.inline" type="model"/>
  <classSpec module="base" ident="att.named" type="atts">
    <attList><attDef ident="n"/></attList>
  </classSpec>
  <classSpec module="base" ident="att.typed" type="atts">
    <classes><memberOf key="att.named"/></classes>
    <attList>
      <attDef ident="type">
        <datatype><dataRef key="teidata.word"/></datatype>
        <valList type="semi"><valItem ident="a"/><valItem ident="b"/></valList>
      </attDef>
    </attList>
  </classSpec>
  <elementSpec module="base" ident="TEI">
    <gloss xml:lang="it">testo</gloss>
    <desc xml:lang="en">holds <gi>hi</gi>.</desc>
    <desc xml:lang="it">contiene <gi>hi</gi>.</desc>
    <classes><memberOf key="att.typed"/></classes>
    <content><macroRef key="macro.text"/></content>
    <constraintSpec ident="full" scheme="schematron">
      <constraint><sch:assert test="node()">empty</sch:assert></constraint>
    </constraintSpec>
  </elementSpec>
  <elementSpec module="extra" ident="hi"><classes><memberOf key="model.inline"/></classes><content><textNode/></content></elementSpec>
  <elementSpec module="extra" ident="lb"><classes><memberOf key="model.inline"/></classes><content><empty/></content></elementSpec>
</TEI>
