"""The report of `leases`."""

from collections.abc import Sequence
from datetime import date

from fleet.months import first_day, parse_iso_month
from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, stacked
from fleet.report.excel.needs import need_facts, state_need
from fleet.report.excel.style import (
    AMBER,
    BLUE,
    CHANGE,
    DATE,
    GREEN,
    GREY,
    MONTH,
    SIGNED,
    TEXT,
    Column,
    Row,
)
from fleet.report.sentences.leases import (
    leases_alerts,
    leases_answer,
    leases_proof,
    named,
    next_year,
    rent_change,
    verb,
)
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.leases.leases import Leases

_SUMMARY_ROWS = 24


def make_book(result: Leases) -> Book:
    book = Book("Railcar lease calendar")
    _add_summary(book, result)
    add_decisions(book, result)
    _add_cars(book, result)
    add_months(book, result)
    _add_pools(book, result)
    common.add_data_quality(book, result.findings)
    facts = [*need_facts(result), *calendar_facts(result)]
    common.add_assumptions(book, result.fleet, result.choices, facts)
    return book


def calendar_facts(result: Leases) -> common.Facts:
    """For the Assumptions sheet."""
    money = result.fleet.money
    return [
        (
            "Calendar",
            f"{result.horizon} months from {named(result.start)} are planned, and "
            f"{len(result.months)} are shown. A term may run on after them.",
        ),
        (
            "Riders",
            "A rider renews whole, for one term. It is split, or takes two terms, only where that "
            "saves more than a month of its rent.",
        ),
        (
            "Renewing as it is",
            f"{money(result.cost_if_renewed)}: every car stays at its present rate, or at the "
            "lowest offer if that is higher, and new cars come only where that falls short.",
        ),
        ("Choice of leases", leases_proof(result)),
        ("Move cost", f"{result.move_cost:,.2f} for each car that joins another pool."),
        ("Recheck", "Every action was played out again on the real cars, apart from the solver."),
    ]


def _day(month: str) -> date:
    return first_day(parse_iso_month(month))


def decision_columns(result: Leases) -> list[Column]:
    return [
        Column("Decide by", DATE, width=13),
        Column("From", MONTH, width=11),
        *(Column(title, TEXT) for title in ("Action", "Lessor", "Lease", "Type")),
        Column("Cars"),
        Column("Term, months"),
        common.money(result.fleet, "Rent per month", SIGNED, width=14),
        Column("Note", TEXT),
    ]


def decision_rows(result: Leases, decisions: Sequence[Decision]) -> list[Row]:
    rows = []
    for decision in decisions:
        notes = []
        if decision.has_passed(result.today):
            notes.append("deadline passed")
        if decision.is_to_order_now(result.today):
            notes.append("order now")
        look = "short" if notes else "plain"
        if decision.for_doubt:
            notes.append("short, for a doubt")
        if decision.due:
            notes.append(f"{decision.due:,} to qualify")
        values = (
            decision.decide_by,
            _day(decision.month),
            "Lease new" if decision.action == "lease" else verb(decision).capitalize(),
            decision.lessor,
            decision.lease,
            decision.type,
            decision.cars,
            decision.term,
            rent_change(decision),
            "; ".join(notes).capitalize() or None,
        )
        rows.append(Row(values, look))
    return rows


def add_decisions(book: Book, result: Leases) -> None:
    note = (
        "Give notice or order by the first date. Each has effect from the first of its month. A "
        "return's rent is negative, since it ends. Cars to qualify fall due for their "
        "qualification within the term."
    )
    columns, rows = decision_columns(result), decision_rows(result, result.decisions)
    book.listing("Decisions", "Decisions by rider", [note], columns, rows, filters=True)


