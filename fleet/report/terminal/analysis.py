"""The summary of `analyze`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fleet.report.sentences.analysis import BOUNDS, analysis_alerts, analysis_answer, lead_mode
from fleet.report.sentences.common import BASIS_LABELS, SHOWN_BASES
from fleet.report.terminal.screen import MOST_ROWS, Screen, alarm, signed

if TYPE_CHECKING:
    from fleet.sizing.analysis.analyze import Analysis, Comparison


def show(screen: Screen, result: Analysis) -> None:
    screen.opening(result.fleet, [[*analysis_answer(result), BOUNDS]], analysis_alerts(result))
    lead, totals = lead_mode(result), result.totals

    def figure(mode: str, basis: str, key: str) -> object:
        old, new = (getattr(totals[name][basis], key) for name in ("old", mode))
        if totals[mode][basis].short_litres:
            return alarm(f"{new:,} (short)")
        return new if mode == "old" else f"{new:,} ({(new - old) / old:+.1%})"

    screen.table(
        ["", "Shipments", *(f"Cars,\n{label.lower()}" for label in BASIS_LABELS.values())],
        [
            [
                "Old" if mode == "old" else f"New, {mode}",
                figure(mode, "actual", "shipments"),
                *(figure(mode, basis, "cars") for basis in SHOWN_BASES),
            ]
            for mode in ("old", *sorted(result.modes, key=lambda mode: mode != lead))
        ],
    )

    def lane_row(name: str, figures: Comparison, fill: float | None) -> list[object]:
        old, new = figures["old"]["actual"], figures[lead]["actual"]
        change = alarm("short") if new.short_litres else signed(new.cars - old.cars)
        full = None if fill is None else f"{fill:.0%}"
        return [name, full, old.shipments, new.shipments, old.cars, new.cars, change]

    lanes = list(result.lanes)
    if len(lanes) > MOST_ROWS:
        lanes.sort(
            key=lambda each: (
                not each.figures[lead]["actual"].short_litres,
                -each.figures["old"]["actual"].cars,
            )
        )
    screen.say()
    if len(lanes) > MOST_ROWS:
        screen.say(f"{MOST_ROWS} of {len(lanes):,} lanes, short and large ones first", "bold")
    screen.table(
        [
            f"By lane, {lead} mode",
            "Full",
            "Old\nshipments",
            "New\nshipments",
            "Old\ncars",
            "New\ncars",
            "Change",
        ],
        [lane_row(each.lane.name, each.figures, each.fill) for each in lanes[:MOST_ROWS]],
        total=lane_row("All lanes", totals, None),
    )
    screen.closing(result.fleet, result.findings, "fleet review gives the cars to plan on.")
