"""The report of `cycles`."""

from collections.abc import Sequence

from fleet.model import LEGS
from fleet.phrases import percent
from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, bars, set_format, trend
from fleet.report.excel.style import AMBER, BLUE, DATE, MONTH, PERCENT, TENTHS, TEXT, Column, Row
from fleet.report.excel.trip_sheets import add_rejected, add_trips
from fleet.report.sentences.cycles import (
    USE_LABELS,
    cycles_alerts,
    cycles_answer,
    grounds,
    loading_known,
    plant_note,
)
from fleet.sizing.cycles.cycles import RECENT_DAYS, Cycles
from fleet.sizing.cycles.dwell import AT_CUSTOMER, AT_PLANT, Holder
from fleet.sizing.cycles.idle import IDLE_DAYS

_TITLE = "Where the cars' days go"
_SUMMARY_PLACES = {"Customer": 8, "Plant": 4}  # so that it prints on one page
_CHARTED_PLACES = 8
_LEG_TITLES = (*(USE_LABELS[leg] for leg in LEGS), "Whole cycle")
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
    if result.reserve:
        method.append(("Shop", f"To size for the days in the shop: --reserve {result.reserve:g}."))
    common.add_assumptions(book, result.fleet, result.choices, method)
    return book


def add_holders(book: Book, result: Cycles, title: str, holders: Sequence[Holder]) -> None:
    note = "The worst first, in the last 12 months."
    if title == "Plant":
        note += f" {plant_note(result)}"
    elif result.fleet.shows_trips_under_way:
        note += " Still there are the cars not yet released when the data ends."
    heading = f"{title}s by dwell beyond {result.target_dwell:g} days"
    book.listing(f"{title}s", heading, [note], *_holder_table(result, title, holders, len(holders)))


def _holder_table(
    result: Cycles, title: str, holders: Sequence[Holder], most: int
) -> tuple[list[Column], list[Row]]:
    over = f"Beyond {result.target_dwell:g} days"
    columns = {
        "place": Column(title, TEXT),
        "trips": Column("Trips", width=11),
        "median_dwell": Column("Median", TENTHS, "Dwell, days", 12),
        "p90_dwell": Column("90th percentile", TENTHS, "Dwell, days"),
        "trips_over": Column("Trips", group=over, width=11),
        "excess_days": Column("Days", group=over, width=11),
        "cars": Column("Cars tied up", TENTHS, over, 12),
        "recent_cars": Column(f"Cars, last {RECENT_DAYS} days", TENTHS, over, 12),
        "yearly_cost": common.money(result.fleet, "Yearly lease", group=over, width=16),
        "still_there": Column("Still there", width=11),
        "waiting_cars": Column("Cars waiting for orders", TENTHS, width=14),
    }
    if result.fleet.mean_monthly_cost is None:
        del columns["yearly_cost"]
    if not result.fleet.shows_trips_under_way or title == "Plant":
        del columns["still_there"]
    if title == "Customer" or not loading_known(result):
        del columns["waiting_cars"]

    def together(name: str, group: Sequence[Holder], look: str) -> Row:
        keys = list(columns)[1:]
        sums = (None if "dwell" in key else sum(getattr(x, key) for x in group) for key in keys)
        return Row((name, *sums), look)

    shown = holders if len(holders) <= most + 1 else holders[:most]
    rows = [Row([getattr(each, key) for key in columns]) for each in shown]
    if rest := holders[len(shown) :]:
        rows.append(together(f"{len(rest):,} others", rest, "plain"))
    rows += [together("Total", holders, "total")] * (len(holders) > 1)
    return list(columns.values()), rows


