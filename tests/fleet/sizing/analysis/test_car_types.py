"""The type mode needs cars that have a type."""

import pytest

import fleet
from tests.fleet.support import COST, about, steady

LEFT_OUT = "No car has a Type in Cost Per Car, so the type mode is left out."


@pytest.mark.parametrize(
    ("car_type", "modes", "notes"),
    [("T", ["cycle", "type"], []), (None, ["cycle"], []), (None, ["cycle", "type"], [LEFT_OUT])],
)
def test_the_type_mode_is_left_out_with_a_note(tmp_path, car_type, modes, notes):
    history = fleet.load(steady(20, cars=10).put(COST, "Type", car_type).csv(tmp_path))
    result = fleet.analyze(history, mode=modes)
    assert [finding.message for finding in about(result, "No types")] == notes


def test_the_type_mode_alone_is_refused_without_types(tmp_path):
    history = fleet.load(steady(20, cars=10).drop(COST, "Type").csv(tmp_path))
    with pytest.raises(fleet.InputError, match="Add the types, or use --mode cycle"):
        fleet.analyze(history, mode=["type"])
