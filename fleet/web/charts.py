"""Works out the positions in the page's charts.

`templates/charts.html` draws the charts from these as SVG, so the browser needs no chart library.

The waterfall chart leads from the railcars that the user has to those needed, with a row for each
`Bar`. A bar is a total, such as the cars now, or a change, such as 4 more cars for more orders. A
change's `cars` is negative if it frees cars. `after` is the running count, with that bar included.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fleet.report.sentences.review import Bar, axis_floor

# The size of a chart, and the margins that its labels take, in SVG units.
WIDTH, HEIGHT = 640, 230
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 20, 22, 28
_MOST_STEPS = 5  # across the data's range; rounding an axis's ends outward can add one
_SHORTEST_BAR = 0.3  # percent of the row, so that a change of no cars still shows


class Axis(NamedTuple):
    """A scale from values to positions in the picture."""

    ticks: list[float]  # the values that are labelled, in rising order
    start: float  # the position of the first tick
    end: float  # the position of the last tick

    def position(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


class Plot(NamedTuple):
    """The two axes of a chart."""

    x: Axis
    y: Axis

    def line(self, x_values: Sequence[float], y_values: Sequence[float]) -> str:
        """Return the `points` attribute of an SVG line through these values."""
        points = zip(map(self.x.position, x_values), map(self.y.position, y_values), strict=True)
        return " ".join(f"{left},{top}" for left, top in points)

    def stairs(self, levels: Sequence[float]) -> str:
        """Return the `points` of a stepped line, which is at `levels[n]` from x = n to n + 1."""
        x_values, y_values = [], []
        for slot, level in enumerate(levels):
            x_values += [slot, slot + 1]
            y_values += [level, level]
        return self.line(x_values, y_values)


class BarSpan(NamedTuple):
    """The start and length of a bar in the waterfall chart, in percent of its row's width."""

    bar: Bar
    start: float
    length: float


def ticks(low: float, high: float, least_step: float = 1) -> list[float]:
    """Return two to seven evenly spaced round values, which take in both `low` and `high`.

    The step is 1, 2 or 5 times a power of ten, and at least `least_step`: 3 to 47 gives 0 to 50
    in tens.
    """
    rough_step = max((high - low) / _MOST_STEPS, least_step)
    power = 10 ** math.floor(math.log10(rough_step))
    step = min(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough_step)
    # Rounding to nine decimals removes float noise, which could add a tick or show in a label.
    first = math.floor(round(low / step, 9))
    last = max(first + 1, math.ceil(round(high / step, 9)))
    return [round(multiple * step, 9) for multiple in range(first, last + 1)]


def short_amount(amount: float) -> str:
    """Write an amount of money for an axis, as in `0k`, `250k` or `1.5M`."""
    return f"{amount / 1e6:g}M" if amount >= 1e6 else f"{amount / 1e3:g}k"


def plot(x_ticks: list[float], y_ticks: list[float]) -> Plot:
    """Return axes with these ticks, which fill the chart inside its margins."""
    return Plot(Axis(x_ticks, _LEFT, WIDTH - _RIGHT), Axis(y_ticks, HEIGHT - _BOTTOM, _TOP))


def waterfall(bars: list[Bar]) -> list[BarSpan]:
    """Place the bars of the chart that goes from the cars now to the cars needed.

    A total starts at the left edge. Any other bar runs from the count before it to the count after.
    """
    # The row starts at 0, or at a round count under the lowest so that a small change can be seen.
    left_count = axis_floor(bars)
    right_count = max(1, *(bar.after for bar in bars))  # the row has a width even with no cars
    axis = Axis([left_count, right_count], start=0, end=100)  # only a scale, from cars to percent
    spans = []
    for bar in bars:
        before = 0 if bar.is_total else axis.position(bar.after - bar.cars)
        start, end = sorted((before, axis.position(bar.after)))
        spans.append(BarSpan(bar, start, max(round(end - start, 1), _SHORTEST_BAR)))
    return spans
