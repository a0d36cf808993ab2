"""The sentences that state each kind of doubt, with the cars that hang on it."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from fleet.model import Fleet
from fleet.months import month_name
from fleet.phrases import count, listing
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.work.assumptions import Assumption, DoubtKind

_MOST_STEPS = 2  # that are told in full


class Counts(NamedTuple):
    """The cars if a doubt turns out low or high, and those counted on meanwhile."""

    low: int
    high: int
    cars: int


def statement(
    fleet: Fleet,
    kind: DoubtKind,
    places: Sequence[str],
    counts: Counts,
    assumptions: Sequence[Assumption],
    needs: Sequence[Need],
) -> str:
    """State one kind of doubt for the pools in `needs`.

    The high end of a hidden wait is left unsaid: it only counts the waiting as work.
    """
    where = listing(places, most=3)
    least = count(counts.low, "car") + _change(fleet, counts.low - counts.cars)
    most = f"{counts.high:,}" + _change(fleet, counts.high - counts.cars)
    baseline = needs[0].range.base.baseline
    if kind == "cycle":
        return f"At {where}, a car's wait for an order is hidden in its cycle."
    if kind == "dwell":
        days = max(assumption.loading_days for assumption in assumptions)
        return (
            f"At {where}, a car's wait for an order is hidden in its dwell at the plant. If "
            f"loading takes {count(int(days), 'day')}, it takes {least}."
        )
    has, pool_takes = ("has", "pool takes") if len(places) == 1 else ("have", "pools take")
    if kind == "silent":
        return (
            f"{where} {has} been silent for months. If closed, the {pool_takes} {least}; if "
            f"seasonal, {most}."
        )
    if kind == "opened":
        it = "it" if len(places) == 1 else "they"
        return (
            f"{where} opened late in the history. As {it} ran, the {pool_takes} {least}; at that "
            f"pace all year, {most}."
        )

    if kind == "step":
        opening, otherwise = _steps(fleet, assumptions), "it is a season"
    else:
        last_month = month_name(baseline.start + baseline.forecast_months - 1)
        opening = f"The forecast for {where} ends in {last_month} at a new level."
        otherwise = "its last 12 months repeat"
        # These are of a later year, and so are no change from today's count.
        least, most = count(counts.low, "car"), f"{counts.high:,}"
    if counts.low == counts.high:
        return f"{opening} Whether or not that lasts, the year takes {least}."
    if not _point_one_way(assumptions, needs):
        return f"{opening} It takes from {least} to {most}."
    if assumptions[0].raises:
        return f"{opening} If {otherwise}, it takes {least}; if that lasts, {most}."
    return f"{opening} If that lasts, it takes {least}; if {otherwise}, {most}."


def if_round_trip_is(fleet: Fleet, answer: Answer, cars_counted_on: int) -> str:
    """Say what the whole fleet needs if a round trip takes the answer's days."""
    cars = count(answer.cars_needed, "car") + _change(fleet, answer.cars_needed - cars_counted_on)
    return f"If a round trip is {count(answer.value, 'day')}, the fleet takes {cars}."


def if_the_answer_is_slow(slowest: Answer, cars_counted_on: int) -> str:
    """Warn that the work ahead may take more cars, and that they are not leased on that chance."""
    more = count(slowest.cars_needed - cars_counted_on, "more car")
    return (
        f"At {count(slowest.value, 'day')}, the work ahead needs {more}. They are not leased on a "
        "guess, so find out soon."
    )


def unlisted(names: Sequence[str], counted_on: int, others_spare: int) -> str:
    """State the doubt about running cars that Cost Per Car lacks."""
    opening = (
        f"Cost Per Car lacks {count(len(names), 'car')} that shipped lately "
        f"({listing(names, most=2)})."
    )
    if not counted_on:
        return (
            f"{opening} They are taken to have gone back. If not, {others_spare:,} others can go."
        )
    them = f"{counted_on:,} of them" if counted_on < len(names) else "them"
    return f"{opening} This counts on {them}: if they have gone back, lease {counted_on:,} more."


def _point_one_way(assumptions: Sequence[Assumption], needs: Sequence[Need]) -> bool:
    """Return whether the turns all raise the need, or all lower it, as they were expected to."""
    as_expected = all(need.range.upper is need.range.raised for need in needs)
    return as_expected and len({assumption.raises for assumption in assumptions}) == 1


def _steps(fleet: Fleet, assumptions: Sequence[Assumption]) -> str:
    steps = list(dict.fromkeys(_step(fleet, assumption) for assumption in assumptions))
    told = steps[:_MOST_STEPS]
    if untold := len(steps) - len(told):
        told.append(f"There is a step at {count(untold, 'more place')}.")
    return " ".join(told)


def _step(fleet: Fleet, assumption: Assumption) -> str:
    step, place = assumption.step, assumption.places[0]
    assert step
    assert fleet.first_date
    when = f"{fleet.first_date + timedelta(step.day):%B %Y}"
    moved = "rose" if assumption.raises else "fell"
    change = f"{moved} from {_rounded(step.before)} to {_rounded(step.after)}"
    if step.of == "orders":
        return f"Loads at {place} {change} a week in {when}."
    subject = "Dwell at" if step.of == "dwell" else "The round trip to"
    return f"{subject} {place} {change} days in {when}."


def _rounded(figure: float) -> str:
    return f"{round(figure, 1):g}" if figure < 5 else f"{figure:,.0f}"


def _change(fleet: Fleet, cars: int) -> str:
    """Put so many more or fewer cars, and their rent, in brackets. Blank for none."""
    if not cars:
        return ""
    words = f"{cars:,} more" if cars > 0 else f"{-cars:,} can go"
    if money := fleet.yearly_cost(abs(cars)):
        return f" ({words}, {fleet.money(money)} a year)"
    return f" ({words})"
