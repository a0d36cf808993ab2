"""A set of files that is open on the page, and the reviews that are worked out from it.

Reading options say how to read the files, such as which column is which. A review is the advice on
the fleet that they describe, and is also called an answer. Each is made by a `Job`, in a thread.

A question is the review options that the user has changed on the page. With none changed, it is
the base case. Each browser tab has one question at a time, and work that no tab waits for stops.
"""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import fleet
from fleet.model import Fleet, Progress
from fleet.options.reading import load_arguments
from fleet.sizing.needs.work.baseline import KnownCounts
from fleet.sizing.review.review import Review, review_in_stages
from fleet.web import corrections
from fleet.web.jobs import Job

# Limits on what is remembered. Whatever has gone unused for longest is forgotten first.
_MOST_ANSWERS = 12
_MOST_TABS = 12  # each reload of the page counts as a new tab
_MOST_COUNTS = 2000  # a few megabytes; past it, all are forgotten at once


class _TabQuestion(NamedTuple):
    """The latest question of one browser tab."""

    sequence: int  # the tab numbers its questions, since requests can overtake each other
    key: str  # from `_question_key`


class Source:
    """Files that are read once, with one set of reading options, and the answers worked from them.

    Reading starts at once, in `job`. `earlier` is the source that was open when these files were
    dropped: if they are a corrected copy of it, its other files and its reading options carry over.
    """

    def __init__(
        self, paths: Sequence[Path], reading: Mapping[str, Any], earlier: "Source | None" = None
    ) -> None:
        self.name = secrets.token_hex(6)  # identifies it in addresses
        self.paths: Sequence[Path] = paths
        if earlier:
            self.paths = corrections.with_unchanged_files(paths, earlier.paths)
        self.reading = reading
        self.correction: corrections.Correction | None = None
        self._dropped = paths
        self._earlier = earlier
        # Both dicts are kept in order of use, with the latest last.
        self._answers: dict[str, Job[Review]] = {}  # by the question's key
        self._tabs: dict[str, _TabQuestion] = {}  # by the tab's id
        self._known_counts: KnownCounts = {}  # so a what-if sizes only the pools that it changes
        self.job: Job[Fleet] = Job(self._read)

    def _read(self, progress: Progress) -> Iterator[Fleet]:
        """Take over any reading options that carry over, and yield the fleet as `job`'s result."""
        earlier = self._earlier
        self._earlier = None  # or each source would keep all those before it in memory
        if earlier:
            self.correction = corrections.find_correction(
                self._dropped, self.paths, earlier.paths, earlier.reading
            )
        if self.correction:
            self.reading = self.correction.reading
        yield fleet.load(self.paths, **load_arguments(self.reading), progress=progress)

    @property
    def fleet(self) -> Fleet | None:
        """Return what was read, or None while reading goes on or if the files were refused."""
        return self.job.results[0] if self.job.results else None

    def answer(self, options: Mapping[str, Any]) -> Job[Review]:
        """Return the job that works out the review with these options, and start it if need be.

        Call it only once `fleet` is there.
        """
        history, key = self.job.results[0], _question_key(options)
        job = self._answers.pop(key, None)
        if job is None:
            if len(self._known_counts) > _MOST_COUNTS:
                self._known_counts = {}
            counts = self._known_counts
            job = Job(lambda progress: review_in_stages(history, options, progress, counts))
        self._answers[key] = job
        return job

    def accept_question(self, tab: str, sequence: int, options: Mapping[str, Any]) -> bool:
        """Record the tab's question and return True, unless the tab has since asked a newer one."""
        if tab in self._tabs and sequence < self._tabs[tab].sequence:
            return False
        self._tabs.pop(tab, None)
        self._tabs[tab] = _TabQuestion(sequence, _question_key(options))
        if len(self._tabs) > _MOST_TABS:
            oldest_tab = next(iter(self._tabs))
            del self._tabs[oldest_tab]
        self._drop_unwanted_answers()
        return True

    def _drop_unwanted_answers(self) -> None:
        """Stop the unfinished work that no tab waits for, and forget finished work past the limit.

        The base case is always kept, since every what-if is compared with it.
        """
        wanted = {_question_key({}), *(question.key for question in self._tabs.values())}
        for key, job in list(self._answers.items()):
            if key not in wanted and (not job.done or len(self._answers) > _MOST_ANSWERS):
                job.cancelled = True
                del self._answers[key]

    def close(self) -> None:
        """Stop all the work on these files."""
        self.job.cancelled = True
        for job in self._answers.values():
            job.cancelled = True


def _question_key(options: Mapping[str, Any]) -> str:
    """Return a text that is equal for equal options, whose values may be lists or dicts."""
    return repr(sorted(options.items()))
