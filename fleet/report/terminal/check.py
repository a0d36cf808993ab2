"""Prints how the input was read: the summary of `check`, and the errors of any refused run.

A finding is an error, warning or note on the input, and those of one kind share a level and a
topic. Tracking events are the railroads' reports of where each car is. They come as a table, or as
raw car location messages (CLM), which have no header.
"""

from collections.abc import Sequence

from fleet.errors import InputError
from fleet.findings import Finding, TableReading
from fleet.model import Fleet
from fleet.phrases import count, listing, quoted
from fleet.report.sentences.common import finding_counts, history, merge_event_tables
from fleet.report.terminal.screen import Screen, by_kind
from fleet.sizing.check import Check

# Longer lists would scroll the rest away. `--json` has them whole.
_MOST_OF_A_KIND = 20
_MOST_CODES = 40
_MOST_UNREAD_COLUMNS = 30
_MOST_CAUSES = 4


def show(screen: Screen, result: Check) -> None:
    """Print the tables and columns that were read, their units, the findings and a next step."""
    fleet = result.fleet
    show_tables(screen, result.tables)
    _show_event_codes(screen, fleet)
    screen.say(history(fleet), "bold")
    if fleet.source.units:
        screen.say(f"Units: {'; '.join(fleet.source.units)}")
    _show_findings(screen, result.findings)
    if fleet.has_volumes:
        next_step = "analyze shows what fuller cars would save"
    else:
        next_step = "cycles shows who holds the cars"
    screen.say(f"Next: if all was read as you meant it, fleet {next_step}.")


def show_tables(screen: Screen, tables: Sequence[TableReading]) -> None:
    """Print where each input table was found, and the field that each column was read as."""
    for table in merge_event_tables(tables):
        header = f"header in row {table.header_row}" if table.header_row else "as CLM text"
        screen.say(
            f"{table.table}: {count(table.rows, 'row')} from {table.sheet}, {header}", "bold"
        )
        # In the sheet's order: by length first, so that column Z comes before AA.
        readings = sorted(table.columns, key=lambda reading: (len(reading.column), reading.column))
        rows = [(reading.column, reading.header, reading.field) for reading in readings]
        screen.table(["Column", "Header", "Read as"], rows, text_columns=3)
        if table.unread:
            names = listing(map(quoted, table.unread), most=_MOST_UNREAD_COLUMNS)
            screen.say(f'Not read: {names}. To read one, add --column "FIELD=HEADER".')
        screen.say()


def _show_event_codes(screen: Screen, fleet: Fleet) -> None:
    """Print what each code of the railroads' tracking events was taken to mean, if any came."""
    if not fleet.tracking:
        return
    codes, rows = fleet.tracking.codes, []
    for code in codes[:_MOST_CODES]:
        meaning = "not known, so passed over" if code.meaning == "unknown" else code.meaning
        rows.append((code.code, meaning, code.events))
    screen.say("Event codes", "bold")
    screen.table(["Code", "Taken for", "Rows"], rows, text_columns=2)
    if len(codes) > _MOST_CODES:
        screen.say(f"... and {len(codes) - _MOST_CODES:,} more; --json lists them all.")
    screen.say("To change one: --event CODE=MEANING.")
    screen.say()


def _show_findings(screen: Screen, findings: Sequence[Finding]) -> None:
    """Print the number of findings, and then the first ones of each kind."""
    screen.say(f"Findings: {finding_counts(findings)}")
    for kind in by_kind(findings):
        screen.findings(kind[:_MOST_OF_A_KIND])
        hidden = len(kind) - _MOST_OF_A_KIND
        if hidden > 0:
            screen.say(f"  ... and {hidden:,} more like these; --json lists them all.")


def show_refusal(screen: Screen, error: InputError, with_causes: bool) -> None:
    """Print the errors for which the input was refused.

    `with_causes` adds the first few findings that can make an answer wrong (those with an `alert`).
    A sheet that was not read, say, may be what the errors come from.
    """
    screen.errors(error.findings)
    if with_causes:
        screen.findings([finding for finding in error.findings if finding.alert][:_MOST_CAUSES])
    if error.curable:  # the rest of the input could be read without the bad rows
        screen.say("Correct these, or add --skip-bad-rows to go on without their rows.")
