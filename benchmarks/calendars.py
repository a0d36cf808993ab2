"""`fleet review` beside `fleet simulate` on 40 seeded fleets of 20 to 300 cars. Whole process.

python benchmarks/calendars.py

Needs a POSIX system.
"""

import json
import statistics
from pathlib import Path

import numpy as np
from fleet_speed import run
from fleets import CACHE, make_fleet, save

FLEETS = 40


def small_fleet(seed: int) -> Path:
    """Write a fleet with a forecast and offers. Three in four have riders."""
    path = CACHE / f"calendar-{seed}.xlsx"
    if not path.exists():
        CACHE.mkdir(exist_ok=True)
        random = np.random.default_rng([seed, 2])
        cars = round(np.geomspace(20, 300, FLEETS)[seed])
        lanes = int(random.integers(2, 4 + cars // 12))
        shipments = round(cars * random.uniform(5.5, 8))
        tables = make_fleet(shipments, lanes, cars, seed=seed, outlook=True, riders=seed % 4 > 0)
        save(tables, path)
    return path


def main() -> None:
    ratios, gaps = [], []
    for seed in range(FLEETS):
        path = small_fleet(seed)
        review, simulate = (run("-m", "fleet", name, path) for name in ("review", "simulate"))
        ratios.append(review.seconds / simulate.seconds)
        gaps.append(json.loads(run("-m", "fleet", "leases", path, "--json").output)["gap"])
    print("| | Median | Worst |\n|---|---|---|")
    print(f"| `review` over `simulate` | {statistics.median(ratios):.1f} | {max(ratios):.1f} |")
    print(f"| Proven gap | {statistics.median(gaps):.1%} | {max(gaps):.1%} |")


if __name__ == "__main__":
    main()
