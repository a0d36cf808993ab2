"""The JSON document of `leases`: the fleet and its cost by month, and what to sign or return.

An action is what happens to one car. A decision gathers the like actions on the cars of one lease.

`pick(source, "a b")` copies the named attributes, and `envelope` adds the format's version and the
findings on the input. docs/reference.md describes the keys.
"""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, backtest_and_doubts, envelope, iso_date, pick

if TYPE_CHECKING:
    from fleet.sizing.leases.actions import LeaseAction
    from fleet.sizing.leases.decisions import Decision
    from fleet.sizing.leases.leases import Leases


def document(result: "Leases") -> Document:
    """Return the calendar's totals, and then its months, decisions and actions."""
    months = [
        pick(month, "month cars cars_needed short cost committed renewed leased")
        | {"pools": list(map(vars, month.pools))}
        for month in result.months
    ]
    return envelope(
        result.findings,
        **pick(result, "start horizon total_cost cost_if_renewed short_if_renewed lower_bound gap"),
        **pick(result, "possible_saving horizon_gap cut_short"),
        **pick(result, "move_cost year_one_cost yearly_rent_now rent_signed"),
        **pick(result, "year_one_cost_if_renewed"),
        # Spare cars whose leases do not let them go back yet.
        locked=vars(result.locked) if result.locked else None,
        **backtest_and_doubts(result.grounds),
        months=months,
        decisions=list(map(decision_entry, result.decisions)),
        actions=list(map(_action_entry, result.actions)),
    )


def decision_entry(decision: "Decision") -> Document:
    return {
        **pick(decision, "month action lessor lease type cars term monthly_cost"),
        **pick(decision, "holdover for_doubt"),
        "decide_by": decision.decide_by.isoformat(),
        "qualifications_due": decision.due,  # cars whose periodic inspection falls in the term
    }


def _action_entry(action: "LeaseAction") -> Document:
    return {
        **pick(action, "month action car type term monthly_cost lessor lease"),
        **pick(action, "one_off_cost holdover"),
        "from": action.from_pool,
        "to": action.to_pool,
        "decide_by": action.decide_by.isoformat(),
        "qualification_due": iso_date(action.qualification_due),
    }
