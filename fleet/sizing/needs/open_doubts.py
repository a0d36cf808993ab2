"""Each doubt across the pools that it touches: its cars, its words, and what would settle it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from fleet.model import Fleet
from fleet.months import month_name
from fleet.phrases import count, listing
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.tuning import PLAIN_LOADING_DAYS
from fleet.sizing.needs.work.fleet_now import FleetNow
from fleet.sizing.needs.work.turns import Kind, Turn

_CUT_OR_FORECAST = "Cut the history with --since, or add a Forecast."
_SETTLED_BY: dict[Kind, tuple[str, str]] = {
    "dwell": (
        "the days that loading really takes",
        "Add --loading-days N, or Loading Days in the Fleet List.",
    ),
    "cycle": (
        "the days that a round trip really takes",
        "Add the four legs or tracking events, or give the days with --cycle-days N if Detail "
        "has none.",
    ),
    "silent": ("whether shipping has stopped for good", _CUT_OR_FORECAST),
    "opened": ("whether the new pace will hold", _CUT_OR_FORECAST),
    "step": (
        "whether the change will last",
        "Cut the history there with --since, or for loads add a Forecast.",
    ),
    "beyond-forecast": ("the volume after the forecast ends", "Extend the Forecast."),
    "unlisted": (
        "whether the unlisted cars have gone back",
        "Add --unlisted gone, or list the cars in Cost Per Car.",
    ),
}
_MOST_STEPS = 2  # told in full


@dataclass(frozen=True)
class Doubt:
    """One thing that the data cannot tell, with the cars of the pools that it touches."""

    kind: Kind
    places: tuple[
        str, ...
    ]  # pools, lanes that fell silent or opened, or places whose dwell changed
    cars_low: int | None
    cars_high: int
    cars_needed: int
    statement: str = ""

    @property
    def fact(self) -> str:
        return _SETTLED_BY[self.kind][0]

    @property
    def advice(self) -> str:
        return _SETTLED_BY[self.kind][1]


def state_doubts(fleet: Fleet, needs: Sequence[Need], now: FleetNow) -> tuple[Doubt, ...]:
    """The widest first, and one with no low end last."""
    doubts = []
    for kind in _SETTLED_BY:
        touched = [need for need in needs if _touches(need, kind)]
        turns = [turn for need in touched for turn in need.range.turns if turn.kind == kind]
        if turns:
            lows, highs, cars = zip(*(_counts(need, kind) for need in touched), strict=True)
            places = tuple(dict.fromkeys(place for turn in turns for place in turn.places))
            doubt = Doubt(kind, places, None if None in lows else sum(lows), sum(highs), sum(cars))
            doubts.append(replace(doubt, statement=_statement(fleet, doubt, turns, touched)))
    if now.in_doubt.any():
        doubts.append(_unlisted(fleet, needs, now))
    return tuple(sorted(doubts, key=_narrowness))


def _narrowness(doubt: Doubt) -> int:
    return 1 if doubt.cars_low is None else doubt.cars_low - doubt.cars_high


def _touches(need: Need, kind: Kind) -> bool:
    """A step is told even where the year's count is the same: its months are not."""
    if not any(turn.kind == kind for turn in need.range.turns):
        return False
    if kind == "cycle":
        return need.range.has_no_low_end
    if kind == "step":
        return True
    low, high, _ = _counts(need, kind)
    return low != high


def _counts(need: Need, kind: Kind) -> tuple[int | None, int, int]:
    """Past the forecast, they are those of the first year that it does not reach."""
    if kind == "beyond-forecast":
        cars, sure, _ = need.by_month(12 * need.years)
        return int(sure[-12:].max()), need.in_year(need.years - 1).cars_high, int(cars[-12:].max())
    least = need.range.low_by(kind)
    return least and min(least, need.cars), max(need.range.modelled, need.cars), need.cars


