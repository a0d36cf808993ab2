"""The time of `fleet review` beside `simulate` and `leases`, and of the page in Chromium.

python benchmarks/review_speed.py [--repeats 3]

Needs the `browser` extra, and Chromium on the PATH.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from fleet_speed import ROOT, race, workbook
from playwright.sync_api import sync_playwright

SAMPLE = ROOT / "sample_data" / "chemicals.xlsx"
NEED = "#answer:not(.old) .hero h1"
CALENDAR = "#answer:not(.old) .decisions"
WHOLE = '#answer[aria-busy="false"]'
WHAT_IFS = (("ALUMINA WORKS", "7"), ("Growth", "10"), ("Service level", "98"))


def commands(repeats: int) -> None:
    print("| Source | `review` | `simulate` | `leases` | Ratio to both |\n|---|---|---|---|---|")
    large = workbook(12_000, 60, 1200, outlook=True)
    for name, path in (("`chemicals.xlsx`", SAMPLE), ("1,200 cars", large)):
        names = ("review", "simulate", "leases")
        runs = race(repeats, **{each: ("-m", "fleet", each, path) for each in names})
        review, *others = (runs[each].seconds for each in names)
        cells = " | ".join(f"{seconds:.1f} s" for seconds in (review, *others))
        print(f"| {name} | {cells} | {review / sum(others):.2f} |", flush=True)


@contextmanager
def page_on(browser, source: Path):
    command = [sys.executable, "-m", "fleet", "serve", "--no-browser", source]
    page = browser.new_page()
    page.set_default_timeout(600_000)
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.goto(server.stdout.readline())
            yield page
        finally:
            server.terminate()
    page.close()


def until_each_stage(page, start: float) -> list[float]:
    seconds = []
    for stage in (NEED, CALENDAR, WHOLE):
        page.wait_for_function("(stage) => document.querySelector(stage)", arg=stage)
        seconds.append(time.perf_counter() - start)
    return seconds


def one_sitting(browser) -> dict[str, list[float]]:
    start = time.perf_counter()
    with page_on(browser, SAMPLE) as page:
        times = {"From the command": until_each_stage(page, start)}
        for label, value in WHAT_IFS:
            start = time.perf_counter()
            page.get_by_label(label, exact=True).fill(value)
            times[f"{label}: {value}"] = until_each_stage(page, start)
    return times


def large_sitting(browser) -> None:
    path, waits, tasks, need = workbook(100_000, 500, 20_000), [], set(), None
    start = time.perf_counter()
    with page_on(browser, path) as page:
        while not page.locator(WHOLE).count():
            asked = time.perf_counter()
            page.evaluate("fetch('/static/icon.svg').then((reply) => reply.text())")
            waits.append(time.perf_counter() - asked)
            tasks.add(page.text_content("#task"))
            need = need or (page.locator(NEED).count() and time.perf_counter() - start)
            time.sleep(0.25)
    print(
        f"\n100,000 shipments: the need in {need:.0f} s, and all in "
        f"{time.perf_counter() - start:.0f} s, with {len(tasks - {''})} steps of progress shown. A "
        f"request meanwhile waits {statistics.median(waits):.2f} s, and {max(waits):.1f} s at most."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    commands(repeats)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        sittings = [one_sitting(browser) for _ in range(repeats)]
        print("\n| On the page | The need | The calendar | All |\n|---|---|---|---|")
        for name in sittings[0]:
            stages = zip(*(each[name] for each in sittings), strict=True)
            print(f"| {name} | {' | '.join(f'{statistics.median(x):.1f} s' for x in stages)} |")
        large_sitting(browser)


if __name__ == "__main__":
    main()
