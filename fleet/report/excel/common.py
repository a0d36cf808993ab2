"""The parts that the Excel reports share: the top of the Summary, Data Quality and Assumptions.

A finding is an error, warning or note on the input. An alert is a warning that stands beside the
answer. A choice is an option's value, with where it came from: a flag, the input's Settings sheet
or the default. The strings "title", "aside", "short" (red) and so on are named styles from
`style.py`.
"""

from collections.abc import Sequence
from datetime import date

from fleet import __version__
from fleet.findings import Finding
from fleet.model import Fleet
from fleet.months import first_day, parse_iso_month
from fleet.options import OPTIONS
from fleet.options.option import Choice, Choices
from fleet.phrases import count, listing
from fleet.report.excel.book import Book
from fleet.report.excel.page import Page
from fleet.report.excel.style import TEXT, WHOLE, Column, Row, in_currency
from fleet.report.sentences.common import (
    BASIS_LABELS,
    BASIS_MEANINGS,
    finding_counts,
    history,
    merge_event_tables,
    source_names,
)

Facts = Sequence[tuple[str, str]]  # rows for the Assumptions sheet: an item, and what was assumed
_MOST_FILES = 20  # with a row each on Assumptions; any more, and they all share one row


def money_column(
    fleet: Fleet,
    title: str,
    number_format: str = WHOLE,
    group: str = "",
    width: float | None = None,
) -> Column:
    """Return a column of amounts in the currency of the fleet's costs."""
    return Column(title, in_currency(fleet.currency, number_format), group, width)


def month_date(month: str) -> date:
    """Return the first day of a month such as "2025-04", since a cell holds a month as a date."""
    return first_day(parse_iso_month(month))


def open_summary(page: Page, title: str, fleet: Fleet, with_source: bool = True) -> None:
    """Write the top of a Summary sheet, keep it in view, and set the sheet to print on one page.

    The top is the title and, if `with_source`, a line on the input files and their history.
    """
    page.sheet.page_setup.fitToHeight = 1
    page.text(title, "title")
    if with_source:
        page.text(f"{source_names(fleet)}: {history(fleet)}", "aside")
    page.sheet.freeze_panes = f"A{page.row}"
    page.row += 1


def write_answer(page: Page, answer: Sequence[str], alerts: Sequence[str]) -> None:
    """Write each sentence of the answer on its own row, the first in bold, and then the alerts."""
    headline, *details = answer
    page.text(headline, "decision")
    for sentence in details:
        page.text(sentence, "answer")
    for alert in alerts:
        page.text(alert, "alert")


def point_to_findings(page: Page, findings: Sequence[Finding]) -> None:
    page.text(f"Findings: {finding_counts(findings)}. See the Data Quality sheet.", "aside")


def add_data_quality(book: Book, findings: Sequence[Finding]) -> None:
    """Add the sheet that lists every finding, with the errors in red."""
    columns = [Column(title, TEXT) for title in ("Level", "Topic", "Sheet", "Cell")]
    columns.append(Column("Finding", TEXT, width=95))
    rows = []
    for finding in findings:
        level = finding.level.capitalize()
        values = (level, finding.topic, finding.sheet, finding.cell, finding.message)
        rows.append(Row(values, "short" if finding.level == "error" else "plain"))
    note = (
        f"Findings: {finding_counts(findings)}. An error is a row that was left out, a "
        "warning is worth checking, and a note says what was assumed."
    )
    book.table_sheet("Data Quality", "Data quality", [note], columns, rows, filters=True)


def add_assumptions(book: Book, fleet: Fleet, choices: Choices, method: Facts) -> None:
    """Add the sheet that records the input, the method, the version and the options of a run.

    `method` is the command's own rows on how it works. Every option in `choices` is listed. The
    options on how to read the files are listed only where the user set them.
    """
    version = ("Version", f"railcar-fleet {__version__}, run on {date.today()}")
    rows = [Row((*fact, None)) for fact in (*_input_facts(fleet), *method, version)]
    rows.append(Row(("Option", "Value", None), "subtotal"))
    reading = {
        name: choice for name, choice in fleet.source.choices.items() if choice.origin != "default"
    }
    rows += [_option_row(name, choice) for name, choice in {**choices, **reading}.items()]
    columns = [Column("Item", TEXT), Column("Assumption", TEXT, width=85), Column("From", TEXT)]
    book.table_sheet("Assumptions", "Assumptions", [], columns, rows)


def _input_facts(fleet: Fleet) -> Facts:
    """Return the files and tables that were read, and their period, units and currency."""
    source = fleet.source
    files = [path.name for path in source.paths]
    if len(files) > _MOST_FILES:
        files = [listing(files)]
    facts = [("Source", name) for name in files]
    for table in merge_event_tables(source.tables):
        facts.append((table.table, f"{count(table.rows, 'row')} from {table.sheet}"))
    period = count(fleet.days, "day")
    if fleet.first_date:
        period += f"; ship dates from {fleet.first_date} to {fleet.last_date}"
    units = "No volumes: each trip is one full car."
    if fleet.has_volumes:
        units = "; ".join(source.units) + ". Every volume is rounded to whole litres."
    currency = listing(fleet.currencies) or "the currency of Monthly Cost"
    return [*facts, ("Period", period), ("Units", units), ("Money", f"In {currency}.")]


def _option_row(name: str, choice: Choice) -> Row:
    """Return an option's flag, its value and meaning, and where the value came from."""
    option = OPTIONS[name]
    settings_cell = " ".join(filter(None, choice.place))  # the sheet and cell, if it has one
    if choice.origin == "given":
        origin = f"Flag, {settings_cell}" if settings_cell else "Flag"
    elif choice.origin == "settings":
        origin = settings_cell
    else:
        origin = "Default"
    value = option.shown(choice.value) or "Not set"
    return Row((f"--{option.flag}", f"{value}. {option.help}", origin))


def basis_facts() -> Facts:
    """Return a row to explain each basis: the days that cars are taken to stand at each end."""
    return [
        (BASIS_LABELS[name], f"The {name} basis. {text}") for name, text in BASIS_MEANINGS.items()
    ]


def lease_fact(fleet: Fleet) -> Facts:
    """Return how a count of cars is turned into yearly rent, or why it cannot be."""
    if fleet.mean_monthly_cost is None:
        return [("Yearly lease", "Not shown, for want of a Monthly Cost in one currency.")]
    mean = fleet.money(fleet.mean_monthly_cost, decimals=2)
    return [("Yearly lease", f"Cars times 12 times the leased cars' mean rent of {mean}.")]
