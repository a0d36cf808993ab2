"""The server's state: the sets of files that are open, and the uploads that are still arriving.

An open set of files is a `Source`. A `Drop` is a set that the browser is still uploading. Both are
limited in number, so that a server that runs for days fills neither memory nor disk.
"""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fleet.web.source import Source
from fleet.web.uploads import Drop

# Past these limits, the one that has gone unused for longest is discarded.
MOST_SOURCES = 6
_MOST_UNFINISHED_DROPS = 4


class Workspace:
    """The open sources and the unfinished drops. Only the server's own thread may use it."""

    def __init__(self, uploads: Path) -> None:
        self.uploads = uploads  # the folder that dropped files are copied into
        # Both dicts are by name, and are kept in order of use, with the latest last.
        self.drops: dict[str, Drop] = {}
        self._sources: dict[str, Source] = {}

    def start_drop(self) -> Drop:
        """Return a new, empty drop, for the browser to upload files into."""
        while len(self.drops) >= _MOST_UNFINISHED_DROPS:
            oldest = next(iter(self.drops))
            self.drops.pop(oldest).delete()
        drop = Drop(self.uploads)
        self.drops[drop.name] = drop
        return drop

    def open(
        self,
        paths: Sequence[Path],
        reading: Mapping[str, Any] | None = None,
        earlier: Source | None = None,
    ) -> Source:
        """Start to read the files, and return their source.

        `reading` has options for `fleet.load`. `earlier` is the source that was on the page, from
        which files and options carry over if the new files are a corrected copy.
        """
        source = Source(paths, reading or {}, earlier)
        self._sources[source.name] = source
        if len(self._sources) > MOST_SOURCES:
            oldest = next(iter(self._sources))
            self._close(oldest)
        return source

    def source(self, name: str) -> Source | None:
        """Return the open source of this name, if there is one, and mark it as just used."""
        source = self._sources.pop(name, None)
        if source:
            self._sources[name] = source
        return source

    def _close(self, name: str) -> None:
        """Forget a source, and delete the uploaded copies that no other source reads."""
        closed = self._sources.pop(name)
        closed.close()
        in_use = {path for source in self._sources.values() for path in source.paths}
        for path in set(closed.paths) - in_use:
            if path.is_relative_to(self.uploads):  # never a file named on the command line
                shutil.rmtree(path.parent, ignore_errors=True)
