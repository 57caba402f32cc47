"""Prints teiphy's matrix of a collation as JSON.

For each witness there is a list with an item for each entry: the numbers, from 1, of the `lem` and
`rdg` elements that it may have there.
"""
# mypy: disable-error-code="import-not-found, import-untyped"

import contextlib
import json
import sys

from lxml import etree
from teiphy import Collation

TEI = "{http://www.tei-c.org/ns/1.0}"
ID = "{http://www.w3.org/XML/1998/namespace}id"
FIRST_HAND = ["*", "T", "V", "/1", "/2", "/3"]

# teiphy fails on comments, and mixes up entries and readings that have the same name.
tree = etree.parse(sys.argv[1], etree.XMLParser(remove_comments=True, no_network=True))
entries = list(tree.iter(TEI + "app"))
for index, app in enumerate(entries):
    app.set(ID, app.get(ID, f"entry{index}"))
with contextlib.redirect_stdout(sys.stderr):
    collation = Collation(tree, FIRST_HAND, [], ["lac"], fill_corrector_lacunae=True)

rows: dict[str, list[list[int]]] = {siglum: [] for siglum in collation.readings_by_witness}
for index, (app, unit) in enumerate(zip(entries, collation.variation_units, strict=True)):
    numbered = list(app.iter(TEI + "lem", TEI + "rdg"))
    known = app.iter(TEI + "lem", TEI + "rdg", TEI + "witDetail")
    elements = [it for it in known if it.tag != TEI + "lem" or "wit" in it.attrib]
    by_name = {it.id: element for it, element in zip(unit.readings, elements, strict=True)}
    names = collation.substantive_readings_by_variation_unit_id[unit.id]
    for siglum, row in rows.items():
        weights = zip(names, collation.readings_by_witness[siglum][index], strict=True)
        row.append([numbered.index(by_name[name]) + 1 for name, weight in weights if weight > 0])
print(json.dumps(rows))
