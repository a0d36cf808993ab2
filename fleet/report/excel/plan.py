"""The report of `plan`."""

from collections import Counter
from datetime import date

from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, bars
from fleet.report.excel.needs import need_facts, state_need
from fleet.report.excel.style import BLUE, CHANGE, DATE, GREY, PERCENT, TEXT, Column, Row
from fleet.report.sentences.plan import action_counts, plan_answer, plan_proof
from fleet.sizing.planning.plan import Plan
from fleet.sizing.supply.recheck import CarAction

_CHARTED_POOLS = 15
_ORDER = ("return", "lease", "move", "keep")
_LABELS = {
    "keep": "Keep where they are",
    "move": "Move to another pool",
    "return": "Return to the lessor",
    "lease": "Lease new",
}


def make_book(result: Plan) -> Book:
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
    page, counts = book.page("Summary"), action_counts(result)
    columns = [Column("Decision", TEXT, width=40), Column("Cars", width=16)]
    columns += [
        common.money(result.fleet, title, width=22)
        for title in ("Lease per month", "Lease per year")
    ]

    def row(label: str, cars: int, monthly: float, look: str = "plain") -> Row:
        return Row((label, cars, monthly, 12 * monthly), look)

    now, then = len(result.cars) - counts["lease"], len(result.cars) - counts["return"]
    saving = result.monthly_cost_now - result.monthly_cost
    rows = [
        row(label, counts[action], sum(c.monthly_cost for c in result.cars if c.action == action))
        for action, label in _LABELS.items()
    ]
    rows += [
        row("Fleet now", now, result.monthly_cost_now, "subtotal"),
        row("Fleet under the plan", then, result.monthly_cost, "subtotal"),
        row(
            "Saving, once the leases have ended" if result.later_returns else "Saving",
            now - then,
            saving,
            "total",
        )
        if saving >= 0
        else row("Added cost", then - now, -saving, "total"),
    ]
    page.fit(columns, rows)
    common.open_summary(page, "Railcar fleet plan", result.fleet)
    state_need(page, result, plan_answer(result))
    page.row += 1
    page.table(columns, rows)
    page.text(
        "The Cars sheet is the list to act on. A returned car saves its lease from the day that "
        "it goes back; the Returns sheet has the dates.",
        "aside",
    )
    common.point_to_findings(page, result.findings)
    largest = sorted(result.pools, key=lambda pool: -pool.cars)[:_CHARTED_POOLS]
    only = f", the {len(largest)} largest" if len(largest) < len(result.pools) else ""
    page.heading(f"Cars by pool{only}")
    span = book.chart_data(
        [Column("Pool", TEXT), Column("Now"), Column("Plan")],
        [Row((pool.pool, pool.cars_now, pool.cars)) for pool in largest],
    )
    page.chart(
        bars(span, [Line("Now", 1, GREY), Line("Plan", 2, BLUE)], "Cars"), 3 + 0.65 * len(largest)
    )


def _add_cars(book: Book, result: Plan) -> None:
    columns = [Column(title, TEXT) for title in ("Action", "Car", "Type", "From pool", "To pool")]
    columns += [common.money(result.fleet, "Monthly cost"), Column("Lease end", DATE)]
    unpriced = {car.name for car in result.fleet.cars if not car.listed}
    ordered = sorted(result.cars, key=lambda car: (_ORDER.index(car.action), car.from_pool or ""))
    rows = [
        Row(
            (
                _action(car),
                car.car,
                car.type,
                car.from_pool,
                car.to_pool,
                None if car.car in unpriced else car.monthly_cost,
                car.lease_end,
            )
        )
        for car in ordered
    ]
    note = "Sorted by action. Make the moves and take the new cars before you return any."
    book.listing("Cars", "What to do with each car", [note], columns, rows, filters=True)


def _action(car: CarAction) -> str:
    action = "Keep idle" if car.action == "keep" and not car.to_pool else car.action.capitalize()
    return f"{action} and renew" if car.renew else action


def _add_returns(book: Book, result: Plan) -> None:
    columns = [
        Column("Lease end", DATE),
        *(Column(each, TEXT) for each in ("Car", "Type", "From pool")),
    ]
    columns += [
        common.money(result.fleet, "Monthly cost"),
        common.money(result.fleet, "Saved per month so far", width=16),
    ]
    returned = [car for car in result.cars if car.action == "return"]
    rows, saved = [], 0.0
    for car in sorted(returned, key=lambda car: car.lease_end or date.max):
        saved += car.monthly_cost
        end = car.lease_end or "Not given"
        rows.append(Row((end, car.car, car.type, car.from_pool, car.monthly_cost, saved)))
    note = "Make the moves before the returns, so that no pool runs short in between."
    notes = [note if rows else "The plan returns no cars."]
    book.listing("Returns", "Returns by lease end", notes, columns, rows, filters=True)


def _add_pools(book: Book, result: Plan) -> None:
    arriving = Counter((car.action, car.to_pool) for car in result.cars)
    leaving = Counter((car.action, car.from_pool) for car in result.cars)
    flows = ("Moved in", "Moved out", "Returned", "Leased")
    columns = [Column("Pool", TEXT)]
    columns += [Column(title, group="Cars") for title in ("Now", "Needed", "Gets")]
    columns += [Column(title, CHANGE, "Changes") for title in flows]
    unit, litres = result.fleet.source.volume_unit
    room = f"Usable capacity, {unit}"
    columns += [Column("Needed", group=room), Column("Gets", group=room)]
    columns += [Column("Spare", PERCENT, room)]
    figures = {
        pool.pool: (
            pool.cars_now,
            pool.cars_needed,
            pool.cars,
            arriving["move", pool.pool],
            -leaving["move", pool.pool],
            -leaving["return", pool.pool],
            arriving["lease", pool.pool],
            round(pool.litres_needed / litres),
            round(pool.litres / litres),
        )
        for pool in result.pools
    }

    def row(name: str, values: tuple[int, ...], look: str) -> Row:
        return Row((name, *values, values[-1] / values[-2] - 1 if values[-2] else None), look)

    rows = [row(name, values, "plain") for name, values in figures.items()]
    rows.append(row("All pools", tuple(map(sum, zip(*figures.values(), strict=True))), "total"))
    note = "Each pool gets at least the cars and the capacity that it needs."
    if outside := sum(
        car.action != "lease" and car.from_pool not in figures for car in result.cars
    ):
        note += f" Cars that are in no pool now ({outside:,}) show only where they are moved in."
    book.listing("Pools", "Each pool's need against what it gets", [note], columns, rows)
