"""`analyze`: the fewest shipments, and so cars, that would have carried each lane's volume.

A lane runs from a plant to a customer. What was really shipped on it ("old") is compared with what
full loads would have taken, for each mode and basis. A mode says which trips may be used:

    type      Any number, by each type of car.
    cycle     As many as fit in the period, by each of the lane's cars.
    original  Only those that were made.

A basis is an assumption about dwell, the days that a car stands at each end: "actual" as it ran,
"recommended" 6 days and "optimal" 3. It sets a lane's cycle time, and so the round trips ("turns")
that a car makes in the period. The figures are bounds, which ignore when the orders came.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np

import minknap
from fleet.errors import refusal, require_choice
from fleet.findings import Finding, by_level
from fleet.model import BASES, Fleet, Lane, Progress, no_progress
from fleet.options.keywords import takes_options
from fleet.options.option import Choices, choose
from fleet.options.sizing import ANALYSIS, MODE
from fleet.phrases import listing
from fleet.sizing.analysis.freight import Freight, freight_rates
from fleet.sizing.analysis.modes import (
    CarTypes,
    Loads,
    solve_cycle_mode,
    solve_original_mode,
    solve_type_mode,
)
from fleet.sizing.analysis.turns import cars_for, turns
from fleet.sizing.needs.work.fleet_now import cars_held

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Figures:
    """The shipments and cars of a lane, or of several lanes together, in one mode on one basis."""

    shipments: int
    cars: int  # that it takes to make the shipments, if each car makes all its turns
    short_litres: int  # the volume that these shipments fail to carry
    # The distinct cars picked on a lane, or in a total their sum over the lanes. None for "old"
    # and in `type` mode, which pick no cars.
    cars_used: int | None


# Figures by mode, with "old" for what was really shipped, and then by basis.
Comparison: TypeAlias = Mapping[str, Mapping[str, Figures]]


class Slack(NamedTuple):
    """The cars, unrounded, that each of two changes would free on a lane if it were made alone."""

    full_loads: float
    recommended_dwell: float


@dataclass(frozen=True)
class LaneAnalysis:
    """One lane's part of an `Analysis`."""

    lane: Lane
    turns: Mapping[str, int]  # the round trips of one car in the period, by basis
    figures: Comparison
    fill: float | None  # litres shipped over the usable capacity of the cars as they ran
    leg_days: tuple[float | None, ...]  # the mean days of each of a trip's four parts
    # The cars or types that were picked, by mode and then by basis.
    loads: Mapping[str, Mapping[str, Loads]] = field(repr=False, compare=False)

    @property
    def slack(self) -> Slack:
        """Return the cars that full loads, or else the recommended dwell, would free."""
        cars = self.lane.shipments / self.turns["actual"]
        cars_at_recommended_dwell = self.lane.shipments / self.turns["recommended"]
        empty_share = max(0, 1 - (self.fill or 1))
        return Slack(cars * empty_share, max(0, cars - cars_at_recommended_dwell))


