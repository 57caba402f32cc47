<?xml version="1.0" encoding="UTF-8"?>
<!--
  Cases for the Schematron rules in schemas/tei, one `rule` per pattern id. The element in each
  `pass` or `fail` is the root of a document of its own, which need not be valid by the grammar.
  A `pass` reaches a context of the pattern and gives no finding of it; a `fail` gives at least one.
-->
<cases xmlns="http://www.tei-c.org/ns/1.0">
  <rule id="calendar-needs-text">
    <pass><date calendar="#julian">1 May</date></pass>
    <pass><date calendar="#julian"><hi>May</hi></date></pass>
    <fail><date calendar="#julian"/></fail>
    <fail><date calendar="#julian"> <lb/> </date></fail>
  </rule>
  <rule id="when-excludes-range">
    <pass><date when="1600"/></pass>
    <fail><date when="1600" from="1601"/></fail>
    <fail><date when="1600" to="1601"/></fail>
    <fail><date when="1600" notBefore="1601"/></fail>
    <fail><date when="1600" notAfter="1601"/></fail>
    <fail><date when="1600" from="1599" to="1601"/></fail>
  </rule>
  <rule id="from-excludes-not-before">
    <pass><date from="1600" notAfter="1610"/></pass>
    <fail><date from="1600" notBefore="1590"/></fail>
  </rule>
  <rule id="to-excludes-not-after">
    <pass><date to="1600" notBefore="1590"/></pass>
    <fail><date to="1600" notAfter="1610"/></fail>
  </rule>
  <rule id="schema-source-single-pointer">
    <pass><classRef source=" a.xml "/></pass>
    <pass><moduleRef source=""/></pass>
    <pass><schemaSpec source="a.xml"><gloss source="#a #b"/></schemaSpec></pass>
    <fail><classRef source="a.xml b.xml"/></fail>
    <fail><dataRef source="a.xml b.xml"/></fail>
    <fail><elementRef source="a.xml b.xml"/></fail>
    <fail><macroRef source="a.xml b.xml"/></fail>
    <fail><moduleRef source="a.xml b.xml"/></fail>
    <fail><schemaSpec source="a.xml b.xml"/></fail>
    <fail><classRef source="a.xml&#9;b.xml"/></fail>
  </rule>
  <rule id="target-lang-needs-target">
    <pass><ref targetLang="la" target="#a"/></pass>
    <pass><schemaSpec targetLang="la"/></pass>
    <fail><ref targetLang="la"/></fail>
  </rule>
  <rule id="span-to-points-forward">
    <pass><p><delSpan spanTo="#later"/><anchor xml:id="later"/></p></pass>
    <pass><seg spanTo="#inside"><anchor xml:id="inside"/><delSpan spanTo="other.xml#a"/></seg></pass>
    <fail><p><anchor xml:id="earlier"/><delSpan spanTo="#earlier"/></p></fail>
    <fail><delSpan xml:id="itself" spanTo="#itself"/></fail>
    <fail><p xml:id="around"><delSpan spanTo="#around"/></p></fail>
    <fail><delSpan spanTo="#nowhere"/></fail>
    <fail><delSpan spanTo="#"/></fail>
  </rule>
  <rule id="scheme-version-needs-scheme">
    <pass><rendition scheme="css" schemeVersion="3"/></pass>
    <fail><rendition schemeVersion="3"/></fail>
    <fail><rendition scheme="free" schemeVersion="3"/></fail>
  </rule>
  <rule id="subtype-needs-type">
    <pass><seg type="a" subtype="b"/></pass>
    <fail><seg subtype="b"/></fail>
  </rule>
  <rule id="p-in-paragraph">
    <pass><p><cell><p/></cell></p></pass>
    <pass><p><exemplum><p/></exemplum></p></pass>
    <pass><p><figure><p/></figure></p></pass>
    <pass><p><item><p/></item></p></pass>
    <pass><p><note><p/></note></p></pass>
    <pass><p><q><p/></q></p></pass>
    <pass><p><quote><p/></quote></p></pass>
    <pass><p><remarks><p/></remarks></p></pass>
    <pass><p><said><p/></said></p></pass>
    <pass><p><sp><p/></sp></p></pass>
    <pass><p><stage><p/></stage></p></pass>
    <pass><ab><floatingText><body><p/></body></floatingText></ab></pass>
    <pass><floatingText><p><p/></p></floatingText></pass>
    <fail><p><p/></p></fail>
    <fail><ab><p/></ab></fail>
    <fail><p><note><app><rdg><p/></rdg></app></note></p></fail>
    <fail><p xmlns:x="urn:example"><x:note><p/></x:note></p></fail>
  </rule>
  <rule id="p-in-verse-line">
    <pass><l><note><p/></note></l></pass>
    <pass><l><figure><p/></figure></l></pass>
    <pass><l><floatingText><body><p/></body></floatingText></l></pass>
    <fail><l><p/></l></fail>
    <fail><l><note><quote><p/></quote></note></l></fail>
  </rule>
  <rule id="deprecation-info-needs-valid-until">
    <pass><attDef validUntil="9000-01-01"><desc type="deprecationInfo"/></attDef></pass>
    <fail><attDef><desc type="deprecationInfo"/></attDef></fail>
    <fail><desc type="deprecationInfo"/></fail>
  </rule>
  <rule id="rt-target-excludes-range">
    <pass><rt target="#a"/></pass>
    <fail><rt target="#a" from="#b"/></fail>
    <fail><rt target="#a" to="#c"/></fail>
    <fail><rt target="#a" from="#b" to="#c"/></fail>
  </rule>
  <rule id="rt-range-needs-both-ends">
    <pass><rt from="#a" to="#b"/></pass>
    <fail><rt from="#a"/></fail>
    <fail><rt to="#b"/></fail>
  </rule>
  <rule id="ptr-target-excludes-cref">
    <pass><ptr cRef="Gen 1:1"/></pass>
    <fail><ptr cRef="Gen 1:1" target="#a"/></fail>
  </rule>
  <rule id="ref-target-excludes-cref">
    <pass><ref cRef="Gen 1:1"/></pass>
    <fail><ref cRef="Gen 1:1" target="#a"/></fail>
  </rule>
  <rule id="gloss-list-needs-label">
    <pass><list type="gloss"><label/><item/><item/></list></pass>
    <fail><list type="gloss"><item><label/></item></list></fail>
  </rule>
  <rule id="related-item-target-or-child">
    <pass><relatedItem target="#a"/></pass>
    <pass><relatedItem><bibl/></relatedItem></pass>
    <fail><relatedItem target="#a"><bibl/></relatedItem></fail>
    <fail><relatedItem>text</relatedItem></fail>
  </rule>
  <rule id="l-in-verse-line">
    <pass><l><note><quote><l>a</l></quote></note></l></pass>
    <pass><l><l>same</l><note><l>same</l></note></l></pass>
    <fail><l><l>a</l></l></fail>
    <fail><l><l>a</l><note><l>b</l></note></l></fail>
    <fail><l><note><l><l>a</l></l></note></l></fail>
  </rule>
  <rule id="lg-needs-lines">
    <pass><lg><l/></lg></pass>
    <pass><lg><gap/></lg></pass>
    <pass><lg><lg><l/></lg></lg></pass>
    <pass><lg><app><lem><l/></lem></app></lg></pass>
    <fail><lg><head/></lg></fail>
    <fail><lg><lg/></lg></fail>
  </rule>
  <rule id="lg-in-verse-line">
    <pass><l><note><quote><lg>a</lg></quote></note></l></pass>
    <pass><l><lg>same</lg><note><lg>same</lg></note></l></pass>
    <fail><l><lg>a</lg></l></fail>
    <fail><l><lg>a</lg><note><lg>b</lg></note></l></fail>
    <fail><l><note><l><lg>a</lg></l></note></l></fail>
  </rule>
  <rule id="quotation-needs-marks-or-p">
    <pass><quotation marks="all"/></pass>
    <pass><quotation><p/></quotation></pass>
    <fail><quotation/></fail>
    <fail><quotation><ab/></quotation></fail>
  </rule>
  <rule id="cite-structure-match-path">
    <pass><citeStructure match="//div"><citeStructure match="l"/></citeStructure></pass>
    <fail><citeStructure match="div"/></fail>
    <fail><citeStructure/></fail>
    <fail><citeStructure match="//div"><citeStructure match="/l"/></citeStructure></fail>
  </rule>
  <rule id="div-in-verse-line">
    <pass><l><floatingText><body><div/></body></floatingText></l></pass>
    <fail><l><note><div/></note></l></fail>
  </rule>
  <rule id="div-in-paragraph">
    <pass><p><floatingText><body><div/></body></floatingText></p></pass>
    <pass><ab><floatingText><body><div/></body></floatingText></ab></pass>
    <fail><p><div/></p></fail>
    <fail><ab><app><rdg><div/></rdg></app></ab></fail>
  </rule>
  <rule id="s-contains-s">
    <pass><s><seg><s/></seg></s></pass>
    <fail><s><s/><s/></s></fail>
  </rule>
  <rule id="span-target-excludes-range">
    <pass><span target="#a #b"/></pass>
    <fail><span target="#a" from="#b"/></fail>
    <fail><span target="#a" to="#c"/></fail>
    <fail><span target="#a" from="#b" to="#c"/></fail>
  </rule>
  <rule id="span-end-needs-start">
    <pass><span from="#a" to="#b"/></pass>
    <fail><span to="#b"/></fail>
  </rule>
  <rule id="span-range-single-pointers">
    <pass><span from=" #a " to="#b"/></pass>
    <pass><span/></pass>
    <fail><span from="#a #b"/></fail>
    <fail><span from="#a" to="#b #c"/></fail>
    <fail><span from="#a #b" to="#c #d"/></fail>
  </rule>
  <rule id="generated-by-needs-post">
    <pass><post generatedBy="bot"/></pass>
    <pass><post><p><seg generatedBy="bot"/></p></post></pass>
    <fail><p generatedBy="bot"/></fail>
  </rule>
  <rule id="link-needs-two-targets">
    <pass><link target="#a #b"/></pass>
    <pass><link target="#a&#10;#b #c"/></pass>
    <fail><link target=" #a "/></fail>
    <fail><link/></fail>
  </rule>
  <rule id="ab-in-verse-line">
    <pass><l><note><ab/></note></l></pass>
    <pass><l><figure><ab/></figure></l></pass>
    <pass><l><floatingText><body><ab/></body></floatingText></l></pass>
    <fail><l><ab/></l></fail>
    <fail><l><note><quote><ab/></quote></note></l></fail>
  </rule>
  <rule id="join-needs-two-targets">
    <pass><join target="#a #b"/></pass>
    <pass><join target="#a&#10;#b #c"/></pass>
    <fail><join target=" #a "/></fail>
    <fail><join/></fail>
  </rule>
  <rule id="ms-section-repeated">
    <pass><msDesc><msContents/><physDesc/><history/><additional/></msDesc></pass>
    <pass><history/></pass>
    <pass><msDesc xmlns:t="http://www.tei-c.org/ns/1.0"><history/><t:history/></msDesc></pass>
    <fail><msDesc><msContents/><msContents/></msDesc></fail>
    <fail><msDesc><physDesc/><physDesc/></msDesc></fail>
    <fail><msDesc><history/><history/></msDesc></fail>
    <fail><msDesc><additional/><additional/></msDesc></fail>
    <fail><msPart><history/><physDesc/><history/><history/></msPart></fail>
  </rule>
  <rule id="catchwords-needs-ms-desc">
    <pass><msDesc><p><catchwords/></p></msDesc></pass>
    <pass><egXML><catchwords/></egXML></pass>
    <fail><p><catchwords/></p></fail>
    <fail><eg:egXML xmlns:eg="http://www.tei-c.org/ns/Examples"><catchwords/></eg:egXML></fail>
  </rule>
  <rule id="dimension-repeated">
    <pass><dimensions><height/><width/><depth/><dim/><dim/></dimensions></pass>
    <fail><dimensions><height/><height/></dimensions></fail>
    <fail><dimensions><width/><width/></dimensions></fail>
    <fail><dimensions><depth/><depth/></dimensions></fail>
    <fail><dimensions><height/><width/><height/><width/><width/></dimensions></fail>
  </rule>
  <rule id="sec-fol-needs-ms-desc">
    <pass><msDesc><p><secFol/></p></msDesc></pass>
    <pass><egXML><secFol/></egXML></pass>
    <fail><p><secFol/></p></fail>
    <fail><eg:egXML xmlns:eg="http://www.tei-c.org/ns/Examples"><secFol/></eg:egXML></fail>
  </rule>
  <rule id="signatures-needs-ms-desc">
    <pass><msDesc><p><signatures/></p></msDesc></pass>
    <pass><egXML><signatures/></egXML></pass>
    <fail><p><signatures/></p></fail>
    <fail><eg:egXML xmlns:eg="http://www.tei-c.org/ns/Examples"><signatures/></eg:egXML></fail>
  </rule>
  <rule id="ms-identifier-needs-location">
    <pass><msIdentifier><repository>Abbey</repository></msIdentifier></pass>
    <pass><msIdentifier><idno>12</idno></msIdentifier></pass>
    <pass><msDesc><msIdentifier>Abbey</msIdentifier><msPart><msIdentifier/></msPart></msDesc></pass>
    <fail><msIdentifier><repository> </repository></msIdentifier></fail>
    <fail><msFrag><msIdentifier/></msFrag></fail>
    <fail><msIdentifier><idno xmlns="">12</idno></msIdentifier></fail>
    <fail><msIdentifier><altIdentifier xmlns="">12</altIdentifier></msIdentifier></fail>
    <fail><msIdentifier><idno xmlns=""/></msIdentifier></fail>
  </rule>
  <rule id="relation-needs-kind">
    <pass><relation name="a"/></pass>
    <pass><relation key="a"/></pass>
    <pass><relation ref="a"/></pass>
    <fail><relation type="a"/></fail>
  </rule>
  <rule id="relation-mutual-excludes-active">
    <pass><relation name="a" mutual="#a #b"/></pass>
    <fail><relation name="a" mutual="#a #b" active="#a"/></fail>
  </rule>
  <rule id="relation-passive-needs-active">
    <pass><relation name="a" active="#a" passive="#b"/></pass>
    <fail><relation name="a" passive="#b"/></fail>
  </rule>
  <rule id="shift-needs-new">
    <pass><shift new="normal"/></pass>
    <fail><shift feature="loud"/></fail>
  </rule>
  <rule id="valid-until-expiry">
    <pass><valList validUntil="9000-01-01"/></pass>
    <fail><valList validUntil="2001-01-01"/></fail>
  </rule>
  <rule id="valid-until-needs-deprecation-info">
    <pass><attDef validUntil="9000-01-01"><desc/><desc type="deprecationInfo"/></attDef></pass>
    <pass><defaultVal validUntil="9000-01-01"/></pass>
    <pass><remarks validUntil="9000-01-01"/></pass>
    <pass><valDesc validUntil="9000-01-01"/></pass>
    <pass><valList validUntil="9000-01-01"/></pass>
    <fail><attDef validUntil="9000-01-01"><desc/></attDef></fail>
  </rule>
  <rule id="spec-module-unknown">
    <pass><schemaSpec><moduleRef key="core"/><elementSpec module="core"/></schemaSpec></pass>
    <pass><TEI><classSpec module="own"/><moduleSpec ident="own"/></TEI></pass>
    <pass><TEI><macroSpec module="own"/></TEI></pass>
    <pass><specGrp><moduleRef key="core"/><elementSpec module="own"/></specGrp></pass>
    <fail><schemaSpec><moduleRef key="core"/><elementSpec module="own"/></schemaSpec></fail>
    <fail><TEI><moduleSpec ident="core" key="own"/><classSpec module="own"/></TEI></fail>
    <fail><teiCorpus><moduleRef url="a.rng" ident="own"/><macroSpec module="own"/></teiCorpus></fail>
  </rule>
  <rule id="min-occurs-exceeds-max">
    <pass><elementRef minOccurs="2" maxOccurs="2"/></pass>
    <pass><elementRef minOccurs="9" maxOccurs="10"/></pass>
    <pass><elementRef minOccurs="2" maxOccurs=" unbounded "/></pass>
    <pass><elementRef minOccurs="2" maxOccurs="-1"/></pass>
    <pass><elementRef minOccurs="0"/></pass>
    <pass><elementRef minOccurs="1"/></pass>
    <fail><elementRef minOccurs="10" maxOccurs="9"/></fail>
    <fail><elementRef minOccurs="2"/></fail>
  </rule>
  <rule id="element-ref-occurs-outside-content">
    <pass><schemaSpec><elementRef key="p" source="a.xml"/></schemaSpec></pass>
    <pass><content><specGrp><elementRef source="a.xml"/></specGrp></content></pass>
    <fail><schemaSpec><elementRef minOccurs="0"/></schemaSpec></fail>
    <fail><specGrp><elementRef maxOccurs="2"/></specGrp></fail>
  </rule>
  <rule id="element-ref-source-in-content">
    <pass><content><schemaSpec><elementRef source="a.xml"/></schemaSpec></content></pass>
    <pass><content><specGrp><elementRef source="a.xml"/></specGrp></content></pass>
    <fail><content><elementRef source="a.xml"/></content></fail>
    <fail><content><sequence><elementRef source="a.xml"/><textNode/></sequence></content></fail>
  </rule>
  <rule id="module-ref-key-excludes-content">
    <pass><moduleRef key="core"/></pass>
    <fail><moduleRef key="core"><content/></moduleRef></fail>
  </rule>
  <rule id="module-ref-prefix-repeated">
    <pass><schemaSpec prefix="a_"><moduleRef prefix="b_"/></schemaSpec></pass>
    <fail><schemaSpec prefix="a_"><moduleRef prefix="a_"/></schemaSpec></fail>
    <fail><specGrp><moduleRef prefix="a_"/><moduleRef prefix="a_"/></specGrp></fail>
    <fail><moduleRef xmlns:sch="http://purl.oclc.org/dsdl/schematron" prefix="a"><sch:ns prefix="a"/></moduleRef></fail>
  </rule>
  <rule id="module-ref-include-excludes-except">
    <pass><moduleRef include="p"/></pass>
    <fail><moduleRef include="p" except="l"/></fail>
  </rule>
  <rule id="element-spec-content-fits-mode">
    <pass><elementSpec ident="p" mode="delete"/></pass>
    <pass><elementSpec ident="p" mode="add"><desc/></elementSpec></pass>
    <pass><elementSpec ident="p" mode="change" n="1"/></pass>
    <pass><elementSpec xmlns:x="urn:example" mode="replace" x:ident="p"/></pass>
    <fail><elementSpec ident="p" mode="delete"><desc/></elementSpec></fail>
    <fail><elementSpec ident="p" mode="add"/></fail>
    <fail><elementSpec ident="p" mode="change"/></fail>
    <fail><elementSpec ident="p" mode="replace"/></fail>
  </rule>
  <rule id="val-list-in-element-spec">
    <pass><elementSpec><content><valList/></content></elementSpec></pass>
    <fail><elementSpec><valList/></elementSpec></fail>
  </rule>
  <rule id="data-spec-excludes-elements">
    <pass><dataSpec><content><dataRef name="token"/></content></dataSpec></pass>
    <fail><dataSpec><content><anyElement/></content></dataSpec></fail>
    <fail><dataSpec><content><classRef/></content></dataSpec></fail>
    <fail><dataSpec><content><alternate><elementRef/><elementRef/></alternate></content></dataSpec></fail>
  </rule>
  <rule id="remarks-needs-ident">
    <pass><remarks ident="a"/></pass>
    <fail><remarks/></fail>
  </rule>
  <rule id="spec-list-ref-nested">
    <pass><p><listRef><listRef/></listRef></p></pass>
    <pass><listRef><listRef/></listRef></pass>
    <fail><classSpec><listRef><listRef/></listRef></classSpec></fail>
    <fail><dataSpec><listRef><listRef/></listRef></dataSpec></fail>
    <fail><elementSpec><listRef><listRef/></listRef></elementSpec></fail>
    <fail><macroSpec><listRef><listRef/></listRef></macroSpec></fail>
    <fail><moduleSpec><listRef><listRef/></listRef></moduleSpec></fail>
    <fail><schemaSpec><listRef><listRef/></listRef></schemaSpec></fail>
    <fail><specGrp><listRef><listRef/></listRef></specGrp></fail>
  </rule>
  <rule id="spec-list-ref-single-target">
    <pass><elementSpec><listRef><ptr target="#a"/><ref target=""/></listRef></elementSpec></pass>
    <pass><p><listRef><ptr target="#a #b"/><ref/></listRef></p></pass>
    <fail><classSpec><listRef><ptr target="#a #b"/></listRef></classSpec></fail>
    <fail><dataSpec><listRef><ptr target="#a #b"/></listRef></dataSpec></fail>
    <fail><elementSpec><listRef><ptr target="#a #b"/></listRef></elementSpec></fail>
    <fail><macroSpec><listRef><ptr target="#a #b"/></listRef></macroSpec></fail>
    <fail><moduleSpec><listRef><ptr target="#a #b"/></listRef></moduleSpec></fail>
    <fail><schemaSpec><listRef><ptr target="#a #b"/></listRef></schemaSpec></fail>
    <fail><specGrp><listRef><ptr target="#a #b"/></listRef></specGrp></fail>
    <fail><elementSpec><listRef><ref/></listRef></elementSpec></fail>
    <fail><elementSpec><listRef><ref target="#a "/></listRef></elementSpec></fail>
  </rule>
  <rule id="model-repeated">
    <pass><elementSpec><model output="web"/><model output="print"/></elementSpec></pass>
    <pass><elementSpec><model/><model predicate="@n"/></elementSpec></pass>
    <pass><elementSpec><model predicate="@n"/><model predicate="@rend"/></elementSpec></pass>
    <pass><elementSpec><model predicate="@n" output="web"/><model predicate="@n"/></elementSpec></pass>
    <pass><elementSpec><model/><model predicate=""/></elementSpec></pass>
    <pass><modelGrp><model/><modelSequence><model/><model/></modelSequence></modelGrp></pass>
    <fail><elementSpec><model/><model/><model/></elementSpec></fail>
    <fail><modelGrp><model output="web"/><model output=" web "/></modelGrp></fail>
    <fail><elementSpec><model predicate="@n"/><model predicate=" @n "/></elementSpec></fail>
    <fail><elementSpec><model predicate=""/><model/></elementSpec></fail>
  </rule>
  <rule id="model-sequence-owns-output">
    <pass><modelSequence output="web"><model/><model/></modelSequence></pass>
    <fail><modelSequence><model output="web"/><model output="web"/></modelSequence></fail>
  </rule>
  <rule id="content-foreign-namespace">
    <pass><content><textNode/></content></pass>
    <pass><content xmlns:rng="http://relaxng.org/ns/structure/1.0" xmlns:a="http://relaxng.org/ns/compatibility/annotations/1.0"><rng:text><a:documentation/></rng:text></content></pass>
    <fail><content xmlns:rng="http://relaxng.org/ns/structure/1.0" xmlns:x="urn:example"><rng:text><x:a/><x:b/></rng:text></content></fail>
    <fail><content><text xmlns=""/></content></fail>
  </rule>
  <rule id="sequence-needs-two-children">
    <pass><sequence><textNode/><elementRef/></sequence></pass>
    <fail><sequence><textNode/></sequence></fail>
    <fail><sequence/></fail>
  </rule>
  <rule id="alternate-needs-two-children">
    <pass><alternate><textNode/><elementRef/></alternate></pass>
    <fail><alternate><textNode/></alternate></fail>
    <fail><alternate/></fail>
  </rule>
  <rule id="interleave-needs-two-children">
    <pass><interleave><textNode/><elementRef/></interleave></pass>
    <fail><interleave><textNode/></interleave></fail>
    <fail><interleave/></fail>
  </rule>
  <rule id="constraint-decl-scheme-repeated">
    <pass><TEI/></pass>
    <pass><TEI><constraintDecl scheme="a"/><constraintDecl scheme="b"/></TEI></pass>
    <pass><TEI><constraintDecl/><constraintDecl/></TEI></pass>
    <pass><TEI xmlns:eg="http://www.tei-c.org/ns/Examples"><constraintDecl scheme="a"/><eg:egXML><constraintDecl scheme="a"/></eg:egXML></TEI></pass>
    <fail><TEI><encodingDesc><constraintDecl scheme="a"/><constraintDecl scheme="a"/></encodingDesc></TEI></fail>
    <fail><constraintDecl scheme="a"><constraintDecl scheme="a"/></constraintDecl></fail>
  </rule>
  <rule id="constraint-spec-content-fits-mode">
    <pass><constraintSpec mode="delete"/></pass>
    <pass><constraintSpec mode="change"><desc/></constraintSpec></pass>
    <pass><constraintSpec mode="add"><constraint/></constraintSpec></pass>
    <pass><constraintSpec mode="replace"><constraint/></constraintSpec></pass>
    <fail><constraintSpec mode="delete"><desc/></constraintSpec></fail>
    <fail><constraintSpec mode="change"/></fail>
    <fail><constraintSpec mode="add"><desc/></constraintSpec></fail>
    <fail><constraintSpec mode="replace"/></fail>
  </rule>
  <rule id="old-schematron-scheme">
    <pass><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" scheme="schematron"><constraint><sch:pattern/></constraint></constraintSpec></pass>
    <fail><constraintSpec xmlns:old="http://www.ascc.net/xml/schematron" scheme="schematron"><constraint><old:pattern/></constraint></constraintSpec></fail>
    <fail><constraintSpec xmlns:old="http://www.ascc.net/xml/schematron" scheme="isoschematron"><constraint><old:pattern/></constraint></constraintSpec></fail>
  </rule>
  <rule id="iso-schematron-scheme">
    <pass><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" scheme="schematron"><constraint><sch:pattern/></constraint></constraintSpec></pass>
    <pass><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" mode="change"><constraint><sch:pattern/></constraint></constraintSpec></pass>
    <fail><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron"><constraint><sch:pattern/></constraint></constraintSpec></fail>
    <fail><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" mode="add" scheme="isoschematron"><constraint><sch:pattern/></constraint></constraintSpec></fail>
    <fail><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" mode="replace" scheme="own"><constraint><sch:pattern/></constraint></constraintSpec></fail>
  </rule>
  <rule id="schematron-test-needs-context">
    <pass><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" scheme="schematron"><constraint><sch:rule context="a"><sch:assert/><sch:report/></sch:rule></constraint></constraintSpec></pass>
    <pass><constraintDecl scheme="schematron"/></pass>
    <fail><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" scheme="schematron"><constraint><sch:assert/><sch:report/></constraint></constraintSpec></fail>
    <fail><constraintSpec xmlns:sch="http://purl.oclc.org/dsdl/schematron" scheme="schematron"><constraint><sch:rule><sch:report/></sch:rule></constraint></constraintSpec></fail>
    <fail><constraintDecl xmlns:sch="http://purl.oclc.org/dsdl/schematron" scheme="schematron"><sch:assert/></constraintDecl></fail>
  </rule>
  <rule id="constraint-spec-ident-repeated">
    <pass><specGrp><constraintSpec ident="a"/><constraintSpec ident="b"/></specGrp></pass>
    <pass><specGrp><constraintSpec ident="a"/><constraintSpec ident="a" mode="change"/></specGrp></pass>
    <pass><constraintSpec ident="a"><constraintSpec ident="a"/></constraintSpec></pass>
    <fail><specGrp><constraintSpec ident="a"/><constraintSpec ident=" a "/></specGrp></fail>
    <fail><specGrp><constraintSpec ident="a" mode="delete"/><constraintSpec ident="a" mode="add"/></specGrp></fail>
    <fail><specGrp><constraintSpec/><constraintSpec/></specGrp></fail>
  </rule>
  <rule id="constraint-spec-needs-scheme">
    <pass><constraintSpec mode="change"/></pass>
    <pass><constraintSpec mode="delete"/></pass>
    <fail><constraintSpec/></fail>
    <fail><constraintSpec mode="add"/></fail>
    <fail><constraintSpec mode="replace"/></fail>
  </rule>
  <rule id="att-def-repeated">
    <pass><attList><attDef ident="a"/><attDef ident="b"/></attList></pass>
    <pass><attList><attDef ident="a"/><attDef ident="a" ns="urn:example"/></attList></pass>
    <pass><attList><attDef ident="a"/><attDef ident="a" ns=""/></attList></pass>
    <pass><attList org="choice"><attDef ident="a"/><attDef ident="a"/></attList></pass>
    <pass><attList><attList org="choice"><attDef ident="a" ns="urn:example"/><attDef ident="a" ns="urn:example"/></attList></attList></pass>
    <pass><attList><attDef/><attDef/></attList></pass>
    <pass><attList org="choice"><attDef ident="a"/><attDef ident="a" ns="&#x262E;&#x1F12F;"/><attDef ident="a" ns="&#x262E;&#x1F12F;"/></attList></pass>
    <fail><attList><attDef ident="a"/><attDef ident="a"/><attDef ident="b"/><attDef ident="b"/></attList></fail>
    <fail><attList><attDef ident="a" ns="urn:example"/><attDef ident="a" ns="urn:example"/></attList></fail>
    <fail><attList><attDef ident="a"/><attList org="choice"><attDef ident="a"/><attDef ident="b"/></attList></attList></fail>
    <fail><attList org="choice"><attList><attDef ident="a"/></attList><attList><attDef ident="a"/></attList></attList></fail>
    <fail><attList org="choice"><attDef ident="a"/><attDef ident=" a"/></attList></fail>
  </rule>
  <rule id="att-def-needs-values">
    <pass><attDef><datatype/></attDef></pass>
    <pass><attDef><valList type="closed"/></attDef></pass>
    <pass><eg:egXML xmlns:eg="http://www.tei-c.org/ns/Examples" valid="feasible"><attDef/></eg:egXML></pass>
    <pass><attList><attDef mode="change"/><attDef mode="delete"/><attDef><datatype/></attDef></attList></pass>
    <fail><attDef ident="a"/></fail>
    <fail><attDef ident="a" mode="replace"><valList type="semi"/></attDef></fail>
    <fail><eg:egXML xmlns:eg="http://www.tei-c.org/ns/Examples" valid="true"><attDef ident="a"/></eg:egXML></fail>
  </rule>
  <rule id="required-excludes-default">
    <pass><attDef usage="req"><datatype/></attDef></pass>
    <fail><attDef ident="a" usage="req"><datatype/><defaultVal>x</defaultVal></attDef></fail>
  </rule>
  <rule id="default-tokens-not-listed">
    <pass><attDef ident="a"><datatype maxOccurs="2"/><defaultVal> x </defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype maxOccurs="2"/><defaultVal>y x</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype maxOccurs="1"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype maxOccurs="unbounded"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype minOccurs="2" maxOccurs="unbounded"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <fail><attDef ident="a"><datatype maxOccurs="2"/><defaultVal>y z</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></fail>
    <fail><attDef ident="a"><datatype minOccurs="2"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></fail>
    <fail><attDef ident="a"><datatype maxOccurs="2"/><defaultVal></defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></fail>
  </rule>
  <rule id="default-value-not-listed">
    <pass><attDef ident="a"><datatype/><defaultVal>x</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype maxOccurs="1"/><defaultVal>x</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype maxOccurs="2"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <pass><attDef ident="a"><datatype maxOccurs="unbounded"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></pass>
    <fail><attDef ident="a"><datatype/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></fail>
    <fail><attDef ident="a"><datatype maxOccurs="01"/><defaultVal>y</defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></fail>
    <fail><attDef ident="a"><datatype/><defaultVal> x </defaultVal><valList type="closed"><valItem ident="x"/></valList></attDef></fail>
  </rule>
  <rule id="datatype-foreign-namespace">
    <pass><datatype><dataRef name="token"/></datatype></pass>
    <pass><datatype xmlns:rng="http://relaxng.org/ns/structure/1.0"><rng:text/></datatype></pass>
    <fail><datatype xmlns:rng="http://relaxng.org/ns/structure/1.0" xmlns:a="http://relaxng.org/ns/compatibility/annotations/1.0"><rng:text><a:documentation/></rng:text></datatype></fail>
    <fail><datatype><text xmlns=""/></datatype></fail>
  </rule>
  <rule id="data-facet-needs-name">
    <pass><dataRef name="token"><dataFacet/></dataRef></pass>
    <fail><dataRef key="teidata.word"><dataFacet/></dataRef></fail>
  </rule>
  <rule id="data-facet-excludes-restriction">
    <pass><dataRef name="token"><dataFacet/></dataRef></pass>
    <fail><dataRef name="token" restriction="a+"><dataFacet/></dataRef></fail>
    <fail><dataRef restriction="a+"><dataFacet/></dataRef></fail>
  </rule>
  <rule id="restriction-needs-name">
    <pass><dataRef name="token" restriction="a+"/></pass>
    <fail><dataRef key="teidata.word" restriction="a+"/></fail>
  </rule>
  <rule id="rdg-grp-single-lem">
    <pass><rdgGrp><lem/><rdgGrp><lem/></rdgGrp></rdgGrp></pass>
    <pass><rdgGrp><rdg/></rdgGrp></pass>
    <fail><rdgGrp><lem/><rdg/><lem/></rdgGrp></fail>
  </rule>
  <rule id="parallel-segmentation-is-internal">
    <pass><variantEncoding method="parallel-segmentation" location="internal"/></pass>
    <fail><variantEncoding method="parallel-segmentation" location="external"/></fail>
  </rule>
  <rule id="facsimile-excludes-text">
    <pass><facsimile><zone> <note>torn</note> </zone></facsimile></pass>
    <pass><facsimile><surface><line/></surface></facsimile></pass>
    <fail><facsimile><surface><zone>a<lb/>b</zone></surface></facsimile></fail>
    <fail><facsimile><surface><line>a</line></surface></facsimile></fail>
  </rule>
  <rule id="path-is-closed">
    <pass><path points="0,0 5,5"/></pass>
    <pass><path points="0,0 0,5"/></pass>
    <pass><path points="0,0 5,0"/></pass>
    <pass><path points="0,0 5,5 0,0 1,1"/></pass>
    <fail><path points="0,0 5,5 0,0"/></fail>
    <fail><path points=" 1,2 5,5 1.0,02 "/></fail>
    <fail><path points="1,2"/></fail>
    <fail><path points="16777216,0 16777217,0"/></fail>
  </rule>
  <rule id="add-span-needs-span-to">
    <pass><addSpan spanTo="other.xml#a"/></pass>
    <fail><addSpan/></fail>
  </rule>
  <rule id="damage-span-needs-span-to">
    <pass><damageSpan spanTo="other.xml#a"/></pass>
    <fail><damageSpan/></fail>
  </rule>
  <rule id="del-span-needs-span-to">
    <pass><delSpan spanTo="other.xml#a"/></pass>
    <fail><delSpan/></fail>
  </rule>
  <rule id="subst-needs-add-and-del">
    <pass><subst><del/><add/></subst></pass>
    <pass><subst><surplus/><add/></subst></pass>
    <fail><subst><add/></subst></fail>
    <fail><subst><del/><surplus/></subst></fail>
    <fail><subst/></fail>
  </rule>
</cases>