def _add_summary(book: Book, result: Cycles) -> None:
    page = book.page("Summary")
    groups = {"Customer": result.customers, "Plant": result.plants}
    tables = {x: _holder_table(result, x, each, _SUMMARY_PLACES[x]) for x, each in groups.items()}
    page.fit([Column("", TEXT, width=26)], [])
    for table in tables.values():
        page.fit(*table, turn=False)
    title = f"Dwell at {result.customer}" if result.customer else _TITLE
    common.open_summary(page, title, result.fleet, with_source=not result.customer)
    common.state(page, cycles_answer(result), cycles_alerts(result))
    for title, (columns, rows) in tables.items():
        if rows:
            page.heading(f"{title}s, the worst first" if len(rows) > 1 else title)
            page.table(columns, rows)
    for line in grounds(result):
        page.text(f"• {line}", "aside")
    if not result.customer:
        common.point_to_findings(page, result.findings)
    worst = [
        (each.cars, f"{each.place} (plant)" if title == "Plant" else each.place)
        for title, holders in groups.items()
        for each in holders
        if each.cars
    ]
    if len(worst := sorted(worst, reverse=True)[:_CHARTED_PLACES]) > 1:
        page.heading(f"Cars tied up by dwell beyond {result.target_dwell:g} days")
        columns = [Column("Place", TEXT), Column("Cars", TENTHS)]
        span = book.chart_data(columns, [Row((name, round(cars, 1))) for cars, name in worst])
        chart = bars(span, [Line("Cars", 1, BLUE)], "Cars")
        set_format(chart.y_axis, "General")
        page.chart(chart, 2.2 + 0.5 * len(worst))
    if len(result.months) > 1:
        page.heading("Median dwell by month of shipment")
        span = book.chart_data(
            [Column("Month", TEXT), Column("Customers", TENTHS), Column("Plants", TENTHS)],
            [
                Row((f"{each.month:%b %Y}", each.median[AT_CUSTOMER], each.median[AT_PLANT]))
                for each in result.months
            ],
        )
        ends = [Line(result.customer or "Customers", 1, BLUE), Line("Plants", 2, AMBER)]
        page.chart(trend(span, ends[:1] if result.customer else ends, "Days"), 6)


def _add_lanes(book: Book, result: Cycles) -> None:
    columns = [Column("Lane", TEXT), Column("Trips")]
    columns += [Column(x, TENTHS, leg) for leg in _LEG_TITLES for x in ("Median", "90th")]
    rows = [
        Row((f"{each.origin} - {each.destination}", each.trips, *figures))
        for each in result.lanes
        for figures in [[x for pair in zip(each.median, each.p90, strict=True) for x in pair]]
    ]
    note = "In days. Nine trips in ten take no longer than the 90th percentile."
    book.listing("Lanes", "Each lane's legs", [note], columns, rows, filters=True)


def _add_months(book: Book, result: Cycles) -> None:
    over = f"Days beyond {result.target_dwell:g}"
    columns = [Column("Month", MONTH), Column("Trips")]
    columns += [Column(leg, TENTHS, "Median days") for leg in _LEG_TITLES]
    columns += [Column(title, group=over) for title in ("Customers", "Plants")]
    rows = [
        Row((x.month, x.trips, *x.median, x.customer_excess_days, x.plant_excess_days))
        for x in result.months
    ]
    note = "A trip belongs to the month in which it was shipped."
    book.listing("Months", "The trend by month", [note], columns, rows)


def _add_uses(book: Book, result: Cycles) -> None:
    columns = [Column("Use", TEXT, width=24), Column("Days", width=14)]
    columns += [Column("Share", PERCENT, width=14), Column("Cars on a mean day", TENTHS, width=16)]
    rows = [Row((USE_LABELS[x.name], x.days, x.share, x.cars)) for x in result.uses]
    sums = (sum(getattr(x, key) for x in result.uses) for key in ("days", "share", "cars"))
    note = "Legs that are unknown, and cars that made no trip, are not counted."
    if result.reserve:
        note += f" The shop calls for a reserve of {percent(result.reserve)} more cars."
    rows.append(Row(("Total", *sums), "total"))
    book.listing("Days", "The fleet's days", [note], columns, rows)


def _add_idle_cars(book: Book, result: Cycles) -> None:
    columns = [Column("Car", TEXT, width=20), Column("Last load", DATE), Column("Days since")]
    columns += [common.money(result.fleet, "Yearly lease"), Column("Lease end", DATE)]
    rows = [
        Row((x.car, x.last_load or "None", x.days, x.yearly_cost, x.lease_end))
        for x in result.idle_cars
    ]
    if lease := sum(each.yearly_cost or 0 for each in result.idle_cars):
        rows.append(Row(("Total", None, None, lease, None), "total"))
    note = "Counted up to the fleet's last load, at each car's own lease."
    title = f"Cars with no load in {IDLE_DAYS} days"
    book.listing("Idle Cars", title, [note if rows else "There are none."], columns, rows)
