"""The Excel report of `plan`: which cars to keep, move, return or lease, and what that saves.

A pool is a group of lanes (routes from a plant to a customer) that share railcars. The plan gives
each pool the cars and the capacity that it needs, at the least rent. Each of a plan's `cars` is a
`CarAction`: one car, present or new, with what happens to it.
"""

from collections.abc import Sequence
from datetime import date

from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Plot, bar_chart
from fleet.report.excel.needs import need_facts, write_answer_and_evidence
from fleet.report.excel.page import Page
from fleet.report.excel.style import BLUE, CHANGE, DATE, GREY, PERCENT, TEXT, Column, Row
from fleet.report.sentences.plan import action_counts, plan_answer, plan_proof, pool_flows
from fleet.sizing.planning.plan import Plan
from fleet.sizing.supply.recheck import CarAction

_CHARTED_POOLS = 15
_ACTION_ORDER = ("return", "lease", "move", "keep")  # on the Cars sheet
_ACTION_LABELS = {
    "keep": "Keep where they are",
    "move": "Move to another pool",
    "return": "Return to the lessor",
    "lease": "Lease new",
}


def make_book(result: Plan) -> Book:
    """Return the workbook: the Summary, the cars, the returns, the pools and the assumptions."""
    book = Book("Railcar fleet plan")
    _add_summary(book, result)
    _add_cars(book, result)
    _add_returns(book, result)
    _add_pools(book, result)
    common.add_data_quality(book, result.findings)
    method = [
        *need_facts(result),
        (
            "Choice of cars",
            f"Lease and move costs come to {result.objective:,.2f} a month. {plan_proof(result)}",
        ),
        (
            "Move cost",
            f"{result.move_cost:,.2f} for each car that joins another pool; not in the saving.",
        ),
        (
            "New cars",
            "Like their type's smallest car that holds the pool's loads, at its highest cost.",
        ),
        ("Recheck", "Every rule was checked again in exact arithmetic, apart from the solver."),
    ]
    common.add_assumptions(book, result.fleet, result.choices, method)
    return book


def _add_summary(book: Book, result: Plan) -> None:
    """Add the first sheet: the answer, the cars and rent by action, and a chart by pool."""
    page = book.page("Summary")
    columns = [Column("Decision", TEXT, width=40), Column("Cars", width=16)]
    columns += [
        common.money_column(result.fleet, title, width=22)
        for title in ("Lease per month", "Lease per year")
    ]
    rows = _summary_rows(result)
    page.fit(columns, rows)
    common.open_summary(page, "Railcar fleet plan", result.fleet)
    write_answer_and_evidence(page, result, plan_answer(result))
    page.row += 1
    page.table(columns, rows)
    page.text(
        "The Cars sheet is the list to act on. A returned car saves its lease from the day that "
        "it goes back; the Returns sheet has the dates.",
        "aside",
    )
    common.point_to_findings(page, result.findings)
    _add_pool_chart(book, page, result)


def _summary_rows(result: Plan) -> list[Row]:
    """Return the cars and rent of each action, of the fleet before and after, and the change."""
    counts, rows = action_counts(result), []
    for action, label in _ACTION_LABELS.items():
        rent = sum(car.monthly_cost for car in result.cars if car.action == action)
        rows.append(_rent_row(label, counts[action], rent))
    cars_before = len(result.cars) - counts["lease"]
    cars_after = len(result.cars) - counts["return"]
    rows.append(_rent_row("Fleet now", cars_before, result.monthly_cost_now, "subtotal"))
    rows.append(_rent_row("Fleet under the plan", cars_after, result.monthly_cost, "subtotal"))
    saving = result.monthly_cost_now - result.monthly_cost
    if saving >= 0:
        label = "Saving, once the leases have ended" if result.later_returns else "Saving"
        rows.append(_rent_row(label, cars_before - cars_after, saving, "total"))
    else:
        rows.append(_rent_row("Added cost", cars_after - cars_before, -saving, "total"))
    return rows


def _rent_row(label: str, cars: int, monthly_rent: float, look: str = "plain") -> Row:
    return Row((label, cars, monthly_rent, 12 * monthly_rent), look)


def _add_pool_chart(book: Book, page: Page, result: Plan) -> None:
    """Chart the cars of the largest pools, now and under the plan."""
    largest = sorted(result.pools, key=lambda pool: -pool.cars)[:_CHARTED_POOLS]
    scope = f", the {len(largest)} largest" if len(largest) < len(result.pools) else ""
    page.heading(f"Cars by pool{scope}")
    table = book.chart_data(
        [Column("Pool", TEXT), Column("Now"), Column("Plan")],
        [Row((pool.pool, pool.cars_now, pool.cars)) for pool in largest],
    )
    chart = bar_chart(table, [Plot("Now", 1, GREY), Plot("Plan", 2, BLUE)], "Cars")
    page.chart(chart, height_cm=3 + 0.65 * len(largest))  # legend and axis, and bars for each pool


