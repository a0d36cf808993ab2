"""The Excel report of `analyze`, and its Summary sheet. `lane_sheets.py` has the other sheets.

- A lane is a route from a plant to a customer, and its cycle time is the days of a round trip.
- "Old" is the shipments as they ran, and "new" is the fewest that carry the same volume.
- A mode says which railcars may carry a lane: any number of the best "type", the lane's own as
  often as their "cycle" allows, or only on their "original" trips.
- A basis is the dwell (days standing at each end) that the cycle time assumes: "actual",
  "recommended" (6 days) or "optimal" (3 days).
- A lane is short if its cars cannot carry its whole volume.
- A `Comparison` holds shipments and cars by mode, or "old", and then by basis.

A row in the style "short" is red, and one in the style "lead" is green.
"""

from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Plot, bar_chart
from fleet.report.excel.lane_sheets import add_lanes, add_loads, add_mode
from fleet.report.excel.page import Page
from fleet.report.excel.style import (
    BLUE,
    CHANGE,
    GREY,
    PERCENT_CHANGE,
    TEXT,
    WHOLE,
    Column,
    Row,
    Value,
    in_currency,
)
from fleet.report.sentences.analysis import (
    BOUNDS_CAVEAT,
    MODE_MEANINGS,
    analysis_alerts,
    analysis_answer,
    headline_mode,
    modes_as_shown,
)
from fleet.report.sentences.common import BASIS_LABELS, SHOWN_BASES
from fleet.sizing.analysis.analyze import Analysis

_CHARTED_LANES = 20
_FREIGHT = (
    "Shipments times the lane's freight for one carload, brought to 365 days. That is the mean in "
    "Detail, else the Fleet List's, else --freight. It assumes a rate per car: where the railroad "
    "charges by weight, fuller cars save no freight."
)


def make_book(result: Analysis) -> Book:
    """Return the workbook: the Summary, a sheet for each mode, lanes, loads and assumptions."""
    book = Book("Railcar fleet analysis")
    _add_summary(book, result)
    for mode in result.modes:
        add_mode(book, result, mode)
    add_lanes(book, result)
    add_loads(book, result)
    common.add_data_quality(book, result.findings)
    method = [
        *((f"{mode.capitalize()} mode", MODE_MEANINGS[mode]) for mode in result.modes),
        *common.basis_facts(),
        ("Turns", "The period over the cycle time in whole days, rounded down, and at least 1."),
        ("Cars", "Shipments over turns, rounded up on each lane, for old and new alike."),
        ("Usable capacity", "A car's capacity, or less where the lane's weight limit binds."),
        *common.lease_fact(result.fleet),
    ]
    if result.freight:
        method.append(("Yearly freight", _FREIGHT))
    common.add_assumptions(book, result.fleet, result.choices, method)
    return book


def _add_summary(book: Book, result: Analysis) -> None:
    """Add the first sheet: the answer, old against new in each mode, and a chart by lane."""
    page, columns = book.page("Summary"), _comparison_columns(result)
    rows = [
        _comparison_row(result, mode, basis)
        for mode in modes_as_shown(result)
        for basis in SHOWN_BASES
    ]
    page.fit(columns, rows, portrait=True)
    common.open_summary(page, "Railcar fleet analysis", result.fleet)
    common.write_answer(page, [*analysis_answer(result), BOUNDS_CAVEAT], analysis_alerts(result))
    page.heading("Old against new")
    page.table(columns, rows)
    meanings = (f"{mode.capitalize()}: {MODE_MEANINGS[mode]}" for mode in result.modes)
    page.text(" ".join(meanings), "aside")
    page.text(
        "Old is the shipments as they ran and new is the fewest that carry the same volume. Both "
        "become cars at the dwell of their row: as it ran, or 6 or 3 days at each end. The lease "
        "counts only leased cars that you have.",
        "aside",
    )
    common.point_to_findings(page, result.findings)
    _add_lane_chart(book, page, result)


def _add_lane_chart(book: Book, page: Page, result: Analysis) -> None:
    """Chart the old and new cars of the largest lanes. A short lane gets no new bar."""
    mode = headline_mode(result)
    largest = sorted(result.lanes, key=lambda lane: -lane.figures["old"]["actual"].cars)
    rows = []
    for analysed in largest[:_CHARTED_LANES]:
        old, new = analysed.figures["old"]["actual"], analysed.figures[mode]["actual"]
        if new.short_litres:
            rows.append(Row((f"{analysed.lane.name} (short)", old.cars, None), "short"))
        else:
            rows.append(Row((analysed.lane.name, old.cars, new.cars)))
    scope = f", the {len(rows)} largest" if len(rows) < len(largest) else ""
    page.heading(f"Cars by lane{scope} ({mode} mode, dwell as run)")
    table = book.chart_data([Column("Lane", TEXT), Column("Old cars"), Column("New cars")], rows)
    chart = bar_chart(table, [Plot("Old", 1, GREY), Plot("New", 2, BLUE)], "Cars")
    page.chart(chart, height_cm=3 + 0.75 * len(rows))  # legend and axis, and bars for each lane


def _comparison_columns(result: Analysis) -> list[Column]:
    """Return the columns of the Summary's table: shipments, cars, and any rent and freight."""
    columns = [Column("Mode", TEXT), Column("Assuming", TEXT)]
    for group in ("Shipments", "Cars"):
        columns += [Column("Old", group=group), Column("New", group=group)]
        columns += [Column("Change", CHANGE, group), Column("%", PERCENT_CHANGE, group)]
    for title in _lease_titles(result):
        number_format = CHANGE if title == "Change" else WHOLE
        columns.append(common.money_column(result.fleet, title, number_format, "Yearly lease"))
    if result.freight:
        number_format = in_currency(result.freight.currency, CHANGE)
        columns.append(Column("Change", number_format, "Yearly freight", width=18))
    return columns


def _lease_titles(result: Analysis) -> list[str]:
    """Return the titles of the Summary's columns of yearly rent. With no costs there are none."""
    if result.fleet.mean_monthly_cost is None:
        return []
    if result.freight:  # with all three beside the freight, the page would print too small
        return ["Change"]
    return ["Old", "New", "Change"]


def _comparison_row(result: Analysis, mode: str, basis: str) -> Row:
    """Return the Summary's row for one mode and basis. A short row shows no saving."""
    old, new = result.totals["old"][basis], result.totals[mode][basis]
    is_short = new.short_litres > 0
    values: list[Value] = [mode.capitalize(), BASIS_LABELS[basis]]
    values += _old_new_and_change(old.shipments, new.shipments, is_short)
    values += _old_new_and_change(old.cars, new.cars, is_short)
    if titles := _lease_titles(result):
        # The yearly rent of the old cars and of the new.
        before, after = map(round, result.lease_change(old.cars, new.cars) or (0, 0))
        rent: dict[str, Value] = {"Old": before, "New": after, "Change": after - before}
        if is_short:
            rent["New"] = rent["Change"] = "short"
        values += [rent[title] for title in titles]
    if result.freight:
        saved = result.freight_saved(mode, basis)
        values.append("short" if saved is None else -round(saved))
    if is_short:
        return Row(values, "short")
    is_headline = mode == headline_mode(result) and basis == "actual"
    return Row(values, "lead" if is_headline else "plain")


def _old_new_and_change(old: int, new: int, is_short: bool) -> list[Value]:
    """Return four cells: old, new, the change, and the change as a share of old."""
    if is_short:
        return [old, new, "short", "short"]
    return [old, new, new - old, (new - old) / old]
