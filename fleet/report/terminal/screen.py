"""Prints paragraphs, tables and findings in the terminal, for every command's summary.

Text from the user's files is never taken for markup, and no figure is ever cut short. `visible`
replaces its control characters.

A finding is an error, warning or note on the input, and findings are of one kind if they share
their level and topic. An alert says why the answer may not hold. A doubt is something that the data
cannot tell.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fleet.findings import Finding
from fleet.model import Fleet
from fleet.report.sentences.common import finding_counts, history, source_names
from fleet.report.text import visible

MOST_ROWS = 15  # of a table of lanes or pools; the Excel report has them all
_WIDEST_TEXT = 100  # characters; longer lines are hard to read
_LABEL_WIDTH = 13
_INDENT = "  "
_LEVEL_STYLES = {"error": "bold red", "warning": "yellow", "note": "dim"}


class Screen:
    """The standard output or the standard error, with the ways in which a summary prints to it."""

    def __init__(self, stderr: bool = False) -> None:
        self.console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)

    def say(self, words: str = "", style: str = "") -> None:
        """Print a wrapped paragraph, or a blank line if there are no words."""
        text = Text(visible(words), style)
        for line in self._wrap(text) or [text]:
            self.console.print(line)

    def path(self, label: str, path: object) -> None:
        """Print a path on one line however long it is, so that it can be copied."""
        self.console.print(Text(f"{label}: {visible(str(path))}", "bold"), soft_wrap=True)

    def table(
        self,
        titles: Sequence[str],
        rows: Iterable[Sequence[object]],
        text_columns: int = 1,
        total: Sequence[object] | None = None,
    ) -> None:
        """Print a table, with `total` as a last row in bold.

        The first `text_columns` hold text, which wraps if it must. The others hold figures,
        which always get their full width.
        """
        body = [[_cell(value) for value in row] for row in rows]
        if total:
            body.append([_cell(value) for value in total])
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for column, words in enumerate(titles):
            title_lines = [visible(line) for line in words.split("\n")]
            title = "\n".join(title_lines)
            if column < text_columns:
                table.add_column(title, overflow="fold")
            else:
                figures = [row[column].plain for row in body]
                width = max(map(cell_len, title_lines + figures))
                table.add_column(title, justify="right", no_wrap=True, min_width=width)
        for row in body:
            table.add_row(*row, style="bold" if total and row is body[-1] else "")
        self.console.print(table, crop=False)  # cropped at the edge, "-10" would read as "-1"

    def addition(self, terms: Sequence[tuple[str, str]]) -> None:
        """Print (label, figure) pairs like a sum on paper: no heading, and the last in bold."""
        table = Table(box=None, show_header=False, pad_edge=False)
        table.add_column(overflow="fold")
        table.add_column(justify="right", no_wrap=True)
        for term in terms:
            table.add_row(*map(_cell, term), style="bold" if term is terms[-1] else "")
        self.console.print(table)

    def labelled(self, lines: Iterable[tuple[str, str]]) -> None:
        """Print each text beside its label, in a column of its own."""
        for label, words in lines:
            for line in self._wrap(Text(visible(words)), margin=_LABEL_WIDTH):
                self.console.print(Text.assemble((label.ljust(_LABEL_WIDTH), "cyan"), line))
                label = ""  # only the first line has it

    def title(self, fleet: Fleet) -> None:
        """Print the names of the input files, and how much history they hold."""
        self.say(source_names(fleet), "bold")
        self.say(history(fleet))

    def opening(
        self,
        fleet: Fleet,
        answer: Sequence[str],
        alerts: Sequence[str],
        doubts: Sequence[str] = (),
        assumptions: Sequence[str] = (),
    ) -> None:
        """Print what stands above a summary's tables.

        That is the title, the sentences of the answer as one paragraph, the alerts in red (only if
        there is an answer), the doubts in yellow, and a list of the assumptions.
        """
        self.title(fleet)
        if answer:
            self.say()
            self.say(" ".join(answer))
            for alert in alerts:
                self.say(alert, "bold red")
        for doubt in doubts:
            self.say(doubt, "yellow")
        for assumption in assumptions:
            self._print_hanging(Text(visible(f"- {assumption}")))
        self.say()

    def closing(
        self, fleet: Fleet, findings: Sequence[Finding], next_step: str, most_findings: int = 4
    ) -> None:
        """Print what stands below a summary's tables: assumed units, findings and the next step.

        All findings are counted, and up to `most_findings` are listed: one error or warning of each
        kind that the answer has not already stated. Those that can make the answer wrong come
        first.
        """
        self.say()
        if fleet.source.assumed_units:
            self.say(f"Units: {'; '.join(fleet.source.assumed_units)}")
        where = ". All are in the report, and in --json." if findings else ""
        self.say(f"Findings: {finding_counts(findings)}{where}")
        untold = [
            finding for finding in findings if finding.level != "note" and not finding.in_answer
        ]
        examples = [kind[0] for kind in by_kind(untold)]
        examples.sort(key=lambda finding: not finding.alert)
        self.findings(examples[:most_findings])
        self.say(f"Next: {next_step}")

    def findings(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            level = (f"{finding.level}: ", _LEVEL_STYLES[finding.level])
            self._print_hanging(Text.assemble(level, visible(str(finding))))

    def errors(self, findings: Sequence[Finding], most: int = 20) -> None:
        """Print up to `most` of the errors among the findings, in their own order.

        Some of every kind are chosen, so that a thousand of one kind cannot hide another.
        """
        errors = [finding for finding in findings if finding.level == "error"]
        chosen = list(_one_of_each_in_turn(by_kind(errors)))[:most]
        chosen_ids = set(map(id, chosen))  # by identity, since two errors may be equal
        self.findings(error for error in errors if id(error) in chosen_ids)
        if len(errors) > most:
            self.say(f"... and {len(errors) - most:,} more ({len(errors):,} errors in all).")

    def _print_hanging(self, text: Text) -> None:
        """Print a paragraph with all lines but the first indented."""
        indent = ""
        for line in self._wrap(text, margin=len(_INDENT)):
            self.console.print(Text(indent) + line)
            indent = _INDENT

    def _wrap(self, text: Text, margin: int = 0) -> list[Text]:
        """Return the text as lines that leave `margin` characters free, with no trailing spaces."""
        lines = list(text.wrap(self.console, min(self.console.width, _WIDEST_TEXT) - margin))
        for line in lines:
            line.rstrip()  # in place
        return lines


def by_kind(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Return the findings in groups of one level and topic, in order of first appearance."""
    kinds: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        kinds.setdefault((finding.level, finding.topic), []).append(finding)
    return list(kinds.values())


def _one_of_each_in_turn(kinds: Sequence[Sequence[Finding]]) -> Iterator[Finding]:
    """Yield the first finding of every kind, then the second of every kind, and so on."""
    for one_of_each in zip_longest(*kinds):
        yield from filter(None, one_of_each)


def _cell(value: object) -> Text:
    """Return a value as a table cell. A number is rounded to a whole one, and None is blank."""
    if isinstance(value, Text):
        return value
    if isinstance(value, int | float):
        return Text(f"{value:,.0f}")
    return Text(visible("" if value is None else str(value)))


def alarm(words: str) -> Text:
    """Return a table cell in bold red."""
    return Text(visible(words), "bold red")


def signed(change: int) -> str:
    """Return a change as "+3" or "-3", and no change as "0"."""
    return f"{change:+,}" if change else "0"
