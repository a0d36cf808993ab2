"""Shorthand for tests that read a small fleet from CSV files and look at one topic's findings."""

import fleet
from tests.fleet.ingest.sentences import DETAIL
from tests.fleet.support import about


def load(tables, folder, **options):
    return fleet.load(tables.csv(folder), **options)


def messages(read, topic):
    """Return the findings on a topic as one text, each after its level."""
    return " ".join(f"{finding.level}: {finding.message}" for finding in about(read, topic))


def assert_says(read, topic, words):
    """Assert that the findings on a topic have these words or, if `words` is empty, are none."""
    if words:
        assert words in messages(read, topic)
    else:
        assert messages(read, topic) == ""


def load_lines(folder, tables, **options):
    """Return the fleet of these tables, which are lines of CSV by name. Detail has a default."""
    for name, lines in {"Detail": DETAIL, **tables}.items():
        if lines:
            (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return fleet.load(folder, **options)


def ending_in(cells, lines):
    """Return the lines of CSV with further cells at the end of each."""
    return [f"{line},{cells}" for line in lines]


def cost_table(headers, *cars):
    """Return Cost Per Car, given further headers and their cells for ABCX 1, ABCX 2 and so on."""
    lines = [f"ABCX {number},100000,{cells}" for number, cells in enumerate(cars, 1)]
    return {"Cost Per Car": [f"Car,Capacity (L),{headers}", *lines]}


def litres_of_a_bare_forecast(folder, detail):
    """Return what a forecast of 180, with no unit, comes to beside these shipments."""
    forecast = ["Origin,Destination,Month,Volume", "PLANT,DEPOT,2024-04,180"]
    (series,) = load_lines(folder, {"Detail": detail, "Forecast": forecast}).forecast.lanes
    return series.litres.sum()


# ABCX 1 leaves PLANT on 1 January 2024, reaches DEPOT in 5 days, and is back after 13.
EVENTS = [
    "Car,Sighting Date,Event Code,L/E,Location",
    "ABCX 1,2024-01-01 08:00,W,L,PLANT",
    "ABCX 1,2024-01-06 08:00,Z,L,DEPOT",
    "ABCX 1,2024-01-09 08:00,W,E,DEPOT",
    "ABCX 1,2024-01-14 08:00,Z,E,PLANT",
]
