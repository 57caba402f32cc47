"""Collates sets of texts with CollateX.

Reads a JSON list of objects from sigla to texts, and prints a JSON list of their TEI outputs.
"""
# mypy: disable-error-code="import-not-found, import-untyped"

import json
import sys
from pathlib import Path

from collatex import Collation, collate


def collated(texts: dict[str, str], is_segmented: bool) -> str:
    collation = Collation()
    for siglum, text in texts.items():
        collation.add_plain_witness(siglum, text)
    return str(collate(collation, output="tei", segmentation=is_segmented))


sets = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
print(json.dumps([collated(texts, index % 2 == 0) for index, texts in enumerate(sets)]))
