"""The document of `leases`."""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, envelope, grounds, pick

if TYPE_CHECKING:
    from fleet.sizing.leases.actions import LeaseAction
    from fleet.sizing.leases.decisions import Decision
    from fleet.sizing.leases.leases import Leases


def document(result: "Leases") -> Document:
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
        locked=result.locked and vars(result.locked),
        **grounds(result.grounds),
        months=months,
        decisions=list(map(decision, result.decisions)),
        actions=list(map(_action, result.actions)),
    )


def decision(each: "Decision") -> Document:
    facts = pick(each, "month action lessor lease type cars term monthly_cost holdover for_doubt")
    return facts | {"decide_by": each.decide_by.isoformat(), "qualifications_due": each.due}


def _action(each: "LeaseAction") -> Document:
    facts = pick(each, "month action car type term monthly_cost lessor lease one_off_cost holdover")
    return facts | {
        "from": each.from_pool,
        "to": each.to_pool,
        "decide_by": each.decide_by.isoformat(),
        "qualification_due": each.qualification_due and each.qualification_due.isoformat(),
    }
