"""`analyze`: the fewest shipments, and so cars, that would have carried each lane."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Literal, TypeAlias

import numpy as np

import minknap
from fleet.errors import refusal, require_choice
from fleet.findings import Finding, by_level
from fleet.model import BASES, Fleet, Lane, Progress, no_progress
from fleet.options.option import Choices, choose
from fleet.options.sizing import ANALYSIS
from fleet.phrases import listing
from fleet.sizing.analysis.freight import Freight, freight_rates
from fleet.sizing.analysis.modes import MODES, CarTypes, Loads, as_run, by_cycle, by_type
from fleet.sizing.analysis.turns import cars_for, turns
from fleet.sizing.needs.work.fleet_now import cars_held

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Figures:
    shipments: int
    cars: int
    short_litres: int  # above 0, the other figures do not carry the whole demand
    cars_used: int | None  # the distinct cars picked on a lane; in a total, their sum over lanes


# By "old" or a mode, then by basis.
Comparison: TypeAlias = Mapping[str, Mapping[str, Figures]]


@dataclass(frozen=True)
class LaneAnalysis:
    lane: Lane
    turns: Mapping[str, int]
    figures: Comparison
    fill: float | None  # litres shipped over the usable capacity of the cars as they ran
    leg_days: tuple[float | None, ...]  # the mean of each of LEGS
    loads: Mapping[str, Mapping[str, Loads]] = field(repr=False, compare=False)

    @property
    def slack(self) -> tuple[float, float]:
        """The cars, unrounded, that full loads alone and the recommended dwell alone would free."""
        cars = self.lane.shipments / self.turns["actual"]
        shorter = self.lane.shipments / self.turns["recommended"]
        return cars * max(0, 1 - (self.fill or 1)), max(0, cars - shorter)


@dataclass(frozen=True)
class Analysis:
    kind: ClassVar[Literal["analysis"]] = "analysis"
    fleet: Fleet
    modes: tuple[str, ...]
    totals: Comparison
    cars_used_once: Mapping[str, Mapping[str, int]]  # each car counted once across the fleet
    type_capacity: str
    algorithm: str
    lanes: tuple[LaneAnalysis, ...] = field(repr=False)
    origins: Mapping[str, Comparison] = field(repr=False)
    type_names: tuple[str, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    freight: Freight | None = field(default=None, repr=False)

    @cached_property
    def cars_now(self) -> int:
        return cars_held(self.fleet)

    def lease_change(self, old: int, new: int) -> tuple[float, float] | None:
        """The yearly lease before and after. Only leased cars that she has are a saving."""
        more = max(0, new - old)
        old, new = min(old, self.cars_now), min(new - more, self.cars_now) + more
        owned = sum(car.monthly_cost == 0 for car in self.fleet.cars)
        before, after = (self.fleet.yearly_cost(max(0, cars - owned)) for cars in (old, new))
        return None if before is None or after is None else (before, after)

    def freight_saved(self, mode: str, basis: str = "actual") -> float | None:
        """In a year, on the lanes that have a rate. None with no rates, or a short lane."""
        if not self.freight or self.totals[mode][basis].short_litres:
            return None
        old, new = (self.yearly_freight(each, basis) for each in ("old", mode))
        return old - new

    def yearly_freight(self, mode: str, basis: str = "actual") -> float:
        shipments = [each.figures[mode][basis].shipments for each in self.lanes]
        return self.freight.yearly(shipments) if self.freight else 0

    def to_frame(self) -> pd.DataFrame:
        """A row for each lane, mode (`old` included) and basis."""
        import pandas as pd

        return pd.DataFrame(
            {
                "lane": each.lane.name,
                "origin": each.lane.origin,
                "destination": each.lane.destination,
                "litres": each.lane.litres,
                "mode": mode,
                "basis": basis,
                "cycle_days": each.lane.cycle_days[basis],
                "turns": each.turns[basis],
                **asdict(figures),
            }
            for each in self.lanes
            for mode, by_basis in each.figures.items()
            for basis, figures in by_basis.items()
        )


def analyze(
    fleet: Fleet,
    *,
    mode: str | Iterable[str] | None = None,
    type_capacity: str | None = None,
    algorithm: str | None = None,
    freight: float | None = None,
    progress: Progress = no_progress,
) -> Analysis:
    """Old against new shipments and cars for each lane, in one mode, several or all three."""
    choices = choose(ANALYSIS, locals(), fleet.source.settings)
    if not fleet.has_volumes:
        raise refusal(
            "analyze needs each shipment's volume, and tracking events have none. Add a Detail "
            "table. Without one, fleet cycles, simulate, plan and leases still run.",
            "No volumes",
        )
    asked = choices["mode"].value or MODES
    type_capacity, algorithm = (str(choices[key].value) for key in ("type_capacity", "algorithm"))
    require_choice("algorithm", algorithm, minknap.ALGORITHMS)
    types, findings = CarTypes(fleet), list(fleet.findings)
    modes = tuple(name for name in MODES if name in asked and (name != "type" or types.names))
    if "type" in asked and not types.names:
        message = "No car has a Type in Cost Per Car, so the type mode is left out."
        if not modes:
            raise refusal(f"{message} Add the types, or use --mode cycle.", "No types")
        findings.append(Finding("note", None, None, message, "No types"))
    lanes: list[LaneAnalysis] = []
    for lane in fleet.lanes:
        progress("Solving lanes", len(lanes), len(fleet.lanes))
        lanes.append(_analyze_lane(fleet, lane, modes, types, type_capacity, algorithm))
    by_origin: dict[str, list[LaneAnalysis]] = {}
    for each in lanes:
        by_origin.setdefault(each.lane.origin, []).append(each)
    return Analysis(
        fleet=fleet,
        modes=modes,
        totals=_add_up(lanes),
        cars_used_once={name: _count_once(lanes, name) for name in modes if name != "type"},
        type_capacity=type_capacity,
        algorithm=algorithm,
        lanes=tuple(lanes),
        origins={origin: _add_up(group) for origin, group in by_origin.items()},
        type_names=types.names,
        findings=by_level([*filter(None, map(_shortfall, lanes)), *findings]),
        choices=choices,
        freight=freight_rates(fleet, choices["freight"].value),
    )


def _analyze_lane(
    fleet: Fleet, lane: Lane, modes: Sequence[str], types: CarTypes, rule: str, algorithm: str
) -> LaneAnalysis:
    lane_turns = {basis: turns(fleet.days, lane.cycle_days[basis]) for basis in BASES}
    loads: dict[str, dict[str, Loads]] = {}
    if "type" in modes:
        loads["type"] = dict.fromkeys(BASES, by_type(lane, types.capacities(lane, rule), algorithm))
    if "cycle" in modes:
        loads["cycle"] = by_cycle(fleet, lane, lane_turns, algorithm)
    if "original" in modes:
        loads["original"] = dict.fromkeys(BASES, as_run(fleet, lane, algorithm))
    figures = {
        "old": {
            basis: Figures(lane.shipments, cars_for(lane.shipments, lane_turns[basis]), 0, None)
            for basis in BASES
        }
    }
    for mode, by_basis in loads.items():
        figures[mode] = {}
        for basis, load in by_basis.items():
            trips, used = int(load.trips.sum()), None if mode == "type" else len(load.items)
            cars = cars_for(trips, lane_turns[basis])
            figures[mode][basis] = Figures(trips, cars, load.short_litres, used)
    room = int(fleet.usable_capacity(lane, fleet.shipments.car[lane.rows]).sum())
    known = [leg[~np.isnan(leg)] for leg in fleet.shipments.legs[lane.rows].T]
    leg_days = tuple(float(leg.mean()) if len(leg) else None for leg in known)
    fill = lane.litres / room if room else None
    return LaneAnalysis(lane, lane_turns, figures, fill, leg_days, loads)


def _add_up(lanes: Sequence[LaneAnalysis]) -> Comparison:
    def total(mode: str, basis: str) -> Figures:
        parts = [each.figures[mode][basis] for each in lanes]
        return Figures(
            sum(part.shipments for part in parts),
            sum(part.cars for part in parts),
            sum(part.short_litres for part in parts),
            None if parts[0].cars_used is None else sum(part.cars_used or 0 for part in parts),
        )

    return {mode: {basis: total(mode, basis) for basis in BASES} for mode in lanes[0].figures}


def _count_once(lanes: Sequence[LaneAnalysis], mode: str) -> dict[str, int]:
    picked = {basis: [each.loads[mode][basis].items for each in lanes] for basis in BASES}
    return {basis: len(np.unique(np.concatenate(cars))) for basis, cars in picked.items()}


def _shortfall(each: LaneAnalysis) -> Finding | None:
    worst = {
        mode: max(figures.short_litres for figures in by_basis.values())
        for mode, by_basis in each.figures.items()
    }
    short = [f"{litres:,} L in {mode} mode" for mode, litres in worst.items() if litres]
    if not short:
        return None
    message = (
        f"The cars of {each.lane.name} cannot carry its volume: it is short by up to "
        f"{listing(short)}. Check its cycle time, weight limit and capacities."
    )
    return Finding("warning", *each.lane.place, message, "Short lane")
