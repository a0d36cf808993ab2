"""Five years of following `fleet leases`, beside three simple rules.

python benchmarks/rolling.py [--worlds 12]

One invented plant has a season and a drifting level, and in every third world loses 30% of its
volume unforeseen. Every six months the analyst exports her data as it stands, with a forecast that
is some 15% out, and carries out the calendar's first six months. Cars that went back are gone from
Cost Per Car and still in Detail.
"""

import argparse
import csv
import heapq
import tempfile
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import fleet

MONTHS, STEP, LOADING, GRACE, TRUCK = 60, 6, 4, 3, 3000
RATES, DELIVERY, RETURN = {12: 1000, 36: 850, 60: 750}, 1500, 2500
CARS_A_LOAD = 1.3  # chosen in hindsight, on these very worlds
LEGS = ("Origin Dwell", "Loaded Transit", "Destination Dwell", "Empty Transit")
Needs = dict[int, list[int]]  # by the month of a run, each month's need from then on


def first(month: int) -> date:
    return date(2027 + month // 12, month % 12 + 1, 1)


def day(month: int) -> int:
    return (first(month) - first(0)).days


def dated(days: int) -> date:
    return first(0) + timedelta(days)


class World:
    def __init__(self, seed: int) -> None:
        random, months = np.random.default_rng(seed), range(-12, 2 * MONTHS + 12)
        drift = random.normal(random.normal(0, 0.08) / 12, 0.08 / 12**0.5, len(months) - 12)
        level = np.exp(np.r_[np.zeros(12), drift.cumsum()])
        season = 1 + 0.15 * np.cos(np.pi * (np.array(months) - 5) / 6)
        self.loss = int(random.integers(6, 31)) if seed % 3 == 0 else np.inf
        self.expected = dict(zip(months, 60 * level * season, strict=True))

        def order(month: int) -> tuple[int, int]:
            """Its day and its cycle."""
            ordered = int(random.integers(day(month), day(month + 1)))
            return ordered, LOADING + max(6, round(random.gamma(18.8, 26 / 18.8)))

        self.orders = {
            month: sorted(order(month) for _ in range(random.poisson(self.loads(month, month))))
            for month in range(-12, MONTHS)
        }
        self.error = {month: np.exp(random.normal(0, 0.15)) for month in range(0, MONTHS, STEP)}

    def loads(self, month: int, seen_from: int) -> float:
        return self.expected[month] * (0.7 if self.loss <= min(month, seen_from) else 1)


@dataclass
class Car:
    last_month: int
    rent: float
    back: int


class Shipper:
    """With `truck`, a late order goes by truck at that extra cost. Otherwise it waits."""

    def __init__(self, world: World, truck: float | None) -> None:
        self.world, self.truck, self.waiting, self.trips = world, truck, [], []
        self.cars = {f"OLDX {n + 1}": Car(n * 48 // 80, 820, -999) for n in range(80)}
        self.cash = self.on_time = self.leased = 0
        for month in range(-12, 0):
            self.live(month)
        self.cash = self.on_time = 0

    def live(self, month: int) -> None:
        self.cash += sum(car.rent for car in self.cars.values())
        self.waiting += self.world.orders[month]
        free = sorted((max(car.back, day(month)), name) for name, car in self.cars.items())
        while self.waiting and free:
            ordered, cycle = self.waiting[0]
            start = max(ordered, free[0][0])
            if self.truck and start > ordered + GRACE:
                self.cash += self.truck
            elif start >= day(month + 1):
                break
            else:
                name = heapq.heapreplace(free, (start + cycle, free[0][1]))[1]
                self.cars[name].back = start + cycle
                self.on_time += start <= ordered + GRACE
                self.trips.append((name, ordered, start, cycle))
            self.waiting.pop(0)

    def lease(self, month: int, term: int, rent: float) -> str:
        self.leased += 1
        self.cars[name := f"NEWX {self.leased}"] = Car(month + term - 1, rent, day(month))
        self.cash += DELIVERY
        return name

    def renew(self, name: str, month: int, term: int, rent: float) -> None:
        self.cars[name].last_month, self.cars[name].rent = month + term - 1, rent

    def give_back(self, name: str) -> None:
        del self.cars[name]
        self.cash += RETURN

    def outcome(self) -> tuple[float, float]:
        """All that it cost, with later rent on cars that will not be needed; the share on time."""
        stranded = 0
        for month in range(MONTHS, 2 * MONTHS):
            year = range(month - month % 12, month - month % 12 + 12)
            needed = round(1.25 * max(self.world.loads(each, each) for each in year))
            rents = sorted(car.rent for car in self.cars.values() if car.last_month >= month)
            stranded += sum(rents[needed:])
        orders = sum(len(self.world.orders[month]) for month in range(MONTHS))
        return self.cash + RETURN * len(self.cars) + stranded, self.on_time / orders

    def export(self, now: int, folder: str) -> None:
        detail = [["Car", "Origin", "Destination", "Litres", "Order Date", "Ship Date", *LEGS]]
        for name, ordered, start, cycle in self.trips:
            if day(now - 12) <= start < day(now):
                legs = LOADING, *((cycle - LOADING) * share for share in (0.25, 0.5, 0.25))
                detail.append([name, "P", "C", 95_000, dated(ordered), dated(start), *legs])
        costs = [["Car", "Type", "Capacity (L)", "Monthly Cost", "Lease End"]]
        for name, car in self.cars.items():
            costs.append([name, "T", 100_000, car.rent, dated(day(car.last_month + 1) - 1)])
        forecast = [["Origin", "Destination", "Month", "Loads"]]
        for month in range(now, now + 12):
            loads = round(self.world.loads(month, now) * self.world.error[now])
            forecast.append(["P", "C", f"{first(month):%Y-%m}", loads])
        offers = [["Type", "Term", "Monthly Cost", "Delivery Cost"]]
        offers += [["T", *offer, DELIVERY] for offer in RATES.items()]
        names = ("detail", "cost_per_car", "forecast", "lease_offers")
        for name, rows in zip(names, (detail, costs, forecast, offers), strict=True):
            with Path(folder, f"{name}.csv").open("w", newline="") as file:
                csv.writer(file).writerows(rows)


def follow_calendar(
    world: World, truck: float | None, margin: str | None
) -> tuple[tuple[float, float], Needs]:
    shipper, needs = Shipper(world, truck), {}
    options = {"return_cost": RETURN, "loading_days": LOADING, "forecast_error": 0.15}
    for now in range(0, MONTHS, STEP):
        with tempfile.TemporaryDirectory() as folder:
            shipper.export(now, folder)
            calendar = fleet.leases(
                fleet.load(folder), shortage_cost=truck, margin=margin, **options
            )
        needs[now], names = [each.cars_needed for each in calendar.months], {}
        for month in range(now, now + STEP):
            for step in (
                each for each in calendar.actions if each.month == f"{first(month):%Y-%m}"
            ):
                name = names.get(step.car, step.car)
                if step.action == "lease":
                    names[step.car] = shipper.lease(month, step.term, step.monthly_cost)
                elif step.action == "renew":
                    shipper.renew(name, month, step.term, step.monthly_cost)
                elif step.action == "return":
                    shipper.give_back(name)
            shipper.live(month)
    return shipper.outcome(), needs


def follow_rule(
    world: World, truck: float | None, needs: Needs, renew_all: bool
) -> tuple[float, float]:
    """Every signing is for 60 months. Cars go back only beyond the coming year's peak, or never."""
    shipper = Shipper(world, truck)
    for month in range(MONTHS):
        stated = needs[month - month % STEP]
        for name in [name for name, car in shipper.cars.items() if car.last_month < month]:
            if renew_all or len(shipper.cars) <= max(stated[:12]):
                shipper.renew(name, month, 60, RATES[60])
            else:
                shipper.give_back(name)
        while len(shipper.cars) < stated[month % STEP]:
            shipper.lease(month, 60, RATES[60])
        shipper.live(month)
    return shipper.outcome()


def follow_ratio(world: World, truck: float | None) -> tuple[float, float]:
    """Hold a fixed number of cars for each of last year's monthly loads, on 60-month terms."""
    shipper = Shipper(world, truck)
    for month in range(MONTHS):
        now = month - month % STEP
        need = round(CARS_A_LOAD * np.mean([len(world.orders[m]) for m in range(now - 12, now)]))
        for name in [name for name, car in shipper.cars.items() if car.last_month < month]:
            if len(shipper.cars) <= need:
                shipper.renew(name, month, 60, RATES[60])
            else:
                shipper.give_back(name)
        while len(shipper.cars) < need:
            shipper.lease(month, 60, RATES[60])
        shipper.live(month)
    return shipper.outcome()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--worlds", type=int, default=12)
    worlds = list(map(World, range(parser.parse_args().worlds)))
    print("| A late order | The calendar | Hold the peak | Renew all | Fixed ratio |")
    print("|---|---|---|---|---|")
    for name, truck, margin in (
        ("waits", None, None),
        ("waits, `--margin lease`", None, "lease"),
        (f"goes by truck, at {TRUCK:,}", TRUCK, None),
    ):
        outcomes = []
        for world in worlds:
            ours, needs = follow_calendar(world, truck, margin)
            rules = (follow_rule(world, truck, needs, renew_all) for renew_all in (False, True))
            outcomes.append([ours, *rules, follow_ratio(world, truck)])
        cells = (f"{cost:,.0f}, {share:.1%}" for cost, share in np.mean(outcomes, axis=0))
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