@dataclass(frozen=True)
class Analysis:
    """The result of `analyze`: old and new shipments and cars, by lane, by origin and in total."""

    kind: ClassVar[Literal["analysis"]] = "analysis"
    fleet: Fleet
    modes: tuple[str, ...]
    totals: Comparison
    # By mode and basis, the cars picked on any lane, with a car on several lanes counted once.
    cars_used_once: Mapping[str, Mapping[str, int]]
    type_capacity: str  # whether a type holds the "min" or the "mean" of its cars' capacities
    algorithm: str  # that of the knapsack solver, `minknap`
    lanes: tuple[LaneAnalysis, ...] = field(repr=False)
    origins: Mapping[str, Comparison] = field(repr=False)
    type_names: tuple[str, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    freight: Freight | None = field(default=None, repr=False)

    @cached_property
    def cars_now(self) -> int:
        """Return the cars in the fleet today: the listed ones, and others that still run."""
        return cars_held(self.fleet)

    def lease_change(self, old: int, new: int) -> tuple[float, float] | None:
        """Return the yearly rent before and after going from `old` cars to `new` cars.

        Rounding turns down can put both counts above `cars_now`, but only cars that the user really
        has can be saved. So with 100 cars now, 120 to 90 is priced as 100 to 90, and 120 to 125 as
        100 to 105. Owned cars cost nothing. Returns None if the rent is not known.
        """
        cars_before = min(old, self.cars_now)
        cars_after = cars_before + (new - old) if new > old else min(new, self.cars_now)
        owned = sum(car.monthly_cost == 0 for car in self.fleet.cars)
        before = self.fleet.yearly_cost(max(0, cars_before - owned))
        after = self.fleet.yearly_cost(max(0, cars_after - owned))
        if before is None or after is None:
            return None
        return before, after

    def freight_saved(self, mode: str, basis: str = "actual") -> float | None:
        """Return the freight that the mode would save in a year, on the lanes that have a rate.

        Returns None if there are no rates, or if the mode leaves some volume uncarried.
        """
        if not self.freight or self.totals[mode][basis].short_litres:
            return None
        return self.yearly_freight("old", basis) - self.yearly_freight(mode, basis)

    def yearly_freight(self, mode: str, basis: str = "actual") -> float:
        """Return a year's freight for the shipments of a mode or of "old", or 0 with no rates."""
        shipments = [analysis.figures[mode][basis].shipments for analysis in self.lanes]
        return self.freight.yearly(shipments) if self.freight else 0

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each lane, mode (`old` included) and basis."""
        import pandas as pd

        return pd.DataFrame(
            {
                "lane": analysis.lane.name,
                "origin": analysis.lane.origin,
                "destination": analysis.lane.destination,
                "litres": analysis.lane.litres,
                "mode": mode,
                "basis": basis,
                "cycle_days": analysis.lane.cycle_days[basis],
                "turns": analysis.turns[basis],
                **asdict(figures),
            }
            for analysis in self.lanes
            for mode, by_basis in analysis.figures.items()
            for basis, figures in by_basis.items()
        )


@takes_options(ANALYSIS)
def analyze(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Analysis:
    """Compare each lane's past shipments and cars with the fewest that full loads would take.

    `mode` names one mode or several; by default all three are run. An option that is left out or
    None comes from the workbook's Settings, else from its default.
    """
    choices = choose(ANALYSIS, options, fleet.source.settings)
    _require_volumes(fleet)
    type_capacity = str(choices["type_capacity"].value)
    algorithm = str(choices["algorithm"].value)
    require_choice("algorithm", algorithm, minknap.ALGORITHMS)
    types = CarTypes(fleet)
    modes, notes = _modes_to_run(choices["mode"].value or MODE.choices, types)

    lanes: list[LaneAnalysis] = []
    for lane in fleet.lanes:
        progress("Solving lanes", len(lanes), len(fleet.lanes))
        lanes.append(_analyze_lane(fleet, lane, modes, types, type_capacity, algorithm))

    shortfalls = filter(None, map(_shortfall_warning, lanes))
    return Analysis(
        fleet=fleet,
        modes=modes,
        totals=_add_up(lanes),
        cars_used_once={mode: _distinct_cars(lanes, mode) for mode in modes if mode != "type"},
        type_capacity=type_capacity,
        algorithm=algorithm,
        lanes=tuple(lanes),
        origins=_totals_by_origin(lanes),
        type_names=types.names,
        findings=by_level([*shortfalls, *fleet.findings, *notes]),
        choices=choices,
        freight=freight_rates(fleet, choices["freight"].value),
    )


def _require_volumes(fleet: Fleet) -> None:
    if not fleet.has_volumes:
        raise refusal(
            "analyze needs each shipment's volume, and tracking events have none. Add a Detail "
            "table. Without one, fleet cycles, simulate, plan and leases still run.",
            "No volumes",
        )


def _modes_to_run(asked: Sequence[str], types: CarTypes) -> tuple[tuple[str, ...], list[Finding]]:
    """Return the asked modes that can run, in their usual order, and a note on any that cannot.

    The `type` mode needs cars that have a type. Raises `InputError` if no mode is left.
    """
    modes = tuple(mode for mode in MODE.choices if mode in asked)
    if types.names or "type" not in modes:
        return modes, []
    message = "No car has a Type in Cost Per Car, so the type mode is left out."
    others = tuple(mode for mode in modes if mode != "type")
    if not others:
        raise refusal(f"{message} Add the types, or use --mode cycle.", "No types")
    return others, [Finding("note", None, None, message, "No types")]


def _analyze_lane(
    fleet: Fleet,
    lane: Lane,
    modes: Sequence[str],
    types: CarTypes,
    type_capacity: str,
    algorithm: str,
) -> LaneAnalysis:
    """Solve one lane in each of the modes, and return its figures."""
    turns_by_basis = {basis: turns(fleet.days, lane.cycle_days[basis]) for basis in BASES}

    # Only in `cycle` mode do the trips on offer depend on the basis.
    loads: dict[str, dict[str, Loads]] = {}
    if "type" in modes:
        sizes = types.capacities(lane, type_capacity)
        loads["type"] = dict.fromkeys(BASES, solve_type_mode(lane, sizes, algorithm))
    if "cycle" in modes:
        loads["cycle"] = solve_cycle_mode(fleet, lane, turns_by_basis, algorithm)
    if "original" in modes:
        loads["original"] = dict.fromkeys(BASES, solve_original_mode(fleet, lane, algorithm))

    # `lane.rows` selects the lane's shipments.
    capacity_run = int(fleet.usable_capacity(lane, fleet.shipments.car[lane.rows]).sum())
    known_by_leg = [days[~np.isnan(days)] for days in fleet.shipments.legs[lane.rows].T]
    return LaneAnalysis(
        lane=lane,
        turns=turns_by_basis,
        figures=_lane_figures(lane, turns_by_basis, loads),
        fill=lane.litres / capacity_run if capacity_run else None,
        leg_days=tuple(float(days.mean()) if len(days) else None for days in known_by_leg),
        loads=loads,
    )


def _lane_figures(
    lane: Lane, turns_by_basis: Mapping[str, int], loads: Mapping[str, Mapping[str, Loads]]
) -> Comparison:
    """Count the shipments and cars as the lane ran, and for the `loads` of each mode and basis."""
    figures: dict[str, dict[str, Figures]] = {"old": {}}
    for basis in BASES:
        cars = cars_for(lane.shipments, turns_by_basis[basis])
        figures["old"][basis] = Figures(lane.shipments, cars, short_litres=0, cars_used=None)
    for mode, loads_by_basis in loads.items():
        figures[mode] = {}
        for basis, picked in loads_by_basis.items():
            shipments = int(picked.trips.sum())
            cars = cars_for(shipments, turns_by_basis[basis])
            cars_used = None if mode == "type" else len(picked.items)
            figures[mode][basis] = Figures(shipments, cars, picked.short_litres, cars_used)
    return figures


def _totals_by_origin(lanes: Iterable[LaneAnalysis]) -> dict[str, Comparison]:
    by_origin: dict[str, list[LaneAnalysis]] = {}
    for analysis in lanes:
        by_origin.setdefault(analysis.lane.origin, []).append(analysis)
    return {origin: _add_up(its_lanes) for origin, its_lanes in by_origin.items()}


def _add_up(lanes: Sequence[LaneAnalysis]) -> Comparison:
    """Return the sum of the lanes' figures, for each mode and basis."""

    def total(mode: str, basis: str) -> Figures:
        parts = [analysis.figures[mode][basis] for analysis in lanes]
        picks_cars = parts[0].cars_used is not None
        return Figures(
            shipments=sum(part.shipments for part in parts),
            cars=sum(part.cars for part in parts),
            short_litres=sum(part.short_litres for part in parts),
            cars_used=sum(part.cars_used or 0 for part in parts) if picks_cars else None,
        )

    return {mode: {basis: total(mode, basis) for basis in BASES} for mode in lanes[0].figures}


def _distinct_cars(lanes: Sequence[LaneAnalysis], mode: str) -> dict[str, int]:
    """Return, by basis, how many different cars the mode picks over all the lanes."""
    counts = {}
    for basis in BASES:
        picked = np.concatenate([analysis.loads[mode][basis].items for analysis in lanes])
        counts[basis] = len(np.unique(picked))
    return counts


def _shortfall_warning(analysis: LaneAnalysis) -> Finding | None:
    """Return a warning if the trips on offer in any mode cannot carry the lane's volume."""
    shortfalls = []
    for mode, by_basis in analysis.figures.items():
        litres = max(figures.short_litres for figures in by_basis.values())
        if litres:
            shortfalls.append(f"{litres:,} L in {mode} mode")
    if not shortfalls:
        return None
    message = (
        f"The cars of {analysis.lane.name} cannot carry its volume: it is short by up to "
        f"{listing(shortfalls)}. Check its cycle time, weight limit and capacities."
    )
    return Finding("warning", *analysis.lane.place, message, "Short lane")
