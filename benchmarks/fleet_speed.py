"""Whole-process time and memory of `fleet analyze` and `fleet simulate`, beside their peers.

python benchmarks/fleet_speed.py [--repeats 3] [--skip-million]

Needs a POSIX system, for each process's peak memory.
"""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from fleets import CACHE

ROOT = Path(__file__).parents[1]
PANDAS = "import pandas, sys; pandas.read_excel(sys.argv[1], sheet_name=None, engine='openpyxl')"
CALAMINE = (
    "import python_calamine as c, sys; book = c.CalamineWorkbook.from_path(sys.argv[1]); "
    "rows = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]"
)


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    output: bytes


def run(*arguments: object) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, *map(str, arguments)]
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE)
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        raise SystemExit(f"{command} failed")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9, output)


def race(repeats: int, **commands: tuple[object, ...]) -> dict[str, Run]:
    """Each command's median run. They take turns, so that all meet the same machine."""
    runs = [{name: run(*command) for name, command in commands.items()} for _ in range(repeats)]
    return {name: statistics.median_low(each[name] for each in runs) for name in commands}


def workbook(shipments: int, lanes: int, cars: int, outlook: bool = False) -> Path:
    """Made in another process: a child's peak memory starts from its parent's."""
    path = CACHE / f"{'riders' if outlook else 'speed'}-{shipments}.xlsx"
    if not path.exists():
        CACHE.mkdir(exist_ok=True)
        sizes = ("--shipments", shipments, "--lanes", lanes, "--cars", cars)
        run(ROOT / "benchmarks" / "fleets.py", path, *sizes, *["--outlook", "--riders"] * outlook)
    return path


def show(what: str, ours: Run, peer: str, theirs: Run) -> None:
    print(
        f"| {what} | {ours.seconds:.2f} s, {ours.gigabytes:.2f} GB | {peer} "
        f"| {theirs.seconds:.2f} s | {ours.seconds / theirs.seconds:.2f} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--skip-million", action="store_true")
    options = parser.parse_args()
    for package in ("fleet", "minknap"):  # as pip does, and has done for the peers
        compileall.compile_dir(ROOT / package, quiet=1)
    analyze = ("-m", "fleet", "analyze")
    print("| Run | Ours | Against | Theirs | Ratio |\n|---|---|---|---|---|")
    small = race(
        3 * options.repeats,
        ours=(*analyze, ROOT / "sample_data" / "workbook.xlsx"),
        imports=("-c", "import pandas, openpyxl"),
    )
    show("`analyze`, the sample", small["ours"], "`import pandas, openpyxl`", small["imports"])
    path = workbook(100_000, 500, 20_000)
    large = race(
        options.repeats,
        ours=(*analyze, path),
        pandas=("-c", PANDAS, path),
        calamine=("-c", CALAMINE, path),
        simulate=("-m", "fleet", "simulate", path),
        **{} if options.skip_million else {"huge": (*analyze, workbook(1_000_000, 5000, 200_000))},
    )
    ours = "`analyze`, 100,000 shipments"
    show(ours, large["ours"], "`pandas.read_excel` with openpyxl", large["pandas"])
    show(ours, large["ours"], "a bare python-calamine parse", large["calamine"])
    show("`simulate`, 100,000 shipments", large["simulate"], ours, large["ours"])
    if not options.skip_million:
        show("`analyze`, 1,000,000 shipments", large["huge"], ours, large["ours"])


if __name__ == "__main__":
    main()
