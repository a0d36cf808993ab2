"""The answer of `simulate` in words. The one-page answer of `review` uses these sentences too.

- The count is the railcars needed to ship on time, and `service` is a share of orders on time.
- A pool is a group of lanes (routes from a plant to a customer) that share railcars.
- A doubt is something that the data cannot tell. A result is `in_doubt` if one leaves its count
  wide open, between a low end and a high end.
- The margin is the further cars that a busier year would take. `cars_plain` is the count without
  the margin, and `cars_safe` is the count with all of it.
- A shortage cost is the user's price for a load that gets no car. It replaces the target share on
  time: the count is then the cheapest fleet.
- `lasts_from` is the month from which the count is enough. It is set only if the first months take
  more, as when work falls while the cars that left earlier are still out.
"""

from fleet.phrases import agreeing, count, listing
from fleet.report.sentences.common import month_label, share, yearly_rent_clause
from fleet.sizing.simulation.simulate import PoolSimulation, Simulation
from fleet.sizing.simulation.worst_month import WorstMonth


def cars_to_keep(result: Simulation) -> int:
    """Return the cars needed, with those that stand by until a doubt is settled."""
    return result.cars_needed + result.standby


def needed_and_now(result: Simulation) -> str:
    """Return a clause such as "You need 10 cars next year, and have 14", with no full stop."""
    needed, now = count(cars_to_keep(result), "car"), f"{result.cars_now:,}"
    if result.cars_on_order:
        now += f", with {result.cars_on_order:,} more on order"
    when = f"from {month_label(result.lasts_from)}" if result.lasts_from else "next year"
    if result.in_doubt:
        return f"Count on {needed} {when}, and you have {now}"
    return f"You need {needed} {when}, and have {now}"


def first_months(result: Simulation) -> str:
    """Say what the first month takes if the count holds only from a later one, or return ""."""
    if not result.lasts_from:
        return ""
    first = result.months[0]
    return (
        f"{month_label(first.month)} takes {count(first.cars_needed, 'car')}, since those that "
        "left before are still out."
    )


def need_sentence(result: Simulation) -> str:
    """State the cars needed and the cars now, and how far the need could differ if in doubt.

    Where the high end is overstated (see `hides_waiting`), only the low end is given.
    """
    if not result.in_doubt:
        return f"{needed_and_now(result)}."
    if not hides_waiting(result):
        return f"{needed_and_now(result)}: it could take {car_range(result)}."
    if result.cars_low is not None and result.cars_low < result.cars_needed:
        return f"{needed_and_now(result)}: it could take as few as {result.cars_low:,}."
    return f"{needed_and_now(result)}."


def hides_waiting(result: Simulation) -> bool:
    """Return whether the count is in doubt because trip times may include waiting for orders.

    The high end then counts that waiting as work, and overstates the need, so it is neither stated
    nor charted. Only this kind of doubt has an `option`, the flag that settles it.
    """
    return result.in_doubt and any(doubt.option for doubt in result.grounds.doubts)


def simulation_answer(result: Simulation) -> list[str]:
    """Return the sentences of the answer, with the count first."""
    lines = [need_sentence(result), spare_or_short(result)]
    if lacking := [pool.pool for pool in result.pools if pool.cars_now < pool.cars_needed]:
        lines.append(f"More are needed at {listing(lacking, most=3)}.")
    if result.shortage_cost:
        rent = result.fleet.money(result.yearly_rent)
        lines.append(f"At each pool's own rents, the cars needed cost {rent} a year.")
    lines += [missed_loads(result), margin(result), worst_month(result, result.worst_month)]
    if not result.in_doubt and result.service_now < result.service:
        lines.append(f"Today's cars would ship {share(result.service_now)} on time.")
    busiest = max(result.months[:12], key=lambda month: month.cars_needed)
    if result.lasts_from:
        lines.append(first_months(result))
    elif busiest.cars_needed > max(cars_to_keep(result), result.cars_now):
        lines.append(f"{month_label(busiest.month)} takes {count(busiest.cars_needed, 'car')}.")
    return [line for line in lines if line]


