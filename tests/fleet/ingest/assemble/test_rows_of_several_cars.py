"""A row that stands for several cars gives each its own load, row and rent."""

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load, messages
from tests.fleet.ingest.history import alerts, clean
from tests.fleet.support import COST, DETAIL, errors


def with_cost_rows(*rows, rent_header="Monthly Cost"):
    tables = clean()
    tables[COST] = [["Car", "Capacity (L)", rent_header]]
    tables[COST] += [[cars, 100_000, rent] for cars, rent in rows]
    return tables


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("DEFX 2009-11, 2030", ["DEFX 2009", "DEFX 2010", "DEFX 2011", "DEFX 2030"]),
        ("DEFX 7 to DEFX 8 (2 cars)", ["DEFX 7", "DEFX 8"]),
        ("SPARE, NORTH", ["SPARE, NORTH"]),
    ],
)
def test_a_range_gives_each_of_its_cars(tmp_path, text, names):
    read = load(with_cost_rows(("ABCX 1-3", 900), (text, 900)), tmp_path)
    assert [car.name for car in read.cars[3:]] == names


@pytest.mark.parametrize("text", ["ABCX 1, spare", "ABCX 9-3", "ABCX 1-5001", "ABCX 1-DEFX 3"])
def test_a_range_that_cannot_be_read_is_an_error(tmp_path, text):
    (error,) = errors(with_cost_rows((text, 900)).csv(tmp_path))
    assert "is no list or range of cars" in error.message


@pytest.mark.parametrize(
    ("litres", "treatment"), [(270_000, "shared among its cars"), (90_000, "taken as each car's")]
)
def test_a_block_of_cars_is_a_load_for_each(tmp_path, litres, treatment):
    tables = clean().put(DETAIL, "Block", [3, 1, 1, 1, 1, 1]).set(DETAIL, "Volume (L)", 2, litres)
    read = load(tables, tmp_path, column={"cars-on-row": "Block"})
    assert read.shipments.litres.tolist() == [90_000] * 8
    assert messages(read, "Cars on a row") == (
        f'note: "Block" made 3 loads of 1 row. A row\'s volume was {treatment}.'
    )


def test_a_block_with_its_total_volume_has_its_total_freight_too(tmp_path):
    tables = clean().put(DETAIL, "Block", [3, 1, 1, 1, 1, 1]).set(DETAIL, "Volume (L)", 2, 270_000)
    tables.put(DETAIL, "Freight", [12_000, *[4000] * 5])
    read = load(tables, tmp_path, column={"cars-on-row": "Block"})
    assert read.lanes[0].freight == 4000


@pytest.mark.parametrize(
    ("header", "rows", "rents"),
    [
        ("Monthly Cost", [("ABCX 1-3", 2700)], [900] * 3),
        ("Monthly Cost", [("ABCX 1-3", 2100)], [2100] * 3),
        ("Monthly Cost per Car", [("ABCX 1-3", 2700)], [2700] * 3),
        ("Monthly Cost", [("ABCX 1-2", 1800), ("ABCX 3", 900)], [900] * 3),
        ("Monthly Cost", [("ABCX 1-2", 1300), ("ABCX 3", 900)], [1300, 1300, 900]),
        ("Monthly Cost", [("ABCX 1-2", 2700), ("ABCX 3-12", 2700)], [2700] * 12),
        ("Monthly Cost (MXN)", [("ABCX 1-2", 30_000), ("ABCX 3-5", 45_000)], [15_000] * 5),
        ("Monthly Cost (MXN)", [("ABCX 1-2", 15_000), ("ABCX 3-5", 15_000)], [15_000] * 5),
    ],
)
def test_a_rent_is_divided_only_if_it_looks_like_a_total(tmp_path, header, rows, rents):
    read = load(with_cost_rows(*rows, rent_header=header), tmp_path)
    assert [car.monthly_cost for car in read.cars] == rents
    divided = rents[0] != rows[0][1]
    assert ("was divided among the cars" in alerts(read)) == divided


def test_a_rent_that_the_user_calls_shared_is_divided_within_its_rider(tmp_path):
    tables = with_cost_rows(("ABCX 1", 1000), ("ABCX 2", 1000), ("ABCX 3", 1000))
    tables.put(COST, "Rider", ["R1", "R1", "R2"])
    read = load(tables, tmp_path, column={"shared-cost": "Monthly Cost"})
    assert [car.monthly_cost for car in read.cars] == [500, 500, 1000]
    assert_says(read, "Shared rent", "2 cars in all, so 1,000 is 500 a car.")
    assert alerts(read) == ""
