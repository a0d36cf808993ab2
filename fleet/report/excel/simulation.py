"""The report of `simulate`."""

from collections.abc import Sequence
from typing import Any

from openpyxl.worksheet.pagebreak import Break

from fleet.months import first_day, parse_iso_month
from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, Span, lines, set_format
from fleet.report.excel.needs import need_facts, state_need
from fleet.report.excel.style import (
    AMBER,
    BLUE,
    CHANGE,
    DATE,
    GREY,
    MONTH,
    PERCENT,
    TEXT,
    Column,
    Row,
    Value,
    serial,
)
from fleet.report.sentences.common import BASIS_LABELS, floored
from fleet.report.sentences.simulation import hides_waiting, known_share, simulation_answer
from fleet.sizing.simulation.simulate import PoolSimulation, Simulation

_CHARTED_POOLS, _CHARTED_DAYS = 8, 400
_CURVE = [Column("Cars"), Column("On time", PERCENT), Column("Target", PERCENT)]


def make_book(result: Simulation) -> Book:
    book = Book("Railcar fleet simulation")
    _add_summary(book, result)
    add_pools(book, result)
    add_months(book, result)
    _add_pool_charts(book, result)
    _add_curves(book, result)
    common.add_data_quality(book, result.findings)
    method = [*need_facts(result), *common.lease_fact(result.fleet)]
    common.add_assumptions(book, result.fleet, result.choices, method)
    return book


def _add_summary(book: Book, result: Simulation) -> None:
    page, scenario = book.page("Summary"), result.scenario
    priced = result.fleet.mean_monthly_cost is not None
    columns = [Column("Assuming", TEXT, width=20), Column("Loads", TEXT, width=20)]
    columns += [Column("Needed", group="Cars", width=17), Column("Change", CHANGE, "Cars", 17)]
    money = [
        common.money(result.fleet, "Cost", group="Yearly lease", width=20),
        common.money(result.fleet, "Change", CHANGE, "Yearly lease", 20),
    ]
    first, rows = result.alternatives[0], []
    for each in result.alternatives:
        loads = "Full" if each.full_loads else "As shipped"
        cars = [each.cars_needed, each.cars_needed - first.cars_needed]
        cost = round(each.yearly_cost or 0)
        costs = [cost, cost - round(first.yearly_cost or 0)]
        leads = (each.basis, each.full_loads) == (scenario.basis, scenario.full_loads)
        values: list[Value] = [BASIS_LABELS[each.basis], loads, *cars, *costs * priced]
        rows.append(Row(values, "lead" if leads else "plain"))
    page.fit([*columns, *money], [], turn=False)
    common.open_summary(page, "Cars needed to ship on time", result.fleet)
    decision, *rest = simulation_answer(result)
    state_need(page, result, [decision, " ".join(rest)])
    page.heading("What shorter dwell and fuller cars are worth")
    page.table(columns + money * priced, rows)
    page.text(
        "Changes are from the first row. Dwell is at each end; a lane that is already quicker "
        "stays so.",
        "aside",
    )
    common.point_to_findings(page, result.findings)
    if hides_waiting(result):
        return  # both charts would count the waiting as work
    unsure = ", at the high end" if result.in_doubt else ""
    if result.costs:
        page.heading(f"A year's cost against fleet size{unsure}")
        page.chart(_cost_chart(book, result), 6.5)
    else:
        page.heading(f"On-time share against fleet size{unsure}")
        curve = [Row((cars, level, scenario.service)) for cars, level in result.trade_off]
        axis = "Cars in the fleet, placed so that every pool reaches the share"
        page.chart(_service_chart(book.chart_data(_CURVE, curve), axis), 6.5)
    page.heading(f"Cars in use on a mean day if no order waits{unsure}")
    page.chart(_use_chart(book, result), 6.5)


def _service_chart(span: Span, axis: str) -> Any:
    series = [Line("On time", 1, BLUE), Line("Target", 2, AMBER, dashed=True)]
    chart = lines(span, 0, series, axis, "Orders on time", dots=True)
    shares: list[Any] = [share for row in span.rows for share in row.values[1:]]
    chart.y_axis.scaling.min, chart.y_axis.scaling.max = (
        int(min(shares) * 10) / 10 * (min(shares) < 1),
        1,
    )
    set_format(chart.y_axis, "0%")
    return chart


def _cost_chart(book: Book, result: Simulation) -> Any:
    rows = [
        Row((each.cars, round(each.total), round(each.rent), round(each.shortage)))
        for each in result.costs
    ]
    series = [Line("Together", 1, BLUE), Line("Rent", 2, GREY, True)]
    series.append(Line("Loads that go another way", 3, AMBER, True))
    span = book.chart_data([Column("Cars"), *(Column(line.name) for line in series)], rows)
    return lines(span, 0, series, "Cars in the fleet", "Cost a year", dots=True)


def _aim(result: Simulation, pool: PoolSimulation) -> float:
    """With a shortage cost, the share on time that pays."""
    return pool.service if result.shortage_cost else result.scenario.service


