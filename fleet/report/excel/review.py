"""The Excel report of `review`: one page for a manager, and the sheets that back it.

The backing sheets are borrowed from the reports of `leases`, `simulate` and `cycles`. The words
come from `sentences`: `first_page` has the one-page answer, and `review` the tables' labels.

- A pool is a group of lanes (routes from a plant to a customer) that share railcars.
- The calendar is the lease decisions. A review has one only where rents are known.
- The bridge is the steps from the cars now to the cars needed, one for each cause.
- A gain is the cars that fuller loads, or fewer days standing at either end, would free besides.
- A doubt is something that the data cannot tell. The widest may open the page as a question.
- A what-if is a review that was run with other options than its base case.
"""

from typing import Any

from fleet.phrases import count
from fleet.report.excel import common, cycles, leases, simulation
from fleet.report.excel.book import Book
from fleet.report.excel.charts import Plot, waterfall_chart
from fleet.report.excel.needs import need_facts
from fleet.report.excel.page import Page
from fleet.report.excel.style import CHANGE, DATE, MONTH, SIGNED, TEXT, WHOLE, Column, Row, Value
from fleet.report.excel.what_if import add_comparison
from fleet.report.sentences import first_page, review, scenario, what_if
from fleet.report.sentences.leases import next_year, rent_change
from fleet.report.sentences.question import Question, first_question
from fleet.report.sentences.simulation import cars_to_keep
from fleet.sizing.leases.leases import Leases
from fleet.sizing.review.review import Review

_TITLE = "Railcar fleet review"
_FIRST_DECISIONS = 5  # on the Summary, so that it prints on one page
_SUMMARY_WIDTHS = (14, 37, 13, 13, 13, 16)  # the first is for labels
# The bridge's colours are light, so that the labels on its bars can be read.
_LIGHT_BLUE, _LIGHT_AMBER, _LIGHT_GREEN = "9DC3E6", "F4C67A", "B5D99C"


def make_book(result: Review, base: Review | None = None) -> Book:
    """Return the workbook. With a `base`, it is a what-if's, and opens with the comparison."""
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
    facts += [("Basis", line) for line in scenario.evidence(result)]
    common.add_assumptions(book, result.fleet, result.choices, facts)
    common.add_data_quality(book, result.findings)
    return book


def _add_summary(book: Book, title: str, result: Review, base: Review | None) -> None:
    """Add the one-page answer: what to do, why, what more could be had and what it rests on.

    If a doubt leaves the cars needed wide open, the page opens with a question and gives no
    reasons.
    """
    page = book.page("Summary")
    page.fit([Column("", TEXT, width=width) for width in _SUMMARY_WIDTHS], [], portrait=True)
    common.open_summary(page, title, result.fleet)
    if base:
        page.text(f"Not the base case. {'. '.join(what_if.changes(result, base))}.", "alert")
    if question := first_question(result.simulation):
        _write_question(page, question)
    page.text(first_page.decision(result), "decision")
    for line in first_page.what_to_do(result):
        page.labelled(*line)
    for alert in review.alerts(result):
        page.text(alert, "alert")
    if result.leases:
        _write_first_decisions(page, result, result.leases)
    if not question:
        _write_reasons(book, page, result)
    if result.gains or review.gain_notes(result):
        page.heading("What more could be had")
        _write_gains(page, result)
    _write_assumptions(page, result)


def _write_assumptions(page: Page, result: Review) -> None:
    """Write what the answer assumes, its doubts, and the further input that would improve it."""
    page.heading("What it rests on")
    page.text(" ".join(first_page.rests_on(result)), "plain")
    for doubt in first_page.doubts(result, with_advice=False):
        page.text(doubt, "doubt")
    if missing := review.missing_input(result):
        page.text(" ".join(missing), "aside")
    common.point_to_findings(page, result.findings)