def _statement(fleet: Fleet, doubt: Doubt, turns: Sequence[Turn], needs: Sequence[Need]) -> str:
    where, one = listing(doubt.places, most=3), len(doubt.places) == 1
    low, high, cars = doubt.cars_low, doubt.cars_high, doubt.cars_needed
    if low is None:
        return (
            f"At {where}, the history cannot tell a surplus: the cycles fill all the days between "
            f"each car's loads. If all those days are work, it takes "
            f"{count(high, 'car')}{_change(fleet, high - cars)}."
        )
    least = f"{count(low, 'car')}{_change(fleet, low - cars)}"
    most = f"{high:,}{_change(fleet, high - cars)}"
    if doubt.kind == "dwell":
        return (
            f"At {where}, a car's wait for an order is hidden in its dwell at the plant. If "
            f"loading takes {PLAIN_LOADING_DAYS:g} days, it takes {least}; if all that dwell is "
            f"work, {most}."
        )
    if doubt.kind == "silent":
        return (
            f"{where} {'has' if one else 'have'} been silent for months. If closed, the "
            f"{'pool takes' if one else 'pools take'} {least}; if seasonal, {most}."
        )
    if doubt.kind == "opened":
        return (
            f"{where} opened late in the history. As "
            f"{'it ran, the pool takes' if one else 'they ran, the pools take'} {least}; at that "
            f"pace all year, {most}."
        )
    if doubt.kind == "step":
        steps = list(dict.fromkeys(_step(fleet, turn) for turn in turns))
        rest = len(steps) - _MOST_STEPS
        told = steps[:_MOST_STEPS] + (
            [f"There is a step at {count(rest, 'more place')}."] if rest > 0 else []
        )
        opening, lasting, otherwise = " ".join(told), "that lasts", "it is a season"
    else:
        baseline = needs[0].range.plain.baseline
        last = month_name(baseline.start + baseline.forecast_months - 1)
        least, most = count(low, "car"), f"{high:,}"  # of a later year, so no change from now
        opening = f"The forecast for {where} ends in {last} at a new level."
        lasting, otherwise = "that lasts", "its last 12 months repeat"
    if low == high:
        return f"{opening} Whether or not {lasting}, the year takes {least}."
    in_order = all(need.range.upper is need.range.reading(True) for need in needs)
    if not in_order or len({turn.raises for turn in turns}) > 1:
        return f"{opening} It takes from {least} to {most}."
    if turns[0].raises:
        lasting, otherwise = otherwise, lasting
    return f"{opening} If {lasting}, it takes {least}; if {otherwise}, {most}."


def _step(fleet: Fleet, turn: Turn) -> str:
    step, place = turn.step, turn.places[0]
    assert step
    assert fleet.first_date
    when = f"{fleet.first_date + timedelta(step.day):%B %Y}"
    change = (
        f"{'rose' if turn.raises else 'fell'} from {_plain(step.before)} to {_plain(step.after)}"
    )
    if step.of == "orders":
        return f"Loads at {place} {change} a week in {when}."
    subject = "Dwell at" if step.of == "dwell" else "The round trip to"
    return f"{subject} {place} {change} days in {when}."


def _plain(figure: float) -> str:
    return f"{round(figure, 1):g}" if figure < 5 else f"{figure:,.0f}"


def _unlisted(fleet: Fleet, needs: Sequence[Need], now: FleetNow) -> Doubt:
    """Its counts are of the listed cars that it takes."""
    names = [fleet.cars[at].name for at in np.flatnonzero(now.in_doubt)]
    seen = [(need, int(now.in_doubt[need.range.plain.pool.cars].sum())) for need in needs]
    touched = [(need, cars) for need, cars in seen if cars]
    high, counted = (sum(getattr(need, key) for need, _ in touched) for key in ("cars", "unlisted"))
    low = sum(max(0, need.cars - cars) for need, cars in touched)
    if counted:
        relied = f"{counted:,} of them" if counted < len(names) else "them"
        outcome = f"This counts on {relied}: if they have gone back, lease {counted:,} more."
    else:
        outcome = f"They are taken to have gone back. If not, {high - low:,} others can go."
    statement = (
        f"Cost Per Car lacks {count(len(names), 'car')} that shipped lately "
        f"({listing(sorted(names), most=2)}). {outcome}"
    )
    places = tuple(need.pool.name for need, _ in touched)
    return Doubt("unlisted", places, low, high, high - counted, statement)


def _change(fleet: Fleet, cars: int) -> str:
    if not cars:
        return ""
    money = fleet.yearly_cost(abs(cars))
    words = f"{cars:,} more" if cars > 0 else f"{-cars:,} can go"
    return f" ({words}, {fleet.money(money)} a year)" if money else f" ({words})"
