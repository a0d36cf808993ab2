"""The one question that an answer leads with, where a doubt leaves the car count wide open.

The count is the number of railcars needed next year, and `sized` is the simulation that found it.
*Standby* cars are spare ones, kept on top of the count until a quiet or new route's future is
known. `cars_to_keep` is the count plus the standby.

A doubt is something that the data cannot tell, such as how much of a car's time at the plant is
loading and how much is a wait for an order. It *turns out low* if the truth is what takes the
fewest cars. It has the cars needed then (`cars_low`) and the cars to act on meanwhile
(`cars_needed`), both for the routes that it touches, and a `statement` that describes it.

A doubt about a number of days ("dwell" or "cycle") always has likely `answers`, the fewest days
first, each with the whole fleet's count. Only "cycle" has a `cars_low` of None.
"""

from dataclasses import dataclass

from fleet.phrases import count
from fleet.report.sentences.simulation import cars_to_keep
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.simulation.simulate import Simulation

_WORTH_ASKING = 0.1  # more than this share of the fleet must hang on a doubt
# The kinds of doubt that can lead. The other two do not bear on next year's need:
# "beyond-forecast" is about later years, and "unlisted" about which cars the user has.
_ASKED_KINDS = (
    "dwell",  # how many of a car's days at the plant does loading take?
    "cycle",  # how many days is a round trip with no wait for an order?
    "silent",  # has a route that went quiet stopped for good?
    "opened",  # will a new route keep its pace?
    "step",  # will a sudden change in the history last?
)


@dataclass(frozen=True)
class Question:
    """A doubt, put as a question to the user."""

    doubt: Doubt
    headline: str  # such as "You have 40 cars, and may need as few as 25."
    ask: str  # such as "One fact would tell, and is worth up to 9,000 a year: will it last?"

    @property
    def answers(self) -> tuple[Answer, ...]:
        """Return the likely answers, each with the cars that the fleet would then need."""
        return self.doubt.answers


def first_question(sized: Simulation) -> Question | None:
    """Return the question on which most cars hang, or None if no doubt is wide enough.

    There is also none if the user set no service level (a share of orders to ship on time).
    """
    doubts = [doubt for doubt in sized.grounds.doubts if doubt.kind in _ASKED_KINDS]
    if not doubts or not sized.scenario.service:
        return None
    doubt = max(doubts, key=lambda doubt: _cars_at_stake(sized, doubt))
    if _cars_at_stake(sized, doubt) <= _WORTH_ASKING * sized.cars_now:
        return None
    return _as_question(sized, doubt)


def _as_question(sized: Simulation, doubt: Doubt) -> Question:
    """Put a doubt into words: the range of the count, the rent at stake and what to find out."""
    if doubt.answers:
        # The reports show the answers' counts under the range. They have no standby, and nor would
        # an answer free it, so both ends and the rent leave it out.
        counted_on = sized.cars_needed
        fewest = min(counted_on, doubt.answers[0].cars_needed)
    else:
        counted_on = cars_to_keep(sized)
        fewest = counted_on - _could_free(sized, doubt)
    span = f"as few as {fewest:,}"
    if added := _could_add(sized, doubt):
        span = f"from {fewest:,} to {counted_on + added:,}"
    worth = ""
    if rent := sized.fleet.yearly_cost(counted_on - fewest):
        worth = f", and is worth up to {sized.fleet.money(rent)} a year"
    ask = f"One fact would tell{worth}: {doubt.question[0].lower()}{doubt.question[1:]}"
    if not doubt.answers:  # with no table of answers to show, the statement gives the figures
        ask += f" {doubt.statement}"
    elif doubt.risk:  # a sentence that warns that a slow answer would take more cars
        ask += f" {doubt.risk}"
    return Question(doubt, f"You have {count(sized.cars_now, 'car')}, and may need {span}.", ask)


def _cars_at_stake(sized: Simulation, doubt: Doubt) -> int:
    return _could_free(sized, doubt) + _could_add(sized, doubt)


def _could_free(sized: Simulation, doubt: Doubt) -> int:
    """Return the cars that could go if the doubt turns out low.

    Standby is held only for "silent" and "opened" doubts. It is not kept apart by doubt, so each is
    credited with all of it.
    """
    if doubt.cars_low is None:
        return max(0, sized.cars_needed - doubt.answers[0].cars_needed)
    if doubt.kind in ("silent", "opened"):
        return doubt.cars_needed + sized.standby - doubt.cars_low
    return doubt.cars_needed - doubt.cars_low


def _could_add(sized: Simulation, doubt: Doubt) -> int:
    """Return the cars to add if the slowest of the likely answers is the true one.

    That is a risk only where the work is growing, and the doubt then has a `risk` sentence.
    Otherwise today's fleet has already done the work, so no answer can call for more cars.
    """
    if not doubt.risk:
        return 0
    return max(0, doubt.answers[-1].cars_needed - sized.cars_needed)