def _write_question(page: Page, question: Question) -> None:
    """Write the question on which most cars hang.

    Only a question about the days of loading or of a round trip comes with likely answers. Those
    are written as a table of days, with the cars that each would need.
    """
    page.text(question.headline, "decision")
    page.text(question.ask, "answer")
    if question.answers:
        days = [Column(count(answer.value, "day")) for answer in question.answers]
        cars = [answer.cars_needed for answer in question.answers]
        page.wide_table([Column("If the answer is", TEXT), *days], [Row(("Cars needed", *cars))])
    page.row += 1


def _write_first_decisions(page: Page, result: Review, calendar: Leases) -> None:
    """Write a table of the earliest lease decisions, in red where the user must act at once."""
    decisions = next_year(calendar)
    if not decisions:
        return
    columns = [
        Column("The first decisions", TEXT),
        Column("Decide by", DATE),
        Column("From", MONTH),
        common.money_column(calendar.fleet, "Rent a month", SIGNED),
    ]
    rows = []
    for decision in decisions[:_FIRST_DECISIONS]:
        decide_by: Value = decision.decide_by
        is_urgent = decision.has_passed(calendar.today)
        if decision.is_to_order_now(calendar.today):
            decide_by, is_urgent = "Order now", True
        month = common.month_date(decision.month)
        values = (review.action_label(result, decision), decide_by, month, rent_change(decision))
        rows.append(Row(values, "short" if is_urgent else "plain"))
    page.row += 1
    page.wide_table(columns, rows)
    if rest := len(decisions) - len(rows):
        page.text(
            f"The Decisions sheet has the year's other {rest:,}, and the later ones.", "aside"
        )


def _write_reasons(book: Book, page: Page, result: Review) -> None:
    """Write why so many cars are needed: in words, by pool, and as a chart of the bridge."""
    page.heading("Why")
    for line in first_page.reasons(result):
        page.labelled(*line)
    if pools := first_page.pool_rows(result):
        columns = [Column("Pool", TEXT), Column("Cars now"), Column("Needed")]
        rows = [Row((*pool, pool.change)) for pool in pools]
        page.wide_table([*columns, Column("Change", CHANGE)], rows)
        if note := first_page.about_pools(result):
            page.text(note, "aside")
    page.chart(_bridge_chart(book, result), height_cm=4.8)


def _bridge_chart(book: Book, result: Review) -> Any:
    """Return a waterfall chart of the steps from the cars now to the cars needed."""
    bars, rows = review.bridge(result), []
    for bar in bars:
        # The columns are the label, the height that the bar floats at, a total, a rise and a fall.
        # `bar.cars` is a total or a change, and `bar.after` is the running count with this bar.
        if bar.is_total:
            rows.append(Row((bar.label, 0, bar.cars, None, None)))
        elif bar.cars >= 0:
            rows.append(Row((bar.label, bar.after - bar.cars, None, bar.cars, None)))
        else:
            rows.append(Row((bar.label, bar.after, None, None, -bar.cars)))
    parts = [
        (Plot("Cars", 2, _LIGHT_BLUE), WHOLE),
        (Plot("More", 3, _LIGHT_AMBER), CHANGE),
        (Plot("Fewer", 4, _LIGHT_GREEN), "-#,##0"),
    ]
    columns = [Column("Step", TEXT), Column("Below")]
    columns += [Column(plot.name, number_format) for plot, number_format in parts]
    return waterfall_chart(book.chart_data(columns, rows), parts, review.axis_floor(bars))


def _write_gains(page: Page, result: Review) -> None:
    """Write the cars and rent that each further change would free, and the notes on them."""
    if result.gains:
        columns = [Column("Each on top of those above it", TEXT), Column("Cars freed")]
        columns += [Column("Cars needed"), common.money_column(result.fleet, "Rent a year")]
        rows, needed = [], cars_to_keep(result.simulation)
        for gain in result.gains:
            needed -= gain.cars
            rows.append(Row((review.gain_label(result, gain), gain.cars, needed, gain.yearly_cost)))
        cars_freed, rent_saved = review.gains_total(result)
        rows.append(Row(("Together", cars_freed, needed, rent_saved), "total"))
        page.wide_table(columns, rows)
    for line in review.gain_notes(result):
        page.text(line, "plain")
