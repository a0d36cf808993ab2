"""From the paths that the user named to the sheets in them."""

from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from fleet.errors import refusal
from fleet.ingest.files.delimited import open_delimited
from fleet.ingest.files.grid import Sheet
from fleet.ingest.files.workbook import OLE_MAGIC, ZIP_MAGIC, is_report, open_workbook

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")


def list_files(sources: Sequence[Path]) -> list[Path]:
    """Each file once, however many times it is named."""
    files: dict[Path, Path] = {}
    for source in sources:
        try:
            for path in _files_in(source):
                files.setdefault(path.resolve(), path)
        except OSError as failure:
            raise refusal(f"{source} cannot be read: {failure.strerror}.") from None
    return list(files.values())


def open_sheets(files: Sequence[Path], stack: ExitStack) -> list[Sheet]:
    sheets = [sheet for path in files for sheet in _open(path, stack)]
    names = Counter(path.name for path in files)
    for sheet in sheets if len(files) > 1 else ():
        file = sheet.path.name if names[sheet.path.name] == 1 else str(sheet.path)
        sheet.label = file if sheet.separator else f"{sheet.name} ({file})"
    return sheets


def _files_in(source: Path) -> list[Path]:
    if source.is_dir():
        found = [
            path
            for path in sorted(source.iterdir())
            if path.suffix.lower() in SUFFIXES
            and not path.name.startswith(("~$", "."))
            and path.is_file()
            and not is_report(path)
        ]
        if not found:
            raise refusal(f"The folder {source} holds no workbook and no CSV or TSV file.")
        return found
    if not source.exists():
        # Windows shells leave patterns such as *.csv to the program.
        if "*" in source.name and (matches := sorted(source.parent.glob(source.name))):
            return [path for path in matches if not path.name.startswith("~$")]
        raise refusal(f"{source} does not exist; check the name and the folder.")
    if not source.is_file():
        raise refusal(f"{source} is not a file or a folder; save the data in a file and name that.")
    if is_report(source):
        raise refusal(
            f"{source} is one of this tool's reports; name the workbook it was made from."
        )
    return [source]


def _open(path: Path, stack: ExitStack) -> list[Sheet]:
    try:
        with path.open("rb") as stream:
            magic = stream.read(4)
        if magic in (ZIP_MAGIC, OLE_MAGIC):
            return open_workbook(path, magic, stack)
        return [open_delimited(path)]
    except OSError as failure:
        raise refusal(
            f"{path} cannot be read ({failure.strerror}); close it in other programs and run again."
        ) from None
