"""Varies one figure of a result, to see which words come and go with it."""

from dataclasses import replace
from datetime import date

from fleet.months import iso_month, parse_iso_month
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.simulation.simulate import MonthNeed

TODAY = date(2025, 1, 1)


def varied(result, **changes):
    """Return a copy with these fields. `fleet__days=9` changes `result.fleet.days`."""
    for path, value in changes.items():
        field, _, inner = path.partition("__")
        if inner:
            value = varied(getattr(result, field), **{inner: value})
        result = replace(result, **{field: value})
    return result


def assert_only_in(text, neighbour, *phrases):
    """Check that each phrase is in `text`, and that none is in `neighbour`."""
    for phrase in phrases:
        assert phrase in text
        assert phrase not in neighbour


def decision(action="return", cars=2, **changes):
    """Return a decision on lease L R1, due on 1 March 2025 for April, at 700 a car."""
    term = None if action == "return" else 12
    plain = Decision(
        "2025-04", date(2025, 3, 1), action, "L", "R1", "T", cars, term, 700 * cars, False, False, 0
    )
    return replace(plain, **{"new": action == "lease", **changes})


def monthly_needs(*cars):
    """Return months from January 2025 on, which need so many cars each."""
    january = parse_iso_month("2025-01")
    return [MonthNeed(iso_month(month), 30, need) for month, need in enumerate(cars, january)]
