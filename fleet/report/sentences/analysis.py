"""The answer of `analyze`, in words."""

from typing import TYPE_CHECKING

from fleet.model import Fleet
from fleet.phrases import count, listing

if TYPE_CHECKING:
    from fleet.sizing.analysis.analyze import Analysis
from fleet.report.sentences.common import input_alerts

MODE_MEANINGS = {
    "type": "Any number of cars of the best type for the lane.",
    "cycle": "The lane's own cars, each running as often as its cycle time allows.",
    "original": "The cars that ran on the lane, no more often than they did.",
}
BOUNDS = "These are per-lane bounds: they ignore timing, and are no fleet to run."


def lead_mode(result: "Analysis") -> str:
    return "cycle" if "cycle" in result.modes else result.modes[-1]


def analysis_answer(result: "Analysis") -> list[str]:
    mode = lead_mode(result)
    old, new = result.totals["old"]["actual"], result.totals[mode]["actual"]
    if new.short_litres:
        return [
            f"No saving can be stated in {mode} mode, because some volume is not covered.",
            f"The lanes made {count(old.shipments, 'shipment')}, the work of "
            f"{count(old.cars, 'car')}.",
            *_idle(result.fleet),
        ]
    lines = [
        f"Full loads would have taken {count(new.shipments, 'shipment')} and "
        f"{count(new.cars, 'car')}, against {old.shipments:,} and {old.cars:,}.",
        f"That is {_difference(result, old.cars, new.cars)}.",
        *_freight(result, mode),
    ]
    if old.cars > result.cars_now:
        lines[1] += f" You have {result.cars_now:,}, but each lane counts whole trips and cars."
    shorter = result.totals[mode]["recommended"]
    if not shorter.short_litres and shorter.cars < new.cars:
        outcome = f": at best {_difference(result, old.cars, shorter.cars)}"
        if _loading_known(result.fleet):  # so the rest of a plant's dwell is no slowness to cure
            outcome = ", but only if no car had to wait for an order"
        cars = count(shorter.cars, "car")
        lines.append(f"With 6 days of dwell at each end too, {cars} would have done{outcome}.")
    return lines + _idle(result.fleet)


def _loading_known(fleet: Fleet) -> bool:
    listed = any(lane.loading_days is not None for lane in fleet.lanes)
    return listed or "loading_days" in fleet.source.settings


def _difference(result: "Analysis", old: int, new: int) -> str:
    """Against the cars that she has, where the old count is more than those."""
    fewer, against = old - new, ""
    if new <= old and result.cars_now < old:
        fewer, against = max(0, result.cars_now - new), " than you have"
    if not fewer:
        return f"no fewer cars{against}"
    before, after = result.lease_change(old, new) or (0, 0)
    money = result.fleet.money(abs(before - after))
    worth = f", about {money} a year in leases" if before != after else ""
    return f"{abs(fewer):,} {'fewer' if fewer > 0 else 'more'}{against}{worth}"


def _freight(result: "Analysis", mode: str) -> list[str]:
    freight, saved = result.freight, result.freight_saved(mode)
    if not freight or not saved:
        return []
    rated, lanes = sum(rate is not None for rate in freight.rates), len(freight.rates)
    where = f" on the {rated:,} of {lanes:,} lanes with a rate" if rated < lanes else ""
    change = "fewer shipments would save" if saved > 0 else "added shipments would cost"
    return [
        f"The {change} about {result.fleet.money(abs(saved), freight.currency)} a year in "
        f"freight{where}, assuming a rate per car."
    ]


def _idle(fleet: Fleet) -> list[str]:
    if not (cars := fleet.idle_cars):
        return []
    priced = fleet.mean_monthly_cost is not None
    lease = 12 * sum(car.monthly_cost or 0 for car in cars) * priced
    cost = f", at {fleet.money(lease)} a year in leases" * bool(lease)
    return [f"Besides, {count(len(cars), 'car')} stood idle all period{cost}."]


def analysis_alerts(result: "Analysis") -> list[str]:
    short = [
        each.lane.name
        for each in result.lanes
        if any(cell.short_litres for row in each.figures.values() for cell in row.values())
    ]
    alert = (
        f"Short: the cars cannot carry the whole volume on {listing(short, most=4)}. "
        "A figure marked short leaves that volume out, and is no saving."
    )
    return [alert] * bool(short) + input_alerts(result.fleet, result.findings)
