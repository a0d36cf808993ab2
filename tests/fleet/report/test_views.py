"""Views are found by name, so no type checker would notice that one is missing."""

from importlib import import_module

import pytest

import fleet
from tests.fleet.support import steady

REPORTED = ["Analysis", "Cycles", "Simulation", "Plan", "Leases", "Review"]


@pytest.mark.parametrize("name", ["Check", *REPORTED])
def test_every_kind_of_result_has_its_views(name):
    functions = {"terminal": "show", "json": "document"}
    if name in REPORTED:
        functions["excel"] = "make_book"
    for view, function in functions.items():
        module = import_module(f"fleet.report.{view}.{getattr(fleet, name).kind}")
        assert name in str(getattr(module, function).__annotations__["result"])


def test_a_check_is_refused_a_report_in_plain_words(tmp_path):
    checked = fleet.check(fleet.load(steady(5).xlsx(tmp_path)))
    with pytest.raises(TypeError, match="no Excel report"):
        fleet.write_report(checked, tmp_path / "check.xlsx")
