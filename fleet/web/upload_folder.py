"""The temporary folder that holds copies of the files which the user drops on the page.

A server deletes its folder when it stops, but one that is killed cannot. So each server holds a
lock on a file in its folder, and on starting deletes the folders whose locks are free.
"""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_PREFIX = "fleet-serve-"
_LOCK_FILE = "in-use"  # the system releases its lock however the server ends


@contextmanager
def upload_folder() -> Iterator[Path]:
    """Yield a new folder for this server, which is locked while in use and deleted afterwards."""
    _remove_abandoned_folders()
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    try:
        with (folder / _LOCK_FILE).open("wb", buffering=0) as lock:
            with suppress(OSError):  # some network drives have no locks
                _lock(lock)
                lock.write(b"locked")  # an empty file means that the lock is not taken yet
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _remove_abandoned_folders() -> None:
    """Delete each folder whose lock was once taken and is now free."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):  # it is in use, or another user's
            with (folder / _LOCK_FILE).open("r+b") as lock:
                if not os.fstat(lock.fileno()).st_size:  # its server is only starting
                    continue
                _lock(lock)
            shutil.rmtree(folder)


def _lock(file: IO[bytes]) -> None:
    """Lock the file until it is closed. Raises `OSError` if another process has it locked."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
