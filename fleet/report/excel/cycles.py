"""The Excel report of `cycles`: where the cars' days go, and who holds cars too long.

A railcar's trip has four legs: a dwell (days standing) at each end and two transits. A holder is a
customer or a plant. Its dwell beyond the user's target ties up cars: 365 such days in a year are
one car. A lane is a route from a plant to a customer. `trip_sheets.py` has the sheets that list
single trips.
"""

from collections.abc import Iterable, Sequence

from fleet.model import LEGS
from fleet.phrases import day_count, percent
from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Plot, bar_chart, line_chart, set_format
from fleet.report.excel.page import Page
from fleet.report.excel.style import (
    AMBER,
    BLUE,
    DATE,
    GENERAL,
    MONTH,
    PERCENT,
    TENTHS,
    TEXT,
    Column,
    Row,
    Value,
)
from fleet.report.excel.trip_sheets import add_rejected, add_trips
from fleet.report.sentences.cycles import (
    USE_LABELS,
    cycles_alerts,
    cycles_answer,
    cycles_assumptions,
    loading_known,
    plant_note,
)
from fleet.sizing.cycles.cycles import RECENT_DAYS, Cycles
from fleet.sizing.cycles.dwell import AT_CUSTOMER, AT_PLANT, Holder
from fleet.sizing.cycles.idle import IDLE_DAYS

_TITLE = "Where the cars' days go"
_SUMMARY_CUSTOMERS, _SUMMARY_PLANTS = 8, 4  # so that the Summary prints on one page
_CHARTED_PLACES = 8
_LEG_TITLES = (*(USE_LABELS[leg] for leg in LEGS), "Whole cycle")
# Rows for the Assumptions sheet, in the railroads' words. A car is placed when it is delivered, or
# constructively placed when it is held nearby for lack of room. It is released when it is ready to
# leave, and pulled when the railroad takes it.
_METHOD = (
    ("Origin dwell", "From the empty's first placement to the loaded release."),
    ("Loaded transit", "From that release to the load's first placement, constructive or actual."),
    ("Destination dwell", "From that placement to the empty release."),
    ("Empty transit", "From that release to the empty's first placement."),
    (
        "Estimated",
        "An event stands in for one that is missing, such as the last arrival for a placement or "
        "a pull for a release, or the feed leaves a doubt. An estimated leg counts like any other.",
    ),
    (
        "Under way",
        "Days over the target count only those that have passed. In the medians, a leg under way "
        "takes the days that the lane's legs of that age go on to take.",
    ),
    (
        "Cars tied up",
        "The days over the target on the last 12 months' trips, over the days that those cover.",
    ),
)


def make_book(result: Cycles) -> Book:
    """Return the workbook.

    If the result is limited to one customer, the workbook has only the Summary and the trips, so
    that it can be sent to that customer.
    """
    book = Book(_TITLE)
    _add_summary(book, result)
    if result.customer:  # the other sheets would tell of other customers
        add_trips(book, result)
        return book
    add_holders(book, result, "Customer", result.customers)
    add_holders(book, result, "Plant", result.plants)
    _add_lanes(book, result)
    _add_months(book, result)
    _add_uses(book, result)
    _add_idle_cars(book, result)
    add_trips(book, result)
    if result.fleet.tracking:
        add_rejected(book, result)
    common.add_data_quality(book, result.findings)
    method = [*_METHOD, *common.lease_fact(result.fleet)]
    if result.reserve:  # days in the repair shop for each day at work
        method.append(("Shop", f"To size for the days in the shop: --reserve {result.reserve:g}."))
    common.add_assumptions(book, result.fleet, result.choices, method)
    return book


def add_holders(book: Book, result: Cycles, role: str, holders: Sequence[Holder]) -> None:
    """Add the sheet of all customers or all plants, as `role` is "Customer" or "Plant"."""
    note = "The worst first, in the last 12 months."
    if role == "Plant":
        note += f" {plant_note(result)}"
    elif result.fleet.shows_trips_under_way:
        note += " Still there are the cars not yet released when the data ends."
    heading = f"{role}s by dwell beyond {day_count(result.target_dwell)}"
    columns, rows = _holder_table(result, role, holders, most=len(holders))
    book.table_sheet(f"{role}s", heading, [note], columns, rows)


