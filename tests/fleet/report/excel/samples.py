"""Hand-set parts of results, and the words and formats that every workbook shows for them."""

from dataclasses import replace

import numpy as np

from fleet.findings import Finding
from fleet.report.sentences.common import SHOWN_BASES
from fleet.sizing.analysis.analyze import Figures, LaneAnalysis
from fleet.sizing.analysis.modes import Loads
from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.variants import varied

WORDS = "General"  # the number format of a column of text
USD, USD_SIGNED = '"USD "#,##0', '"USD "#,##0;-"USD "#,##0'
USD_CHANGE = '+"USD "#,##0;-"USD "#,##0;"USD "0'

WARNING = Finding("warning", "Detail", "E2", "Loads are light.", "Units", "a unit looks wrong")
ALERT = ("alert", "Check the findings before you rely on this: a unit looks wrong.")
FINDINGS = ("aside", "Findings: 1 warning. See the Data Quality sheet.")

SMALL_DOUBT = Doubt("step", ("A",), 29, 30, 30, "Loads rose in May.")
DOUBT = ("doubt", "Loads rose in May. To settle it, find out whether the change will last.")


def in_dollars(result, **changes):
    """Return a result with these changes, one warning, no options and its rents in USD."""
    plain = {"findings": (WARNING,), "choices": {}, "fleet__currencies": ("USD",)}
    return varied(result, **plain | changes)


def paragraphs(look, lines):
    """Return the part of a sheet's outline that has these lines, of which there must be some."""
    assert lines
    return [(look, line) for line in lines]


def three_lanes(analysis, litres_short=0):
    """Return an analysis of A - B, A - C and D - B. A - C is twice as large as each other lane.

    `litres_short` is what the cars of A - C cannot carry in cycle mode, at the dwell as it ran.
    """
    lanes = (
        _lane(analysis, "A", "B", size=1),
        _lane(analysis, "A", "C", size=2, litres_short=litres_short),
        _lane(analysis, "D", "B", size=1),
    )
    return in_dollars(
        analysis,
        lanes=lanes,
        origins={"A": _comparison(3, litres_short), "D": _comparison(1)},
        totals=_comparison(4, litres_short),
        cars_used_once={"cycle": _by_basis(33, 27, 19), "original": _by_basis(39, 39, 39)},
        freight=None,
    )


def _by_basis(*values):
    return dict(zip(SHOWN_BASES, values, strict=True))


def _comparison(size, litres_short=0):
    """Return `size` times the shipments, cars and cars picked of the smallest lane."""

    def figures(shipments, cars, picked=None, short=0):
        return Figures(size * shipments, size * cars, short, picked and size * picked)

    return {
        "old": _by_basis(figures(50, 10), figures(50, 8), figures(50, 5)),
        "type": _by_basis(figures(35, 6), figures(35, 4), figures(35, 2)),
        "cycle": _by_basis(figures(38, 7, 12, litres_short), figures(39, 6, 9), figures(40, 3, 5)),
        "original": _by_basis(figures(45, 9, 11), figures(45, 7, 11), figures(45, 4, 11)),
    }


def _lane(analysis, origin, destination, size, litres_short=0):
    """Return a lane that runs three quarters full, and picks among the fleet's first three cars."""

    def loads(items, litres, trips, short=0):
        return Loads(np.array(items), np.array(litres), np.array(trips), short)

    lane = replace(
        analysis.lanes[0].lane,
        origin=origin,
        destination=destination,
        litres=size * 3_000_000,
        shipments=size * 50,
        cycle_days=_by_basis(70.5, 36.25, 30),
        cycle_source="Detail",
    )
    picked = {
        "type": {"actual": loads([0], [95_000], [35])},
        "cycle": _by_basis(
            loads([0, 1], [90_000, 98_000], [20, 18], litres_short),
            loads([1], [98_000], [39]),
            loads([1, 2], [98_000, 80_000], [30, 10]),
        ),
        "original": {"actual": loads([0, 2], [90_000, 80_000], [24, 21])},
    }
    figures = _comparison(size, litres_short)
    return LaneAnalysis(lane, _by_basis(5, 10, 12), figures, 0.75, (20, 11, 26.25, 13.25), picked)
