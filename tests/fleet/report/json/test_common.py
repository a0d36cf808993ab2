"""The parts that the JSON documents share."""

import json
from types import SimpleNamespace

from fleet.findings import Finding
from fleet.report.json.common import envelope, pick


def test_whole_amounts_are_printed_without_a_point():
    source = SimpleNamespace(rent=700.0, gap=0.5, other=1)
    assert json.dumps(pick(source, "rent gap")) == '{"rent": 700, "gap": 0.5}'


def test_a_document_opens_with_its_format_and_ends_with_the_findings():
    document = envelope([Finding("note", "Detail", "A1", "Odd.", "Topic")], cars=3)
    finding = {"level": "note", "sheet": "Detail", "cell": "A1", "message": "Odd."}
    assert list(document.items()) == [("format", 1), ("cars", 3), ("findings", [finding])]
