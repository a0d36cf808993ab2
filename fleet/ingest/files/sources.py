"""Opens the files, folders, patterns and zip files that the user named, and lists their sheets.

A file that is not read, but that the user should hear of, is *passed over*: it is listed with a
reason. What becomes of a file that cannot be read depends on its extension:

- A file that the user named alone is an error, whatever its extension.
- Among several named files, only one with a foreign extension, such as .pdf, is passed over.
- In a folder, a pattern or a zip file, one of `_TABLES` is an error and any other is passed over.

This tool's own reports, hidden files and Excel's lock files are left out of a folder without a
word. A file past a *limit* on bytes, rows or cells (see `grid.py`) is never just passed over.

A *member* of a zip file is given a path that is not on disk, such as `data.zip/loads.csv`.
"""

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
from fleet.ingest.files.formats import (
    on_disk,
    open_file,
    refusing_if_unreadable,
    unpack,
    verify_checksum,
)
from fleet.ingest.files.grid import File, Sheet
from fleet.ingest.files.workbook import is_report

_TABLES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")
# These hold other things as often as tables, so in a folder one that cannot be read is no error.
# A .clm file has the railroads' car location messages.
_MAYBE_TABLES = tuple(".txt .prn .tab .dat .clm .zip .htm .html .mht .mhtml .xml".split())
_READABLE = _TABLES + _MAYBE_TABLES
_OTHER_ARCHIVES = (".gz", ".7z", ".rar")  # unlike .zip, these must be unpacked by the user
_LOCK_FILE_PREFIX = "~$"  # Excel keeps such a file beside each workbook that is open
_SUBFOLDER_FILES = 20  # the most files that are kept as a sample of a subfolder


@dataclass
class PassedOver:
    """A file or a subfolder that was not read, with the reason to give the user.

    `layout.unread.mention_files` tells the user. It gives a warning, and not just a note, if the
    entry may hold rows of shipments, since the fleet would then be sized on too few.
    """

    label: str
    reason: str
    files: Sequence[File] = ()  # for `mention_files` to search for a table of shipments
    suspect: bool = False  # it may hold shipments that no search would find, as if encrypted


@dataclass
class Sources:
    """The sheets of the files that have been opened so far, and what was passed over."""

    stack: ExitStack  # closes the files
    paths: list[Path] = field(default_factory=list)  # of the files on disk that gave sheets
    sheets: list[Sheet] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    _opened: dict[Path, File] = field(default_factory=dict)  # by resolved path

    def has_read(self, file: File) -> bool:
        return file.path.resolve() in self._opened

    def read(self, file: File, optional: bool, packed: bool = False) -> None:
        """Add the sheets of one file, which is `packed` if it is inside a zip file.

        A file that cannot be read raises `InputError`. If it is `optional`, it is passed over
        instead, or ignored if it has no bytes. A file past a limit raises the error all the same.
        """
        sheets_before = len(self.sheets)
        try:
            self._open(file, packed)
        except InputError as failure:
            is_past_a_limit = failure.findings[0].topic == "Limit"
            if is_past_a_limit or not optional:
                raise
            locked = "is encrypted" in str(failure)
            reason = "It is encrypted." if locked else "It holds no table that can be read."
            if file.size:
                self.passed_over.append(PassedOver(file.path.name, reason, suspect=locked))
        if len(self.sheets) > sheets_before and not packed:
            self.paths.append(file.path)

    def read_among(self, files: Iterable[File], packed: bool = False) -> None:
        """Read those files of a folder, a pattern or a zip file whose names suggest a table.

        Hidden files and reports are ignored. The other files are passed over, unless they are
        empty.
        """
        for file in files:
            suffix = file.path.suffix.lower()
            if _is_hidden(file.path) or is_report(file):
                continue
            # A member with no extension is tried, since a zipped export may well have none.
            if suffix in _READABLE or (packed and not suffix):
                self.read(file, optional=suffix not in _TABLES, packed=packed)
            elif file.size:
                reason = "Files of its kind are read only when they are named."
                self.passed_over.append(
                    PassedOver(file.path.name, reason, [file], suspect=suffix in _OTHER_ARCHIVES)
                )

    def _open(self, file: File, packed: bool) -> None:
        """Add the sheets of a file, or of a zip file's members, unless it has been read already."""
        if self.has_read(file):
            return
        if original := self._original_of(file, packed):
            reason = f"It is a copy of {original.path}."
            self.passed_over.append(PassedOver(file.path.name, reason))
            return
        members = unpack(file, self.stack)
        if members is None:  # a workbook or a text file, and no zip file of other files
            sheets = open_file(file, self.stack)
            if packed:
                _check_member(file, sheets[0])
            self.sheets += sheets
        elif packed:
            reason = "It is a zip file inside another."
            self.passed_over.append(PassedOver(file.path.name, reason, suspect=True))
        else:
            listed_before = len(self.sheets) + len(self.passed_over)
            self.read_among(members, packed=True)
            if len(self.sheets) + len(self.passed_over) == listed_before:
                raise _holds_nothing(f"The zip file {file.path} holds")
        self._opened[file.path.resolve()] = file

    def _original_of(self, file: File, packed: bool) -> File | None:
        """Return an opened file with the same bytes, if one of the two is inside a zip file.

        A zip file is often kept beside what was unpacked from it.
        """
        for opened in self._opened.values():
            if opened.size != file.size:
                continue
            opened_is_packed = not opened.path.exists()  # a member's path is not on disk
            if (packed or opened_is_packed) and _digest(opened) == _digest(file):
                return opened
        return None


