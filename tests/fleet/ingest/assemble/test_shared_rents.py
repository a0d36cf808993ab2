"""A rent for several cars is divided among them, if the user or its size says so."""

import pytest

from tests.fleet.ingest.assemble.reading import cost_table, ending_in, load_lines
from tests.fleet.ingest.sentences import assert_said

SHARED = {"shared-cost": "Rent"}


def costs(headers, *rows):
    return {"Cost Per Car": [f"{headers},Capacity (L)", *ending_in(100_000, rows)]}


def rents(read):
    return [car.monthly_cost for car in read.cars]


def test_a_shared_rent_is_divided_to_the_cent_among_its_riders_cars(tmp_path):
    tables = cost_table("Rent,Rider", "1000,R1", "1000,R1", "1000,R1", "700,", "700,")
    read = load_lines(tmp_path, tables, column=SHARED)
    assert rents(read) == [333.33, 333.33, 333.33, 700, 700]
    said = 'note C2: "Rent" was divided ... 3 cars in all, so 1,000 is 333.33 a car.'
    assert_said(read.findings, "Shared rent", said)


def test_where_rows_name_several_cars_each_rent_is_for_its_own_row(tmp_path):
    tables = costs("Car,Rent,Rider", "ABCX 1-2,1800,R1", "ABCX 3-4,1800,R1", "ABCX 5-6,,R2")
    read = load_lines(tmp_path, tables, column=SHARED)
    assert rents(read) == [900, 900, 900, 900, None, None]
    assert_said(read.findings, "Shared rent", "note B2: ... 4 cars in all, so 1,800 is 900 a car.")


def test_a_rent_in_dollars_that_is_usual_only_once_divided_is_a_total(tmp_path):
    read = load_lines(tmp_path, costs("Car,Rent,Number of Cars", "ABCX 1,9000,10"))
    assert rents(read) == [900]


def test_equal_rents_on_rows_of_very_different_sizes_are_for_one_car(tmp_path):
    read = load_lines(tmp_path, costs("Car,Rent", "ABCX 1-2,5000", "ABCX 3-12,5000"))
    assert set(rents(read)) == {5000}


@pytest.mark.parametrize(
    ("for_four", "each"), [(76_000, {10_000, 19_000}), (84_000, {20_000, 84_000})]
)
def test_rents_in_pesos_are_totals_if_dividing_halves_their_spread(tmp_path, for_four, each):
    """Spread goes by ratios. 3.8 is more than 1.9 squared, but 4.2 is less than 2.1 squared."""
    tables = costs("Car,Rent,Currency", "ABCX 1-2,20000,MXN", f"ABCX 3-6,{for_four},MXN")
    assert set(rents(load_lines(tmp_path, tables))) == each
