"""The Excel report of `leases`: the calendar of what to return, renew and lease, month by month.

The report of `review` borrows some of these sheets. The row style "short" only means red, and is
used for anything that calls for attention.

- A rider is the railcars on one lease, and a decision is one action on a rider's cars.
- To hold a car over is to keep it a few months past its lease's end, and then return it. A car
  that runs from month to month has no end date, and can go back at any time.
- A car's qualification is its periodic inspection.
- A pool is a group of lanes (routes from a plant to a customer) that share railcars.
- A doubt is something that the data cannot tell. Cars may get a short term until it is settled.
"""

from fleet.phrases import count
from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Plot, stacked_chart
from fleet.report.excel.needs import need_facts, write_answer_and_evidence
from fleet.report.excel.page import Page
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
from fleet.report.sentences.common import month_label
from fleet.report.sentences.leases import (
    leases_alerts,
    leases_answer,
    leases_proof,
    next_year,
    rent_change,
    verb,
)
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.leases.leases import Leases

_SUMMARY_ROWS = 24  # of decisions, so that the Summary prints on one page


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
    """Return the rows of the Assumptions sheet that say how the calendar was made.

    More months are often planned than shown, so that no cost is left just out of sight. "Renewing
    as it is" is the baseline: the cost, over the months shown, of renewing every lease.
    """
    money = result.fleet.money
    return [
        (
            "Calendar",
            f"{result.horizon} months from {month_label(result.start)} are planned, and "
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


def _decision_columns(result: Leases) -> list[Column]:
    return [
        Column("Decide by", DATE, width=13),
        Column("From", MONTH, width=11),
        *(Column(title, TEXT) for title in ("Action", "Lessor", "Lease", "Type")),
        Column("Cars"),
        Column("Term, months"),
        common.money_column(result.fleet, "Rent per month", SIGNED, width=14),
        Column("Note", TEXT),
    ]


def _decision_row(result: Leases, decision: Decision) -> Row:
    """Return a decision's row, which is red if the user must act at once."""
    notes = []
    if decision.has_passed(result.today):
        notes.append("deadline passed")
    if decision.is_to_order_now(result.today):
        notes.append("order now")
    is_urgent = bool(notes)
    if decision.for_doubt:  # the term is short because of a doubt
        notes.append("short, for a doubt")
    if decision.due:  # the cars whose qualification falls due within the term
        notes.append(f"{decision.due:,} to qualify")
    values = (
        decision.decide_by,
        common.month_date(decision.month),
        "Lease new" if decision.action == "lease" else verb(decision).capitalize(),
        decision.lessor,
        decision.lease,
        decision.type,
        decision.cars,
        decision.term,
        rent_change(decision),  # the whole rent that is signed for, or for a return, minus the rent
        "; ".join(notes).capitalize() or None,
    )
    return Row(values, "short" if is_urgent else "plain")


def add_decisions(book: Book, result: Leases) -> None:
    """Add the sheet of all the decisions, by deadline."""
    note = (
        "Give notice or order by the first date. Each has effect from the first of its month. A "
        "return's rent is negative, since it ends. Cars to qualify fall due for their "
        "qualification within the term."
    )
    columns = _decision_columns(result)
    rows = [_decision_row(result, decision) for decision in result.decisions]
    book.table_sheet("Decisions", "Decisions by rider", [note], columns, rows, filters=True)


def _add_summary(book: Book, result: Leases) -> None:
    """Add the first sheet: the answer, the next 12 months' decisions and a chart by month."""
    page, columns = book.page("Summary"), _decision_columns(result)
    rows = [_decision_row(result, decision) for decision in next_year(result)]
    page.fit(columns, rows[:_SUMMARY_ROWS], portrait=True)
    common.open_summary(page, "Railcar lease calendar", result.fleet)
    write_answer_and_evidence(page, result, leases_answer(result), alerts=leases_alerts(result))
    if rows:
        page.heading("What to do in the next 12 months")
        page.table(columns, rows[:_SUMMARY_ROWS])
    others = "the later ones"
    if len(rows) > _SUMMARY_ROWS:
        others = f"the other {count(len(rows) - _SUMMARY_ROWS, 'row')}, and the later ones"
    # "Decisions" and "Cars" are the names of sheets.
    page.text(f"Decisions has {others}. Cars names each car, and each move.", "aside")
    common.point_to_findings(page, result.findings)
    _add_month_chart(book, page, result)


def _add_month_chart(book: Book, page: Page, result: Leases) -> None:
    """Chart each month's cars by how they are held, under a line for the cars needed."""
    page.heading("Cars by month")
    # Each plot's number is its column in the chart's data, where the month is column 0.
    parts = [Plot("Committed", 1, GREY), Plot("Renewed", 2, BLUE), Plot("Newly leased", 3, GREEN)]
    need = Plot("Needed", 4, AMBER)
    columns = [Column("Month", TEXT), *(Column(plot.name) for plot in (*parts, need))]
    rows = []
    for month in result.months:
        cars = (month.committed, month.renewed, month.leased, month.cars_needed)
        rows.append(Row((month_label(month.month), *cars)))
    page.chart(stacked_chart(book.chart_data(columns, rows), parts, need, "Cars"), height_cm=8)


def _add_cars(book: Book, result: Leases) -> None:
    """Add the sheet of every action on a single car, moves between pools included.

    A renewal is red if the car's qualification falls due within its term. No other action has a
    `qualification_due`.
    """
    columns = [Column("From", MONTH, width=12), Column("Decide by", DATE, width=13)]
    columns += [
        Column(title, TEXT)
        for title in ("Action", "Car", "Lessor", "Lease", "Type", "From pool", "To pool")
    ]
    columns += [
        Column("Term, months"),
        common.money_column(result.fleet, "Monthly cost"),
        common.money_column(result.fleet, "One-off cost"),
        Column("Qualification due", DATE),
    ]
    rows = []
    for action in result.actions:
        values = (
            common.month_date(action.month),
            action.decide_by,
            "Hold over" if action.holdover else action.action.capitalize(),
            action.car,
            action.lessor,
            action.lease,
            action.type,
            action.from_pool,
            action.to_pool,
            action.term,
            action.monthly_cost,
            action.one_off_cost or None,
            action.qualification_due,
        )
        rows.append(Row(values, "short" if action.qualification_due else "plain"))
    note = (
        "In each month, make the moves and take the new cars before you return any. A car in red "
        "is renewed past its qualification date. One-off costs are those of a return, a delivery "
        "or a move."
    )
    book.table_sheet("Cars", "What to do with each car", [note], columns, rows, filters=True)


def add_months(book: Book, result: Leases) -> None:
    """Add the sheet of each month's cars, need and cost. A month with too few cars is red."""
    titles = ("Committed", "Renewed", "Newly leased", "On hand", "Needed", "Short")
    columns = [
        Column("Month", MONTH, width=12),
        *(Column(title, group="Cars", width=13) for title in titles),
        common.money_column(result.fleet, "Cost", width=15),
    ]
    rows = []
    for month in result.months:
        car_counts = (month.committed, month.renewed, month.leased, month.cars)
        values = (
            common.month_date(month.month),
            *car_counts,
            month.cars_needed,
            month.short,
            month.cost,
        )
        rows.append(Row(values, "short" if month.short else "plain"))
    shortfall = sum(month.short for month in result.months)
    blanks = [None] * 5  # from Committed to Needed, which do not add up over months
    rows.append(Row(("Total", *blanks, shortfall, result.total_cost), "total"))
    note = (
        "Committed cars are owned or on their present leases. Renewed ones include those that are "
        "held over or run from month to month. Cost is rent, returns, deliveries, moves and "
        "storage."
    )
    book.table_sheet("Months", "The fleet by month", [note], columns, rows)


def _add_pools(book: Book, result: Leases) -> None:
    """Add the sheet of each pool's cars against its need, month by month.

    Spare is Cars less Needed. Short also counts missing litres, so a pool with enough cars is still
    short if they are too small for its average load.
    """
    columns = [Column("Pool", TEXT, width=36), Column("Month", MONTH, width=12)]
    columns += [
        Column("Cars", width=12),
        Column("Needed", width=12),
        Column("Spare", CHANGE, width=12),
        Column("Short", width=12),
    ]
    rows = []
    for pool_index in range(len(result.months[0].pools)):  # every month has the same pools
        for month in result.months:
            pool = month.pools[pool_index]
            cars = (pool.cars, pool.cars_needed, pool.cars - pool.cars_needed, pool.short or None)
            values = (pool.pool, common.month_date(month.month), *cars)
            rows.append(Row(values, "short" if pool.short else "plain"))
    note = (
        "A pool can need a car more than its count, where its cars are smaller than its mean load."
    )
    book.table_sheet("Pools", "Each pool by month", [note], columns, rows, filters=True)
