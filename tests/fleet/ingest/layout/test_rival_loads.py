"""A shipment's load, and any count of its cars, are found by their values."""

import numpy as np
import pytest

from fleet.ingest.layout.headers import Match
from fleet.ingest.layout.rival_loads import (
    find_count_of_cars,
    have_same_unit,
    prefer_net_load,
    relative_gaps,
)
from fleet.ingest.layout.sample import Sample
from tests.fleet.ingest.layout.sheets import headers_read, located


def loads(header, *rows, chosen=None):
    found = located(f"Car|Lane|{header}", *(f"ABCX 1|A - B|{row}" for row in rows), chosen=chosen)
    return Sample.of(found.sheet, found.header)


@pytest.mark.parametrize(
    ("rows", "volume"),
    [
        (["1000|949"], "Net Gallons"),
        (["1000|951"], "Gallons"),
        (["1000|990", "1000|990", "1000|500"], "Gallons"),
        (["1000|800", "1000|0", "1000|0"], "Gallons"),
        (["1000|800", "0|", "0|"], "Net Gallons"),
        (["0.9|0.8", "0.9|"], "Net Gallons"),
        (["0.9|0.8", "0.9|", "0.9|"], "Gallons"),
    ],
)
def test_a_net_load_wins_if_it_fills_half_the_rows_and_differs_by_five_percent(rows, volume):
    assert prefer_net_load(loads("Gallons|Net Gallons", *rows))["volume"].header == volume


@pytest.mark.parametrize(
    ("lines", "volume"),
    [
        (["Gross Gallons|Metered Gal", "900|800"], "Metered Gal"),
        (["Gross lb|Scale lb", "900|800"], "Scale lb"),
        (["Gross lbs|US gal", "900|100"], "US gal"),
        (["Gross Gallons|Gross Litres|Metered Gallons", "900|3400|800"], "Metered Gallons"),
        (["Gross Gallons|Metered Gallons|Net Gallons", "900|850|800"], "Net Gallons"),
    ],
)
def test_a_gross_figure_gives_way_to_another_load_and_first_to_a_net_one(lines, volume):
    assert prefer_net_load(loads(*lines))["volume"].header == volume


@pytest.mark.parametrize(
    ("first", "other", "is_same"),
    [
        (("Gallons", "gallons"), ("Net gal", "gal"), True),
        (("Gallons", "gallons"), ("Qty", ""), False),
        (("Qty", ""), ("Gallons", "gallons"), False),
        (("Quantity", ""), ("Qty", ""), True),
        (("Gross Weight", ""), ("Net Weight", ""), True),
        (("Quantity", ""), ("Net Weight", ""), False),
    ],
)
def test_two_headers_share_a_unit_that_both_name_or_both_imply(first, other, is_same):
    assert have_same_unit(Match(1, 0, *first), Match(2, 1, *other)) == is_same


def test_a_column_that_replaces_volume_does_not_gain_its_sure_name():
    volume = prefer_net_load(loads("Gallons (gross)|Metered Gallons", "900|800"))["volume"]
    assert (volume.header, volume.has_known_name) == ("Metered Gallons", False)


def test_two_columns_are_compared_only_where_both_have_a_load():
    figures, others = np.array([200, 0.5, 0, 100, np.nan]), np.array([150, 0.75, 100, 0, 100])
    assert relative_gaps(figures, others).tolist() == [0.25, 0.5]


@pytest.mark.parametrize(
    ("lines", "chosen", "count"),
    [
        (["Volume|Cars", "900|1", "900|1"], {}, "Cars"),
        (["Volume|Cars", "900|1", "900|1.5"], {}, None),
        (["Volume|Cars", "900|0", "900|0"], {}, None),
        (["Volume|N", "900|1", "1800|2", "900|0"], {}, "N"),
        (["Volume|N", "900|1", "1800|2", "0|1"], {}, "N"),
        (["Volume|Cars", "900|2"], {"cars_on_row": ""}, None),
        (["Volume|Cars|N", "900|2|3"], {"cars_on_row": "N"}, "N"),
        (["Volume|N", "0.9|1", "1.8|2"], {}, "N"),
        (["Volume|N", "900|1", "1800|2", "1800|"], {}, "N"),
        (["Volume|N", "900|1", "1800|2", "1800|", "900|"], {}, None),
    ],
)
def test_a_count_of_cars_is_the_users_or_is_named_or_evens_out_most_rows(lines, chosen, count):
    header = find_count_of_cars(loads(*lines, chosen=chosen))
    assert headers_read(header).get("cars_on_row") == count


def test_a_load_that_the_user_chose_is_not_replaced():
    sample = loads("Gross Gallons|Net Gallons", "900|800", chosen={"volume": "Gross Gallons"})
    assert prefer_net_load(sample)["volume"].header == "Gross Gallons"


@pytest.mark.parametrize("rate", ["Freight/gal", "Freight per gal"])
def test_a_rate_by_the_gallon_is_no_load(rate):
    sample = loads(f"Gross Gallons|{rate}", "900|2")
    assert prefer_net_load(sample)["volume"].header == "Gross Gallons"
