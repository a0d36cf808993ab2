"""Decides what carries over when the user corrects a file and drops it on the page again.

The user should not have to drop the unchanged files again, nor choose the reading options (columns,
units and so on) again. But nothing must carry over to files that are another export altogether.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from fleet.options import OPTIONS
from fleet.web.contents import Contents, contents_of_files

# Of the headers in either set of files, the share that both must have. A correction renames or
# adds a few, while two different exports share a few, such as Car and Origin.
_SHARED_HEADERS = 0.6


class Correction(NamedTuple):
    """What was kept from the files that were open before."""

    files: list[str]  # the names of those that were not dropped again
    reading: dict[str, Any]  # the reading options that still apply


def with_unchanged_files(dropped: Sequence[Path], earlier: Sequence[Path]) -> Sequence[Path]:
    """Return the files to read, after `dropped` were dropped while `earlier` were open.

    If every dropped file has the name of just one earlier file, it replaces that file and the
    others stay. Otherwise only the dropped files are read.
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
    """Return what to keep from the earlier files, or None if the dropped ones are unrelated.

    `paths` is what `with_unchanged_files` returned. The reading options are kept if the files have
    much the same headers as before, whatever their names.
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
    return len(in_both) >= _SHARED_HEADERS * len(in_either)


def _still_applying(reading: Mapping[str, Any], contents: Contents) -> dict[str, Any]:
    """Return the reading options, less any choice of a column or sheet that the files now lack."""
    kept = dict(reading)
    for name, present in (("column", contents.headers), ("sheet", contents.sheets)):
        kept[name] = []
        for pair in reading.get(name, ()):
            _, chosen = OPTIONS[name].pair(pair)
            if not chosen or chosen in present:  # a blank means "leave it unread"
                kept[name].append(pair)
        if not kept[name]:
            del kept[name]
    return kept
