"""Views are found by name, so no type checker would notice that one is missing."""

from importlib import import_module

import pytest

import fleet

REPORTED = ["Analysis", "Cycles", "Simulation", "Plan", "Leases", "Review"]


@pytest.mark.parametrize("name", ["Check", *REPORTED])
def test_every_kind_of_result_has_its_views(name):
    functions = {"terminal": "show", "json": "document"}
    if name in REPORTED:
        functions["excel"] = "make_book"
    for view, function in functions.items():
        module = import_module(f"fleet.report.{view}.{getattr(fleet, name).kind}")
        assert name in str(getattr(module, function).__annotations__["result"])
