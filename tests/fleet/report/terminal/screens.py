"""A colour terminal of a given width, whose lines and styles can be read back."""

import io

from rich.color import Color
from rich.console import Console
from rich.text import Text

from fleet.report import views
from fleet.report.terminal.screen import Screen


class Terminal(Screen):
    """A screen that keeps what is printed on it."""

    def __init__(self, width=80):
        self.console = Console(
            file=io.StringIO(),
            width=width,
            height=40,
            force_terminal=True,
            color_system="standard",
            no_color=False,
            legacy_windows=False,
        )

    @property
    def texts(self):
        return [Text.from_ansi(line) for line in self.console.file.getvalue().splitlines()]

    @property
    def lines(self):
        return [text.plain.rstrip() for text in self.texts]

    @property
    def rows(self):
        """The lines with single spaces, and without the rules under the tables' titles."""
        return [" ".join(line.split()) for line in self.lines if not line.startswith("─")]

    def rows_from(self, start):
        """Return the rows from the first that begins so."""
        first = next(number for number, row in enumerate(self.rows) if row.startswith(start))
        return self.rows[first:]

    def in_bold(self):
        return self._words(lambda style: style.bold)

    def in_colour(self, name):
        number = Color.parse(name).number
        return self._words(lambda style: style.color and style.color.number == number)

    def _words(self, is_wanted):
        words = []
        for text in self.texts:
            for span in text.spans:
                if is_wanted(span.style):
                    words += text.plain[span.start : span.end].split()
        return " ".join(words)


def shown(result):
    """Return a terminal of 100 columns on which a result's summary was printed."""
    terminal = Terminal(width=100)
    views.show(terminal, result)
    return terminal
