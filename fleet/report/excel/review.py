"""The report of `review`."""

from typing import Any

from fleet.months import first_day, parse_iso_month
from fleet.report.excel import common, cycles, leases, simulation
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, waterfall
from fleet.report.excel.needs import need_facts
from fleet.report.excel.page import Page
from fleet.report.excel.style import CHANGE, DATE, MONTH, TEXT, WHOLE, Column, Row
from fleet.report.sentences import review, scenario
from fleet.report.sentences.leases import next_year
from fleet.sizing.leases.leases import Leases
from fleet.sizing.review.review import Review

_TITLE = "Railcar fleet review"
_FIRST_DECISIONS = 6
_WIDTHS = (62, 13, 13, 16)
_TOTAL, _MORE, _FEWER = "9DC3E6", "F4C67A", "B5D99C"  # light, so that the labels can be read


def make_book(result: Review) -> Book:
    book = Book(_TITLE)
    _add_summary(book, result)
    facts = [*need_facts(result), *common.lease_fact(result.fleet)]
    if result.leases:
        leases.add_decisions(book, result.leases)
        leases.add_months(book, result.leases)
        facts += leases.calendar_facts(result.leases)
    else:
        simulation.add_months(book, result.simulation)
    simulation.add_pools(book, result.simulation)
    if result.cycles:
        cycles.add_holders(book, result.cycles, "Customer", result.cycles.customers)
    facts += [("Basis", line) for line in scenario.grounds(result)]
    common.add_assumptions(book, result.fleet, result.choices, facts)
    common.add_data_quality(book, result.findings)
    return book


def _add_summary(book: Book, result: Review) -> None:
    page = book.page("Summary")
    page.fit([Column("", TEXT, width=width) for width in _WIDTHS], [], turn=False)
    common.open_summary(page, _TITLE, result.fleet)
    decision, *rest = review.what_to_do(result)
    common.state(page, [decision, " ".join(rest)], review.alerts(result))
    if result.leases:
        _first_decisions(page, result, result.leases)

    page.heading("Why")
    if reasons := review.why(result):
        page.text(" ".join(reasons), "plain")
    page.chart(_bridge_chart(book, result), 5.8)

    page.heading("What more could be had")
    _gains(page, result)

    page.heading("What it rests on")
    for line in scenario.assumptions(result):
        page.text(f"• {line}", "plain")
    for line in scenario.doubts(result, with_advice=False):
        page.text(line, "doubt")
    for line in review.missing(result):
        page.text(line, "aside")
    common.point_to_findings(page, result.findings)


def _first_decisions(page: Page, result: Review, calendar: Leases) -> None:
    if not (decisions := next_year(calendar)):
        return
    columns = [
        Column("The first decisions", TEXT),
        Column("Decide by", DATE),
        Column("From", MONTH),
    ]
    columns.append(common.money(calendar.fleet, "Rent a month", f"{WHOLE};-{WHOLE}"))
    rows = [
        Row(
            (
                review.action_label(result, each),
                each.decide_by,
                first_day(parse_iso_month(each.month)),
                review.rent(each),
            ),
            "short" if each.decide_by < calendar.today else "plain",
        )
        for each in decisions[:_FIRST_DECISIONS]
    ]
    page.row += 1
    page.table(columns, rows)
    if rest := len(decisions) - len(rows):
        page.text(
            f"The Decisions sheet has the year's other {rest:,}, and the later ones.", "aside"
        )


def _bridge_chart(book: Book, result: Review) -> Any:
    bars, rows = review.bridge(result), []
    for bar in bars:
        if bar.is_total:
            rows.append(Row((bar.label, 0, bar.cars, None, None)))
        else:
            more, fewer = (bar.cars, None) if bar.cars >= 0 else (None, -bar.cars)
            rows.append(Row((bar.label, min(bar.after, bar.after - bar.cars), None, more, fewer)))
    columns = [Column("Cars"), Column("More", CHANGE), Column("Fewer", "-#,##0")]
    span = book.chart_data([Column("Step", TEXT), Column("Below"), *columns], rows)
    parts = [
        (Line(column.title, at, colour), column.format)
        for at, (column, colour) in enumerate(zip(columns, (_TOTAL, _MORE, _FEWER), strict=True), 2)
    ]
    return waterfall(span, parts, review.axis_floor(bars))


def _gains(page: Page, result: Review) -> None:
    if result.gains:
        columns = [Column("Each on top of those above it", TEXT), Column("Cars freed")]
        columns += [Column("Cars needed"), common.money(result.fleet, "Rent a year")]
        rows, needed = [], review.bridge(result)[-1].cars
        for gain in result.gains:
            needed -= gain.cars
            rows.append(Row((review.gain_label(result, gain), gain.cars, needed, gain.yearly_cost)))
        cars, cost = review.gains_total(result)
        page.table(columns, [*rows, Row(("Together", cars, needed, cost), "total")])
    for line in review.beside_gains(result):
        page.text(line, "plain")
