"""Works out a text file's encoding, and reads it in pieces so that it need not fit in memory."""

import codecs
import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import IO

from fleet.ingest.files.grid import File

_SAMPLE = 1 << 18  # how much of a file's start is used to guess its encoding and its format
CHUNK = 1 << 22  # how much is read at a time
_AS_WINDOWS_1252 = "fleet-cp1252"  # the name of the error handler below
# Byte order marks. UTF-32 comes first, because one of its marks starts with one of UTF-16's.
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Decode the bytes that are not UTF-8 as Windows-1252, and return where to carry on.

    The rest of the file is still read as UTF-8, since one that was pasted together may hold both.
    """
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WINDOWS_1252, _as_windows_1252)


@dataclass
class Text:
    """A file that is read as text, in the encoding that its first bytes suggest."""

    file: File

    @cached_property
    def encoding(self) -> str:
        """The codec that a byte order mark or a pattern of zero bytes shows, or else UTF-8."""
        with self.file.open() as stream:
            start = stream.read(_SAMPLE)
        for mark, encoding in _BOMS:
            if start.startswith(mark):
                return encoding
        # In UTF-16, every other byte of Latin text is zero.
        even_zeros, odd_zeros = start[::2].count(0), start[1::2].count(0)
        many = len(start) // 4
        if even_zeros > many > odd_zeros:
            return "utf-16-be"
        if odd_zeros > many > even_zeros:
            return "utf-16-le"
        return "utf-8-sig"  # UTF-8, with or without a byte order mark

    @cached_property
    def sample(self) -> str:
        """The start of the text, from which its format is guessed."""
        with self.open(lenient=True) as stream:
            return stream.read(_SAMPLE)

    def open(self, lenient: bool = False, newline: str | None = "") -> IO[str]:
        """Return a stream of the text. `newline` is as for Python's own `open`.

        Bytes that are not UTF-8 are read as Windows-1252. In UTF-16 or UTF-32, bad bytes raise
        `UnicodeError`, unless `lenient` asks for them to be replaced.
        """
        if self.encoding == "utf-8-sig":
            errors = _AS_WINDOWS_1252
        elif lenient:
            errors = "replace"
        else:
            errors = "strict"
        return io.TextIOWrapper(self.file.open(), self.encoding, errors, newline)

    def chunks(self) -> Iterator[str]:
        """Yield the whole text in pieces, with every line ending as a line feed."""
        with self.open(lenient=True, newline=None) as stream:
            while chunk := stream.read(CHUNK):
                yield chunk

    def assumed_encoding(self) -> str | None:
        """Return "Windows-1252" if any of the file has to be read as that, and otherwise None."""
        if self.encoding != "utf-8-sig":
            return None
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            with self.file.open() as stream:
                while chunk := stream.read(CHUNK):
                    decoder.decode(chunk)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return "Windows-1252"
        return None
