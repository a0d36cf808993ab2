"""Saves the files that the browser uploads, up to the size that `fleet.load` would accept.

A drop is the set of files that the user drags onto the page, or chooses, at one time. The browser
sends them one by one.
"""

import os
import re
import secrets
import shutil
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request

from fleet.ingest.files import grid

MOST_FILES = 2000  # in one drop: some years of daily feeds
_ILLEGAL_IN_NAME = re.compile(r'[\x00-\x1f/\\<>:"|?*]' if os.name == "nt" else r"[\x00-\x1f/\\]")
_LONGEST_NAME = 200  # bytes; file systems allow 255


class Drop:
    """The files of one drop. Each has a folder of its own, so that it keeps its name."""

    def __init__(self, uploads: Path) -> None:
        self.name = secrets.token_hex(6)  # identifies it in addresses
        self.folder = uploads / self.name
        self.size = 0  # bytes so far
        self.paths: list[Path] = []

    async def receive(self, request: Request) -> None:
        """Save the request's body as one more file. If that fails, the whole drop is deleted."""
        name = _safe_file_name(request.query_params.get("name", ""))
        path = self.folder / secrets.token_hex(4) / name
        try:
            self._require_room(int(request.headers.get("content-length", 0)))
            # Not `parents=True`: if a stopping server has deleted its uploads, they must stay gone.
            self.folder.mkdir(exist_ok=True)
            path.parent.mkdir()
            with path.open("xb") as stream:
                async for chunk in request.stream():
                    self._require_room(len(chunk))
                    self.size += stream.write(chunk)
            self.paths.append(path)
        except ClientDisconnect:
            raise HTTPException(400, f"{path.name} was cut off. Drop the files again.") from None
        except OSError as failure:
            message = f"{path.name} could not be kept: {failure.strerror}."
            raise HTTPException(507, message) from None
        finally:
            if path not in self.paths:  # part of a history must never be read as the whole
                self.delete()

    def delete(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.paths = []

    def _require_room(self, more_bytes: int) -> None:
        """Reply 413 if the drop would pass the reader's limit on bytes, or the limit on files."""
        if self.size + more_bytes > grid.MAX_BYTES or len(self.paths) >= MOST_FILES:
            raise HTTPException(413, limit_message())


def limit_message() -> str:
    return (
        f"The limit is {grid.MAX_BYTES / 1e9:g} GB in {MOST_FILES:,} files. Leave out the older "
        "shipments, or split the files by origin."
    )


def _safe_file_name(sent: str) -> str:
    """Return the name that the browser sent, made fit for a file and unable to leave its folder.

    A long name loses its start, so that it keeps its suffix.
    """
    encoded = _ILLEGAL_IN_NAME.sub("_", sent).encode(errors="replace")
    name = encoded[-_LONGEST_NAME:].decode(errors="ignore")
    return name.strip(". ") or "file"
