"""The `fleet` command line.

`commands` lists the commands, `flags` makes their flags from the options' declarations, and
`running` carries a command out and gives its exit code.
"""

import atexit
import gc
import io
import os
import sys

__all__ = ["main"]

# A run makes many objects and few reference cycles, so the garbage collector need seldom run.
_OBJECTS_BETWEEN_COLLECTIONS = 2_000_000


def main() -> None:
    """Set the process up for one short run, and run the command that was typed."""
    # The matrices here are small. More threads slow the start, and crawl on a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or Python walks every object once more as it ends
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks most scripts
            stream.reconfigure(errors="replace")
    from fleet.cli.commands import app

    # `fleet.load` expands file patterns itself, so that it can pass over lock files and reports.
    app(prog_name="fleet", windows_expand_args=False)
