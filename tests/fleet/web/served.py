"""A real `fleet serve`, in a process of its own."""

import os
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from tests.fleet.support import FEW_RUNS, ROOT

# `python -m fleet`, simulating as few years as the `few_runs` fixture does.
_QUICK_FLEET = (
    f"import runpy, fleet.sizing.needs.tuning as tuning; tuning.MOST_RUNS = {FEW_RUNS}; "
    "runpy.run_module('fleet', run_name='__main__')"
)


class Served(NamedTuple):
    address: str
    port: int
    token: str
    process: subprocess.Popen


def start(temporary, *arguments):
    """Start a server whose uploads go under `temporary`, and return its process."""
    command = [sys.executable, "-c", _QUICK_FLEET, "serve", "--no-browser", *map(str, arguments)]
    folders = dict.fromkeys(("TMPDIR", "TEMP"), str(temporary))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=ROOT, env=os.environ | folders, **pipes)


@contextmanager
def serving(temporary, *arguments):
    with start(temporary, *arguments) as process:
        try:
            address = process.stdout.readline().strip()
            parts = urlsplit(address)
            yield Served(address, parts.port, parse_qs(parts.query)["token"][0], process)
        finally:
            process.kill()
