"""The `minknap` command: options in, exit code out."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from textwrap import fill
from typing import Annotated, NoReturn

import typer

import minknap
from minknap import checks, families, files

app = typer.Typer(
    help="Minimum knapsacks: choose the cheapest items whose sizes meet a demand.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_FAMILIES = "\n  ".join(["\b\nThe families:", *families.FAMILIES])  # \b keeps the line breaks
_Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same instances.")]


@app.command(
    epilog='The file holds {"costs": [...], "sizes": [[...]], "demands": [...]}, and '
    'optionally "copies".'
)
def solve(
    file: Annotated[Path, typer.Argument(help="An instance as JSON, or - for standard input.")],
    algorithm: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of {', '.join(minknap.ALGORITHMS)}.")
    ] = "exact",
    epsilon: Annotated[
        float, typer.Option(help="fptas and scaled-pareto cost at most 1 + this times the optimum.")
    ] = 0.5,
    time_limit: Annotated[
        float | None, typer.Option(help="Seconds, after which exact gives its best so far.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Solve an instance file."""
    with _as_wrong_call():
        checks.check_name("algorithm", algorithm, minknap.ALGORITHMS)
        checks.checked_epsilon(epsilon)
        checks.checked_seconds(time_limit)
    from_input = str(file) == "-"
    name = "Standard input" if from_input else file
    try:
        instance = files.parse_instance(
            sys.stdin.buffer.read() if from_input else file.read_bytes()
        )
        solution = minknap.solve(*instance, algorithm, epsilon, time_limit)
    except OSError as error:
        _fail(f"Cannot read {name}: {error.strerror}. Give the path of an instance file.")
    except (ValueError, minknap.TooLarge) as error:
        _fail(f"{name}: {error}")
    if as_json:
        print(json.dumps({"format": 1, "algorithm": algorithm, **asdict(solution)}))
    else:
        print(_described(solution))


@app.command(epilog=_FAMILIES)
def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="One of those below.")],
    items: Annotated[int, typer.Option(min=1, help="How many items.")],
    dimensions: Annotated[int, typer.Option(min=1, help="How many demands.")] = 1,
    value_range: Annotated[
        int,
        typer.Option("--range", min=1, help="The largest size drawn. similar-weights ignores it."),
    ] = families.DEFAULT_RANGE,
    seed: _Seed = 0,
) -> None:
    """Print a random instance as JSON. Each demand is half the total size."""
    with _as_wrong_call():
        instance = families.generate(family, items, dimensions, value_range, seed)
    print(json.dumps({"family": family, "seed": seed, **instance._asdict()}))


@app.command(epilog=_FAMILIES)
def experiment(
    family: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this family. May be repeated.")
    ] = None,
    dimensions: Annotated[
        list[int] | None, typer.Option(min=1, help="Only this many dimensions. May be repeated.")
    ] = None,
    instances: Annotated[int, typer.Option(min=1, help="Random instances for each row.")] = 20,
    large_instances: Annotated[
        int, typer.Option(min=0, help="The most for a row of large instances. 0 leaves those out.")
    ] = 3,
    time_limit: Annotated[float, typer.Option(help="Seconds for exact on a large instance.")] = 1,
    seed: _Seed = 0,
    output: Annotated[Path, typer.Option("--output", "-o", help="The workbook to write.")] = Path(
        "minknap-experiment.xlsx"
    ),
) -> None:
    """Compare the algorithms, in tables and a workbook."""
    from minknap.experiment import study, tables, terminal, workbook

    with _as_wrong_call():
        checks.checked_seconds(time_limit)
        for name in family or ():
            checks.check_name("family", name, families.FAMILIES)
        if output.suffix.lower() != ".xlsx":
            raise ValueError("The output is an Excel workbook. Give a name that ends in .xlsx.")
    settings = study.Settings(
        families=tuple(dict.fromkeys(family or families.FAMILIES)),
        dimensions=tuple(sorted(set(dimensions or ()))),
        instances=instances,
        large_instances=min(instances, large_instances),
        time_limit=time_limit,
        seed=seed,
    )
    with _writing(output):
        files.check_writable(output)
    trials = terminal.with_progress(study.trials(settings))
    runs = [run for trial in trials for run in study.run(trial, settings)]
    report = tables.report(runs, settings)
    terminal.show(report)
    with _writing(output):
        files.write_whole(output, workbook.render(report, runs))
    print(_printable(f"Wrote {output}"), file=sys.stderr)


def main() -> None:
    app(prog_name="minknap")


def _described(solution: minknap.Solution) -> str:
    verdict = "proven optimal"
    if not solution.optimal:
        verdict = f"not proven optimal; at most {solution.cost - solution.lower_bound:,} too high"
    taken = [
        f"{item}x{count}" if count > 1 else str(item)
        for item, count in enumerate(solution.counts)
        if count
    ]
    legend = "numbered from 0" + (
        "; 4x2 is two of item 4" if max(solution.counts, default=0) > 1 else ""
    )
    indent = " " * 13
    lines = [
        f"Cost         {solution.cost:,} ({verdict})",
        f"Lower bound  {solution.lower_bound:,}",
        f"Items taken  {len(taken):,} of {len(solution.counts):,} ({legend})",
        fill(", ".join(taken), 80, initial_indent=indent, subsequent_indent=indent),
    ]
    return "\n".join(lines).rstrip()


@contextmanager
def _as_wrong_call() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        _fail(
            f"Cannot write {path}: {error.strerror}. Close it if it is open, or choose another -o."
        )


def _fail(message: str) -> NoReturn:
    print(_printable(f"Error: {message}"), file=sys.stderr)
    raise typer.Exit(1)


def _printable(text: str) -> str:
    """File names and keys are the user's text, and must not steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
