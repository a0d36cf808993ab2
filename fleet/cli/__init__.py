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
    # Keep NumPy to one thread. Its matrices here are small, so more threads only slow it down.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # skips the collection of garbage at exit, which only takes time
    # Print "?" for a letter that the terminal's encoding lacks, as on Windows, and do not crash.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    from fleet.cli.commands import app

    # `fleet.load` expands file patterns itself, so that it can pass over lock files and reports.
    app(prog_name="fleet", windows_expand_args=False)
