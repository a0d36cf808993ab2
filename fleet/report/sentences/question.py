"""The one question that an answer leads with, where a doubt leaves the car count wide open.

A doubt is something that the data cannot tell, such as how much of a car's time at the plant is
loading and how much is a wait for an order.
"""

from dataclasses import dataclass

from fleet.phrases import count
from fleet.report.sentences.simulation import cars_to_keep
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.simulation.simulate import Simulation

_WORTH_ASKING = 0.1  # more than this share of the fleet must hang on a doubt
# The other two kinds of doubt are about later years, and about which cars the user has.
_ASKED_KINDS = ("dwell", "cycle", "silent", "opened", "step")


@dataclass(frozen=True)
class Question:
    """A doubt, put as a question to the user."""

    doubt: Doubt
    headline: str  # the range of the count
    ask: str  # what the fact is worth, and the question itself

    @property
    def answers(self) -> tuple[Answer, ...]:
        """Return the likely answers, each with the cars that the fleet would then need."""
        return self.doubt.answers


def first_question(sized: Simulation) -> Question | None:
    """Return the question on which most cars hang, or None if no doubt is wide enough."""
    doubts = [doubt for doubt in sized.grounds.doubts if doubt.kind in _ASKED_KINDS]
    if not doubts or not sized.scenario.service:
        return None
    doubt = max(doubts, key=lambda doubt: _cars_at_stake(sized, doubt))
    if _cars_at_stake(sized, doubt) <= _WORTH_ASKING * sized.cars_now:
        return None
    return _as_question(sized, doubt)


def _as_question(sized: Simulation, doubt: Doubt) -> Question:
    """Put a doubt into words: the range of the count, the rent at stake and what to find out."""
    counted_on = cars_to_keep(sized)
    if doubt.answers:
        fewest = min(counted_on, doubt.answers[0].cars_needed)
    else:
        fewest = counted_on - _could_free(sized, doubt)
    span = f"as few as {fewest:,}"
    if added := _could_add(sized, doubt):
        span = f"from {fewest:,} to {counted_on + added:,}"
    worth = ""
    if rent := sized.fleet.yearly_cost(counted_on - fewest):
        worth = f", and is worth up to {sized.fleet.money(rent)} a year"
    ask = f"One fact would tell{worth}: {doubt.question[0].lower()}{doubt.question[1:]}"
    if not doubt.answers:
        ask += f" {doubt.statement}"
    elif doubt.risk:
        ask += f" {doubt.risk}"
    return Question(doubt, f"You have {count(sized.cars_now, 'car')}, and may need {span}.", ask)


def _cars_at_stake(sized: Simulation, doubt: Doubt) -> int:
    return _could_free(sized, doubt) + _could_add(sized, doubt)


def _could_free(sized: Simulation, doubt: Doubt) -> int:
    """Return the cars that could go if the doubt turns out low."""
    if doubt.cars_low is None:
        return max(0, sized.cars_needed - doubt.answers[0].cars_needed)
    if doubt.kind in ("silent", "opened"):  # cars stand by for a lane that stopped or just began
        return doubt.cars_needed + sized.standby - doubt.cars_low
    return doubt.cars_needed - doubt.cars_low


def _could_add(sized: Simulation, doubt: Doubt) -> int:
    """Return the cars that growing work would add, if the answer to a hidden wait is a slow one.

    With no growth there are none: the fleet has done that work, so only its waiting would count.
    """
    if not doubt.risk:
        return 0
    return max(0, doubt.answers[-1].cars_needed - sized.cars_needed)
