"""Where the marks of each chart go. The templates draw them as SVG, which needs no script."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fleet.report.sentences.review import Bar, axis_floor

WIDTH, HEIGHT = 640, 230
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 20, 22, 28


class Axis(NamedTuple):
    """A scale from values to positions in the picture."""

    ticks: list[float]
    start: float  # the position of the first tick
    end: float

    def at(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


class Plot(NamedTuple):
    """The two axes of a chart."""

    x: Axis
    y: Axis

    def line(self, across: Sequence[float], up: Sequence[float]) -> str:
        return " ".join(f"{self.x.at(x)},{self.y.at(y)}" for x, y in zip(across, up, strict=True))

    def stairs(self, up: Sequence[float]) -> str:
        """Return the points of a line that is level over each value's own slot."""
        edges = [at + side for at in range(len(up)) for side in (0, 1)]
        return self.line(edges, [value for value in up for _ in (0, 1)])


def ticks(low: float, high: float, least_step: float = 1) -> list[float]:
    """Return about five round figures that take in both ends."""
    rough = max((high - low) / 5, least_step)
    power = 10 ** math.floor(math.log10(rough))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
    first = math.floor(round(low / step, 9))
    last = max(first + 1, math.ceil(round(high / step, 9)))
    return [round(at * step, 9) for at in range(first, last + 1)]


def short_amount(amount: float) -> str:
    return f"{amount / 1e6:g}M" if amount >= 1e6 else f"{amount / 1e3:g}k"


def plot(across: list[float], up: list[float]) -> Plot:
    return Plot(Axis(across, _LEFT, WIDTH - _RIGHT), Axis(up, HEIGHT - _BOTTOM, _TOP))


def waterfall(bars: list[Bar]) -> list[tuple[Bar, float, float]]:
    """Return each bar with its start and its length in percent of the row."""
    axis = Axis([axis_floor(bars), max(1, *(bar.after for bar in bars))], 0, 100)
    spans = []
    for bar in bars:
        before = 0 if bar.is_total else axis.at(bar.after - bar.cars)
        start, end = sorted((before, axis.at(bar.after)))
        spans.append((bar, start, max(round(end - start, 1), 0.3)))
    return spans
