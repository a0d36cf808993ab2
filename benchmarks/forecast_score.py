"""What a fleet that follows the monthly needs delivers, given the true volumes as the forecast.

python benchmarks/forecast_score.py [--histories 10] [--seed 1]

Each invented plant has a year of history and then a year that differs. A world misses with under
93% on time, or over 1.15 times the car-months of the 95th percentile of cars out. The exit code is
then 1.
"""

import argparse
import csv
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
from worlds import CUSTOMERS, GRACE, PLANT, START, Trips, write_detail

import fleet

LEAST_SERVICE, MOST_CAR_MONTHS = 0.93, 1.15
MONTHS = [date(2024 + month // 12, month % 12 + 1, 1) for month in range(25)]
EDGES = np.array([(month - START.date()).days for month in MONTHS])
TRANSITS = np.array([10.0, 16.0])
OTHER_DAYS = 3 + 7  # at the plant and at the customer


@dataclass(frozen=True)
class Plant:
    rate: Callable[[np.ndarray], np.ndarray]  # the first lane's orders a day, by month from 0 to 23
    second_lane: Callable[[np.ndarray], np.ndarray] = np.zeros_like
    block: int = 1
    winter: float = 0

    def rates(self) -> np.ndarray:
        month = np.arange(24.0)
        return np.array([self.rate(month), self.second_lane(month)])


PLANTS = {
    "strong season": Plant(lambda month: 2 + 1.5 * np.cos(month * np.pi / 6)),
    "growth by half": Plant(lambda month: np.where(month < 12, 2, 3)),
    "collapse": Plant(lambda month: np.where(month < 15, 3, 0.5)),
    "a lane opens": Plant(lambda month: 0 * month + 1.5, lambda month: 1.0 * (month >= 16)),
    "a season moves, in blocks": Plant(lambda month: 3 + 1.5 * np.sin(month * np.pi / 8), block=4),
    "growth, slow winters": Plant(lambda month: 1.5 + month / 16, winter=0.25),
}


def draw(plant: Plant, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Two years' order days, lanes and legs."""
    orders = random.poisson(np.repeat(plant.rates(), np.diff(EDGES), axis=1) / plant.block)
    day, lane = (
        np.repeat(each, plant.block * orders.T.ravel())
        for each in np.indices(orders.T.shape).reshape(2, -1)
    )
    transit = TRANSITS[lane] * (1 + plant.winter * np.cos(2 * np.pi * (day - 20) / 365))
    shapes, means = (
        np.array([4, 9, 2, 9]),
        np.column_stack([0 * day + 3, transit, 0 * day + 7, 1.1 * transit]),
    )
    return day, lane, random.gamma(shapes, means / shapes)


def monthly_needs(
    plant: Plant, random: np.random.Generator, folder: Path, margin: str
) -> list[int]:
    both_years = draw(plant, random)
    day, lane, legs = (each[both_years[0] < EDGES[12]] for each in both_years)
    write_detail(
        Trips(day, lane, legs, np.arange(len(day)) % 400, day, legs[:, 0]), folder / "detail.csv"
    )
    loads = (plant.rates() * np.diff(EDGES))[:, 12:]
    with (folder / "forecast.csv").open("w", newline="") as file:
        rows = [
            [PLANT, CUSTOMERS[at], "loads", *row]
            for at, row in enumerate(loads.round(1))
            if row.any()
        ]
        csv.writer(file).writerows([["Origin", "Destination", "Unit", *MONTHS[12:24]], *rows])
    read = fleet.load(folder, cycle_days=OTHER_DAYS + 2.1 * TRANSITS[1])
    return [
        month.cars_needed for month in fleet.simulate(read, forecast_error=0, margin=margin).months
    ]


def follow(needs: list[int], day: np.ndarray, cycle: np.ndarray) -> tuple[int, int]:
    """Orders on time, and in all. An order leaves once fewer cars are out than the month has."""
    out = sorted((day + cycle)[day < EDGES[12]].tolist())
    on_time, start = 0, 0.0
    for ordered, held in zip(
        day[day >= EDGES[12]].tolist(), cycle[day >= EDGES[12]].tolist(), strict=True
    ):
        start = max(start, ordered)
        while True:
            month = min(23, int(EDGES.searchsorted(start, "right")) - 1)
            out = [back for back in out if back > start]
            if len(out) < max(needs[month - 12], month == 23):
                break
            start = min([*out, EDGES[month + 1] if month < 23 else np.inf])
        on_time += start <= ordered + GRACE
        out.append(start + held)
    return on_time, int(np.count_nonzero(day >= EDGES[12]))


def score(
    plant: Plant, histories: int, seed: int, years: int = 40, margin: str = "keep"
) -> tuple[float, float]:
    """The share on time, and the car-months over those of the 95th percentile of cars out."""
    random = np.random.default_rng(seed)
    fresh = [
        (day, legs.sum(axis=1)) for day, _, legs in (draw(plant, random) for _ in range(years))
    ]
    days = np.arange(EDGES[12], EDGES[24])
    out = np.array(
        [
            day.searchsorted(days, "right") - np.sort(day + cycle).searchsorted(days, "right")
            for day, cycle in fresh
        ]
    )
    high = sum(
        np.quantile(month, 0.95) for month in np.split(out, EDGES[13:24] - EDGES[12], axis=1)
    )
    with tempfile.TemporaryDirectory() as folder:
        found = [monthly_needs(plant, random, Path(folder), margin) for _ in range(histories)]
    on_time, orders = np.sum([follow(needs, *year) for needs in found for year in fresh], axis=0)
    return float(on_time / orders), float(np.sum(found) / histories / high)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--margin", choices=("keep", "lease"), default="keep")
    options, missed = parser.parse_args(), False
    print("| World | On time | Car-months, over the 95th percentile's |\n|---|---|---|")
    for name, plant in PLANTS.items():
        delivered, cars = score(plant, options.histories, options.seed, margin=options.margin)
        misses = delivered < LEAST_SERVICE or cars > MOST_CAR_MONTHS
        print(f"| {name} | {delivered:.1%} | {cars:.2f}{', misses' * misses} |", flush=True)
        missed |= misses
    return missed


if __name__ == "__main__":
    sys.exit(int(main()))
