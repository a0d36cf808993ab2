"""Decides what carries over when the user corrects a file and drops it on the page again.

The user should not have to drop the unchanged files again, nor choose the reading options (columns,
units and so on) again. But nothing must carry over to files that are another export altogether.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from fleet.options import OPTIONS
from fleet.web.contents import Contents, contents_of_files

# Two sets of files are the same export if this share of all their column headers is in both. A
# correction renames or adds only a few, while different exports share only a few, such as Car.
_LEAST_SHARED_HEADERS = 0.6


class Correction(NamedTuple):
    """What carries over from the earlier files to a corrected copy of them.

    Even an empty one matters: it tells the page to keep the user's what-if changes.
    """

    files: list[str]  # the names of the earlier files that are read along with the dropped ones
    reading: dict[str, Any]  # the earlier reading options that still apply, by name


def with_unchanged_files(dropped: Sequence[Path], earlier: Sequence[Path]) -> Sequence[Path]:
    """Return the files to read, after `dropped` were dropped while `earlier` were open.

    If every dropped file has the name of an earlier one, it replaces that file and the others stay.
    Otherwise only the dropped files are read. That is also so if any name occurs twice in either
    list, since names then do not identify files.
    """
    by_name = {path.name: path for path in dropped}
    earlier_names = {path.name for path in earlier}
    names_repeat = len(by_name) < len(dropped) or len(earlier_names) < len(earlier)
    if names_repeat or not by_name.keys() <= earlier_names:
        return dropped
    return [by_name.get(path.name, path) for path in earlier]


def find_correction(
    dropped: Sequence[Path],
    paths: Sequence[Path],
    earlier_paths: Sequence[Path],
    earlier_reading: Mapping[str, Any],
) -> Correction | None:
    """Return what carries over from the earlier files, or None if nothing does.

    `paths` is what `with_unchanged_files` returned. There is a correction in two cases:

    - The user had chosen reading options, and the headers are much as before, whatever the files
      are called. The options carry over.
    - Failing that, a dropped file has the name of an earlier one. No option carries over.
    """
    kept_files = [path.name for path in paths if path not in dropped]
    if earlier_reading:
        contents = contents_of_files(paths)
        if _have_like_headers(contents, contents_of_files(earlier_paths)):
            return Correction(kept_files, _still_applying(earlier_reading, contents))
    if {path.name for path in dropped} & {path.name for path in earlier_paths}:
        return Correction(kept_files, {})
    return None


def _have_like_headers(one: Contents, other: Contents) -> bool:
    in_both = set(one.headers) & set(other.headers)
    in_either = set(one.headers) | set(other.headers)
    return len(in_both) >= _LEAST_SHARED_HEADERS * len(in_either)


def _still_applying(reading: Mapping[str, Any], contents: Contents) -> dict[str, Any]:
    """Return the reading options, less any choice of a column or sheet that the files now lack."""
    kept = dict(reading)
    for name, present in (("column", contents.headers), ("sheet", contents.sheets)):
        kept[name] = []
        for text in reading.get(name, ()):  # such as "volume=Qty" or "detail=Sheet1"
            _, header_or_sheet = OPTIONS[name].pair(text)
            means_unread = not header_or_sheet  # as in "product=", which suits any file
            if means_unread or header_or_sheet in present:
                kept[name].append(text)
        if not kept[name]:
            del kept[name]
    return kept
