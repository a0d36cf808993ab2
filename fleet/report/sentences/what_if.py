"""A what-if beside the base case, in words: what was changed, what it costs each year, and why.

Both are results of `review` for one fleet. The what-if, `result`, was run with other options than
the base case, `base`. The count is the railcars needed. It may include spare cars that are kept for
a busier year, and `cars_plain` is the count without those. The calendar, `leases`, is the lease
decisions. A pool is a group of routes that share cars.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.phrases import count, day_count, listing
from fleet.report.sentences.common import month_label
from fleet.report.sentences.simulation import cars_to_keep
from fleet.sizing.review.review import Review
from fleet.sizing.review.year_costs import YearCost

# A change in cost needs no explaining if it is within this share of the rent of the cars changed.
_ABOUT_THE_SAME = 0.2


class CostRow(NamedTuple):
    """One row of the comparison, with an amount for each year."""

    label: str
    amounts: list[int]
    is_total: bool = False
    is_change: bool = False  # a difference, to be shown with its sign


def changes(result: Review, base: Review) -> list[str]:
    """List each option given that differs from the base case, as in `Growth: 10% (was 0%)`.

    Options from the Settings sheet or left at their default are not listed. Nor is one that another
    overrules, as a price for missed loads overrules the service level.
    """
    now, before = result.scenario.in_force(result.choices), base.scenario.in_force(base.choices)
    lines = []
    for name, choice in now.items():
        option = OPTIONS[name]
        old = before[name].value if name in before else None
        if choice.origin != "given" or choice.value == old:
            continue
        line = f"{option.label}: {_in_words(option, choice.value)}"
        if old is not None and option.kind in ("whole", "number"):
            line += f" (was {_in_words(option, old)})"
        lines.append(line)
    return lines


def _in_words(option: Option, value: Any) -> str:
    """Return an option's value for a sentence, as in "10%" or "7 days at HARBOUR", or "none"."""
    if option.is_percent:
        return f"{value * 100:.6g}%"
    if option.kind == "by place":
        return listing(
            f"{day_count(days)} at {place or 'each'}" for place, days in dict(value).items()
        )
    if option.kind == "number":
        return f"{value:,.12g}"
    return option.shown(value) or "none"


def year_titles(result: Review, base: Review) -> list[str]:
    """Return a title, such as "From Jan 2025", for each year that both reviews have.

    They have none in common if they start in different months.
    """
    pairs = zip(result.years, base.years, strict=False)
    return [f"From {month_label(year.start)}" for year, old in pairs if year.start == old.start]


def cost_rows(result: Review, base: Review) -> list[CostRow]:
    """Return the parts of the what-if's cost, its total, the base case's and the difference."""
    shared = len(year_titles(result, base))
    years, old_years = result.years[:shared], base.years[:shared]
    if not shared:
        return []

    def amounts(part: Callable[[YearCost], float]) -> list[int]:
        return [round(part(year)) for year in years]

    parts = [
        CostRow("Leases", amounts(lambda year: year.leases)),
        CostRow("Missed loads", amounts(lambda year: year.missed_cost)),
        CostRow("Freight saved", amounts(lambda year: -year.freight_saved)),
    ]
    parts = [part for part in parts if any(part.amounts)]
    if len(parts) == 1:  # it would only repeat the total
        parts = []
    new, old = amounts(lambda year: year.total), [round(year.total) for year in old_years]
    difference = [after - before for after, before in zip(new, old, strict=True)]
    return [
        *parts,
        CostRow("This what-if", new, is_total=True),
        CostRow("Base case", old),
        CostRow("Difference", difference, is_total=True, is_change=True),
    ]


def explanations(result: Review, base: Review) -> list[str]:
    """Return sentences on why the count or the cost does not move as the user may expect."""
    cars_added = cars_to_keep(result.simulation) - cars_to_keep(base.simulation)
    if cars_added:
        lines = [_rent_against_cost(result, base, cars_added)]
    else:
        lines = [_why_no_change(result, base)]
    if result.scenario.shortage_cost and not base.scenario.shortage_cost:
        lines.append("In the base case a load with no car waits for one, and has no price.")
    if result.leases and base.leases:
        short, old_short = _car_months_short(result), _car_months_short(base)
        if short != old_short:
            lines.append(
                f"In the first year it lacks {count(short, 'car-month')} and the base case "
                f"{old_short:,}, since new cars cannot come in time."
            )
    return [line for line in lines if line]


def _car_months_short(result: Review) -> int:
    """Return the cars that the lease calendar lacks, summed over its first 12 months."""
    return sum(month.short for month in result.leases.year_one) if result.leases else 0


def _why_no_change(result: Review, base: Review) -> str:
    """Say why the what-if needs as many cars as the base case, or return "" if that is obvious."""
    if result.scenario == base.scenario:
        return ""  # only the calendar's terms differ, and no one expects the count to move
    sized, old = result.simulation, base.simulation
    if sized.in_doubt:  # something that the data cannot tell leaves the count wide open
        return "The count stays as it is while the doubt is open: it keeps the cars that you have."
    if sized.cars_plain < old.cars_plain:
        freed = count(old.cars_plain - sized.cars_plain, "car")
        return f"The count stays: this frees {freed}, but they are kept for a busier year."
    if sized.cars_plain > old.cars_plain:
        taken = count(sized.cars_plain - old.cars_plain, "more car")
        return f"The count stays: this takes {taken}, from those kept for a busier year."
    if [pool.cars_needed for pool in sized.pools] != [pool.cars_needed for pool in old.pools]:
        return "The count stays: some pools gain the cars that others lose."
    return "The count stays: this makes less than a whole car's difference in any pool."


def _rent_against_cost(result: Review, base: Review, cars_added: int) -> str:
    """Say why the first year's leases do not change by the rent of the cars added or freed.

    `cars_added` is negative for cars freed. Return "" if the two amounts are about the same, or
    cannot be compared.
    """
    rent, money = result.fleet.yearly_cost(abs(cars_added)), result.fleet.money
    if not rent or not year_titles(result, base):
        return ""
    change = result.years[0].leases - base.years[0].leases
    added_or_saved = change if cars_added > 0 else -change
    if abs(added_or_saved - rent) <= _ABOUT_THE_SAME * rent:
        return ""

    reason = _why_not_the_rent(result, cars_added, more_than_rent=added_or_saved > rent)
    cars = count(abs(cars_added), "more car" if cars_added > 0 else "fewer car")
    if abs(change) < 1:
        difference = "the same"
    else:
        difference = f"{money(abs(change))} {'more' if change > 0 else 'less'}"
    return (
        f"At the average rent, {cars} would be {money(rent)} a year. The first year's leases cost "
        f"{difference}, since {reason}."
    )


def _why_not_the_rent(result: Review, cars_added: int, more_than_rent: bool) -> str:
    """Return the likely reason why the cost moves by more, or by less, than the cars' mean rent."""
    if more_than_rent:
        return "the leases that change are dearer than the average one, with their fees"
    if cars_added > 0:
        return "spare cars do some of the work, new ones take time, and quiet months need fewer"
    reason = "a car can go back only when its lease ends"
    if result.choices["storage_cost"].value:
        reason += ", and is stored until then"
    return reason