def _use_chart(book: Book, result: Simulation) -> Any:
    replayed, use = result.scenario.future == "history", result.cars_in_use
    start = (replayed and result.fleet.first_date) or result.grounds.start
    stride = -(-len(use) // _CHARTED_DAYS)
    rows = [
        Row((serial(start) + day, max(use[day : day + stride]), *sizes))
        for day in range(0, len(use), stride)
        for sizes in [(result.cars_needed, result.cars_now)]
    ]
    columns = [Column("Date", DATE), Column("In use"), Column("Needed"), Column("Now")]
    series = [Line("In use", 1, BLUE), Line("Needed", 2, AMBER, True), Line("Now", 3, GREY, True)]
    chart = lines(book.chart_data(columns, rows), 0, series, "Date", "Cars", dots=False)
    set_format(chart.x_axis, "mmm yyyy" if len(use) > 250 else "d mmm")
    return chart


def add_pools(book: Book, result: Simulation) -> None:
    titles = ("Now", "Level demand", "Busiest 3 months", "Peak in use", "Low", "High", "Needed")
    columns = [Column("Pool", TEXT), Column("Orders")]
    columns += [
        *(Column(title, group="Cars") for title in titles),
        Column("Change", CHANGE, "Cars"),
    ]
    columns += [Column(title, PERCENT, "On time with") for title in ("Cars now", "Cars needed")]

    def row(
        name: str, each: Simulation | PoolSimulation, parts: Sequence[PoolSimulation], look: str
    ) -> Row:
        keys = ("orders", "level_minimum", "busiest_quarter", "peak")
        orders, *loads = (sum(getattr(part, key) for part in parts) for key in keys)
        low = "unknown" if each.cars_low is None else each.cars_low
        cars = (each.cars_now, *loads, low, each.cars_high, each.cars_needed)
        known = (known_share(each, value) for value in (each.service_now, each.service))
        shares = ("unsure" if value is None else floored(value) for value in known)
        return Row((name, orders, *cars, each.cars_needed - each.cars_now, *shares), look)

    rows = [
        row(pool.pool, pool, [pool], "short" if pool.cars_needed > pool.cars_now else "plain")
        for pool in result.pools
    ]
    if idle := result.cars_now - sum(pool.cars_now for pool in result.pools):
        rows.append(Row(("In no pool", None, idle, *[None] * 5, 0, -idle, None, None)))
    rows.append(row("Total", result, result.pools, "total"))
    note = (
        "Level demand is the cars that orders spread evenly would take, and the busiest 3 months "
        "the same at their pace. Peak in use is the most out at once if no order waited. Low and "
        "High differ where the history cannot tell; they and Needed include the reserve. A pool in "
        "red has too few cars now."
    )
    if result.standby:
        note += (
            f" Hold {result.standby:,} more on standby until the doubt on the Summary is settled."
        )
    book.listing("Pools", "Cars by pool", [note], columns, rows)


def add_months(book: Book, result: Simulation) -> None:
    columns = [Column("Pool", TEXT, width=40), Column("Month", MONTH, width=14)]
    columns += [Column("Loads", "#,##0.0", width=14), Column("Cars needed", width=14)]
    parts = [("Whole fleet", result.months, "subtotal")]
    parts += [(pool.pool, pool.months, "plain") for pool in result.pools if len(result.pools) > 1]
    rows = [
        Row((name, first_day(parse_iso_month(each.month)), each.loads, each.cars_needed), look)
        for name, months, look in parts
        for each in months
    ]
    note = (
        "Each month has the cars to reach the service level alone."
        if result.scenario.each_month
        else "A month has the year's count, or fewer if it can spare cars at no real loss."
    )
    note += " Cars still out from earlier months are counted."
    book.listing("Months", "Cars needed by month", [note], columns, rows, filters=True)


def _add_pool_charts(book: Book, result: Simulation) -> None:
    page = book.page("Pool Charts")
    page.fit([Column("", TEXT, width=100)], [])
    largest = sorted((pool for pool in result.pools if pool.curve), key=lambda pool: -pool.orders)[
        :_CHARTED_POOLS
    ]
    page.text("On-time share against fleet size", "title")
    if len(largest) < len(result.pools):
        page.text(f"The {len(largest)} largest pools. The Curves sheet has them all.", "aside")
    page.sheet.freeze_panes = f"A{page.row}"
    for at, pool in enumerate(largest):
        if at and at % 3 == 0:
            page.sheet.row_breaks.append(Break(page.row))
        page.heading(f"{pool.pool}: {pool.cars_now:,} cars now, {pool.cars_needed:,} needed")
        rows = [Row((each.cars, each.service, _aim(result, pool))) for each in pool.curve]
        page.chart(_service_chart(book.chart_data(_CURVE, rows), "Cars in service"), 6.3)


def _add_curves(book: Book, result: Simulation) -> None:
    columns = [
        Column("Pool", TEXT, width=40),
        Column("Cars in service"),
        Column("On time", PERCENT, width=12),
    ]
    columns += [Column(title, PERCENT, "95% interval", 12) for title in ("Low", "High")]
    rows = []
    for pool in result.pools:
        enough = next((each for each in pool.curve if each.service >= _aim(result, pool)), None)
        for each in pool.curve:
            shares = map(floored, (each.service, each.low, each.high))
            rows.append(Row((pool.pool, each.cars, *shares), "lead" if each is enough else "plain"))
    note = "The green row is the smallest fleet that reaches the service level, before any reserve."
    book.listing("Curves", "On-time share at each fleet size", [note], columns, rows, filters=True)
