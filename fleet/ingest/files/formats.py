"""Picks the reader for a file by what the file holds, and lists the files inside a zip file.

The extension is no guide, since exports are often named for what they are not: an .xls file may be
a web page. A file's *magic* is its first four bytes, which show most binary formats.
"""

import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from fleet.errors import refusal
from fleet.ingest.files.clm import open_messages
from fleet.ingest.files.delimited import open_delimited
from fleet.ingest.files.grid import MAX_BYTES, File, Sheet, damaged, encrypted, too_large
from fleet.ingest.files.package import is_workbook
from fleet.ingest.files.text import CHUNK, Text
from fleet.ingest.files.workbook import OLE_MAGIC, ZIP_MAGIC, open_workbook

_OTHER_ARCHIVE_MAGICS = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!")  # gzip, 7-Zip and RAR
_ENCRYPTED_FLAG = 1  # among the flags of a zip file's member
# These patterns are for the start of a text file, in lower case.
_WORKBOOK_TAG = re.compile(r"<(?:\w+:)?workbook\b")
# A web page that was saved as one .mht file starts with headers, as an email does.
_MIME_HEADERS = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,8}mime-version:")
_WEB_PAGE_TAG = re.compile(r"<(?:html|table|!doctype|\?xml)")
_TABLE_AFTER_A_TITLE = re.compile(r"[^\n]*\s*<table\b[^>]*>\s*<t")
_LONGEST_TITLE = 2000  # characters; that last pattern would be slow on a long line


def on_disk(path: Path) -> File:
    with refusing_if_unreadable(path):
        return File(path, path.stat().st_size, lambda: path.open("rb"))


@contextmanager
def refusing_if_unreadable(path: Path) -> Iterator[None]:
    """Turn a failure to read or unzip the file, inside a `with` block, into an `InputError`."""
    try:
        yield
    except (BadZipFile, zlib.error, EOFError, NotImplementedError):
        raise damaged(path) from None
    except OSError as failure:
        raise refusal(
            f"{path} cannot be read ({failure.strerror}); close it in other programs and run again."
        ) from None


def unpack(file: File, stack: ExitStack) -> list[File] | None:
    """Return the files in a zip file, or None if the file is a workbook or no zip file.

    An xlsx workbook is a zip file too, but is read as a whole. Each member's path is the zip file's
    with the member's name added. The zip file stays open until `stack` closes. One that is too
    large or encrypted is refused, even if it is a workbook.
    """
    with refusing_if_unreadable(file.path):
        if _magic(file) != ZIP_MAGIC:
            return None
        package = stack.enter_context(ZipFile(stack.enter_context(file.open())))
    members = [member for member in package.infolist() if not member.is_dir()]
    if sum(member.file_size for member in members) > MAX_BYTES:
        raise too_large(file.path)
    if any(member.flag_bits & _ENCRYPTED_FLAG for member in members):
        raise encrypted(file.path)
    if is_workbook(package):
        return None
    files = []
    for member in sorted(members, key=lambda member: member.filename):
        name = member.filename.replace("\\", "/")
        if not name.startswith("__MACOSX"):  # where a Mac keeps its own notes on each file
            path = file.path / name.lstrip("/")
            files.append(File(path, member.file_size, partial(package.open, member)))
    return files


def verify_checksum(file: File) -> None:
    """Read a zip file's member to its end, and raise `InputError` if it is damaged.

    `zipfile` tests the checksum only at the member's end. Without this, the first rows of a damaged
    member would be read as data, and draw misleading errors.
    """
    with refusing_if_unreadable(file.path), file.open() as stream:
        while stream.read(CHUNK):
            pass


def open_file(file: File, stack: ExitStack) -> list[Sheet]:
    """Return the sheets of a workbook or a text file, which can be read until `stack` closes."""
    with refusing_if_unreadable(file.path):
        if file.size > MAX_BYTES:
            raise too_large(file.path)
        magic = _magic(file)
        # xlsx, xlsb and ods workbooks are zip files. An xls or an encrypted xlsx is an OLE file.
        if magic in (ZIP_MAGIC, OLE_MAGIC):
            return open_workbook(file, magic, stack)
        if magic.startswith(_OTHER_ARCHIVE_MAGICS):
            raise refusal(f"{file.path} is packed, but not as .zip; unpack it and name its files.")
        return _open_text(Text(file))


def _magic(file: File) -> bytes:
    with file.open() as stream:
        return stream.read(4)


def _open_text(text: Text) -> list[Sheet]:
    """Return the sheets of Excel 2003 XML, a web page, car location messages or a plain table."""
    # The rarer readers are imported only when needed, which keeps the program's start quick.
    start = text.sample.lstrip("\ufeff \t\r\n").lower()
    is_markup = start.startswith("<")
    if is_markup and _WORKBOOK_TAG.search(start) and "<html" not in start:
        from fleet.ingest.files.spreadsheet_ml import open_spreadsheet_ml

        return open_spreadsheet_ml(text)
    if _MIME_HEADERS.match(start):
        from fleet.ingest.files.web_page import open_web_archive

        return open_web_archive(text)
    has_page_tags = is_markup and _WEB_PAGE_TAG.search(start)
    if has_page_tags or _TABLE_AFTER_A_TITLE.match(start[:_LONGEST_TITLE]):
        from fleet.ingest.files.web_page import open_web_page

        return open_web_page(text)
    return [open_messages(text) or open_delimited(text)]
