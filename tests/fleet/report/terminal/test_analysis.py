"""The tables that `analyze` prints."""

from dataclasses import replace

from fleet.sizing.analysis.analyze import Figures
from tests.fleet.report.terminal.screens import shown
from tests.fleet.report.variants import varied


def by_basis(shipments, actual, recommended, optimal, short_litres=0):
    """Return the figures with so many cars on each basis. Only the dwell as run may be short."""
    return {
        "actual": Figures(shipments, actual, short_litres, actual),
        "recommended": Figures(shipments, recommended, 0, recommended),
        "optimal": Figures(shipments, optimal, 0, optimal),
    }


def lane(result, destination, old_cars, new_cars, short_litres=0):
    figures = {
        "old": by_basis(100, old_cars, 1, 1),
        "cycle": by_basis(75, new_cars, 1, 1, short_litres),
    }
    return varied(result.lanes[0], lane__destination=destination, figures=figures, fill=0.75)


def test_the_totals_show_each_change_in_percent_and_the_lanes_in_cars(results):
    """Type mode is short at the dwell as run, so those two cells show no change."""
    totals = {
        "old": by_basis(200, 40, 20, 10),
        "type": by_basis(100, 8, 21, 10, short_litres=500),
        "cycle": by_basis(150, 32, 18, 5),
    }
    lanes = [lane(results.analysis, "B", 15, 16), lane(results.analysis, "C", 25, 16)]
    result = replace(
        results.analysis,
        modes=("type", "cycle"),
        totals=totals,
        lanes=lanes,
        freight=None,
        findings=(),
    )
    assert shown(result).rows_from("Shipments") == [
        "Shipments dwell as run 6-day dwell 3-day dwell",
        "Old 200 40 20 10",
        "New, cycle 150 (-25.0%) 32 (-20.0%) 18 (-10.0%) 5 (-50.0%)",
        "New, type 100 (short) 8 (short) 21 (+5.0%) 10 (+0.0%)",
        "",
        "Old New Old New",
        "By lane, cycle mode Full shipments shipments cars cars Change",
        "A - B 75% 100 75 15 16 +1",
        "A - C 75% 100 75 25 16 -9",
        "All lanes 200 150 40 32 -8",
        "",
        "Findings: none",
        "Next: fleet review gives the cars to plan on.",
    ]


def test_of_many_lanes_the_short_ones_lead_and_the_smallest_are_left_out(results):
    lanes = [lane(results.analysis, f"C{cars}", cars, 1) for cars in range(2, 18)]
    lanes.append(lane(results.analysis, "B", 1, 1, short_litres=500))
    rows = shown(replace(results.analysis, lanes=lanes, freight=None)).rows_from("By lane")[1:16]
    assert rows[0] == "A - B 75% 100 75 1 1 short"
    assert [row.split()[2] for row in rows[1:]] == [f"C{cars}" for cars in range(17, 3, -1)]
