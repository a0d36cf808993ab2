"""The server's memory and time over a long run of what-ifs on the page's sample.

python benchmarks/what_ifs.py [--what-ifs 200]

It asks as the page does, but needs no browser. It reads /proc, so it runs on Linux only.
"""

import argparse
import json
import os
import random
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

SAMPLE = Path(__file__).parents[1] / "sample_data" / "chemicals.xlsx"
ROWS = 8


def questions(count: int) -> list[dict[str, str]]:
    """Draw what-ifs that all differ, so that no answer is one that the server has kept."""
    chance = random.Random(0)
    return [
        {
            "growth": f"{chance.uniform(-20, 20):.2f}%",
            "service": f"{chance.uniform(90, 98):.2f}",
            "loading_days": f"{chance.uniform(2, 6):.2f}",
        }
        for _ in range(count)
    ]


def megabytes(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024


def cpu_seconds(process: int) -> float:
    user, system = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def wait_for(address: str, **query: object) -> None:
    """Ask again and again until the reply is whole."""
    opener, reply = build_opener(ProxyHandler({})), {"done": False}
    while not reply["done"]:
        with opener.open(f"{address}&{urlencode(query)}&seen={reply.get('seen', '')}") as response:
            reply = json.load(response)
        if "error" in reply:
            sys.exit(reply["error"])


def measure(server: subprocess.Popen, count: int) -> None:
    home, token, source = re.split(r"\?|#source=", server.stdout.readline().strip())
    answer = f"{home}sources/{source}/answer?{token}"
    wait_for(f"{home}sources/{source}?{token}")
    wait_for(answer, tab="one", turn=0)
    print("| What-ifs | Memory | Processor time, each | Wait, median |\n|---|---|---|---|")
    waits, used = [], cpu_seconds(server.pid)
    for turn, question in enumerate(questions(count), 1):
        start = time.perf_counter()
        wait_for(answer, tab="one", turn=turn, **question)
        waits.append(time.perf_counter() - start)
        if turn % max(1, count // ROWS) == 0:
            cpu = (cpu_seconds(server.pid) - used) / len(waits)
            cells = (
                f"{megabytes(server.pid):.0f} MB | {cpu:.2f} s | {statistics.median(waits):.1f} s"
            )
            print(f"| {turn} | {cells} |", flush=True)
            waits, used = [], cpu_seconds(server.pid)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--what-ifs", type=int, default=200)
    count = parser.parse_args().what_ifs
    command = [sys.executable, "-m", "fleet", "serve", "--no-browser", "--port", "0", SAMPLE]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            measure(server, count)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
