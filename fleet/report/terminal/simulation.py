"""The summary of `simulate`."""

from fleet.months import month_name, parse_iso_month
from fleet.report.sentences import scenario
from fleet.report.sentences.common import share
from fleet.report.sentences.simulation import car_range, known_share, simulation_answer
from fleet.report.terminal.screen import MOST_ROWS, Screen, alarm, signed
from fleet.sizing.simulation.simulate import PoolSimulation, Simulation


def show(screen: Screen, result: Simulation) -> None:
    answer = simulation_answer(result)
    if not result.in_doubt:  # or the doubt is what would change the count most
        answer += scenario.strongest_lever(result)
    alerts, doubts = scenario.scenario_alerts(result), scenario.doubts(result, with_advice=True)
    screen.opening(result.fleet, [answer], alerts, doubts, scenario.grounds(result))
    _show_pools(screen, result)
    screen.say()
    year = result.months[:12]
    names = [month_name(parse_iso_month(each.month)) for each in year]
    cars = [each.cars_needed for each in year]
    for part in (slice(12),) if max(cars) < 1000 else (slice(6), slice(6, 12)):
        titles = [f"From {names[part][0]}", *(name[:3] for name in names[part])]
        screen.table(titles, [["Cars needed", *cars[part]]])
    screen.closing(result.fleet, result.findings, "fleet review turns this need into decisions.")


def _show_pools(screen: Screen, result: Simulation) -> None:
    pools, unsure = list(result.pools), result.cars_low != result.cars_high
    if len(pools) > MOST_ROWS:
        pools.sort(key=lambda pool: -abs(pool.cars_needed - pool.cars_now))
        screen.say(f"{MOST_ROWS} of {len(pools):,} pools, the largest changes first", "bold")
    # A range takes the place of the peak, so that the table fits 80 columns.
    keys = ("level_minimum", "busiest_quarter", *("peak",) * (not unsure))
    titles = ["Pool", "Cars\nnow", "On time\nnow", "Level\ndemand", "Busiest\n3 months"]
    titles += ["Could\nneed" if unsure else "Peak\nin use", "Cars\nneeded", "Change"]

    def row(
        name: str, each: Simulation | PoolSimulation, parts: list[PoolSimulation]
    ) -> list[object]:
        known, change = known_share(each, each.service_now), each.cars_needed - each.cars_now
        on_time = "unsure" if known is None else (alarm if change > 0 else str)(share(known))
        figures = [sum(getattr(part, key) for part in parts) for key in keys]
        return [
            name,
            each.cars_now,
            on_time,
            *figures,
            *[car_range(each)] * unsure,
            each.cars_needed,
            signed(change),
        ]

    rows = [row(pool.pool, pool, [pool]) for pool in pools[:MOST_ROWS]]
    if idle := result.cars_now - sum(pool.cars_now for pool in pools):
        rows.append(["In no pool", idle, None, None, None, None, 0, signed(-idle)])
    total = row("Whole fleet", result, pools)
    if result.standby:
        rows.append(
            ["Standing by", None, None, None, None, None, result.standby, signed(result.standby)]
        )
        kept = result.cars_needed + result.standby
        total[-2:] = kept, signed(kept - result.cars_now)
    screen.table(titles, rows, total=total)
