"""The files that are open, and the answers that are kept for them."""

import secrets
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import fleet
from fleet.model import Fleet, Progress
from fleet.options.reading import load_arguments
from fleet.sizing.review.review import Review, review_in_stages
from fleet.web import corrections
from fleet.web.jobs import Job
from fleet.web.uploads import Drop

# How many of each are kept. The one unused for longest goes first.
MOST_SOURCES, _MOST_ANSWERS, _MOST_TABS, _MOST_UNFINISHED_DROPS = 6, 12, 12, 4


class _Asked(NamedTuple):
    """A tab's latest question."""

    turn: int  # the tab counts its questions, since requests can overtake each other
    key: str


class Source:
    """Files, read once in one way, and the answers to the questions asked of them."""

    def __init__(
        self, paths: Sequence[Path], reading: Mapping[str, Any], earlier: "Source | None" = None
    ) -> None:
        """`earlier` is what was open when the files were dropped, and what they may correct."""
        self.name, self.paths, self.reading = secrets.token_hex(6), paths, reading
        self.correction: corrections.Correction | None = None
        if earlier:
            self.paths = corrections.with_unchanged_files(paths, earlier.paths)
        self._dropped, self._earlier = paths, earlier
        self._answers: dict[str, Job[Review]] = {}
        self._tabs: dict[str, _Asked] = {}
        self.job: Job[Fleet] = Job(self._read)

    def _read(self, progress: Progress) -> Iterator[Fleet]:
        earlier, self._earlier = self._earlier, None  # or each source would hold all before it
        if earlier:
            self.correction = corrections.find_correction(
                self._dropped, self.paths, earlier.paths, earlier.reading
            )
        if self.correction:
            self.reading = self.correction.reading
        yield fleet.load(self.paths, **load_arguments(self.reading), progress=progress)

    @property
    def fleet(self) -> Fleet | None:
        return self.job.results[0] if self.job.results else None

    def answer(self, options: Mapping[str, Any]) -> Job[Review]:
        """Return the job that answers a question, started if need be. No options is the base."""
        history, key = self.job.results[0], _key(options)
        job = self._answers.pop(key, None)
        self._answers[key] = job or Job(lambda report: review_in_stages(history, options, report))
        return self._answers[key]

    def is_latest(self, tab: str, turn: int, options: Mapping[str, Any]) -> bool:
        """Note the tab's question if it is its latest, and stop the work that no tab waits for."""
        if tab in self._tabs and turn < self._tabs[tab].turn:
            return False
        self._tabs.pop(tab, None)
        self._tabs[tab] = _Asked(turn, _key(options))
        if len(self._tabs) > _MOST_TABS:  # each reload is a new tab
            del self._tabs[next(iter(self._tabs))]
        wanted = {_key({}), *(asked.key for asked in self._tabs.values())}
        for key, job in list(self._answers.items()):
            if key not in wanted and (not job.done or len(self._answers) > _MOST_ANSWERS):
                self._answers.pop(key).cancelled = True
        return True

    def close(self) -> None:
        self.job.cancelled = True
        for job in self._answers.values():
            job.cancelled = True


def _key(options: Mapping[str, Any]) -> str:
    return repr(sorted(options.items()))


class Desk:
    """The open sources and the drops under way. Only the server's own thread may call it."""

    def __init__(self, uploads: Path) -> None:
        self.uploads = uploads
        self.drops: dict[str, Drop] = {}
        self._sources: dict[str, Source] = {}

    def start_drop(self) -> Drop:
        while len(self.drops) >= _MOST_UNFINISHED_DROPS:
            self.drops.pop(next(iter(self.drops))).delete()
        drop = Drop(self.uploads)
        self.drops[drop.name] = drop
        return drop

    def open(
        self,
        paths: Sequence[Path],
        reading: Mapping[str, Any] | None = None,
        earlier: Source | None = None,
    ) -> Source:
        source = Source(paths, reading or {}, earlier)
        self._sources[source.name] = source
        if len(self._sources) > MOST_SOURCES:
            self._close(next(iter(self._sources)))
        return source

    def source(self, name: str) -> Source | None:
        if source := self._sources.pop(name, None):
            self._sources[name] = source
        return source

    def _close(self, name: str) -> None:
        """Forget a source, and delete the uploaded copies that no other source reads."""
        closed = self._sources.pop(name)
        closed.close()
        in_use = {path for source in self._sources.values() for path in source.paths}
        for path in set(closed.paths) - in_use:
            if path.is_relative_to(self.uploads):
                shutil.rmtree(path.parent, ignore_errors=True)
