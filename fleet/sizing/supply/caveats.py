"""The warnings that `plan` and `leases` share: on the search, and on cars that fit no pool.

A *pool* is a set of lanes that share their cars. Cost Per Car and Detail are the user's tables of
cars and of shipments. A car's *cost row* is its row in Cost Per Car.
"""

from collections.abc import Iterator

import numpy as np

from fleet.findings import Finding, Level
from fleet.options.option import Choice
from fleet.phrases import agreeing, count, listing
from fleet.sizing.supply.rules import Rules


def general_finding(level: Level, topic: str, message: str, alert: str = "") -> Finding:
    """Return a finding on the answer as a whole. An `alert` is its short form, for the headline."""
    return Finding(level, sheet=None, cell=None, message=message, topic=topic, alert=alert)


def warning(topic: str, message: str, alert: str = "") -> Finding:
    return general_finding("warning", topic, message, alert)


def some_cars(names: list[str]) -> str:
    """Return a phrase that counts the cars, and names the first few in brackets."""
    return f"{count(len(names), 'car')} ({listing(names, most=3)})"


def search_caveats(answer: str, cut_short: bool, gap: float, wanted: Choice) -> Iterator[Finding]:
    """Yield a finding if the time ran out, or the proven `gap` is wider than the one `wanted`.

    `answer` is the word for the result: "plan" or "calendar". The gap is the share of the cost that
    a better answer might save. To miss it is only a note, unless the user chose the gap.
    """
    if cut_short:
        message = (
            f"The time ran out. The {answer} is valid, but there may be a cheaper one. Give a "
            "longer --time-limit."
        )
        alert = f"the time ran out, and a longer --time-limit may find a cheaper {answer}"
        yield warning("Gap not reached", message, alert)
    elif gap > wanted.value:
        message = (
            f"The {answer} is valid, but is proven only to within {gap:.1%} of the best, and not "
            "to --gap. A --time-limit asks for a longer search, which seldom saves much."
        )
        level: Level = "note" if wanted.origin == "default" else "warning"
        yield general_finding(level, "Gap not reached", message)


def fit_caveats(rules: Rules) -> Iterator[Finding]:
    """Yield warnings on cars with no cost row, lanes with no product, and cars that fit no pool."""
    cars = rules.cars
    if unlisted := [car.name for car in cars if not car.listed]:
        message = (
            f"Cost Per Car lacks {count(len(unlisted), 'car')} that still "
            f"{agreeing(len(unlisted), 'runs', 'run')} ({listing(unlisted, most=3)}). "
            "Such a car stays where it is, and its cost is left out."
        )
        yield warning("No cost row", message)
    unknown = [lane.name for lane in rules.fleet.lanes if not lane.products]
    if unknown and any(car.products for car in cars):
        lanes = listing(unknown, most=3)
        yield warning(
            "No product", f"Detail gives no Product for {lanes}, so any car may go there."
        )
    if barred := [cars[row].name for row in np.flatnonzero(~rules.size.any(axis=1))]:
        message = (
            f"Products lists, weight limits or the size of the loads keep {some_cars(barred)} out "
            "of every pool. Check that the products are spelt as in Detail."
        )
        yield warning("Car fits no pool", message)
