"""The parts that every report has."""

from collections.abc import Sequence
from datetime import date

from fleet import __version__
from fleet.findings import Finding
from fleet.model import Fleet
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
    source_names,
    together,
)

Facts = Sequence[tuple[str, str]]
_MOST_FILES = 20  # each with a row; a year of daily files shares one


def money(
    fleet: Fleet, title: str, figures: str = WHOLE, group: str = "", width: float | None = None
) -> Column:
    """As `Column`, for amounts in the currency of the costs."""
    return Column(title, in_currency(fleet.currency, figures), group, width)


def open_summary(page: Page, title: str, fleet: Fleet, with_source: bool = True) -> None:
    page.sheet.page_setup.fitToHeight = 1
    page.text(title, "title")
    if with_source:
        page.text(f"{source_names(fleet)}: {history(fleet)}", "aside")
    page.sheet.freeze_panes = f"A{page.row}"
    page.row += 1


def state(page: Page, answer: Sequence[str], alerts: Sequence[str]) -> None:
    """The first sentence of the answer is the decision."""
    for lines, look in ((answer[:1], "decision"), (answer[1:], "answer"), (alerts, "alert")):
        for line in lines:
            page.text(line, look)


def point_to_findings(page: Page, findings: Sequence[Finding]) -> None:
    page.text(f"Findings: {finding_counts(findings)}. See the Data Quality sheet.", "aside")


def add_data_quality(book: Book, findings: Sequence[Finding]) -> None:
    columns = [Column(title, TEXT) for title in ("Level", "Topic", "Sheet", "Cell")]
    rows = [
        Row(
            (each.level.capitalize(), each.topic, each.sheet, each.cell, each.message),
            "short" if each.level == "error" else "plain",
        )
        for each in findings
    ]
    note = (
        f"Findings: {finding_counts(findings)}. An error is a row that was left out, a "
        "warning is worth checking, and a note says what was assumed."
    )
    columns.append(Column("Finding", TEXT, width=95))
    book.listing("Data Quality", "Data quality", [note], columns, rows, filters=True)


def add_assumptions(book: Book, fleet: Fleet, choices: Choices, method: Facts) -> None:
    source = fleet.source
    dates = f"; ship dates from {fleet.first_date} to {fleet.last_date}" if fleet.first_date else ""
    currency = listing(fleet.currencies) or "the currency of Monthly Cost"
    units = "; ".join(source.units) + ". Every volume is rounded to whole litres."
    files = [path.name for path in source.paths]
    facts = [
        *(("Source", name) for name in (files if len(files) <= _MOST_FILES else [listing(files)])),
        *(
            (each.table, f"{count(each.rows, 'row')} from {each.sheet}")
            for each in together(source.tables)
        ),
        ("Period", f"{count(fleet.days, 'day')}{dates}"),
        ("Units", units if fleet.has_volumes else "No volumes: each trip is one full car."),
        ("Money", f"In {currency}."),
        *method,
        ("Version", f"railcar-fleet {__version__}, run on {date.today()}"),
    ]
    rows = [Row((*fact, None)) for fact in facts]
    rows.append(Row(("Option", "Value", None), "subtotal"))
    reading = {name: each for name, each in source.choices.items() if each.origin != "default"}
    rows += [_option_row(name, choice) for name, choice in {**choices, **reading}.items()]
    columns = [Column("Item", TEXT), Column("Assumption", TEXT, width=85), Column("From", TEXT)]
    book.listing("Assumptions", "Assumptions", [], columns, rows)


def _option_row(name: str, choice: Choice) -> Row:
    option, setting = OPTIONS[name], " ".join(filter(None, choice.place))
    origins = {"given": "Flag" + f", {setting}" * bool(setting), "settings": setting}
    value = option.shown(choice.value) or "Not set"
    return Row(
        (f"--{option.flag}", f"{value}. {option.help}", origins.get(choice.origin, "Default"))
    )


def basis_facts() -> Facts:
    return [
        (BASIS_LABELS[name], f"The {name} basis. {text}") for name, text in BASIS_MEANINGS.items()
    ]


def lease_fact(fleet: Fleet) -> Facts:
    if fleet.mean_monthly_cost is None:
        return [("Yearly lease", "Not shown, for want of a Monthly Cost in one currency.")]
    mean = fleet.money(fleet.mean_monthly_cost, decimals=2)
    return [("Yearly lease", f"Cars times 12 times the leased cars' mean rent of {mean}.")]
