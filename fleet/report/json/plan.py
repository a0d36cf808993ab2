"""The JSON document of `plan`: which cars to keep, move, return or lease, and at what cost.

`pick(source, "a b")` copies the named attributes, and `envelope` adds the format's version and the
findings on the input. docs/reference.md describes the keys.
"""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, backtest_and_doubts, envelope, iso_date, pick

if TYPE_CHECKING:
    from fleet.sizing.planning.plan import Plan


def document(result: "Plan") -> Document:
    """Return the plan's costs and the solver's bound on them, and then its pools and cars."""
    cars = [
        pick(car, "car type monthly_cost action renew")
        | {"from": car.from_pool, "to": car.to_pool}
        | {"lease_end": iso_date(car.lease_end)}
        for car in result.cars
    ]
    return envelope(
        result.findings,
        basis=result.scenario.basis,
        **pick(result, "monthly_cost_now monthly_cost objective lower_bound gap move_cost"),
        **pick(result, "saving_now standby cut_short"),
        # The last lease end that a return must wait for, after which the whole saving is had.
        saving_by=max(map(str, result.later_returns), default=None),
        **backtest_and_doubts(result.grounds),
        pools=list(map(vars, result.pools)),
        cars=cars,
    )
