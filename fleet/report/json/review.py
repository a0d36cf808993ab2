"""The document of `review`."""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, envelope, grounds, pick
from fleet.report.json.leases import decision

if TYPE_CHECKING:
    from fleet.sizing.review.gains import Gain
    from fleet.sizing.review.review import Review

_SUMS = "year_one_cost yearly_rent_now rent_signed year_one_cost_if_renewed"


def document(result: "Review") -> Document:
    calendar = result.leases
    return envelope(
        result.findings,
        **pick(result.simulation, "cars_now cars_needed cars_low cars_high standby"),
        **pick(result.simulation, "cars_plain cars_safe cars_on_order lasts_from"),
        car_sum=result.car_sum and vars(result.car_sum),
        worst_month=result.worst_month and vars(result.worst_month),
        bridge=list(map(vars, result.bridge)),
        gains=list(map(_gain, result.gains)),
        **pick(result, "freight_saved"),
        **(pick(calendar, _SUMS) if calendar else dict.fromkeys(_SUMS.split())),
        locked=calendar and calendar.locked and vars(calendar.locked),
        years=[vars(year) | {"total": year.total} for year in result.years],
        cut_short=result.cut_short,
        decisions=list(map(decision, calendar.decisions if calendar else ())),
        **grounds(result.grounds),
    )


def _gain(gain: "Gain") -> Document:
    """With the options that give it, so that `simulate` can be asked the same."""
    unloading = dict(gain.scenario.unloading_days)
    options = pick(gain.scenario, "loading_days full_loads") | {"unloading_days": unloading}
    return pick(gain, "step place cars yearly_cost") | {"options": options}
