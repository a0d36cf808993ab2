"""Prints the summary of `analyze`: shipments and cars as they ran, against the fewest possible.

- A lane is a route from a plant to a customer, and its cycle time is the days of a round trip.
- "Old" is the shipments as they ran, and "new" is the fewest that carry the same volume.
- A mode says which railcars may carry a lane: any number of the best "type", the lane's own as
  often as their "cycle" allows, or only on their "original" trips.
- A basis is the dwell (days standing at each end) that the cycle time assumes: "actual",
  "recommended" (6 days) or "optimal" (3 days).
- A lane is short if its cars cannot carry its whole volume.
- A `Comparison` holds shipments and cars by mode, or "old", and then by basis.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from fleet.report.sentences.analysis import (
    BOUNDS_CAVEAT,
    analysis_alerts,
    analysis_answer,
    headline_mode,
    modes_as_shown,
)
from fleet.report.sentences.common import BASIS_LABELS, SHOWN_BASES
from fleet.report.terminal.screen import MOST_ROWS, Screen, alarm, signed

if TYPE_CHECKING:
    from fleet.sizing.analysis.analyze import Analysis, Comparison


def show(screen: Screen, result: Analysis) -> None:
    screen.opening(result.fleet, [*analysis_answer(result), BOUNDS_CAVEAT], analysis_alerts(result))
    _show_totals(screen, result)
    screen.say()
    _show_lanes(screen, result)
    screen.closing(result.fleet, result.findings, "fleet review gives the cars to plan on.")


def _show_totals(screen: Screen, result: Analysis) -> None:
    """Print a row for each mode, with its shipments and its cars on each basis."""
    titles = ["", "Shipments", *(f"Cars,\n{label.lower()}" for label in BASIS_LABELS.values())]
    rows = []
    for mode in ("old", *modes_as_shown(result)):
        label = "Old" if mode == "old" else f"New, {mode}"
        shipments = _total_cell(result.totals, mode, "actual", "shipments")
        cars = [_total_cell(result.totals, mode, basis, "cars") for basis in SHOWN_BASES]
        rows.append([label, shipments, *cars])
    screen.table(titles, rows)


def _total_cell(totals: Comparison, mode: str, basis: str, figure: str) -> object:
    """Return the cell for a mode's total, as in "136 (-12.8%)" with the change from the old one.

    `figure` is "shipments" or "cars". A short total shows no change, since it is no true saving.
    """
    old, new = getattr(totals["old"][basis], figure), getattr(totals[mode][basis], figure)
    if totals[mode][basis].short_litres:
        return alarm(f"{new:,} (short)")
    if mode == "old":
        return old
    return f"{new:,} ({(new - old) / old:+.1%})"


def _show_lanes(screen: Screen, result: Analysis) -> None:
    """Print old against new for each lane, in the answer's mode and on the actual basis."""
    mode, lanes = headline_mode(result), list(result.lanes)
    if len(lanes) > MOST_ROWS:
        lanes.sort(key=lambda lane: -lane.figures["old"]["actual"].cars)
        # Short lanes go to the front. The sort is stable, so the largest still lead each part.
        lanes.sort(key=lambda lane: not lane.figures[mode]["actual"].short_litres)
        screen.say(f"{MOST_ROWS} of {len(lanes):,} lanes, short and large ones first", "bold")
    titles = [f"By lane, {mode} mode", "Full", "Old\nshipments", "New\nshipments"]
    titles += ["Old\ncars", "New\ncars", "Change"]
    rows = [
        _lane_row(analysed.lane.name, analysed.figures, mode, analysed.fill)
        for analysed in lanes[:MOST_ROWS]
    ]
    screen.table(titles, rows, total=_lane_row("All lanes", result.totals, mode, None))


def _lane_row(name: str, figures: Comparison, mode: str, fill: float | None) -> list[object]:
    """Return the row of a lane or of the total. `fill` is the share of the cars' space used."""
    old, new = figures["old"]["actual"], figures[mode]["actual"]
    change = alarm("short") if new.short_litres else signed(new.cars - old.cars)
    how_full = None if fill is None else f"{fill:.0%}"
    return [name, how_full, old.shipments, new.shipments, old.cars, new.cars, change]
