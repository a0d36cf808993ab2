"""`fleet leases` over 36 months, whole process, and what it saves against two simpler policies.

python benchmarks/fleet_leases.py [--skip-large]

Holding the peak gives each pool its busiest month's cars all year, on the cheapest leases that do
that. Needs a POSIX system.
"""

import argparse
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from fleet_speed import run, workbook

MONTHS = 36
# Shipments, lanes, cars, gap and seconds.
FLEETS = (
    (1700, 24, 300, 0.005, 10),
    (6500, 176, 1200, 0.01, 30),
    (100_000, 500, 20_000, 0.02, 120),
)


def holding_the_peak(path: str, gap: float, seconds: float) -> float:
    import numpy as np

    import fleet
    from fleet.model import no_progress
    from fleet.options import OPTIONS
    from fleet.options.option import choose
    from fleet.sizing.leases.actions import make_problem
    from fleet.sizing.leases.leases import open_market
    from fleet.sizing.planning.solver.problem import Clock
    from fleet.sizing.supply.solver.search import solve

    read = fleet.load(path)
    given = defaultdict(lambda: None, months=MONTHS)
    market = open_market(read, choose(OPTIONS.values(), given, read.source.settings), no_progress)
    need = market.rules.needs.by_month(MONTHS, no_progress)[0]
    peak = np.repeat(need.reshape(len(need), -1, 12).max(axis=2), 12, axis=1)
    calendar = solve(make_problem(market, peak), gap, Clock(seconds), lambda _: None).calendar
    calendar.problem = make_problem(market, need)  # cars beyond the real need are stored
    return calendar.score()[1]


def measure(path: Path, gap: float, seconds: float) -> str:
    ours = run("-m", "fleet", "leases", path, "--json", "--gap", gap, "--time-limit", seconds)
    answer = json.loads(ours.output)
    assert len(answer["months"]) == MONTHS
    command = [sys.executable, __file__, "--peak", json.dumps([str(path), gap, seconds])]
    peak, total = float(subprocess.check_output(command)), answer["total_cost"]
    short = sum(month["short"] for month in answer["months"])
    return (
        f"{len(answer['months'][0]['pools'])} | {gap:.1%} in {seconds} s | {answer['gap']:.2%}, "
        f"{ours.seconds:.1f} s, {ours.gigabytes:.2f} GB | {short:,} | "
        f"{1 - total / answer['cost_if_renewed']:.1%} | {1 - total / peak:.1%}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-large", action="store_true")
    parser.add_argument("--peak", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.peak:
        print(holding_the_peak(*json.loads(options.peak)))
        return
    print(
        "| Cars | Pools | Aim | `fleet leases` | Car-months short | Saves against renewing all | "
        "Against holding the peak |"
    )
    print("|---|---|---|---|---|---|---|")
    for *sizes, gap, seconds in FLEETS[: -1 if options.skip_large else None]:
        print(
            f"| {sizes[2]:,} | {measure(workbook(*sizes, outlook=True), gap, seconds)} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
