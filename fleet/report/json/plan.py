"""The document of `plan`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fleet.sizing.planning.plan import Plan
from fleet.report.json.common import Document, envelope, grounds, pick


def document(result: "Plan") -> Document:
    cars = [
        pick(car, "car type monthly_cost action renew")
        | {"from": car.from_pool, "to": car.to_pool}
        | {"lease_end": car.lease_end and car.lease_end.isoformat()}
        for car in result.cars
    ]
    return envelope(
        result.findings,
        basis=result.scenario.basis,
        **pick(result, "monthly_cost_now monthly_cost objective lower_bound gap move_cost"),
        **pick(result, "saving_now standby cut_short"),
        saving_by=max(map(str, result.later_returns), default=None),
        **grounds(result.grounds),
        pools=list(map(vars, result.pools)),
        cars=cars,
    )
