"""How often a lasting change is called a step, and how often a history with none gets one.

python benchmarks/step_score.py [--histories 100] [--seed 1]

Each change comes on a day drawn from two to ten months before the history ends. The exit code is 1
if under 80% of one kind are found, or if over 15% of all the histories with no step get one.
"""

import argparse
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from worlds import Trips, World, draw, write_detail

import fleet
from fleet.model import no_progress
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.assumptions import Assumption

LEAST_FOUND, MOST_FALSE = 0.8, 0.15
TWO_LANES = World(transits=(6, 14))
WORLDS = {
    "steady": TWO_LANES,
    "seasonal": replace(TWO_LANES, season=0.3),
    "strong season": replace(TWO_LANES, season=0.6),
    "lumpy": replace(TWO_LANES, season=0.15, lumpy=0.15),
    "slow winters, congested": replace(TWO_LANES, winter=0.25, congestion=0.08),
    "large": replace(TWO_LANES, rate=6),
}
CHANGES = ("none", "halving", "doubling", "fivefold dwell")


def history(world: World, change: str, random: np.random.Generator) -> Trips:
    """A halving starts from the world's pace, and so does a doubling."""
    faster = replace(world, rate=2 * world.rate) if change == "doubling" else world
    day, lane, legs = draw(faster, random)
    after, kept = day >= random.integers(61, 305), day >= 0
    if change in ("halving", "doubling"):
        kept &= (after != (change == "halving")) | (random.random(len(day)) < 0.5)
    elif change == "fivefold dwell":
        legs[after & (lane == 0), 2] *= 5
    day, lane, legs = day[kept], lane[kept], legs[kept]
    return Trips(day, lane, legs, np.arange(len(day)) % 900, day, legs[:, 0])


def share_called(world: World, change: str, histories: int, seed: int) -> float:
    random, called = np.random.default_rng(seed), 0
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(histories):
            path = write_detail(history(world, change, random), Path(folder, "detail.csv"))
            called += any(each.kind == "step" for each in doubts(fleet.load(path)))
    return called / histories


def doubts(read: fleet.Fleet) -> tuple[Assumption, ...]:
    """Without the sizing that `simulate` would spend on them."""
    scenario = Scenario("actual", "origin", 0, 3, 0, 0, False, 0)
    return find_needs(read, scenario, no_progress).pools[0].range.assumptions


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    options, rows = parser.parse_args(), []
    print("| World | No step | Halving | Doubling | Fivefold dwell |\n|---|---|---|---|---|")
    for name, world in WORLDS.items():
        rows.append(
            [share_called(world, each, options.histories, options.seed) for each in CHANGES]
        )
        print(f"| {name} | {' | '.join(f'{share:.0%}' for share in rows[-1])} |", flush=True)
    means = np.mean(rows, axis=0)
    print(f"| All | {' | '.join(f'{share:.0%}' for share in means)} |")
    return bool(means[0] > MOST_FALSE or means[1:].min() < LEAST_FOUND)


if __name__ == "__main__":
    sys.exit(int(main()))
