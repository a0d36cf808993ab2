"""`fleet plan` beside the plain model in HiGHS: one binary for each car and pool.

python benchmarks/fleet_plan.py [--skip-large]

Ours is the whole process, reading and report included. HiGHS gets the same needs and costs ready
made, may lease as many new cars as ours did, stops at the same gap, and is charged only for
solving. Needs a POSIX system.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path

from fleet_speed import ROOT, run, workbook

CASES = {"defaults": {}, "`--service 0 --move-cost 0`": {"service": 0, "move_cost": 0}}


def plain_model(
    path: str, options: dict[str, float], most_new: int, gap: float, seconds: float
) -> str:
    import highspy
    import numpy as np

    import fleet
    from fleet.model import no_progress
    from fleet.sizing.needs.needs import find_needs
    from fleet.sizing.planning.actions import make_problem
    from fleet.sizing.supply.rules import Rules

    read = fleet.load(path)
    rough = fleet.plan(read, **options, time_limit=0)
    rules = Rules(find_needs(read, rough.scenario, no_progress), rough.move_cost)
    problem, new = make_problem(rules, rules.new_cars(), None), rules.new_cars()
    cars, pools = np.nonzero(rules.size)
    types, joined = np.nonzero(new.size * bool(most_new))
    moves = problem.move * (problem.home[cars] != pools)
    costs = np.append(problem.rent[cars] + moves, np.array(new.costs)[types])
    columns, rows = len(cars) + len(types), problem.cars
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = columns, 2 * problem.pools + rows + 1
    model.col_cost_ = costs
    model.col_lower_ = np.zeros(columns)
    model.col_upper_ = np.append(np.ones(len(cars)), np.full(len(types), most_new))
    model.integrality_ = [highspy.HighsVarType.kInteger] * columns
    model.row_lower_ = np.concatenate(
        [problem.litres[:, 0], problem.need[:, 0], np.zeros(rows + 1)]
    )
    model.row_upper_ = np.concatenate(
        [np.full(2 * problem.pools, np.inf), np.ones(rows), [most_new]]
    )
    pool, source = np.append(pools, joined), np.append(cars, np.full(len(types), rows))
    size = np.append(rules.size[cars, pools], new.size[types, joined])
    matrix = model.a_matrix_
    matrix.start_ = 3 * np.arange(columns + 1)
    matrix.index_ = np.column_stack(
        [pool, problem.pools + pool, 2 * problem.pools + source]
    ).ravel()
    matrix.value_ = np.column_stack([size, np.ones((columns, 2))]).ravel()
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": gap, "time_limit": seconds}.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    start = time.perf_counter()
    solver.run()
    took, solution = time.perf_counter() - start, solver.getSolution()
    if not solution.value_valid:
        return f"no plan after {took:.1f} s"
    taken = np.rint(solution.col_value)
    litres, counts = (np.bincount(pool, taken * each, problem.pools) for each in (size, 1))
    if (litres < problem.litres[:, 0]).any() or (counts < problem.need[:, 0]).any():
        return f"an invalid plan after {took:.1f} s"
    return f"{costs @ taken:,.0f}, {solver.getInfo().mip_gap:.2%}, {took:.1f} s"


def compare(name: str, path: Path, gap: float, seconds: float) -> None:
    for case, options in CASES.items():
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
        ours = run(
            "-m", "fleet", "plan", path, "--json", "--gap", gap, "--time-limit", seconds, *flags
        )
        plan = json.loads(ours.output)
        leased = sum(car["action"] == "lease" for car in plan["cars"])
        command = [
            sys.executable,
            __file__,
            "--plain",
            json.dumps([str(path), options, leased, gap, seconds]),
        ]
        try:  # HiGHS can run far past its own limit
            theirs = subprocess.check_output(command, text=True, timeout=2 * seconds + 60).strip()
        except subprocess.TimeoutExpired:
            theirs = f"no answer, stopped after {2 * seconds + 60:.0f} s"
        print(
            f"| {name} | {case} | {gap:.0%} in {seconds:.0f} s | {plan['objective']:,.0f}, "
            f"{plan['gap']:.2%}, {ours.seconds:.1f} s, {ours.gigabytes:.2f} GB | {theirs} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-large", action="store_true")
    parser.add_argument("--plain", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.plain:
        print(plain_model(*json.loads(options.plain)))
        return
    print("| Fleet | Options | Aim | `fleet plan` | Plain HiGHS |\n|---|---|---|---|---|")
    compare("The sample", ROOT / "sample_data" / "workbook.xlsx", 0.01, 5.0)
    compare("1,200 cars, 60 pools", workbook(6500, 176, 1200), 0.01, 30.0)
    if not options.skip_large:
        compare("20,000 cars, 170 pools", workbook(100_000, 500, 20_000), 0.02, 120.0)


if __name__ == "__main__":
    main()
