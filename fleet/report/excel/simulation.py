"""The Excel report of `simulate`: the cars needed to ship on time, by pool and by month.

The report of `review` borrows Pools and Months. The style "short" is red, and "lead" is green.

- A pool is a group of lanes (routes from a plant to a customer) that share railcars. Its curve is
  the share of orders on time at each number of cars.
- The service level is the share of orders that must get a car on time. The user may give a shortage
  cost instead, a price for each load that gets none, and the cheapest fleet is then chosen.
- Dwell is the days that a car stands at a plant or a customer.
- The reserve is extra cars to cover for those in the repair shop.
- A result is `in_doubt` if the data leaves its need wide open, between a low and a high end.
  Standby cars are spare ones that are held until such a doubt is settled.
"""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.worksheet.pagebreak import Break

from fleet.phrases import agreeing
from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Plot, TableRange, scatter_chart, set_format
from fleet.report.excel.needs import need_facts, write_answer_and_evidence
from fleet.report.excel.page import Page
from fleet.report.excel.style import (
    AMBER,
    BLUE,
    CHANGE,
    DATE,
    GREY,
    MONTH,
    PERCENT,
    TENTHS,
    TEXT,
    Column,
    Row,
    Value,
    date_serial,
)
from fleet.report.sentences.common import BASIS_LABELS, floor_share
from fleet.report.sentences.simulation import hides_waiting, simulation_answer
from fleet.sizing.simulation.simulate import PoolSimulation, Simulation

_CHARTED_POOLS = 8
_CHARTS_PER_PAGE = 3
_MOST_POINTS = 400  # on the chart of cars in use; past this, a point is the peak of several days
_LABELLED_BY_DAY = 250  # days; a longer chart's dates are labelled by month
_CURVE_COLUMNS = [Column("Cars"), Column("On time", PERCENT), Column("Target", PERCENT)]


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
    """Add the first sheet: the answer, the count under other dwell and loads, and two charts."""
    page, fleet = book.page("Summary"), result.fleet
    columns = [
        Column("Assuming", TEXT, width=20),
        Column("Loads", TEXT, width=20),
        Column("Needed", group="Cars", width=17),
        Column("Change", CHANGE, "Cars", width=17),
    ]
    rent_columns = [
        common.money_column(fleet, "Cost", group="Yearly lease", width=20),
        common.money_column(fleet, "Change", CHANGE, "Yearly lease", width=20),
    ]
    page.fit(columns + rent_columns, [], portrait=True)  # as wide without rents as with them
    with_rent = fleet.mean_monthly_cost is not None
    if with_rent:
        columns += rent_columns
    common.open_summary(page, "Cars needed to ship on time", fleet)
    headline, *details = simulation_answer(result)
    write_answer_and_evidence(page, result, [headline, " ".join(details)])
    page.heading("What shorter dwell and fuller cars are worth")
    page.table(columns, _alternative_rows(result, with_rent))
    page.text(
        "Changes are from the first row. Dwell is at each end; a lane that is already quicker "
        "stays so.",
        "aside",
    )
    common.point_to_findings(page, result.findings)
    # If the trip times include days spent waiting for orders, both charts would overstate the need.
    if not hides_waiting(result):
        _add_summary_charts(book, page, result)


def _alternative_rows(result: Simulation, with_rent: bool) -> list[Row]:
    """Return a row for each dwell tried, with full loads or not. The answer's row is green."""
    scenario, first, rows = result.scenario, result.alternatives[0], []
    for alternative in result.alternatives:
        values: list[Value] = [
            BASIS_LABELS[alternative.basis],
            "Full" if alternative.full_loads else "As shipped",
            alternative.cars_needed,
            alternative.cars_needed - first.cars_needed,
        ]
        if with_rent:
            rent = round(alternative.yearly_cost or 0)
            values += [rent, rent - round(first.yearly_cost or 0)]
        is_answer = (
            alternative.basis == scenario.basis and alternative.full_loads == scenario.full_loads
        )
        rows.append(Row(values, "lead" if is_answer else "plain"))
    return rows


