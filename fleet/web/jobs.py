"""Runs slow work, such as reading files, in a thread, so that the server goes on answering."""

import gc
import traceback
from collections.abc import Callable, Iterable
from threading import Lock, Thread
from typing import Generic, TypeVar

from fleet.errors import InputError, OptionError, refusal
from fleet.model import Progress

T = TypeVar("T")

# gc.collect() does nothing while another thread is collecting, so jobs take turns.
_COLLECTING = Lock()


class _Cancelled(Exception):
    """Raised inside a job's work, at its next report of progress, to stop it."""


class Job(Generic[T]):
    """A piece of work that runs in its own thread from the moment that it is made.

    `work` is called with a `Progress`: a function to which it reports its task, the steps done and
    the steps in all. It yields one or more results, each fuller than the last. Other threads follow
    it through the attributes. If they set `cancelled`, the work stops at its next report.
    """

    def __init__(self, work: Callable[[Progress], Iterable[T]]) -> None:
        self.results: list[T] = []
        self.error: InputError | None = None  # any failure, in the form that the page shows
        self.task = "Starting"
        self.share = 0.0  # of the task that is done; 0 if that is unknown
        self.done = False  # true however it ended
        self.cancelled = False
        Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Progress], Iterable[T]]) -> None:
        """Keep each result as it comes, and turn any failure into an error for the page."""
        try:
            for result in work(self._note_progress):
                self.results.append(result)
        except _Cancelled:
            pass
        except InputError as error:
            # Keep a copy, since the original's traceback would keep all the work's data in memory.
            self.error = InputError(error.findings, error.tables, error.curable)
        except OptionError as error:
            self.error = refusal(str(error), "Option")
        except MemoryError:
            self.error = refusal("There is not enough memory. Split the files by origin.", "Limit")
        except Exception as error:  # a bug: the page must say so, and the server go on
            traceback.print_exc()
            message = f"fleet failed ({error!r}). The terminal has the details, for a bug report."
            self.error = refusal(message, "Fault")
        self.done = True
        # A simulation leaves large arrays in a few reference cycles. The collector counts objects
        # and not bytes, so it would not come by itself.
        with _COLLECTING:
            gc.collect()

    def _note_progress(self, task: str, done: int, total: int) -> None:
        if self.cancelled:
            raise _Cancelled
        self.task = task
        self.share = done / total if total else 0
