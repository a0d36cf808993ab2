"""What carries over when the dropped files are a corrected copy of those that were open."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from fleet.options import OPTIONS
from fleet.web.contents import Contents, look_into

# Of the headers in either set of files, the share that both must have. A correction renames or
# adds a few, while two different exports share a few, such as Car and Origin.
_SHARED_HEADERS = 0.6


class Correction(NamedTuple):
    """What was kept from the files that were open before."""

    files: list[str]  # the names of those that were not dropped again
    reading: dict[str, Any]  # the reading options that still apply


def with_unchanged_files(dropped: Sequence[Path], earlier: Sequence[Path]) -> Sequence[Path]:
    """Return the files to read: if each dropped file has an open one's name, the rest stay."""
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
    """Return what to keep, or None if these are other files. `paths` has those that stay too."""
    kept_files = [path.name for path in paths if path not in dropped]
    if earlier_reading:
        contents = look_into(paths)
        if _are_alike(contents, look_into(earlier_paths)):
            return Correction(kept_files, _still_applying(earlier_reading, contents))
    if {path.name for path in dropped} & {path.name for path in earlier_paths}:
        return Correction(kept_files, {})
    return None


def _are_alike(one: Contents, other: Contents) -> bool:
    shared, either = set(one.headers) & set(other.headers), {*one.headers, *other.headers}
    return len(shared) >= _SHARED_HEADERS * len(either)


def _still_applying(reading: Mapping[str, Any], contents: Contents) -> dict[str, Any]:
    """Leave out each choice of a column or a sheet that the files no longer have."""
    kept = dict(reading)
    for name, present in (("column", contents.headers), ("sheet", contents.sheets)):
        pairs = reading.get(name, ())
        kept[name] = [pair for pair in pairs if OPTIONS[name].pair(pair)[1] in ("", *present)]
    return {name: value for name, value in kept.items() if value != []}
