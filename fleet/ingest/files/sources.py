"""From the paths that the user named to the sheets in them."""

import glob
import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, cast

from fleet.errors import InputError, refusal
from fleet.ingest.files.formats import on_disk, open_file, readable, unpack, verify
from fleet.ingest.files.grid import File, Sheet
from fleet.ingest.files.workbook import is_report

_TABLES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")
# These hold other things as often as tables, so in a folder one that cannot be read is no error.
_MAYBE_TABLES = tuple(".txt .prn .tab .dat .clm .zip .htm .html .mht .mhtml .xml".split())
_ARCHIVES = (".gz", ".7z", ".rar")  # these must be unpacked first
_SUBFOLDER_FILES = 20  # looked into, to tell whether a subfolder holds shipments


@dataclass
class PassedOver:
    label: str
    reason: str
    files: Sequence[File] = ()  # to look into
    suspect: bool = False  # whatever they hold


@dataclass
class Sources:
    stack: ExitStack
    paths: list[Path] = field(default_factory=list)  # of the files that were opened
    sheets: list[Sheet] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    _opened: dict[Path, File] = field(default_factory=dict)

    def has_read(self, file: File) -> bool:
        return file.path.resolve() in self._opened

    def read(self, file: File, optional: bool, packed: bool = False) -> None:
        before = len(self.sheets)
        try:
            self._read(file, packed)
        except InputError as failure:
            if not optional or failure.findings[0].topic == "Limit":
                raise
            locked = "is encrypted" in str(failure)
            reason = "It is encrypted." if locked else "It holds no table that can be read."
            if file.size:
                self.passed_over.append(PassedOver(file.path.name, reason, suspect=locked))
        if len(self.sheets) > before and not packed:
            self.paths.append(file.path)

    def read_among(self, files: Iterable[File], packed: bool = False) -> None:
        """The files of a folder, a pattern or a zip file."""
        for file in files:
            suffix = file.path.suffix.lower()
            if _is_hidden(file.path) or is_report(file):
                continue
            if suffix in _TABLES + _MAYBE_TABLES or (packed and not suffix):
                self.read(file, suffix not in _TABLES, packed)
            elif file.size:
                reason = "Files of its kind are read only when they are named."
                archive = suffix in _ARCHIVES
                self.passed_over.append(PassedOver(file.path.name, reason, [file], archive))

    def _read(self, file: File, packed: bool) -> None:
        if self.has_read(file):
            return
        # A zip file is often kept beside what was unpacked from it.
        twins = (
            x
            for x in self._opened.values()
            if x.size == file.size and (packed or not x.path.exists())
        )
        if twin := next((each for each in twins if _digest(each) == _digest(file)), None):
            self.passed_over.append(PassedOver(file.path.name, f"It is a copy of {twin.path}."))
            return
        members = unpack(file, self.stack)
        if members is None:
            sheets = open_file(file, self.stack)
            if packed:
                with readable(file.path):
                    sheets[0].height()
                verify(file)
            self.sheets += sheets
        elif packed:
            reason = "It is a zip file inside another."
            self.passed_over.append(PassedOver(file.path.name, reason, suspect=True))
        else:
            before = len(self.sheets) + len(self.passed_over)
            self.read_among(members, packed=True)
            if len(self.sheets) + len(self.passed_over) == before:
                raise _holds_nothing(f"The zip file {file.path} holds")
        self._opened[file.path.resolve()] = file


def open_sources(named: Sequence[Path], stack: ExitStack) -> Sources:
    sources = Sources(stack)
    for path in named:
        try:
            _add(sources, path, alone=len(named) == 1)
        except OSError as failure:
            raise refusal(f"{path} cannot be read: {failure.strerror}.") from None
    if not sources.sheets:
        raise _holds_nothing(f"{' '.join(map(str, named))} holds")
    for each in [each for each in sources.passed_over if each.files]:  # named as well, perhaps
        each.files = [file for file in each.files if not sources.has_read(file)]
        if not each.files:
            sources.passed_over.remove(each)
    files = {sheet.path for sheet in sources.sheets}
    names = Counter(path.name for path in files)
    for sheet in sources.sheets if len(files) > 1 else ():
        file = sheet.path.name if names[sheet.path.name] == 1 else str(sheet.path)
        sheet.label = file if sheet.label == sheet.path.name else f"{sheet.name} ({file})"
    return sources


def _add(sources: Sources, path: Path, alone: bool) -> None:
    if path.is_dir():
        _add_all(sources, sorted(path.iterdir()), f"The folder {path} holds")
    elif not path.exists():
        # Windows shells leave patterns to the program. A bracket is likelier part of a name.
        pattern = str(path).replace("[", "[[]")
        found = glob.glob(pattern, recursive=True) if re.search(r"[*?]", pattern) else []
        matches = sorted(map(Path, found or glob.glob(str(path))))
        if not matches:
            raise refusal(f"{path} does not exist; check the name and the folder.")
        if path.suffix.lower() in ("", *_TABLES, *_MAYBE_TABLES) or "*" in path.suffix:
            _add_all(sources, matches, f"The pattern {path} matches")
        else:
            for match in matches:
                _add(sources, match, alone=False)
    elif not path.is_file():
        raise refusal(f"{path} is not a file or a folder; save the data in a file and name that.")
    elif is_report(on_disk(path)):
        if alone:  # among others, it came from a pattern that the shell expanded
            raise refusal(
                f"{path} is one of this tool's reports; name the workbook it was made from."
            )
    elif alone or not path.name.startswith("~$"):
        # Among other files, a PDF or a picture that cannot be read is only mentioned.
        may_hold_tables = path.suffix.lower() in ("", *_TABLES, *_MAYBE_TABLES, *_ARCHIVES)
        sources.read(on_disk(path), optional=not alone and not may_hold_tables)


def _add_all(sources: Sources, paths: list[Path], subject: str) -> None:
    sources.read_among(on_disk(path) for path in paths if path.is_file())
    for folder in (path for path in paths if path.is_dir() and not _is_hidden(path)):
        inside = (each for depth in ("*", "*/*") for each in folder.glob(depth))
        tables = (x for x in inside if x.suffix.lower() in _TABLES + _MAYBE_TABLES and x.is_file())
        unread = (x for x in tables if not _is_hidden(x))
        files = [x for x in map(on_disk, islice(unread, _SUBFOLDER_FILES)) if not is_report(x)]
        if files:
            reason = "A folder inside another is read only when it is named."
            sources.passed_over.append(PassedOver(folder.name, reason, files))
    if not sources.sheets:
        raise _holds_nothing(subject)


def _is_hidden(path: Path) -> bool:
    return path.name.startswith(("~$", ".")) or path.name.lower() in ("thumbs.db", "desktop.ini")


def _digest(file: File) -> bytes:
    with readable(file.path), file.open() as stream:
        return hashlib.file_digest(cast(Any, stream), "sha256").digest()


def _holds_nothing(subject: str) -> InputError:
    return refusal(f"{subject} no workbook and no table saved as text, other than reports.")
