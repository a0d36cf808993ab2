"""The report of `analyze`."""

from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, bars
from fleet.report.excel.lane_sheets import add_lanes, add_loads, add_mode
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
    BOUNDS,
    MODE_MEANINGS,
    analysis_alerts,
    analysis_answer,
    lead_mode,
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
    page, lead = book.page("Summary"), lead_mode(result)
    columns, rows = _comparison(result, lead)
    page.fit(columns, rows, turn=False)
    common.open_summary(page, "Railcar fleet analysis", result.fleet)
    common.state(page, [*analysis_answer(result), BOUNDS], analysis_alerts(result))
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
    largest = sorted(result.lanes, key=lambda each: -each.figures["old"]["actual"].cars)
    charted = [
        Row((f"{each.lane.name} (short)", old.cars, None), "short")
        if new.short_litres
        else Row((each.lane.name, old.cars, new.cars))
        for each in largest[:_CHARTED_LANES]
        for old, new in [(each.figures["old"]["actual"], each.figures[lead]["actual"])]
    ]
    scope = f", the {len(charted)} largest" if len(charted) < len(largest) else ""
    page.heading(f"Cars by lane{scope} ({lead} mode, dwell as run)")
    span = book.chart_data([Column("Lane", TEXT), Column("Old cars"), Column("New cars")], charted)
    page.chart(
        bars(span, [Line("Old", 1, GREY), Line("New", 2, BLUE)], "Cars"), 3 + 0.75 * len(charted)
    )


def _comparison(result: Analysis, lead: str) -> tuple[list[Column], list[Row]]:
    priced = result.fleet.mean_monthly_cost is not None
    columns = [Column("Mode", TEXT), Column("Assuming", TEXT)]
    for group in ("Shipments", "Cars"):
        columns += [Column("Old", group=group), Column("New", group=group)]
        columns += [Column("Change", CHANGE, group), Column("%", PERCENT_CHANGE, group)]
    # Beside the freight only the lease's change is shown, or the page would print too small.
    shown = slice(2 if result.freight else 0, 3)
    if priced:
        lease = [("Old", WHOLE), ("New", WHOLE), ("Change", CHANGE)]
        columns += [
            common.money(result.fleet, title, figures, "Yearly lease")
            for title, figures in lease[shown]
        ]
    if result.freight:
        figures = in_currency(result.freight.currency, CHANGE)
        columns.append(Column("Change", figures, "Yearly freight", width=18))
    rows = []
    for mode in sorted(result.modes, key=lambda mode: mode != lead):
        for basis in SHOWN_BASES:
            old, new = result.totals["old"][basis], result.totals[mode][basis]
            short = new.short_litres > 0
            values: list[Value] = [mode.capitalize(), BASIS_LABELS[basis]]
            values += _change(old.shipments, new.shipments, short)
            values += _change(old.cars, new.cars, short)
            if priced:
                before, after = map(round, result.lease_change(old.cars, new.cars) or (0, 0))
                money: list[Value] = (
                    [before, "short", "short"] if short else [before, after, after - before]
                )
                values += money[shown]
            if result.freight:
                saved = result.freight_saved(mode, basis)
                values.append("short" if saved is None else -round(saved))
            leads = (mode, basis) == (lead, "actual")
            rows.append(Row(values, "short" if short else "lead" if leads else "plain"))
    return columns, rows


def _change(old: int, new: int, short: bool) -> list[Value]:
    return [old, new, "short", "short"] if short else [old, new, new - old, (new - old) / old]