def _add_cars(book: Book, result: Plan) -> None:
    """Add the sheet of what to do with each car, the returns first."""
    columns = [Column(title, TEXT) for title in ("Action", "Car", "Type", "From pool", "To pool")]
    columns += [common.money_column(result.fleet, "Monthly cost"), Column("Lease end", DATE)]
    # A car that the Cost Per Car table does not list has no rent of its own to show.
    unpriced = {car.name for car in result.fleet.cars if not car.listed}
    ordered = sorted(
        result.cars, key=lambda car: (_ACTION_ORDER.index(car.action), car.from_pool or "")
    )
    rows = []
    for car in ordered:
        rent = None if car.car in unpriced else car.monthly_cost
        pools = (car.from_pool, car.to_pool)
        rows.append(Row((_action_label(car), car.car, car.type, *pools, rent, car.lease_end)))
    note = "Sorted by action. Make the moves and take the new cars before you return any."
    book.table_sheet("Cars", "What to do with each car", [note], columns, rows, filters=True)


def _action_label(car: CarAction) -> str:
    """Return the action as shown, such as "Move and renew", or "Keep idle" for a car in no pool."""
    action = "Keep idle" if car.action == "keep" and not car.to_pool else car.action.capitalize()
    return f"{action} and renew" if car.renew else action


def _add_returns(book: Book, result: Plan) -> None:
    """Add the sheet of the cars to return, by lease end, with a running total of the rent saved."""
    columns = [
        Column("Lease end", DATE),
        *(Column(title, TEXT) for title in ("Car", "Type", "From pool")),
    ]
    columns += [
        common.money_column(result.fleet, "Monthly cost"),
        common.money_column(result.fleet, "Saved per month so far", width=16),
    ]
    returned = [car for car in result.cars if car.action == "return"]
    rows, saved = [], 0.0
    for car in sorted(returned, key=lambda car: car.lease_end or date.max):
        saved += car.monthly_cost
        end = car.lease_end or "Not given"
        rows.append(Row((end, car.car, car.type, car.from_pool, car.monthly_cost, saved)))
    note = "Make the moves before the returns, so that no pool runs short in between."
    notes = [note if rows else "The plan returns no cars."]
    book.table_sheet("Returns", "Returns by lease end", notes, columns, rows, filters=True)


def _add_pools(book: Book, result: Plan) -> None:
    """Add the sheet of each pool's cars and capacity against its need, and the cars that move."""
    unit, litres_per_unit = result.fleet.source.volume_unit
    capacity = f"Usable capacity, {unit}"
    changes = ("Moved in", "Moved out", "Returned", "Leased")
    columns = [Column("Pool", TEXT)]
    columns += [Column(title, group="Cars") for title in ("Now", "Needed", "Gets")]
    columns += [Column(title, CHANGE, "Changes") for title in changes]
    columns += [Column("Needed", group=capacity), Column("Gets", group=capacity)]
    columns += [Column("Spare", PERCENT, capacity)]

    figures = _pool_figures(result, litres_per_unit)
    totals = [sum(column) for column in zip(*figures.values(), strict=True)]
    rows = [_pool_row(name, values, "plain") for name, values in figures.items()]
    rows.append(_pool_row("All pools", totals, "total"))

    note = "Each pool gets at least the cars and the capacity that it needs."
    outside = sum(car.action != "lease" and car.from_pool not in figures for car in result.cars)
    if outside:
        note += f" Cars that are in no pool now ({outside:,}) show only where they are moved in."
    book.table_sheet("Pools", "Each pool's need against what it gets", [note], columns, rows)


def _pool_figures(result: Plan, litres_per_unit: float) -> dict[str, list[int]]:
    """Return, by pool name, the figures of the Pools sheet that add up over the pools."""
    flows, figures = pool_flows(result), {}
    for pool in result.pools:
        flow = flows[pool.pool]
        figures[pool.pool] = [
            pool.cars_now,
            pool.cars_needed,
            pool.cars,
            flow.moved_in,
            -flow.moved_out,
            -flow.returned,
            flow.leased,
            round(pool.litres_needed / litres_per_unit),
            round(pool.litres / litres_per_unit),
        ]
    return figures


def _pool_row(name: str, figures: Sequence[int], look: str) -> Row:
    """Return a row of the Pools sheet: the name, the figures, and the share of spare capacity."""
    *_, capacity_needed, capacity_given = figures
    spare = capacity_given / capacity_needed - 1 if capacity_needed else None
    return Row((name, *figures, spare), look)
