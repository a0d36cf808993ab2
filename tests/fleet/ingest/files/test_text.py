"""The encoding of a text file, and what becomes of bytes that do not fit it."""

import pytest

from fleet.ingest.files.text import Text
from tests.fleet.ingest.files.opening import in_memory


@pytest.mark.parametrize(("latin_letters", "encoding"), [(11, "utf-16-le"), (10, "utf-8-sig")])
def test_unmarked_text_is_utf16_if_over_half_of_it_then_is_latin(latin_letters, encoding):
    content = ("a" * latin_letters).ljust(20, "я").encode("utf-16-le")
    assert Text(in_memory(content)).encoding == encoding


@pytest.mark.parametrize(
    ("content", "text", "assumed"),
    [
        ("Lévis".encode(), "Lévis", None),
        ("Lévis".encode("utf-16"), "Lévis", None),
        ("Lévis".encode("cp1252"), "Lévis", "Windows-1252"),
        ("Gaspé".encode("cp1252"), "Gaspé", "Windows-1252"),  # in UTF-8 more would follow the é
    ],
)
def test_windows_1252_is_assumed_only_for_bytes_that_are_not_utf8(content, text, assumed):
    file = Text(in_memory(content))
    assert (file.sample, file.assumed_encoding()) == (text, assumed)


def test_bad_utf16_can_be_sampled_and_measured_but_not_read():
    text = Text(in_memory("Car\r\n".encode("utf-16") + b"X"))
    assert text.sample == "Car\r\n\ufffd"
    assert "".join(text.chunks()) == "Car\n\ufffd"
    with text.open() as stream, pytest.raises(UnicodeError):
        stream.read()
