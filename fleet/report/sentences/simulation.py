"""The answer of `simulate`, in words."""

from fleet.months import month_name, parse_iso_month
from fleet.phrases import count, listing
from fleet.report.sentences.common import share, worth
from fleet.sizing.simulation.simulate import PoolSimulation, Simulation
from fleet.sizing.simulation.worst_month import WorstMonth


def needed_and_now(result: Simulation) -> str:
    """A clause, with no full stop."""
    needed, now = count(result.cars_needed + result.standby, "car"), f"{result.cars_now:,}"
    if result.cars_on_order:
        now += f", with {result.cars_on_order:,} more on order"
    when = f"from {_named(result.lasts_from)}" if result.lasts_from else "next year"
    if result.in_doubt:
        return f"Count on {needed} {when}, and you have {now}"
    return f"You need {needed} {when}, and have {now}"


def first_months(result: Simulation) -> str:
    """Say what the months before the lasting need take. Blank if it holds from the start."""
    if not result.lasts_from:
        return ""
    first = result.months[0]
    return (
        f"{_named(first.month)} takes {count(first.cars_needed, 'car')}, since those that left "
        "before are still out."
    )


def need_sentence(result: Simulation) -> str:
    if not result.in_doubt:
        return f"{needed_and_now(result)}."
    if not hides_waiting(result):
        return f"{needed_and_now(result)}: it could take {car_range(result)}."
    if result.cars_low is not None and result.cars_low < result.cars_needed:
        return f"{needed_and_now(result)}: it could take as few as {result.cars_low:,}."
    return f"{needed_and_now(result)}."


def hides_waiting(result: Simulation) -> bool:
    """Return whether the high end counts a wait for orders as work, and so is no risk to tell."""
    return result.in_doubt and any(doubt.option for doubt in result.grounds.doubts)


def simulation_answer(result: Simulation) -> list[str]:
    """The first sentence is the decision."""
    lines = [need_sentence(result), spare(result)]
    if lacking := [pool.pool for pool in result.pools if pool.cars_now < pool.cars_needed]:
        lines.append(f"More are needed at {listing(lacking, most=3)}.")
    if result.shortage_cost:
        rent = result.fleet.money(result.yearly_rent)
        lines.append(f"At each pool's own rents, the cars needed cost {rent} a year.")
    lines += [*missed_loads(result), margin(result), worst_month(result, result.worst_month)]
    if not result.in_doubt and result.service_now < result.service:
        lines.append(f"Today's cars would ship {share(result.service_now)} on time.")
    busiest = max(result.months[:12], key=lambda month: month.cars_needed)
    if result.lasts_from:
        lines.append(first_months(result))
    elif busiest.cars_needed > max(result.cars_needed + result.standby, result.cars_now):
        lines.append(f"{_named(busiest.month)} takes {count(busiest.cars_needed, 'car')}.")
    return [line for line in lines if line]


def missed_loads(result: Simulation) -> list[str]:
    """With a shortage cost, where the data can tell."""
    if not result.shortage_cost or result.in_doubt or result.grounds.got_by:
        return []
    loads = round(result.missed_loads)
    return [
        f"With the cars needed, {share(result.service)} of loads get one in time. About {loads:,} "
        f"a year go another way, for {result.fleet.money(loads * result.shortage_cost)} more."
    ]


def margin(result: Simulation) -> str:
    """Say what a busier year would take, and the price. Blank where the margin is leased."""
    if result.scenario.leases_margin or result.in_doubt or result.grounds.got_by:
        return ""
    if not 0 < result.cars_plain < result.cars_safe:
        return ""
    than = "the forecast" if result.grounds.forecast else "the last"
    year = f"a year about {result.cars_safe / result.cars_plain - 1:.0%} busier than {than}"
    more = sum(max(0, pool.cars_safe - pool.cars_needed) for pool in result.pools)
    cars = more or result.cars_safe - result.cars_plain
    price = ""
    if money := result.fleet.yearly_cost(cars):
        price = f", at {result.fleet.money(money)} a year,"
    if more:
        return f"{count(cars, 'more car')}{price} would cover {year}."
    return f"The count keeps {count(cars, 'car')}{price} to cover {year}."


def worst_month(result: Simulation, worst: WorstMonth | None) -> str:
    """Name the worst month, if it is known and falls below the service level."""
    if not worst or result.shortage_cost or result.in_doubt or result.grounds.got_by:
        return ""
    if worst.service >= result.scenario.service:
        return ""
    return f"The worst month, {_named(worst.month)}, gets {share(worst.service)} on time."


def _named(month: str) -> str:
    return month_name(parse_iso_month(month))


def spare_and_short(result: Simulation) -> list[str]:
    """Where Products lists keep pools apart, one's spare cars make up for no other's lack."""
    lack = sum(max(0, pool.cars_needed - pool.cars_now) for pool in result.pools)
    cars = result.cars_now - result.cars_needed - result.standby + lack
    if not lack or cars <= 0 or not any(car.products for car in result.fleet.cars):
        return []
    return [
        f"There are {cars:,} to spare in some places and {lack:,} too few in others: not every car "
        "may carry every product."
    ]


def spare(result: Simulation) -> str:
    if both := spare_and_short(result):
        return both[0]
    cars = result.cars_now - result.cars_needed - result.standby
    if not cars:
        return "Change nothing until that is settled." if result.in_doubt else "None is spare."
    state = "to spare" if cars > 0 else "too few"
    return f"That is {abs(cars):,} {state}{worth(cars, result.fleet)}."


def car_range(result: Simulation | PoolSimulation) -> str:
    if result.cars_low is None:
        return f"up to {result.cars_high:,}"
    if result.cars_low == result.cars_high:
        return ""
    return f"{result.cars_low:,} to {result.cars_high:,}"


def known_share(result: Simulation | PoolSimulation, value: float) -> float | None:
    """A share on time, unless the history cannot tell what the pool's work is."""
    return None if result.in_doubt else value
