"""`fleet leases` on fleets with riders of 5 to 50 cars, beside `fleet simulate`. Whole process.

python benchmarks/fleet_leases.py [--skip-large]

Needs a POSIX system.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path

from fleet_speed import run, workbook

# Shipments, lanes, cars, gap and seconds.
FLEETS = (
    (1700, 24, 300, 0.005, 5),
    (6500, 176, 1200, 0.01, 30),
    (100_000, 500, 20_000, 0.02, 120),
)


def measure(path: Path, gap: float, seconds: float) -> str:
    ours = run("-m", "fleet", "leases", path, "--json", "--gap", gap, "--time-limit", seconds)
    sizing = run("-m", "fleet", "simulate", path, "--json")
    answer, actions = json.loads(ours.output), defaultdict(set)
    for each in answer["decisions"]:
        if each["lease"].startswith("R-"):
            actions[each["lease"], each["month"]].add(each["action"])
    cells = (
        len(answer["months"][0]["pools"]),
        f"{gap:.1%} in {seconds} s",
        f"{answer['gap']:.2%}, {ours.seconds:.1f} s, {ours.gigabytes:.2f} GB",
        f"{ours.seconds / sizing.seconds:.1f}",
        f"{sum(len(each) > 1 for each in actions.values())} of {len(actions):,}",
        f"{1 - answer['total_cost'] / answer['cost_if_renewed']:.1%}",
    )
    return " | ".join(map(str, cells))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-large", action="store_true")
    print(
        "| Cars | Pools | Aim | `fleet leases` | Over `simulate`'s time | Lease ends with a split "
        "| Saves against renewing all |\n|---|---|---|---|---|---|---|"
    )
    for *sizes, gap, seconds in FLEETS[: -1 if parser.parse_args().skip_large else None]:
        cells = measure(workbook(*sizes, outlook=True), gap, seconds)
        print(f"| {sizes[2]:,} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
