"""The sheet that sets a what-if beside its base case, at the front of the what-if's report.

Both are results of the `review` command for one fleet of railcars. The what-if, `result`, was run
with other options than the base case, `base`: with 10% more orders, say. The sentences and figures
come from the `sentences` package, and this module lays them out.
"""

from fleet.report.excel import common
from fleet.report.excel.book import Book
from fleet.report.excel.page import Page
from fleet.report.excel.style import CHANGE, TEXT, Column, Row
from fleet.report.sentences import first_page, review, what_if
from fleet.sizing.review.review import Review

_LABEL_WIDTH, _FIGURE_WIDTH = 30, 16
_FEWEST_COLUMNS = 4  # of figures, so that the sentences have room


def add_comparison(book: Book, title: str, result: Review, base: Review) -> None:
    """Add the sheet: what was changed, both decisions, their figures and costs, and why."""
    page = book.page("What If")
    years = what_if.year_titles(result, base)
    figures = [Column("", width=_FIGURE_WIDTH)] * max(_FEWEST_COLUMNS, len(years))
    page.fit([Column("", TEXT, width=_LABEL_WIDTH), *figures], [], portrait=True)
    common.open_summary(page, title, result.fleet)
    for change in what_if.changes(result, base):
        page.text(change, "decision")
    page.labelled("This what-if", first_page.decision(result))
    page.labelled("Base case", first_page.decision(base))
    _write_key_figures(page, result, base)
    if years:
        _write_yearly_costs(page, result, base, years)
    page.row += 1
    for line in what_if.explanations(result, base):
        page.text(line, "plain")


def _write_key_figures(page: Page, result: Review, base: Review) -> None:
    """Write the cars and first-year cost of both reviews, leaving out any that one lacks."""
    page.heading("Against the base case")
    rows = []
    for new, old in zip(review.key_figures(result), review.key_figures(base), strict=True):
        if new.value is not None and old.value is not None:
            after, before = round(new.value), round(old.value)
            rows.append(Row((new.label, before, after, after - before)))
    columns = [Column("", TEXT), Column("Base case"), Column("This what-if")]
    page.wide_table([*columns, Column("Difference", CHANGE)], rows)


def _write_yearly_costs(page: Page, result: Review, base: Review, years: list[str]) -> None:
    """Write the what-if's costs against the base case's. `years` are the columns' titles."""
    page.heading("The whole cost, year by year")
    columns = [Column(result.fleet.currency, TEXT), *map(Column, years)]
    rows = [
        Row((row.label, *row.amounts), "total" if row.is_total else "plain")
        for row in what_if.cost_rows(result, base)
    ]
    page.wide_table(columns, rows)
