"""The tables of customers and plants that `cycles` prints."""

from dataclasses import replace

import pytest

from fleet.sizing.cycles.cycles import Use
from tests.fleet.report.terminal.screens import shown


@pytest.mark.parametrize(
    ("rent", "use", "customers_cell", "plants_cell"),
    [
        (21_000, "origin_dwell", " 21,000", ""),
        (21_000, "waiting", " 21,000", " 0.7"),
        (None, "origin_dwell", "", ""),
    ],
)
def test_only_a_customer_has_a_rent_and_only_a_plant_has_waiting_cars(
    results, rent, use, customers_cell, plants_cell
):
    customer = replace(
        results.cycles.customers[0], cars=2.5, recent_cars=1.5, waiting_cars=0.7, yearly_cost=rent
    )
    result = replace(
        results.cycles,
        customers=[customer],
        plants=[replace(customer, place="A")],
        uses=[Use(use, 1, 1, 1)],
    )
    terminal = shown(result)
    titles, *rows = terminal.rows_from("Customer Trips")
    assert titles.endswith("Yearly lease") == bool(rent)
    assert rows[:2] == [f"B 183 16.0 2.5 1.5{customers_cell}", ""]
    assert terminal.rows_from("Plant Trips")[1:3] == [f"A 183 16.0 2.5 1.5{plants_cell}", ""]
