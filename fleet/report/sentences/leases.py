"""The answer of `leases`, in words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from fleet.months import iso_month, month_name, parse_iso_month
from fleet.phrases import count, listing
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.leases.first_year import CarCounts
from fleet.sizing.leases.leases import Leases
from fleet.sizing.leases.recheck import LeaseMonth


def named(month: str) -> str:
    return month_name(parse_iso_month(month))


def verb(decision: Decision) -> str:
    return "hold over" if decision.holdover else decision.action


def next_year(result: Leases) -> list[Decision]:
    """The decisions that have effect in the first 12 months, by deadline."""
    return [each for each in result.decisions if each.month < _a_year_on(result)]


def moves_next_year(result: Leases) -> int:
    return sum(each.action == "move" and each.month < _a_year_on(result) for each in result.actions)


def _a_year_on(result: Leases) -> str:
    return iso_month(parse_iso_month(result.start) + 12)


def cars_by_verb(decisions: Iterable[Decision]) -> Counter[str]:
    cars: Counter[str] = Counter()
    for each in decisions:
        cars[verb(each)] += each.cars
    return cars


def actions(result: Leases) -> str:
    """List the next 12 months' cars by what becomes of them. Blank if there are none."""
    cars = result.year_one_cars
    counts = {"return": cars.returned, "renew": cars.renewed, "hold over": cars.held_over}
    parts = [f"{action} {number:,}" for action, number in counts.items() if number]
    if cars.leased:
        parts.append(_new_cars(cars))
    return listing(parts)


def headline(result: Leases) -> str:
    """Give the next 12 months' counts, with none left unsaid."""
    cars, when = result.year_one_cars, f"In the 12 months from {named(result.start)}"
    if cars == CarCounts():
        return f"{when}, there is no car to return, renew or lease."
    parts = [f"return {count(cars.returned, 'car')}", f"renew {cars.renewed:,}"]
    if cars.held_over:
        parts.append(f"hold over {cars.held_over:,}")
    parts.append(_new_cars(cars) if cars.leased else "lease none")
    return f"{when}, {listing(parts)}."


def _new_cars(cars: CarCounts) -> str:
    if not cars.leased_briefly:
        return f"lease {cars.leased:,} new"
    if cars.leased_briefly == cars.leased:
        return f"lease {cars.leased:,} new for a few months"
    return f"lease {cars.leased:,} new ({cars.leased_briefly:,} of them for a few months)"


def first_deadline(result: Leases) -> str:
    """Name the new cars to order at once, and the first deadline. Blank if there is neither."""
    sentences = []
    if at_once := [choice for choice in result.decisions if choice.is_to_order_now(result.today)]:
        cars = count(sum(choice.cars for choice in at_once), "new car")
        first = named(min(choice.month for choice in at_once))
        sentences.append(f"Order {cars} now, for {first}.")
    dated = [
        choice
        for choice in result.decisions
        if choice not in at_once and (choice.action == "lease" or not choice.new)
    ]
    if dated:
        day = dated[0].decide_by
        what = _what_is_due([choice for choice in dated if choice.decide_by == day])
        if day < result.today:
            sentences.append(f"The first deadline, {day}, has passed: {what} now.")
        else:
            sentences.append(f"The first deadline is {day}, to {what}.")
    return " ".join(sentences)


def _what_is_due(due: Sequence[Decision]) -> str:
    cars = sum(decision.cars for decision in due)
    if all(decision.action == "lease" for decision in due):
        return f"order {count(cars, 'new car')} for {named(due[0].month)}"
    if any(decision.action == "lease" for decision in due):
        return f"order or give notice on {count(cars, 'car')}"
    what = f"{listing(dict.fromkeys(map(verb, due)), last='or')} {count(cars, 'car')}"
    names = {lease_name(decision) for decision in due}
    if all(names):
        what += f" of {listing(sorted(names), most=2)}"
    return what


def rent_change(decision: Decision) -> float:
    """Return a month's rent that a decision signs for. For a return it is negative: it ends."""
    if decision.action == "return":
        return -decision.monthly_cost
    return decision.monthly_cost


def lease_name(decision: Decision) -> str:
    return " ".join(filter(None, (decision.lessor, decision.lease)))


def year_money(result: Leases) -> str:
    """The next 12 months' cost beside today's rent, and what their signings commit."""
    money = result.fleet.money
    today = f"against {money(result.yearly_rent_now)} a year in rent today"
    if round(result.year_one_cost) == round(result.yearly_rent_now):
        today = "the same as today's rent"
    cost = f"The 12 months from {named(result.start)} cost {money(result.year_one_cost)}, {today}."
    if not result.rent_signed:
        return cost
    return f"{cost} The signings commit {money(result.rent_signed)} in rent."


def saving(result: Leases) -> str:
    """Over the months shown, against renewing everything."""
    money, saved = result.fleet.money, result.cost_if_renewed - result.total_cost
    change = "the same as"
    if round(saved):
        change = f"{money(abs(saved))} {'less' if saved > 0 else 'more'} than"
    short = ""
    if result.short_if_renewed > sum(month.short for month in result.months):
        short = f", which would be short by {count(result.short_if_renewed, 'car-month')}"
    return (
        f"To {named(result.months[-1].month)} the cost is {money(result.total_cost)}: {change} "
        f"renewing every car as it is{short}."
    )


def short_terms(result: Leases) -> str:
    """What a doubt keeps off the long terms, and the fact that would free it. Blank if nothing."""
    months: Counter[int] = Counter()
    for each in next_year(result):
        first = parse_iso_month(each.month)
        for month in range(first, first + (each.term or 0)) if each.for_doubt else ():
            months[month] += each.cars
    if not months:
        return ""
    facts = listing(dict.fromkeys(each.fact for each in result.grounds.doubts), most=2)
    until = f", until you know {facts}" if facts else ""
    return f"Short terms keep {count(max(months.values()), 'car')} free to go back{until}."


def leases_answer(result: Leases) -> list[str]:
    """The decision first."""
    parts = (headline, first_deadline, year_money, saving, short_terms)
    return [sentence for part in parts if (sentence := part(result))]


def leases_proof(result: Leases) -> str:
    excess = result.possible_saving
    if excess < 0.5:
        return "No cheaper calendar meets this need."
    return (
        f"No calendar for this need saves more than {result.fleet.money(excess)} over "
        f"{result.horizon} months."
    )


def leases_alerts(result: Leases) -> list[str]:
    alerts = []
    spells = [list(months) for short, months in groupby(result.months, _is_short) if short]
    if spells:
        where: Counter[str] = Counter()
        for month in result.months:
            where.update({pool.pool: pool.short for pool in month.pools if pool.short})
        places = listing((pool for pool, _ in where.most_common()), most=3)
        when = [_shortage(months) for months in spells[:2]]
        when += ["more later"] if len(spells) > 2 else []
        alerts.append(
            f"Too few cars can be had in time: the fleet is short by {listing(when)}, at {places}."
        )
    if not result.fleet.offers and any(each.action == "lease" for each in result.decisions):
        alerts.append("No lessor has offered the new cars. They are priced like yours: get quotes.")
    return alerts


def _is_short(month: LeaseMonth) -> bool:
    return month.short > 0


def _shortage(months: list[LeaseMonth]) -> str:
    cars, first = count(max(month.short for month in months), "car"), named(months[0].month)
    if len(months) == 1:
        return f"{cars} in {first}"
    if len({month.short for month in months}) > 1:
        cars = f"up to {cars}"
    return f"{cars} from {first} to {named(months[-1].month)}"
