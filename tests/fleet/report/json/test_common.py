"""The parts that the JSON documents share."""

import json
from datetime import date
from types import SimpleNamespace

from fleet.findings import Finding
from fleet.report.json.common import backtest_and_doubts, envelope, iso_date, pick
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import Doubt


def test_whole_amounts_are_printed_without_a_point():
    source = SimpleNamespace(rent=700.0, gap=0.5, other=1)
    assert json.dumps(pick(source, "rent gap")) == '{"rent": 700, "gap": 0.5}'


def test_a_document_opens_with_its_format_and_ends_with_the_findings():
    document = envelope([Finding("note", "Detail", "A1", "Odd.", "Topic")], cars=3)
    finding = {"level": "note", "sheet": "Detail", "cell": "A1", "message": "Odd."}
    assert list(document.items()) == [("format", 1), ("cars", 3), ("findings", [finding])]


def test_a_date_is_written_year_first_and_a_missing_one_is_null():
    assert (iso_date(date(2025, 3, 1)), iso_date(None)) == ("2025-03-01", None)


def test_only_a_doubt_that_an_option_would_settle_has_the_option_and_its_answers():
    step = Doubt("step", ("B",), 20, 35, 30)
    dwell = Doubt("dwell", ("A",), 22, 30, 30, answers=(Answer(2, 22),))
    evidence = SimpleNamespace(backtest=None, doubts=[step, dwell])
    of_step, of_dwell = backtest_and_doubts(evidence)["doubts"]
    assert list(of_step) == ["kind", "places", "cars_low", "cars_high", "cars_needed"]
    assert of_dwell["option"] == "--loading-days"
    assert of_dwell["answers"] == [{"value": 2, "cars_needed": 22}]