def _check_member(file: File, first_sheet: Sheet) -> None:
    """Raise `InputError` if a zip file's member is past a limit, or fails the zip file's checksum.

    The size comes first, since counting rows stops at the limit and the checksum needs every byte.
    That matters for a text file, whose one sheet is `first_sheet`.
    """
    with refusing_if_unreadable(file.path):
        first_sheet.height()  # raises the error if there are too many rows or cells
    verify_checksum(file)


def open_sources(named: Sequence[Path], stack: ExitStack) -> Sources:
    """Open all that the paths name, and return the sheets. Raise `InputError` if there are none.

    The files stay open until `stack` closes.
    """
    sources = Sources(stack)
    for path in named:
        try:
            _add_path(sources, path, alone=len(named) == 1)
        except OSError as failure:
            raise refusal(f"{path} cannot be read: {failure.strerror}.") from None
    if not sources.sheets:
        raise _holds_nothing(f"{' '.join(map(str, named))} holds")
    _unlist_files_that_were_read(sources)
    _label_by_file(sources.sheets)
    return sources


def _unlist_files_that_were_read(sources: Sources) -> None:
    """Take a file off the passed-over list if the user also named it, so that it was read."""
    for entry in list(sources.passed_over):
        if entry.files:
            entry.files = [file for file in entry.files if not sources.has_read(file)]
            if not entry.files:
                sources.passed_over.remove(entry)


def _label_by_file(sheets: list[Sheet]) -> None:
    """Add the file to each label, as in `Detail (2025.xlsx)`, if there are several files."""
    paths = {sheet.path for sheet in sheets}
    if len(paths) == 1:
        return
    files_by_name = Counter(path.name for path in paths)
    for sheet in sheets:
        name_is_unique = files_by_name[sheet.path.name] == 1
        file_label = sheet.path.name if name_is_unique else str(sheet.path)
        is_whole_file = sheet.label == sheet.path.name  # as for a CSV file, and not a worksheet
        sheet.label = file_label if is_whole_file else f"{sheet.name} ({file_label})"


def _add_path(sources: Sources, path: Path, alone: bool) -> None:
    """Read a folder, a pattern or a file. `alone` says that the user named nothing else."""
    if path.is_dir():
        _add_listing(sources, sorted(path.iterdir()))
        if alone and not sources.sheets:
            raise _holds_nothing(f"The folder {path} holds")
    elif not path.exists():
        _add_pattern(sources, path, alone)
    elif not path.is_file():
        raise refusal(f"{path} is not a file or a folder; save the data in a file and name that.")
    else:
        _add_named_file(sources, on_disk(path), alone)


def _add_named_file(sources: Sources, file: File, alone: bool) -> None:
    """Read a file that the user named, strictly if it was named `alone`.

    Several names may come from a `*` that the shell expanded, and so may include stray files.
    """
    path = file.path
    if is_report(file):
        if alone:
            raise refusal(
                f"{path} is one of this tool's reports; name the workbook it was made from."
            )
    elif alone:
        sources.read(file, optional=False)
    elif not path.name.startswith(_LOCK_FILE_PREFIX):
        is_foreign = path.suffix.lower() not in ("", *_READABLE, *_OTHER_ARCHIVES)  # such as a PDF
        sources.read(file, optional=is_foreign)


def _add_pattern(sources: Sources, pattern: Path, alone: bool) -> None:
    """Read what a pattern such as `*.csv` matches. Windows shells leave that to the program."""
    found = []
    if re.search(r"[*?]", str(pattern)):
        # A bracket is likelier part of a name, as in `loads [2025]*.csv`, than of the pattern.
        with_literal_brackets = str(pattern).replace("[", "[[]")
        found = glob.glob(with_literal_brackets, recursive=True)
    if not found:
        found = glob.glob(str(pattern))  # now `[12]` means 1 or 2, and `**` is only one level
    matches = sorted(map(Path, found))
    if not matches:
        raise refusal(f"{pattern} does not exist; check the name and the folder.")
    # The matches of `data*`, `*.csv` or `*.xls*` are treated like the files of a folder.
    if pattern.suffix.lower() in ("", *_READABLE) or "*" in pattern.suffix:
        _add_listing(sources, matches)
        if alone and not sources.sheets:
            raise _holds_nothing(f"The pattern {pattern} matches")
    else:  # the user asked for an unusual extension, as in `*.out`, so each match counts as named
        for match in matches:
            _add_path(sources, match, alone=False)


def _add_listing(sources: Sources, paths: list[Path]) -> None:
    """Read the files among the paths, and pass over the folders."""
    sources.read_among(on_disk(path) for path in paths if path.is_file())
    for path in paths:
        if not path.is_dir() or _is_hidden(path):
            continue
        if files := _some_files_in(path):
            reason = "A folder inside another is read only when it is named."
            sources.passed_over.append(PassedOver(path.name, reason, files))


def _some_files_in(folder: Path) -> list[File]:
    """Return the first few files that may hold tables, in a folder or one level further down."""
    paths = (
        path
        for depth in ("*", "*/*")
        for path in folder.glob(depth)
        if path.suffix.lower() in _READABLE and path.is_file() and not _is_hidden(path)
    )
    files = map(on_disk, islice(paths, _SUBFOLDER_FILES))
    return [file for file in files if not is_report(file)]


def _is_hidden(path: Path) -> bool:
    """Say whether the path is hidden, or is a file that Excel or Windows keeps for itself."""
    name = path.name.lower()
    return name.startswith((_LOCK_FILE_PREFIX, ".")) or name in ("thumbs.db", "desktop.ini")


def _digest(file: File) -> bytes:
    with refusing_if_unreadable(file.path), file.open() as stream:
        return hashlib.file_digest(cast(Any, stream), "sha256").digest()


def _holds_nothing(subject: str) -> InputError:
    return refusal(f"{subject} no workbook and no table saved as text, other than reports.")
