"""Takes in dropped files, within the reader's limit."""

import os
import re
import secrets
import shutil
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request

from fleet.ingest.files import grid

MOST_FILES = 2000  # in one drop: some years of daily feeds
_ILLEGAL = re.compile(r'[\x00-\x1f/\\<>:"|?*]' if os.name == "nt" else r"[\x00-\x1f/\\]")
_LONGEST_NAME = 200  # bytes; file systems allow 255


class Drop:
    """The files of one drop. Each has a folder of its own, so that it keeps its name."""

    def __init__(self, uploads: Path) -> None:
        self.name = secrets.token_hex(6)
        self.folder, self.size = uploads / self.name, 0
        self.paths: list[Path] = []

    async def receive(self, request: Request) -> None:
        """Save the request's body as one more file. If that fails, the whole drop is deleted."""
        path = self.folder / secrets.token_hex(4) / _file_name(request.query_params.get("name", ""))
        try:
            self._check_room(int(request.headers.get("content-length", 0)))
            # Not with `parents`, which would bring back the folder of a server that is stopping.
            self.folder.mkdir(exist_ok=True)
            path.parent.mkdir()
            with path.open("xb") as stream:
                async for chunk in request.stream():
                    self._check_room(len(chunk))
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

    def _check_room(self, more_bytes: int) -> None:
        if self.size + more_bytes > grid.MAX_BYTES or len(self.paths) >= MOST_FILES:
            raise HTTPException(413, limit_message())


def limit_message() -> str:
    return (
        f"The limit is {grid.MAX_BYTES / 1e9:g} GB in {MOST_FILES:,} files. Leave out the older "
        "shipments, or split the files by origin."
    )


def _file_name(typed: str) -> str:
    name = _ILLEGAL.sub("_", typed).encode(errors="replace")[-_LONGEST_NAME:]
    return name.decode(errors="ignore").strip(". ") or "file"