def _add_summary(book: Book, result: Leases) -> None:
    page, columns = book.page("Summary"), decision_columns(result)
    rows = decision_rows(result, next_year(result))
    page.fit(columns, rows[:_SUMMARY_ROWS], turn=False)
    common.open_summary(page, "Railcar lease calendar", result.fleet)
    state_need(page, result, leases_answer(result), alerts=leases_alerts(result))
    if rows:
        page.heading("What to do in the next 12 months")
        page.table(columns, rows[:_SUMMARY_ROWS])
    others = "the later ones"
    if len(rows) > _SUMMARY_ROWS:
        others = f"the other {len(rows) - _SUMMARY_ROWS:,} rows, and the later ones"
    page.text(f"Decisions has {others}. Cars names each car, and each move.", "aside")
    common.point_to_findings(page, result.findings)
    page.heading("Cars by month")
    titles = ("Committed", "Renewed", "Newly leased", "Needed")
    span = book.chart_data(
        [Column("Month", TEXT), *map(Column, titles)],
        [
            Row((named(m.month), m.committed, m.renewed, m.leased, m.cars_needed))
            for m in result.months
        ],
    )
    *parts, need = map(Line, titles, range(1, 5), (GREY, BLUE, GREEN, AMBER))
    page.chart(stacked(span, parts, need, "Cars"), 8)


def _add_cars(book: Book, result: Leases) -> None:
    columns = [Column("From", MONTH, width=12), Column("Decide by", DATE, width=13)]
    columns += [
        Column(title, TEXT)
        for title in ("Action", "Car", "Lessor", "Lease", "Type", "From pool", "To pool")
    ]
    columns += [
        Column("Term, months"),
        common.money(result.fleet, "Monthly cost"),
        common.money(result.fleet, "One-off cost"),
        Column("Qualification due", DATE),
    ]
    keys = "car lessor lease type from_pool to_pool term monthly_cost".split()
    rows = [
        Row(
            (
                _day(each.month),
                each.decide_by,
                "Hold over" if each.holdover else each.action.capitalize(),
                *(getattr(each, key) for key in keys),
                each.one_off_cost or None,
                each.qualification_due,
            ),
            "short" if each.qualification_due else "plain",
        )
        for each in result.actions
    ]
    note = (
        "In each month, make the moves and take the new cars before you return any. A car in red "
        "is renewed past its qualification date. One-off costs are those of a return, a delivery "
        "or a move."
    )
    book.listing("Cars", "What to do with each car", [note], columns, rows, filters=True)


def add_months(book: Book, result: Leases) -> None:
    titles = ("Committed", "Renewed", "Newly leased", "On hand", "Needed", "Short")
    keys = ("committed", "renewed", "leased", "cars", "cars_needed", "short", "cost")
    columns = [
        Column("Month", MONTH, width=12),
        *(Column(title, group="Cars", width=13) for title in titles),
        common.money(result.fleet, "Cost", width=15),
    ]
    rows = [
        Row(
            (_day(month.month), *(getattr(month, key) for key in keys)),
            "short" if month.short else "plain",
        )
        for month in result.months
    ]
    rows.append(
        Row(
            ("Total", *[None] * 5, sum(month.short for month in result.months), result.total_cost),
            "total",
        )
    )
    note = (
        "Committed cars are owned or on their present leases. Renewed ones include those that are "
        "held over or run from month to month. Cost is rent, returns, deliveries, moves and "
        "storage."
    )
    book.listing("Months", "The fleet by month", [note], columns, rows)


def _add_pools(book: Book, result: Leases) -> None:
    columns = [Column("Pool", TEXT, width=36), Column("Month", MONTH, width=12)]
    columns += [
        Column("Cars", width=12),
        Column("Needed", width=12),
        Column("Spare", CHANGE, width=12),
        Column("Short", width=12),
    ]
    rows = [
        Row(
            (
                pool.pool,
                _day(month.month),
                pool.cars,
                pool.cars_needed,
                pool.cars - pool.cars_needed,
                pool.short or None,
            ),
            "short" if pool.short else "plain",
        )
        for at in range(len(result.months[0].pools))
        for month in result.months
        for pool in [month.pools[at]]
    ]
    note = (
        "A pool can need a car more than its count, where its cars are smaller than its mean load."
    )
    book.listing("Pools", "Each pool by month", [note], columns, rows, filters=True)
