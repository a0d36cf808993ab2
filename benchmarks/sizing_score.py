"""What a size from one year delivers in fresh years, on invented plants whose true need is known.

python benchmarks/sizing_score.py [--histories 30] [--seed 1] [--more]

A world misses with under 93% on time, or over 1.12 times the need (3 cars more in a small pool).
The exit code is then 1.
"""

import argparse
import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from worlds import YEAR, World, run, service, true_need, write_detail

import fleet

LEAST_SERVICE, MOST_CARS, MOST_MORE = 0.93, 1.12, 3
METHODS = {"default": {}, "lease": {"margin": "lease"}, "history": {"future": "history"}}


@dataclass(frozen=True)
class Case:
    world: World
    fleet: float = 1.5  # the cars that ran the history, over the true need
    dwell: str = "work"
    order_dates: bool = False
    years: int = 1


CASES = {
    "steady": Case(World()),
    "small": Case(World(rate=0.4)),
    "scheduled": Case(World(scheduled=True)),
    "seasonal": Case(World(season=0.3)),
    "lumpy": Case(World(season=0.15, lumpy=0.15)),
    "winter": Case(World(winter=0.25)),
    "congested": Case(World(congestion=0.08, transits=(6, 14))),
    "blocks": Case(World(block=5)),
    "short of cars, order dates": Case(World(), fleet=0.9, order_dates=True),
    "surplus hidden in dwell": Case(World(), dwell="tracked"),
}
MORE = {
    "large": Case(World(rate=6)),
    "thin schedule": Case(World(rate=0.13, scheduled=True)),
    "unit trains": Case(World(block=20, scheduled=True, season=0.2)),
    "strong season": Case(World(season=0.6)),
    "very lumpy": Case(World(lumpy=0.3)),
    "scheduled, congested": Case(World(scheduled=True, congestion=0.1)),
    "a bit of everything": Case(
        World(3, 0.2, 0.1, 2, winter=0.15, congestion=0.06, transits=(5, 12, 20))
    ),
    "two years": Case(World(season=0.3, lumpy=0.1), years=2),
}


def sizes(case: Case, histories: int, seed: int) -> dict[str, list[int]]:
    cars, random = round(case.fleet * true_need(case.world)), np.random.default_rng(seed)
    found: dict[str, list[int]] = {
        name: [] for name in ("default", "plain", "lease", "history", "thumb")
    }
    loading = case.world.loading if case.dwell == "tracked" else None
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(histories):
            trips = run(case.world, random, cars, case.years)
            read = fleet.load(
                write_detail(trips, Path(folder, "d.csv"), case.dwell, case.order_dates)
            )
            for name, options in METHODS.items():
                sized = fleet.simulate(read, loading_days=loading, **options)
                found[name].append(sized.cars_needed)
                if name == "default":
                    found["plain"].append(sized.cars_plain)
            car_days = trips.legs[:, 1:].sum() + (
                loading * len(trips.legs) if loading else trips.legs[:, 0].sum()
            )
            found["thumb"].append(math.ceil(1.1 * car_days / (YEAR * case.years)))
    return found


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--more", action="store_true", help="the further worlds instead")
    options, missed = parser.parse_args(), False
    print(
        "| World | True need | `simulate` | Its plain need | `--margin lease` | `--future history` "
        "| Rule of thumb |\n|---|---|---|---|---|---|---|"
    )
    for name, case in (MORE if options.more else CASES).items():
        need, cells = true_need(case.world), []
        for method, found in sizes(case, options.histories, options.seed).items():
            delivered = np.mean([service(case.world, cars) for cars in found])
            holds = delivered >= LEAST_SERVICE and np.mean(found) <= max(
                MOST_CARS * need, need + MOST_MORE
            )
            missed |= method in ("default", "lease") and not holds
            cells.append(
                f"{delivered:.1%} with {np.mean(found) / need:.2f}×" + ", misses" * (not holds)
            )
        print(f"| {name} | {need} | {' | '.join(cells)} |", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(int(main()))
