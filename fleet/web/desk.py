"""The files that are open, and the work on them. Each piece of work runs in a thread of its own."""

import gc
import secrets
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from threading import Thread
from typing import Any, Generic, TypeVar

import fleet
from fleet.errors import InputError, OptionError, refusal
from fleet.model import Fleet, Progress
from fleet.options.reading import load_arguments
from fleet.sizing.review.review import Review, review_in_stages

T = TypeVar("T")
_MOST_SOURCES, _MOST_ANSWERS = 6, 12  # kept in memory; the one unused for longest goes first


class _Cancelled(Exception):
    pass


class Job(Generic[T]):
    """Work that gives better and better results, and that stops when nobody waits for it."""

    def __init__(self, work: Callable[[Progress], Iterable[T]]) -> None:
        self.results: list[T] = []
        self.error: InputError | None = None
        self.task, self.share = "Starting", 0.0
        self.done = self.cancelled = False
        Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Progress], Iterable[T]]) -> None:
        try:
            for result in work(self._report):
                self.results.append(result)
        except _Cancelled:
            pass
        except InputError as error:
            self.error = error
        except OptionError as error:
            self.error = refusal(str(error), "Option")
        except MemoryError:
            self.error = refusal("There is not enough memory. Split the files by origin.", "Limit")
        except Exception as error:  # the page must say so, and go on
            traceback.print_exc()
            words = f"fleet failed ({error!r}). The terminal has the details, for a bug report."
            self.error = refusal(words, "Fault")
        self.done = True

    def _report(self, task: str, done: int, total: int) -> None:
        if self.cancelled:
            raise _Cancelled
        self.task, self.share = task, done / total if total else 0


class Source:
    """Files, read once in one way, and the answers to the questions asked of them."""

    def __init__(self, paths: Sequence[Path], reading: Mapping[str, Any]) -> None:
        self.name, self.paths, self.reading = secrets.token_hex(6), paths, reading
        self.job: Job[Fleet] = Job(
            lambda progress: [fleet.load(paths, **load_arguments(reading), progress=progress)]
        )
        self._answers: dict[str, Job[Review]] = {}
        self._waiting: dict[str, tuple[int, str]] = {}  # by tab: its latest turn and question

    @property
    def fleet(self) -> Fleet | None:
        return self.job.results[0] if self.job.results else None

    def answer(self, options: Mapping[str, Any]) -> Job[Review]:
        """The same question has the same answer in every tab. No options is the base case."""
        history, key = self.job.results[0], _key(options)
        job = self._answers.pop(key, None)
        self._answers[key] = job or Job(lambda report: review_in_stages(history, options, report))
        return self._answers[key]

    def is_latest(self, tab: str, turn: int, options: Mapping[str, Any]) -> bool:
        """Notes the tab's question if it is its latest, and drops the work that none waits for."""
        if turn < self._waiting.get(tab, (0, ""))[0]:
            return False
        self._waiting[tab] = turn, _key(options)
        wanted = {_key({}), *(key for _, key in self._waiting.values())}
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
    """Only the server's own thread may call it."""

    def __init__(self, uploads: Path) -> None:
        self.uploads = uploads
        self._sources: dict[str, Source] = {}

    def open(self, paths: Sequence[Path], reading: Mapping[str, Any] | None = None) -> Source:
        while len(self._sources) >= _MOST_SOURCES:
            self._sources.pop(next(iter(self._sources))).close()
            gc.collect()  # the command line has it run seldom
        source = Source(paths, reading or {})
        self._sources[source.name] = source
        return source

    def source(self, name: str) -> Source | None:
        if source := self._sources.pop(name, None):
            self._sources[name] = source
        return source
