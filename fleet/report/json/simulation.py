"""The document of `simulate`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fleet.sizing.simulation.simulate import Simulation
from fleet.report.json.common import Document, envelope, grounds, pick


def document(result: "Simulation") -> Document:
    keys = (
        "pool lanes cars_now cars_needed cars_low cars_high service_now level_minimum "
        "busiest_quarter peak"
    )
    pools = [
        pick(pool, keys)
        | {"curve": list(map(vars, pool.curve)), "months": list(map(vars, pool.months))}
        for pool in result.pools
    ]
    return envelope(
        result.findings,
        **pick(result.scenario, "basis future shortage_cost"),
        **pick(result if result.shortage_cost else result.scenario, "service"),
        **pick(result, "missed_loads"),
        worst_month=result.worst_month and vars(result.worst_month),
        **pick(result, "cars_now cars_needed cars_low cars_high standby service_now"),
        **pick(result, "cars_plain cars_safe cars_on_order"),
        **grounds(result.grounds),
        pools=pools,
        months=list(map(vars, result.months)),
        alternatives=list(map(vars, result.alternatives)),
    )