def _add_summary_charts(book: Book, page: Page, result: Simulation) -> None:
    """Chart the cost or the share on time against fleet size, and then the cars in use by day."""
    caveat = ", at the high end" if result.in_doubt else ""
    if result.costs:  # there are some only with a shortage cost
        page.heading(f"A year's cost against fleet size{caveat}")
        chart = _cost_chart(book, result)
    else:
        page.heading(f"On-time share against fleet size{caveat}")
        curve = [Row((cars, level, result.scenario.service)) for cars, level in result.trade_off]
        x_title = "Cars in the fleet, placed so that every pool reaches the share"
        chart = _service_chart(book.chart_data(_CURVE_COLUMNS, curve), x_title)
    page.chart(chart, height_cm=6.5)
    page.heading(f"Cars in use on a mean day if no order waits{caveat}")
    page.chart(_use_chart(book, result), height_cm=6.5)


def _service_chart(curve: TableRange, x_title: str) -> Any:
    """Return a chart of the share on time against the cars, with the target as a dashed line."""
    plots = [Plot("On time", 1, BLUE), Plot("Target", 2, AMBER, dashed=True)]
    chart = scatter_chart(curve, plots, x_title, "Orders on time", dots=True)
    shares: list[Any] = [share for row in curve.rows for share in row.values[1:]]
    # Round the axis's start down to a tenth, so 87% gives 80%. If all are 100%, start at 0.
    chart.y_axis.scaling.min = int(min(shares) * 10) / 10 if min(shares) < 1 else 0.0
    chart.y_axis.scaling.max = 1
    set_format(chart.y_axis, "0%")
    return chart


def _cost_chart(book: Book, result: Simulation) -> Any:
    """Return a chart of a year's rent, cost of missed loads and their sum, against the cars."""
    rows = [
        Row((point.cars, round(point.total), round(point.rent), round(point.shortage)))
        for point in result.costs
    ]
    plots = [
        Plot("Together", 1, BLUE),
        Plot("Rent", 2, GREY, dashed=True),
        Plot("Loads that go another way", 3, AMBER, dashed=True),
    ]
    table = book.chart_data([Column("Cars"), *(Column(plot.name) for plot in plots)], rows)
    return scatter_chart(table, plots, "Cars in the fleet", "Cost a year", dots=True)


def _target_share(result: Simulation, pool: PoolSimulation) -> float:
    """Return the service level or, with a shortage cost, what the cheapest fleet achieves."""
    return pool.service if result.shortage_cost else result.scenario.service


def _use_chart(book: Book, result: Simulation) -> Any:
    """Return a chart of the cars in use each day, against the cars needed and the cars now."""
    start, in_use = result.grounds.start, result.cars_in_use
    if result.scenario.future == "history" and result.fleet.first_date:
        start = result.fleet.first_date  # the days are those of the history, replayed
    days_per_point, rows = math.ceil(len(in_use) / _MOST_POINTS), []
    for day in range(0, len(in_use), days_per_point):
        peak = max(in_use[day : day + days_per_point])
        rows.append(Row((date_serial(start) + day, peak, result.cars_needed, result.cars_now)))
    plots = [
        Plot("In use", 1, BLUE),
        Plot("Needed", 2, AMBER, dashed=True),
        Plot("Now", 3, GREY, dashed=True),
    ]
    table = book.chart_data([Column("Date", DATE), *(Column(plot.name) for plot in plots)], rows)
    chart = scatter_chart(table, plots, "Date", "Cars", dots=False)
    set_format(chart.x_axis, MONTH if len(in_use) > _LABELLED_BY_DAY else "d mmm")
    return chart


def add_pools(book: Book, result: Simulation) -> None:
    """Add the sheet of each pool's cars now and cars needed. A pool with too few is red."""
    titles = ("Now", "Level demand", "Busiest 3 months", "Peak in use", "Low", "High", "Needed")
    columns = [Column("Pool", TEXT), Column("Orders")]
    columns += [
        *(Column(title, group="Cars") for title in titles),
        Column("Change", CHANGE, "Cars"),
    ]
    columns += [Column(title, PERCENT, "On time with") for title in ("Cars now", "Cars needed")]
    rows = []
    for pool in result.pools:
        look = "short" if pool.cars_needed > pool.cars_now else "plain"
        rows.append(Row(_pool_values(pool.pool, pool, [pool]), look))
    if idle := result.cars_now - sum(pool.cars_now for pool in result.pools):
        blanks = [None] * 5  # from "Level demand" to "High"
        rows.append(Row(("In no pool", None, idle, *blanks, 0, -idle, None, None)))
    rows.append(Row(_pool_values("Total", result, result.pools), "total"))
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
    book.table_sheet("Pools", "Cars by pool", [note], columns, rows)


