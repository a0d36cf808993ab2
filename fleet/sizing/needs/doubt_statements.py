"""Writes the sentences that tell the user of each doubt, and of the cars that hang on it.

A *doubt* is something that the data cannot tell, and an `Assumption` is one way in which it may
turn out. `open_doubts.py` adds up the counts that are stated here. The kinds of doubt are:

- "dwell" and "cycle": a car's wait for an order is hidden in its days at the plant, or somewhere in
  its whole cycle;
- "silent" and "opened": a lane stopped early or began late in the history;
- "step": the level of orders, or of a place's days, changed suddenly and may stay so;
- "beyond-forecast": the level at which the forecast ends may last;
- "unlisted": running cars that the table of leases, Cost Per Car, lacks may have gone back.
"""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from fleet.model import Fleet
from fleet.months import month_name
from fleet.phrases import count, listing
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.work.assumptions import Assumption, DoubtKind

_MOST_STEPS = 2  # that are described in full; the rest are only counted, to keep it short


class Counts(NamedTuple):
    """The cars if a doubt turns out low or high, and those counted on meanwhile."""

    low: int
    high: int
    cars: int  # the count to act on until the doubt is settled


class _Ends(NamedTuple):
    """A doubt's low and high counts, in the words that go into its sentence."""

    low: str
    high: str


def statement(
    fleet: Fleet,
    kind: DoubtKind,
    places: Sequence[str],
    counts: Counts,
    assumptions: Sequence[Assumption],
    needs: Sequence[Need],
) -> str:
    """State one kind of doubt for the pools in `needs`.

    The high end of a hidden wait is left unsaid: it only counts the waiting as work. The kind
    "unlisted" has a function of its own.
    """
    where = listing(places, most=3)
    if kind == "cycle":
        return f"At {where}, a car's wait for an order is hidden in its cycle."
    if kind == "beyond-forecast":
        baseline = needs[0].range.base.baseline
        last_month = month_name(baseline.start + baseline.forecast_months - 1)
        # These counts are of a later year, and so are no change from today's count.
        ends = _Ends(count(counts.low, "car"), f"{counts.high:,}")
        outcomes = _outcomes(counts, ends, "its last 12 months repeat", assumptions, needs)
        return f"The forecast for {where} ends in {last_month} at a new level. {outcomes}"

    ends = _Ends(
        low=count(counts.low, "car") + _change_in_brackets(fleet, counts.low - counts.cars),
        high=f"{counts.high:,}" + _change_in_brackets(fleet, counts.high - counts.cars),
    )
    if kind == "dwell":
        days = max(assumption.loading_days for assumption in assumptions)
        return (
            f"At {where}, a car's wait for an order is hidden in its dwell at the plant. If "
            f"loading takes {count(int(days), 'day')}, it takes {ends.low}."
        )
    if kind == "step":
        outcomes = _outcomes(counts, ends, "it is a season", assumptions, needs)
        return f"{_describe_steps(fleet, assumptions)} {outcomes}"

    if len(places) == 1:
        it, has, pool_takes = "it", "has", "pool takes"
    else:
        it, has, pool_takes = "they", "have", "pools take"
    if kind == "silent":
        return (
            f"{where} {has} been silent for months. If closed, the {pool_takes} {ends.low}; if "
            f"seasonal, {ends.high}."
        )
    return (
        f"{where} opened late in the history. As {it} ran, the {pool_takes} {ends.low}; at that "
        f"pace all year, {ends.high}."
    )


def _outcomes(
    counts: Counts,
    ends: _Ends,
    otherwise: str,
    assumptions: Sequence[Assumption],
    needs: Sequence[Need],
) -> str:
    """Say how many cars it takes if a new level lasts, and how many if `otherwise` is so."""
    if counts.low == counts.high:
        return f"Whether or not that lasts, the year takes {ends.low}."
    if not _all_point_one_way(assumptions, needs):
        return f"It takes from {ends.low} to {ends.high}."
    if assumptions[0].raises_need:
        return f"If {otherwise}, it takes {ends.low}; if that lasts, {ends.high}."
    return f"If that lasts, it takes {ends.low}; if {otherwise}, {ends.high}."


def if_round_trip_is(fleet: Fleet, answer: Answer, cars_counted_on: int) -> str:
    """Say what the whole fleet needs if a round trip takes the answer's days."""
    change = _change_in_brackets(fleet, answer.cars_needed - cars_counted_on)
    cars = count(answer.cars_needed, "car") + change
    return f"If a round trip is {count(answer.value, 'day')}, the fleet takes {cars}."


def if_the_answer_is_slow(slowest: Answer, cars_counted_on: int) -> str:
    """Warn that the work ahead may take more cars, and that they are not leased on that chance."""
    more = count(slowest.cars_needed - cars_counted_on, "more car")
    return (
        f"At {count(slowest.value, 'day')}, the work ahead needs {more}. They are not leased on a "
        "guess, so find out soon."
    )


def unlisted(names: Sequence[str], counted_on: int, others_spare: int) -> str:
    """State the doubt about the running cars, `names`, that Cost Per Car lacks.

    The answer relies on `counted_on` of them. `others_spare` listed cars could go if all are there.
    """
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


def _all_point_one_way(assumptions: Sequence[Assumption], needs: Sequence[Need]) -> bool:
    """Return whether the assumptions all raise the need or all lower it, in the simulation too.

    That fails where a pool's lowering assumptions took more cars than its raising ones. Only if
    all point one way can a sentence say which outcome gives which count.
    """
    as_expected = all(need.range.high_reading is need.range.raised for need in needs)
    return as_expected and len({assumption.raises_need for assumption in assumptions}) == 1


def _describe_steps(fleet: Fleet, assumptions: Sequence[Assumption]) -> str:
    steps = list(dict.fromkeys(_describe_step(fleet, assumption) for assumption in assumptions))
    told = steps[:_MOST_STEPS]
    if untold := len(steps) - len(told):
        told.append(f"There is a step at {count(untold, 'more place')}.")
    return " ".join(told)


def _describe_step(fleet: Fleet, assumption: Assumption) -> str:
    """Say what rose or fell at the assumption's place, by how much, and when."""
    step, place = assumption.step, assumption.places[0]
    assert step
    assert fleet.first_date
    when = f"{fleet.first_date + timedelta(step.day):%B %Y}"
    moved = "rose" if assumption.raises_need else "fell"
    change = f"{moved} from {_rounded(step.before)} to {_rounded(step.after)}"
    if step.of == "orders":
        return f"Loads at {place} {change} a week in {when}."
    subject = "Dwell at" if step.of == "dwell" else "The round trip to"
    return f"{subject} {place} {change} days in {when}."


def _rounded(figure: float) -> str:
    """Write a figure as a whole number, or to a tenth if it is so small that a tenth matters."""
    return f"{round(figure, 1):g}" if figure < 5 else f"{figure:,.0f}"


def _change_in_brackets(fleet: Fleet, cars: int) -> str:
    """Return a change in cars, such as " (3 can go, $28,800 a year)", or "" for none."""
    if not cars:
        return ""
    words = f"{cars:,} more" if cars > 0 else f"{-cars:,} can go"
    if money := fleet.yearly_cost(abs(cars)):
        return f" ({words}, {fleet.money(money)} a year)"
    return f" ({words})"
