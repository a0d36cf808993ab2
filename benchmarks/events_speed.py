"""Whole-process time and memory of `fleet cycles` on invented feeds, beside `pandas.read_csv`.

python benchmarks/events_speed.py [--repeats 3] [--events 500000 2000000]

Needs a POSIX system, for each process's peak memory.
"""

import argparse
import compileall
from pathlib import Path

import numpy as np
import worlds
from fleet_speed import ROOT, race, run
from fleets import CACHE

PANDAS = "import pandas, sys; pandas.read_csv(sys.argv[1])"
PLANT = worlds.World(rate=7, transits=(6, 9, 12, 15))
CARS_A_PLANT = 300


def write_feed(path: Path, events: int) -> None:
    """A dirty year of as many plants as it takes, each with its own cars and customers."""
    rng, rows = np.random.default_rng(0), []
    for plant in range(events):
        trips = worlds.run(PLANT, rng, CARS_A_PLANT)
        trips.car += plant * CARS_A_PLANT
        dirty, _ = worlds.soil(worlds.sightings(trips, rng), rng)
        rows += [(*row[:-1], f"{row[-1]} {plant + 1}") for row in dirty if row[2] < worlds.YEAR]
        if len(rows) >= events:
            break
    worlds.write_events(sorted(rows[:events], key=lambda row: int(row[2])), path)


def feed(events: int) -> Path:
    """Made in another process: a child's peak memory starts from its parent's."""
    path = CACHE / f"events-{events}.csv"
    if not path.exists():
        CACHE.mkdir(exist_ok=True)
        run(Path(__file__).absolute(), "--events", events, "--write", path)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--events", type=int, nargs="+", default=[500_000, 1_000_000, 2_000_000])
    parser.add_argument("--write", type=Path, help="only write the first feed, to this file")
    asked = parser.parse_args()
    if asked.write:
        return write_feed(asked.write, asked.events[0])
    compileall.compile_dir(ROOT / "fleet", quiet=1)
    print("| Events | Trips | `fleet cycles` | `pandas.read_csv` | Ratio | Memory |")
    print("|---:|---:|---:|---:|---:|---:|")
    for events in asked.events:
        path = feed(events)
        runs = race(asked.repeats, ours=("-m", "fleet", "cycles", path), peer=("-c", PANDAS, path))
        ours, peer = runs["ours"], runs["peer"]
        trips = ours.output.decode().partition("Based on ")[2].split()[0]
        print(
            f"| {events:,} | {trips} | {ours.seconds:.1f} s | {peer.seconds:.1f} s | "
            f"{ours.seconds / peer.seconds:.1f} | {ours.gigabytes:.2f} GB |"
        )


if __name__ == "__main__":
    main()
