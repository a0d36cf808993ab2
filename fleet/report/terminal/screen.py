"""Printing in which users' text is never markup and no figure is ever cut short."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice, zip_longest

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fleet.findings import Finding
from fleet.model import Fleet
from fleet.report.sentences.common import finding_counts, history, source_names
from fleet.report.text import visible

MOST_ROWS = 15
_LABEL_WIDTH = 13
_LEVEL_STYLES = {"error": "bold red", "warning": "yellow", "note": "dim"}


class Screen:
    def __init__(self, stderr: bool = False) -> None:
        self.console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)

    def say(self, words: str = "", style: str = "") -> None:
        text = Text(visible(words), style)
        for line in text.wrap(self.console, min(self.console.width, 100)) or [text]:
            line.rstrip()
            self.console.print(line)

    def path(self, label: str, path: object) -> None:
        """On one line, so that it can be copied."""
        self.console.print(Text(f"{label}: {visible(str(path))}", "bold"), soft_wrap=True)

    def table(
        self,
        titles: Sequence[str],
        rows: Iterable[Sequence[object]],
        labels: int = 1,
        total: Sequence[object] | None = None,
    ) -> None:
        """The first `labels` columns are text, which folds if it must. The others are figures."""
        body = [[_cell(value) for value in row] for row in (*rows, *([total] if total else []))]
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for at, words in enumerate(titles):
            title = "\n".join(map(visible, words.split("\n")))
            if at < labels:
                table.add_column(title, overflow="fold")
            else:
                width = max(map(cell_len, (*title.split("\n"), *(row[at].plain for row in body))))
                table.add_column(title, justify="right", no_wrap=True, min_width=width)
        for row in body:
            table.add_row(*row, style="bold" if total and row is body[-1] else "")
        self.console.print(table)

    def sum_up(self, terms: Sequence[tuple[str, str]]) -> None:
        """A column of figures under no heading, with the last one bold."""
        table = Table(box=None, show_header=False, pad_edge=False)
        table.add_column(overflow="fold")
        table.add_column(justify="right", no_wrap=True)
        for term in terms:
            table.add_row(*map(_cell, term), style="bold" if term is terms[-1] else "")
        self.console.print(table)

    def labelled(self, lines: Iterable[tuple[str, str]]) -> None:
        """Print each text beside its label, in a column of its own."""
        for label, words in lines:
            text = Text(visible(words))
            for line in text.wrap(self.console, min(self.console.width, 100) - _LABEL_WIDTH):
                line.rstrip()
                self.console.print(Text.assemble((label.ljust(_LABEL_WIDTH), "cyan"), line))
                label = ""

    def title(self, fleet: Fleet) -> None:
        self.say(source_names(fleet), "bold")
        self.say(history(fleet))

    def opening(
        self,
        fleet: Fleet,
        paragraphs: Iterable[Sequence[str]],
        alerts: Sequence[str],
        doubts: Sequence[str] = (),
        assumed: Sequence[str] = (),
    ) -> None:
        self.title(fleet)
        for at, sentences in enumerate(filter(None, paragraphs)):
            self.say()
            self.say(" ".join(sentences))
            for alert in alerts if not at else ():
                self.say(alert, "bold red")
        for doubt in doubts:
            self.say(doubt, "yellow")
        for line in assumed:
            self.hang(Text(visible(f"- {line}")))
        self.say()

    def closing(
        self, fleet: Fleet, findings: Sequence[Finding], next_step: str, most: int = 4
    ) -> None:
        self.say()
        if fleet.source.assumed_units:
            self.say(f"Units: {'; '.join(fleet.source.assumed_units)}")
        where = ". All are in the report, and in --json." if findings else ""
        self.say(f"Findings: {finding_counts(findings)}{where}")
        grave = [each for each in findings if each.level != "note" and not each.in_answer]
        kinds = [kind[0] for kind in by_kind(grave)]
        self.findings(sorted(kinds, key=lambda each: not each.alert)[:most])
        self.say(f"Next: {next_step}")

    def findings(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            level = (f"{finding.level}: ", _LEVEL_STYLES[finding.level])
            self.hang(Text.assemble(level, visible(str(finding))))

    def hang(self, text: Text) -> None:
        """With all lines but the first indented."""
        for at, line in enumerate(text.wrap(self.console, min(self.console.width, 100) - 2)):
            line.rstrip()
            self.console.print(Text("  " if at else "") + line)

    def errors(self, findings: Sequence[Finding], most: int = 20) -> None:
        """Some of every kind, so that a thousand of one cannot hide another."""
        errors = [each for each in findings if each.level == "error"]
        turns = filter(None, chain.from_iterable(zip_longest(*by_kind(errors))))
        shown = set(map(id, islice(turns, most)))
        self.findings(each for each in errors if id(each) in shown)
        if len(errors) > most:
            self.say(f"... and {len(errors) - most:,} more ({len(errors):,} errors in all).")


def by_kind(findings: Iterable[Finding]) -> list[list[Finding]]:
    kinds: dict[tuple[str, str], list[Finding]] = {}
    for each in findings:
        kinds.setdefault((each.level, each.topic), []).append(each)
    return list(kinds.values())


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, int | float):
        return Text(f"{value:,.0f}")
    return Text(visible("" if value is None else str(value)))


def alarm(words: str) -> Text:
    return Text(visible(words), "bold red")


def signed(change: int) -> str:
    return f"{change:+,}" if change else "0"
