"""Prints the summary of `simulate`: the cars needed to ship on time, by pool and by month.

A pool is a group of lanes (routes from a plant to a customer) that share railcars. A doubt is
something that the data cannot tell. It gives the cars needed a low and a high end, and a result is
`in_doubt` if those are far apart. Standby cars are spare ones that are held until a doubt is
settled.
"""

from collections.abc import Sequence

from fleet.report.sentences import scenario
from fleet.report.sentences.common import month_label, share
from fleet.report.sentences.simulation import car_range, cars_to_keep, simulation_answer
from fleet.report.terminal.screen import MOST_ROWS, Screen, alarm, signed
from fleet.sizing.simulation.simulate import PoolSimulation, Simulation

_WIDE_COUNT = 1000  # cars; twelve figures this large do not fit in a line of 80 characters


def show(screen: Screen, result: Simulation) -> None:
    answer = simulation_answer(result)
    if not result.in_doubt:  # otherwise settling the doubt matters more than any change
        answer += scenario.strongest_lever(result)
    alerts, doubts = scenario.scenario_alerts(result), scenario.doubts(result, with_advice=True)
    screen.opening(result.fleet, answer, alerts, doubts, scenario.evidence(result))
    _show_pools(screen, result)
    screen.say()
    _show_months(screen, result)
    screen.closing(result.fleet, result.findings, "fleet review turns this need into decisions.")


def _show_months(screen: Screen, result: Simulation) -> None:
    """Print the cars needed in each of the next 12 months, on one row or on two."""
    year = result.months[:12]
    if max(month.cars_needed for month in year) < _WIDE_COUNT:
        parts = [year]
    else:
        parts = [year[:6], year[6:]]
    for months in parts:
        names = [month_label(month.month) for month in months]
        titles = [f"From {names[0]}", *(name[:3] for name in names)]
        screen.table(titles, [["Cars needed", *(month.cars_needed for month in months)]])


def _show_pools(screen: Screen, result: Simulation) -> None:
    """Print a row for each pool, for the cars outside the pools, and for the whole fleet."""
    pools = list(result.pools)
    if len(pools) > MOST_ROWS:
        pools.sort(key=lambda pool: -abs(pool.cars_needed - pool.cars_now))
        screen.say(f"{MOST_ROWS} of {len(pools):,} pools, the largest changes first", "bold")
    # A low-to-high range takes the place of the peak, so that the table fits 80 columns.
    with_range = result.cars_low != result.cars_high
    titles = ["Pool", "Cars\nnow", "On time\nnow", "Level\ndemand", "Busiest\n3 months"]
    titles += ["Could\nneed" if with_range else "Peak\nin use", "Cars\nneeded", "Change"]

    rows = [
        _pool_row(pool.pool, pool, [pool], pool.cars_needed, with_range)
        for pool in pools[:MOST_ROWS]
    ]
    blanks = [None] * 4  # from "On time now" to the peak or range
    if idle := result.cars_now - sum(pool.cars_now for pool in pools):
        rows.append(["In no pool", idle, *blanks, 0, signed(-idle)])
    if result.standby:
        rows.append(["Standing by", None, *blanks, result.standby, signed(result.standby)])
    total = _pool_row("Whole fleet", result, pools, cars_to_keep(result), with_range)
    screen.table(titles, rows, total=total)


def _pool_row(
    name: str,
    sized: Simulation | PoolSimulation,
    pools: Sequence[PoolSimulation],
    needed: int,
    with_range: bool,
) -> list[object]:
    """Return the row of one pool or of the whole fleet. `pools` are those that `sized` covers.

    Three yardsticks stand beside the cars needed: the cars that evenly spread orders would take,
    the same at the pace of the busiest quarter, and the most cars out at once if no order waited.
    With `with_range`, the low and high ends of the need replace the third.
    """
    on_time: object = share(sized.service_now)
    if sized.in_doubt:
        on_time = "unsure"
    elif sized.cars_needed > sized.cars_now:
        on_time = alarm(share(sized.service_now))
    return [
        name,
        sized.cars_now,
        on_time,
        sum(pool.level_minimum for pool in pools),
        sum(pool.busiest_quarter for pool in pools),
        car_range(sized) if with_range else sum(pool.peak for pool in pools),
        needed,
        signed(needed - sized.cars_now),
    ]
