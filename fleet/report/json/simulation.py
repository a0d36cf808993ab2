"""The JSON document of `simulate`: the cars needed to ship on time, by pool and by month.

A pool is a group of lanes that share cars. The service level is the share of orders on time.

`pick(source, "a b")` copies the named attributes, and `envelope` adds the format's version and the
findings on the input. docs/reference.md describes the keys.
"""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, backtest_and_doubts, envelope, pick

if TYPE_CHECKING:
    from fleet.sizing.simulation.simulate import Simulation


def document(result: "Simulation") -> Document:
    """Return the whole fleet's counts, and then those of each pool, month and alternative.

    An alternative is the count with full loads, or with fewer days standing at each end of a trip.
    """
    pools = [
        {
            **pick(pool, "pool lanes cars_now cars_needed cars_low cars_high service_now"),
            **pick(pool, "level_minimum busiest_quarter peak"),
            "curve": list(map(vars, pool.curve)),
            "months": list(map(vars, pool.months)),
        }
        for pool in result.pools
    ]
    # If the user priced missed loads (a shortage cost), the service level is an outcome. Otherwise
    # it is the target that the user set.
    service = pick(result if result.shortage_cost else result.scenario, "service")
    return envelope(
        result.findings,
        **pick(result.scenario, "basis future shortage_cost"),
        **service,
        **pick(result, "missed_loads"),
        worst_month=vars(result.worst_month) if result.worst_month else None,
        **pick(result, "cars_now cars_needed cars_low cars_high standby service_now"),
        **pick(result, "cars_plain cars_safe cars_on_order"),
        **backtest_and_doubts(result.grounds),
        pools=pools,
        months=list(map(vars, result.months)),
        alternatives=list(map(vars, result.alternatives)),
    )
