"""Progress on standard error, and the tables on standard output."""

from collections.abc import Iterator
from itertools import groupby

import rich.box
import rich.table
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from minknap.experiment.study import Trial
from minknap.experiment.tables import Column, Report, Table


def with_progress(trials: list[Trial]) -> Iterator[Trial]:
    """A bar in a terminal; elsewhere, a line for each family."""
    console = Console(stderr=True, markup=False, highlight=False)
    columns = "{task.description}", BarColumn(None), MofNCompleteColumn(), TimeElapsedColumn()
    # A refresh thread would disturb the timings.
    with Progress(
        *columns,
        console=console,
        transient=True,
        auto_refresh=False,
        disable=not console.is_terminal,
    ) as progress:
        task = progress.add_task("", total=len(trials))
        done = 0
        for name, group in groupby(trials, lambda trial: f"{trial.part}: {trial.family}"):
            if not console.is_terminal:
                console.print(f"[{done}/{len(trials)}] {name}")
            for trial in group:
                progress.update(task, description=name, completed=done, refresh=True)
                yield trial
                done += 1


def show(report: Report) -> None:
    console = Console(markup=False, highlight=False)
    sections = [section for sections in report.by_family.values() for section in sections]
    for section in [*sections, *report.summary]:
        console.print(section.title, style="bold")
        for table in (section.ratios, section.times):
            console.print(table.title)
            console.print(_rendered(table))
            console.print()
    for note in report.notes:
        console.print(note)


def _rendered(table: Table) -> rich.table.Table:
    rendered = rich.table.Table(
        box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0, header_style=""
    )
    for column in table.columns:
        is_text = isinstance(column.values[0], str)
        # Names on two lines let the widest table fit in 80 columns.
        heading = column.heading.replace("-", "-\n")
        rendered.add_column(
            heading, justify="left" if is_text else "right", overflow="fold", no_wrap=not is_text
        )
    for row in zip(*map(_texts, table.columns), strict=True):
        rendered.add_row(*row)
    return rendered


def _texts(column: Column) -> list[str]:
    return [
        value if isinstance(value, str) else f"{value:,.{column.decimals}f}"
        for value in column.values
    ]