def _holder_table(
    result: Cycles, role: str, holders: Sequence[Holder], most: int
) -> tuple[list[Column], list[Row]]:
    """Return the columns and rows for the first `most` holders, the others together and a total."""
    columns = _holder_columns(result, role)
    if len(holders) == most + 1:  # a lone other may as well have its own row
        most += 1
    shown, others = holders[:most], holders[most:]
    rows = [Row([getattr(holder, attribute) for attribute in columns]) for holder in shown]
    if others:
        rows.append(Row(_summed(f"{len(others):,} others", others, columns)))
    if len(holders) > 1:
        rows.append(Row(_summed("Total", holders, columns), "total"))
    return list(columns.values()), rows


def _holder_columns(result: Cycles, role: str) -> dict[str, Column]:
    """Return the columns that the data can fill, by the attribute of `Holder` that each shows."""
    over = f"Beyond {day_count(result.target_dwell)}"
    columns = {
        "place": Column(role, TEXT),
        "trips": Column("Trips", width=11),
        "median_dwell": Column("Median", TENTHS, "Dwell, days", width=12),
        "p90_dwell": Column("90th percentile", TENTHS, "Dwell, days"),
        "trips_over": Column("Trips", group=over, width=11),
        "excess_days": Column("Days", group=over, width=11),
        "cars": Column("Cars tied up", TENTHS, over, width=12),
        "recent_cars": Column(f"Cars, last {RECENT_DAYS} days", TENTHS, over, width=12),
    }
    fleet = result.fleet
    if fleet.mean_monthly_cost is not None:
        columns["yearly_cost"] = common.money_column(fleet, "Yearly lease", group=over, width=16)
    if role == "Customer" and fleet.shows_trips_under_way:
        columns["still_there"] = Column("Still there", width=11)
    if role == "Plant" and loading_known(result):  # so waiting can be told from loading
        columns["waiting_cars"] = Column("Cars waiting for orders", TENTHS, width=14)
    return columns


def _summed(label: str, holders: Sequence[Holder], attributes: Iterable[str]) -> list[Value]:
    """Return one row for several holders: `label`, and then the sum of each attribute.

    Medians and percentiles do not add up, and are left blank.
    """
    values: list[Value] = []
    for attribute in attributes:
        if attribute == "place":
            values.append(label)
        elif attribute in ("median_dwell", "p90_dwell"):
            values.append(None)
        else:
            values.append(sum(getattr(holder, attribute) for holder in holders))
    return values


def _add_summary(book: Book, result: Cycles) -> None:
    """Add the first sheet: the answer, the worst customers and plants, and two charts."""
    page = book.page("Summary")
    tables = {
        "Customer": _holder_table(result, "Customer", result.customers, _SUMMARY_CUSTOMERS),
        "Plant": _holder_table(result, "Plant", result.plants, _SUMMARY_PLANTS),
    }
    page.fit([Column("", TEXT, width=26)], [])  # the least width for the names of places
    for columns, rows in tables.values():
        page.fit(columns, rows, portrait=True)
    title = f"Dwell at {result.customer}" if result.customer else _TITLE
    common.open_summary(page, title, result.fleet, with_source=not result.customer)
    common.write_answer(page, cycles_answer(result), cycles_alerts(result))
    for role, (columns, rows) in tables.items():
        if rows:
            page.heading(f"{role}s, the worst first" if len(rows) > 1 else role)
            page.table(columns, rows)
    for line in cycles_assumptions(result):
        page.text(f"• {line}", "aside")
    if not result.customer:
        common.point_to_findings(page, result.findings)
    _add_place_chart(book, page, result)
    _add_month_chart(book, page, result)


def _add_place_chart(book: Book, page: Page, result: Cycles) -> None:
    """Chart the places that tie up the most cars, if two or more tie up any."""
    places = [(customer.cars, customer.place) for customer in result.customers if customer.cars]
    places += [(plant.cars, f"{plant.place} (plant)") for plant in result.plants if plant.cars]
    if len(places) < 2:
        return
    worst = sorted(places, reverse=True)[:_CHARTED_PLACES]
    page.heading(f"Cars tied up by dwell beyond {day_count(result.target_dwell)}")
    columns = [Column("Place", TEXT), Column("Cars", TENTHS)]
    table = book.chart_data(columns, [Row((name, round(cars, 1))) for cars, name in worst])
    chart = bar_chart(table, [Plot("Cars", 1, BLUE)], "Cars")
    set_format(chart.y_axis, GENERAL)
    page.chart(chart, height_cm=2.2 + 0.5 * len(worst))  # the axis, and a bar for each place


