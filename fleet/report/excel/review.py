"""The report of `review`."""

from typing import Any

from fleet.months import first_day, parse_iso_month
from fleet.phrases import count
from fleet.report.excel import common, cycles, leases, simulation
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Line, waterfall
from fleet.report.excel.needs import need_facts
from fleet.report.excel.page import Page
from fleet.report.excel.style import CHANGE, DATE, MONTH, SIGNED, TEXT, Column, Row, Value
from fleet.report.excel.what_if import add_comparison
from fleet.report.sentences import first_page, review, scenario, what_if
from fleet.report.sentences.leases import next_year, rent_change
from fleet.report.sentences.question import Question, first_question
from fleet.sizing.leases.leases import Leases
from fleet.sizing.review.review import Review

_TITLE = "Railcar fleet review"
_FIRST_DECISIONS = 5
_WIDTHS = (14, 37, 13, 13, 13, 16)  # the first is for labels
_TOTAL, _MORE, _FEWER = "9DC3E6", "F4C67A", "B5D99C"  # light, so that the labels can be read


def make_book(result: Review, base: Review | None = None) -> Book:
    """Make the report. With a `base`, it is that of a what-if, and opens with the comparison."""
    title = f"{_TITLE}: what if" if base else _TITLE
    book = Book(title)
    if base:
        add_comparison(book, title, result, base)
    _add_summary(book, title, result, base)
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


def _add_summary(book: Book, title: str, result: Review, base: Review | None) -> None:
    page = book.page("Summary")
    page.fit([Column("", TEXT, width=width) for width in _WIDTHS], [], turn=False)
    common.open_summary(page, title, result.fleet)
    if base:
        page.text(f"Not the base case. {'. '.join(what_if.changes(result, base))}.", "alert")
    if question := first_question(result.simulation):
        _ask(page, question)
    page.text(first_page.decision(result), "decision")
    for line in first_page.what_to_do(result):
        page.labelled(*line)
    for alert in review.alerts(result):
        page.text(alert, "alert")
    if result.leases:
        _first_decisions(page, result, result.leases)
    if not question:
        _why(book, page, result)
    if result.gains or review.beside_gains(result):
        page.heading("What more could be had")
        _gains(page, result)

    page.heading("What it rests on")
    page.text(" ".join(first_page.rests_on(result)), "plain")
    for doubt in first_page.doubts(result, with_advice=False):
        page.text(doubt, "doubt")
    if missing := review.missing(result):
        page.text(" ".join(missing), "aside")
    common.point_to_findings(page, result.findings)


def _ask(page: Page, question: Question) -> None:
    page.text(question.headline, "decision")
    page.text(question.ask, "answer")
    if question.answers:
        days = [Column(count(answer.value, "day")) for answer in question.answers]
        cars = [answer.cars_needed for answer in question.answers]
        page.wide_table([Column("If the answer is", TEXT), *days], [Row(("Cars needed", *cars))])
    page.row += 1


def _first_decisions(page: Page, result: Review, calendar: Leases) -> None:
    if not (decisions := next_year(calendar)):
        return
    columns = [
        Column("The first decisions", TEXT),
        Column("Decide by", DATE),
        Column("From", MONTH),
        common.money(calendar.fleet, "Rent a month", SIGNED),
    ]
    rows = []
    for decision in decisions[:_FIRST_DECISIONS]:
        decide_by: Value = decision.decide_by
        if decision.is_to_order_now(calendar.today):
            decide_by = "Order now"
        month = first_day(parse_iso_month(decision.month))
        values = (review.action_label(result, decision), decide_by, month, rent_change(decision))
        rows.append(Row(values, "short" if decision.decide_by < calendar.today else "plain"))
    page.row += 1
    page.wide_table(columns, rows)
    if rest := len(decisions) - len(rows):
        page.text(
            f"The Decisions sheet has the year's other {rest:,}, and the later ones.", "aside"
        )


def _why(book: Book, page: Page, result: Review) -> None:
    page.heading("Why")
    for line in first_page.why(result):
        page.labelled(*line)
    if pools := first_page.pool_rows(result):
        columns = [Column("Pool", TEXT), Column("Cars now"), Column("Needed")]
        rows = [Row((*pool, pool.change)) for pool in pools]
        page.wide_table([*columns, Column("Change", CHANGE)], rows)
        if note := first_page.about_pools(result):
            page.text(note, "aside")
    page.chart(_bridge_chart(book, result), 4.8)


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
        rows, needed = [], result.cars_needed + result.simulation.standby
        for gain in result.gains:
            needed -= gain.cars
            rows.append(Row((review.gain_label(result, gain), gain.cars, needed, gain.yearly_cost)))
        cars, cost = review.gains_total(result)
        page.wide_table(columns, [*rows, Row(("Together", cars, needed, cost), "total")])
    for line in review.beside_gains(result):
        page.text(line, "plain")