def _service_is_unknown(result: Simulation) -> bool:
    """Return whether the simulated shares on time cannot be trusted.

    That is so if the count is in doubt, or if a pool kept its schedule with fewer cars than the
    simulation asks for.
    """
    return result.in_doubt or bool(result.grounds.got_by)


def missed_loads(result: Simulation) -> str:
    """Say how many loads get no car in time and what they cost, or return "" if that is unknown."""
    if not result.shortage_cost or _service_is_unknown(result):
        return ""
    loads = round(result.missed_loads)
    go = agreeing(loads, "goes", "go")
    return (
        f"With the cars needed, {share(result.service)} of loads get one in time. About {loads:,} "
        f"a year {go} another way, for {result.fleet.money(loads * result.shortage_cost)} more."
    )


def margin(result: Simulation) -> str:
    """Say how many cars a busier year would take, and their rent.

    Spare cars are kept for the margin, but none is leased for it unless the user asks. So the
    sentence gives the cars still to add or, if there are none, the cars that the count keeps for
    it.

    Return "" if the user asked to lease the margin, or if it is nothing or cannot be known.
    """
    if result.scenario.leases_margin or _service_is_unknown(result):
        return ""
    if not 0 < result.cars_plain < result.cars_safe:
        return ""
    than = "the forecast" if result.grounds.forecast else "the last"
    year = f"a year about {result.cars_safe / result.cars_plain - 1:.0%} busier than {than}"
    to_add = sum(max(0, pool.cars_safe - pool.cars_needed) for pool in result.pools)
    cars = to_add or result.cars_safe - result.cars_plain
    price = ""
    if rent := result.fleet.yearly_cost(cars):
        price = f", at {result.fleet.money(rent)} a year,"
    if to_add:
        return f"{count(cars, 'more car')}{price} would cover {year}."
    return f"The count keeps {count(cars, 'car')}{price} to cover {year}."


def worst_month(result: Simulation, worst: WorstMonth | None) -> str:
    """Name the worst month if it is known and falls below the service level, or return ""."""
    if not worst or result.shortage_cost or _service_is_unknown(result):
        return ""
    if worst.service >= result.scenario.service:
        return ""
    return f"The worst month, {month_label(worst.month)}, gets {share(worst.service)} on time."


def spare_and_short(result: Simulation) -> str:
    """Say that some pools have cars to spare while others lack some, or return "".

    This is said only where cars are limited to lists of products, since one pool's spare cars then
    do not make up for another's shortfall.
    """
    shortfall = sum(max(0, pool.cars_needed - pool.cars_now) for pool in result.pools)
    spare = result.cars_now - cars_to_keep(result) + shortfall  # before netting off the shortfall
    if not shortfall or spare <= 0 or not any(car.products for car in result.fleet.cars):
        return ""
    return (
        f"There {agreeing(spare, 'is', 'are')} {spare:,} to spare in some places and "
        f"{shortfall:,} too few in others: not every car may carry every product."
    )


def spare_or_short(result: Simulation) -> str:
    """Say how many cars are spare or lacking, and what their rent comes to."""
    if both := spare_and_short(result):
        return both
    cars = result.cars_now - cars_to_keep(result)
    if not cars:
        return "Change nothing until that is settled." if result.in_doubt else "None is spare."
    state = "to spare" if cars > 0 else "too few"
    return f"That is {abs(cars):,} {state}{yearly_rent_clause(cars, result.fleet)}."


def car_range(result: Simulation | PoolSimulation) -> str:
    """Return the count's low and high ends, as "8 to 12" or "up to 12", or "" if they agree."""
    if result.cars_low is None:
        return f"up to {result.cars_high:,}"
    if result.cars_low == result.cars_high:
        return ""
    return f"{result.cars_low:,} to {result.cars_high:,}"
