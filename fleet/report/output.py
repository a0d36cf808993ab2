"""Saves a workbook whole or not at all, and never over one of the files that were read."""

import os
import secrets
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO

from fleet.errors import ReportError
from fleet.report.views import Reported, make_book


def write_report(result: Reported, path: str | os.PathLike[str]) -> Path:
    """Write the Excel report of a result, and return its path.

    Raises `ReportError` if the file cannot be written.
    """
    target = Path(path)
    check_target(target, result.fleet.source.paths)
    write_whole(target, make_book(result).save)
    return target


def check_target(path: Path, sources: Iterable[Path]) -> None:
    """Raise `ReportError` if a workbook cannot or must not be written at `path`.

    `sources` are the input files. The check is cheap, so that it can run before the long work as
    well as after it.
    """
    if os.path.exists(path) and any(file.exists() and path.samefile(file) for file in sources):
        raise ReportError(f"{path} is a source, and is never written over. Choose another name.")
    if os.path.isdir(path):
        raise ReportError(f"{path} is a folder. Give a file name, such as {path / 'report.xlsx'}.")
    if path.suffix.lower() != ".xlsx":
        raise ReportError(f"{path} must end in .xlsx, or Excel will not open it.")
    if not os.path.isdir(path.parent):
        raise ReportError(f"The folder {path.parent} does not exist. Create it, or choose another.")
    # Only Windows refuses to replace an open file. Elsewhere the one sign is the lock file that
    # Excel (~$name) or LibreOffice (.~lock.name#) keeps beside it.
    for lock in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
        if os.path.exists(lock) and path.exists():
            raise ReportError(
                f"{path} is open in Excel. Close it and run again. (If it is not, delete {lock}.)"
            )


def write_whole(path: Path, write: Callable[[IO[bytes]], None]) -> None:
    """Let `write` fill a temporary file, and put that at `path` only once it is complete.

    A failure or an interruption leaves an older file at `path` as it was. An error of the
    operating system is raised as `ReportError`.
    """
    draft = path.with_name(f".fleet-{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as stream:
            write(stream)
            stream.flush()
            os.fsync(stream.fileno())
        try:
            os.replace(draft, path)
        except PermissionError:
            raise ReportError(
                f"{path} is open in Excel or is read-only. Close it and run again."
            ) from None
    except ReportError:  # itself an OSError, which the next clause would reword
        raise
    except OSError as failure:
        message = f"{path} cannot be written ({failure.strerror}). Choose another place."
        raise ReportError(message) from None
    finally:
        with suppress(OSError):
            draft.unlink()  # already gone if all went well
