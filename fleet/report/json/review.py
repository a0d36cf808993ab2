"""The JSON document of `review`: the cars needed, the reasons, the lease decisions and the cost.

Without lease costs a review has no calendar of leases, and the calendar's keys are null or empty.

`pick(source, "a b")` copies the named attributes, and `envelope` adds the format's version and the
findings on the input. docs/reference.md describes the keys.
"""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, backtest_and_doubts, envelope, pick
from fleet.report.json.leases import decision_entry

if TYPE_CHECKING:
    from fleet.sizing.review.gains import Gain
    from fleet.sizing.review.review import Review

_CALENDAR_COSTS = "year_one_cost yearly_rent_now rent_signed year_one_cost_if_renewed"


def document(result: "Review") -> Document:
    """Return the figures of the review's one-page answer, with every decision of its calendar."""
    costs: Document = dict.fromkeys(_CALENDAR_COSTS.split())
    locked, decisions = None, []
    if calendar := result.leases:
        costs = pick(calendar, _CALENDAR_COSTS)
        locked = vars(calendar.locked) if calendar.locked else None  # spare, but still on lease
        decisions = list(map(decision_entry, calendar.decisions))
    return envelope(
        result.findings,
        **pick(result.simulation, "cars_now cars_needed cars_low cars_high standby"),
        **pick(result.simulation, "cars_plain cars_safe cars_on_order lasts_from"),
        car_sum=vars(result.car_sum) if result.car_sum else None,
        worst_month=vars(result.worst_month) if result.worst_month else None,
        bridge=list(map(vars, result.bridge)),  # the steps from the cars now to the cars needed
        gains=list(map(_gain_entry, result.gains)),
        **pick(result, "freight_saved"),
        **costs,
        locked=locked,
        years=[vars(year) | {"total": year.total} for year in result.years],
        cut_short=result.cut_short,
        decisions=decisions,
        **backtest_and_doubts(result.grounds),
    )


def _gain_entry(gain: "Gain") -> Document:
    """Return the cars that one change would free, with the options that make `simulate` show it."""
    unloading = dict(gain.scenario.unloading_days)
    options = pick(gain.scenario, "loading_days full_loads") | {"unloading_days": unloading}
    return pick(gain, "step place cars yearly_cost") | {"options": options}
