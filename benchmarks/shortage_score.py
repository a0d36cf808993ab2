"""What a size from `--shortage-cost` costs in fresh years, over the least that any size does.

python benchmarks/shortage_score.py [--histories 16] [--seed 1]

The exit code is 1 if a price costs over 4% more on average, or over 10% more in any world.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
from sizing_score import CASES, MORE, Case
from worlds import RENT, missed, run, true_need, write_costs, write_detail

import fleet

PRICES, MEAN_MORE, MOST_MORE = (2000, 5000, 20_000), 0.04, 0.1


def excess(case: Case, histories: int, seed: int) -> list[float]:
    """For each price."""
    need, random = true_need(case.world), np.random.default_rng(seed)
    cars, sizes = round(case.fleet * need), []
    loading = case.world.loading if case.dwell == "tracked" else None
    with tempfile.TemporaryDirectory() as folder:
        write_costs(cars, Path(folder, "cost_per_car.csv"))
        for _ in range(histories):
            trips = run(case.world, random, cars, case.years)
            write_detail(trips, Path(folder, "detail.csv"), case.dwell, case.order_dates)
            read = fleet.load(folder)
            results = (
                fleet.plan(read, shortage_cost=each, loading_days=loading) for each in PRICES
            )
            sizes.append([result.pools[0].cars_needed for result in results])
    shares = []
    for price, found in zip(PRICES, np.transpose(sizes).tolist(), strict=True):
        tried = {*range(need // 2, 3 * need // 2 + 3, 1 + need // 50), *found}
        costs = {cars: 12 * RENT * cars + price * missed(case.world, cars) for cars in tried}
        shares.append(float(np.mean([costs[cars] for cars in found]) / min(costs.values()) - 1))
    return shares


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=16)
    parser.add_argument("--seed", type=int, default=1)
    options, rows = parser.parse_args(), []
    print(f"| World | {' | '.join(f'{price:,}' for price in PRICES)} |\n|---|---|---|---|")
    for name, case in (CASES | MORE).items():
        rows.append(excess(case, options.histories, options.seed))
        print(f"| {name} | {' | '.join(f'{share:.1%}' for share in rows[-1])} |", flush=True)
    means = np.mean(rows, axis=0)
    print(f"| Mean | {' | '.join(f'{share:.1%}' for share in means)} |")
    return bool(means.max() > MEAN_MORE or np.max(rows) > MOST_MORE)


if __name__ == "__main__":
    sys.exit(int(main()))
