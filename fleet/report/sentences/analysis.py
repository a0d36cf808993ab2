"""The answer of `analyze` in words, for the terminal and the Excel report.

- A lane is a route from a plant to a customer, and its cycle time is the days of a round trip.
- "Old" is the shipments as they ran, and "new" is the fewest that carry the same volume.
- A mode says which railcars may carry a lane: any number of the best "type", the lane's own as
  often as their "cycle" allows, or only on their "original" trips.
- A basis is the dwell (days standing at each end) that the cycle time assumes: "actual",
  "recommended" (6 days) or "optimal" (3 days).
- A lane is short if its cars cannot carry its whole volume.
- A `Comparison` holds shipments and cars by mode, or "old", and then by basis.
"""

from typing import TYPE_CHECKING

from fleet.model import Fleet
from fleet.phrases import count, listing
from fleet.report.sentences.common import input_alerts

if TYPE_CHECKING:
    from fleet.sizing.analysis.analyze import Analysis, Comparison

MODE_MEANINGS = {
    "type": "Any number of cars of the best type for the lane.",
    "cycle": "The lane's own cars, each running as often as its cycle time allows.",
    "original": "The cars that ran on the lane, no more often than they did.",
}
BOUNDS_CAVEAT = "These are per-lane bounds: they ignore timing, and are no fleet to run."


def headline_mode(result: "Analysis") -> str:
    """Return the mode that the answer speaks of: cycle mode if it was run, or else the last."""
    return "cycle" if "cycle" in result.modes else result.modes[-1]


def modes_as_shown(result: "Analysis") -> list[str]:
    """Return the modes that were run, with that of the headline first."""
    first = headline_mode(result)
    return sorted(result.modes, key=lambda mode: mode != first)


def analysis_answer(result: "Analysis") -> list[str]:
    """Return the sentences that say what full loads, and shorter dwell too, would have saved."""
    mode = headline_mode(result)
    old, new = result.totals["old"]["actual"], result.totals[mode]["actual"]
    if new.short_litres:
        return [
            f"No saving can be stated in {mode} mode, because some volume is not covered.",
            f"The lanes made {count(old.shipments, 'shipment')}, the work of "
            f"{count(old.cars, 'car')}.",
            *_idle_cars(result.fleet),
        ]
    difference = f"That is {_difference(result, old.cars, new.cars)}."
    if old.cars > result.cars_now:
        difference += f" You have {result.cars_now:,}, but each lane counts whole trips and cars."
    return [
        f"Full loads would have taken {count(new.shipments, 'shipment')} and "
        f"{count(new.cars, 'car')}, against {old.shipments:,} and {old.cars:,}.",
        difference,
        *_freight_saving(result, mode),
        *_shorter_dwell_saving(result, mode),
        *_idle_cars(result.fleet),
    ]


def _shorter_dwell_saving(result: "Analysis", mode: str) -> list[str]:
    """Return a sentence on the cars that 6 days of dwell would take, if those are fewer still."""
    shorter = result.totals[mode]["recommended"]
    if shorter.short_litres or shorter.cars >= result.totals[mode]["actual"].cars:
        return []
    # If the days of loading are known, the rest of a plant's dwell is a wait for orders. Working
    # faster would not cut that, so no money is put on it.
    if _loading_known(result.fleet):
        outcome = ", but only if no car had to wait for an order"
    else:
        old_cars = result.totals["old"]["actual"].cars
        outcome = f": at best {_difference(result, old_cars, shorter.cars)}"
    cars = count(shorter.cars, "car")
    return [f"With 6 days of dwell at each end too, {cars} would have done{outcome}."]


def _loading_known(fleet: Fleet) -> bool:
    """Return whether the input says how many days loading takes, for a lane or in Settings."""
    for_a_lane = any(lane.loading_days is not None for lane in fleet.lanes)
    return for_a_lane or "loading_days" in fleet.source.settings


def _difference(result: "Analysis", old_cars: int, new_cars: int) -> str:
    """Return the change in cars and rent, as in "5 fewer, about 42,000 a year in leases".

    Each lane rounds its cars up, so the old count can exceed the cars that the user has. A saving
    is then counted from the user's own cars: with 10 old, 8 owned or leased and 5 new, it is 3.
    """
    fewer, against = old_cars - new_cars, ""
    if new_cars <= old_cars and result.cars_now < old_cars:
        fewer, against = max(0, result.cars_now - new_cars), " than you have"
    if not fewer:
        return f"no fewer cars{against}"
    words = f"{abs(fewer):,} {'fewer' if fewer > 0 else 'more'}{against}"
    before, after = result.lease_change(old_cars, new_cars) or (0, 0)  # yearly rents, if known
    if before != after:
        words += f", about {result.fleet.money(abs(before - after))} a year in leases"
    return words


def _freight_saving(result: "Analysis", mode: str) -> list[str]:
    """Return a sentence on the change in freight, if rates are known and there is a change."""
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


def _idle_cars(fleet: Fleet) -> list[str]:
    """Return a sentence on the cars that carried no load, if there are any."""
    cars = fleet.idle_cars
    if not cars:
        return []
    rent, cost = 12 * sum(car.monthly_cost or 0 for car in cars), ""
    if rent and fleet.mean_monthly_cost is not None:  # there is no mean in mixed currencies
        cost = f", at {fleet.money(rent)} a year in leases"
    return [f"Besides, {count(len(cars), 'car')} stood idle all period{cost}."]


def analysis_alerts(result: "Analysis") -> list[str]:
    """Return the warnings that stand beside the answer: on short lanes, and on the input."""
    alerts = []
    short = [analysed.lane.name for analysed in result.lanes if _is_ever_short(analysed.figures)]
    if short:
        alerts.append(
            f"Short: the cars cannot carry the whole volume on {listing(short, most=4)}. "
            "A figure marked short leaves that volume out, and is no saving."
        )
    return alerts + input_alerts(result.fleet, result.findings)


def _is_ever_short(comparison: "Comparison") -> bool:
    """Return whether some volume is left uncarried in any mode, on any basis."""
    return any(
        figures.short_litres for by_basis in comparison.values() for figures in by_basis.values()
    )