def _pool_values(
    name: str, sized: Simulation | PoolSimulation, pools: Sequence[PoolSimulation]
) -> list[Value]:
    """Return a row of the Pools sheet, whose note in `add_pools` explains the columns.

    `sized` is one pool or the whole fleet, and `pools` are the pools that it covers.
    """
    on_time: list[Value] = ["unsure", "unsure"]
    if not sized.in_doubt:
        on_time = [floor_share(sized.service_now), floor_share(sized.service)]
    return [
        name,
        sum(pool.orders for pool in pools),
        sized.cars_now,
        sum(pool.level_minimum for pool in pools),
        sum(pool.busiest_quarter for pool in pools),
        sum(pool.peak for pool in pools),
        "unknown" if sized.cars_low is None else sized.cars_low,
        sized.cars_high,
        sized.cars_needed,
        sized.cars_needed - sized.cars_now,
        *on_time,
    ]


def add_months(book: Book, result: Simulation) -> None:
    """Add the sheet of each month's loads and cars needed, for the fleet and for each pool."""
    columns = [Column("Pool", TEXT, width=40), Column("Month", MONTH, width=14)]
    columns += [Column("Loads", TENTHS, width=14), Column("Cars needed", width=14)]
    rows = [
        Row(
            ("Whole fleet", common.month_date(month.month), month.loads, month.cars_needed),
            "subtotal",
        )
        for month in result.months
    ]
    if len(result.pools) > 1:
        rows += [
            Row((pool.pool, common.month_date(month.month), month.loads, month.cars_needed))
            for pool in result.pools
            for month in pool.months
        ]
    if result.scenario.each_month:
        note = "Each month has the cars to reach the service level alone."
    else:
        note = "A month has the year's count, or fewer if it can spare cars at no real loss."
    note += " Cars still out from earlier months are counted."
    book.table_sheet("Months", "Cars needed by month", [note], columns, rows, filters=True)


def _add_pool_charts(book: Book, result: Simulation) -> None:
    """Add a sheet that charts the curves of the pools with the most orders."""
    page = book.page("Pool Charts")
    page.fit([Column("", TEXT, width=100)], [])
    with_curves = [pool for pool in result.pools if pool.curve]
    largest = sorted(with_curves, key=lambda pool: -pool.orders)[:_CHARTED_POOLS]
    page.text("On-time share against fleet size", "title")
    if len(largest) < len(result.pools):
        shown = agreeing(len(largest), "largest pool", f"{len(largest)} largest pools")
        page.text(f"The {shown}. The Curves sheet has them all.", "aside")
    page.sheet.freeze_panes = f"A{page.row}"
    for charts_above, pool in enumerate(largest):
        if charts_above and charts_above % _CHARTS_PER_PAGE == 0:
            page.sheet.row_breaks.append(Break(page.row))
        page.heading(f"{pool.pool}: {pool.cars_now:,} cars now, {pool.cars_needed:,} needed")
        target = _target_share(result, pool)
        rows = [Row((point.cars, point.service, target)) for point in pool.curve]
        chart = _service_chart(book.chart_data(_CURVE_COLUMNS, rows), "Cars in service")
        page.chart(chart, height_cm=6.3)


def _add_curves(book: Book, result: Simulation) -> None:
    """Add the sheet of every pool's curve, with the first count that is enough in green."""
    columns = [
        Column("Pool", TEXT, width=40),
        Column("Cars in service"),
        Column("On time", PERCENT, width=12),
    ]
    columns += [Column(title, PERCENT, "95% interval", width=12) for title in ("Low", "High")]
    rows = []
    for pool in result.pools:
        target = _target_share(result, pool)
        first_enough = next((point for point in pool.curve if point.service >= target), None)
        for point in pool.curve:
            shares = map(floor_share, (point.service, point.low, point.high))
            look = "lead" if point is first_enough else "plain"
            rows.append(Row((pool.pool, point.cars, *shares), look))
    note = "The green row is the smallest fleet that reaches the service level, before any reserve."
    book.table_sheet(
        "Curves", "On-time share at each fleet size", [note], columns, rows, filters=True
    )
