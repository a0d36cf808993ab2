"""The summary of `check`, and what a refused run prints."""

from collections.abc import Sequence

from fleet.errors import InputError
from fleet.findings import Finding, TableReading
from fleet.phrases import count, listing, quoted
from fleet.report.sentences.common import finding_counts, history, together
from fleet.report.terminal.screen import Screen, by_kind
from fleet.sizing.check import Check

_MOST_OF_A_KIND = 20
_MOST_CODES = 40
_TAKEN_FOR = {"unknown": "not known, so passed over"}


def show(screen: Screen, result: Check) -> None:
    show_tables(screen, result.tables)
    fleet = result.fleet
    if fleet.tracking:
        screen.say("Event codes", "bold")
        codes = [
            (x.code, _TAKEN_FOR.get(x.meaning, x.meaning), x.events) for x in fleet.tracking.codes
        ]
        screen.table(["Code", "Taken for", "Rows"], codes[:_MOST_CODES], labels=2)
        if len(codes) > _MOST_CODES:
            screen.say(f"... and {len(codes) - _MOST_CODES:,} more; --json lists them all.")
        screen.say("To change one: --event CODE=MEANING.")
        screen.say()
    screen.say(history(fleet), "bold")
    if fleet.source.units:
        screen.say(f"Units: {'; '.join(fleet.source.units)}")
    show_findings(screen, result.findings)
    step = (
        "analyze shows what fuller cars would save"
        if fleet.has_volumes
        else "cycles shows who holds the cars"
    )
    screen.say(f"Next: if all was read as you meant it, fleet {step}.")


def show_tables(screen: Screen, tables: Sequence[TableReading]) -> None:
    for table in together(tables):
        header = f"header in row {table.header_row}" if table.header_row else "as CLM text"
        screen.say(
            f"{table.table}: {count(table.rows, 'row')} from {table.sheet}, {header}", "bold"
        )
        columns = sorted(table.columns, key=lambda each: (len(each.column), each.column))
        cells = [(each.column, each.header, each.field) for each in columns]
        screen.table(["Column", "Header", "Read as"], cells, labels=3)
        if table.unread:
            names = listing(map(quoted, table.unread), most=30)
            screen.say(f'Not read: {names}. To read one, add --column "FIELD=HEADER".')
        screen.say()


def show_findings(screen: Screen, findings: Sequence[Finding]) -> None:
    screen.say(f"Findings: {finding_counts(findings)}")
    for kind in by_kind(findings):
        screen.findings(kind[:_MOST_OF_A_KIND])
        if (rest := len(kind) - _MOST_OF_A_KIND) > 0:
            screen.say(f"  ... and {rest:,} more like these; --json lists them all.")


def show_refusal(screen: Screen, error: InputError, causes: bool) -> None:
    screen.errors(error.findings)
    if causes:  # a sheet that was not read, say, may be what the errors come from
        screen.findings([each for each in error.findings if each.alert][:4])
    if error.curable:
        screen.say("Correct these, or add --skip-bad-rows to go on without their rows.")