def _add_month_chart(book: Book, page: Page, result: Cycles) -> None:
    """Chart the median dwell by month, if there are two months or more."""
    if len(result.months) < 2:
        return
    page.heading("Median dwell by month of shipment")
    columns = [Column("Month", TEXT), Column("Customers", TENTHS), Column("Plants", TENTHS)]
    rows = [
        Row((f"{month.month:%b %Y}", month.median[AT_CUSTOMER], month.median[AT_PLANT]))
        for month in result.months
    ]
    if result.customer:
        plots = [Plot(result.customer, 1, BLUE)]
    else:
        plots = [Plot("Customers", 1, BLUE), Plot("Plants", 2, AMBER)]
    page.chart(line_chart(book.chart_data(columns, rows), plots, "Days"), height_cm=6)


def _add_lanes(book: Book, result: Cycles) -> None:
    """Add the sheet of each lane's median and 90th-percentile days, leg by leg."""
    columns = [Column("Lane", TEXT), Column("Trips")]
    for leg in _LEG_TITLES:
        columns += [Column("Median", TENTHS, leg), Column("90th", TENTHS, leg)]
    rows = []
    for lane in result.lanes:
        values: list[Value] = [f"{lane.origin} - {lane.destination}", lane.trips]
        for median, p90 in zip(lane.median, lane.p90, strict=True):
            values += [median, p90]
        rows.append(Row(values))
    note = "In days. Nine trips in ten take no longer than the 90th percentile."
    book.table_sheet("Lanes", "Each lane's legs", [note], columns, rows, filters=True)


def _add_months(book: Book, result: Cycles) -> None:
    """Add the sheet of each month's median legs, and its days of dwell beyond the target."""
    over = f"Days beyond {result.target_dwell:g}"
    columns = [Column("Month", MONTH), Column("Trips")]
    columns += [Column(leg, TENTHS, "Median days") for leg in _LEG_TITLES]
    columns += [Column(title, group=over) for title in ("Customers", "Plants")]
    rows = []
    for month in result.months:
        excess_days = (month.customer_excess_days, month.plant_excess_days)
        rows.append(Row((month.month, month.trips, *month.median, *excess_days)))
    note = "A trip belongs to the month in which it was shipped."
    book.table_sheet("Months", "The trend by month", [note], columns, rows)


def _add_uses(book: Book, result: Cycles) -> None:
    """Add the sheet that splits the cars' days among the legs, waiting, the shop and storage."""
    columns = [Column("Use", TEXT, width=24), Column("Days", width=14)]
    columns += [Column("Share", PERCENT, width=14), Column("Cars on a mean day", TENTHS, width=16)]
    uses = result.uses
    rows = [Row((USE_LABELS[use.name], use.days, use.share, use.cars)) for use in uses]
    days = sum(use.days for use in uses)
    share = sum(use.share for use in uses)
    cars = sum(use.cars for use in uses)
    rows.append(Row(("Total", days, share, cars), "total"))
    note = "Legs that are unknown, and cars that made no trip, are not counted."
    if result.reserve:
        note += f" The shop calls for a reserve of {percent(result.reserve)} more cars."
    book.table_sheet("Days", "The fleet's days", [note], columns, rows)


def _add_idle_cars(book: Book, result: Cycles) -> None:
    """Add the sheet of the cars that have had no load lately, with their rent."""
    columns = [Column("Car", TEXT, width=20), Column("Last load", DATE), Column("Days since")]
    columns += [common.money_column(result.fleet, "Yearly lease"), Column("Lease end", DATE)]
    rows = [
        Row((idle.car, idle.last_load or "None", idle.days, idle.yearly_cost, idle.lease_end))
        for idle in result.idle_cars
    ]
    if rent := sum(idle.yearly_cost or 0 for idle in result.idle_cars):
        rows.append(Row(("Total", None, None, rent, None), "total"))
    note = "Counted up to the fleet's last load, at each car's own lease."
    title = f"Cars with no load in {IDLE_DAYS} days"
    book.table_sheet("Idle Cars", title, [note if rows else "There are none."], columns, rows)
