"""Builds native Excel charts with openpyxl.

A chart points at a table in the workbook. It also carries a copy of the values, so that previews
can draw it too. Columns of that table count from 0, and the first holds the labels or the x values.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.utils import get_column_letter

from fleet.report.excel.style import WHOLE, Row, cell_text

_MOST_AXIS_LABELS = 12
_THICK_LINE, _THIN_LINE = 28_000, 22_000  # widths, where 12,700 is one point


class TableRange(NamedTuple):
    """A table's rows, and where on which sheet they stand."""

    sheet: str
    first_row: int
    rows: Sequence[Row]

    def _address(self, column: int) -> str:
        letter, last = get_column_letter(column + 1), self.first_row + len(self.rows) - 1
        return f"'{self.sheet}'!${letter}${self.first_row}:${letter}${last}"

    def numbers(self, column: int) -> Any:
        """Return a chart's reference to a column of numbers, with a copy of them."""
        values: list[Any] = [row.values[column] for row in self.rows]
        points = [NumVal(index, v=value) for index, value in enumerate(values) if value is not None]
        return NumRef(self._address(column), NumData(ptCount=len(values), pt=points))

    def labels(self) -> Any:
        """Return a chart's reference to the first column as text, with a copy of it."""
        texts = [cell_text(str(row.values[0])) for row in self.rows]
        points = [StrVal(index, text) for index, text in enumerate(texts)]
        return StrRef(self._address(0), StrData(len(points), points))


class Plot(NamedTuple):
    """One column of a table as a chart draws it, in bars or as a line."""

    name: str
    column: int
    colour: str
    dashed: bool = False  # only a scatter chart heeds this


def line_chart(table: TableRange, plots: Sequence[Plot], y_title: str) -> Any:
    """Return a chart of lines over the labels of the first column."""
    chart: Any = LineChart()
    chart.series = [_line_series(table, index, plot) for index, plot in enumerate(plots)]
    _set_time_axes(chart, table)
    return _finish(chart, None, y_title, legend=True)


def stacked_chart(table: TableRange, parts: Sequence[Plot], line: Plot, y_title: str) -> Any:
    """Return a chart of upright bars whose parts add up, with a line over them."""
    chart: Any = BarChart(barDir="col", grouping="stacked", gapWidth=30, overlap=100)
    chart.series = [_bar_series(table, index, part) for index, part in enumerate(parts)]
    _set_time_axes(chart, table)
    on_top: Any = LineChart()
    on_top.series = [_line_series(table, len(parts), line)]
    on_top.x_axis, on_top.y_axis = chart.x_axis, chart.y_axis
    chart += on_top  # openpyxl's way to draw two charts in one frame
    return _finish(chart, None, y_title, legend=True)


def waterfall_chart(table: TableRange, parts: Sequence[tuple[Plot, str]], lowest: float) -> Any:
    """Return a chart of cars in floating bars, on an axis that starts at `lowest`.

    Each bar stands on an invisible one, whose height is in the table's column 1. `parts` are the
    visible series, such as totals, rises and falls, each with the number format of its labels.
    """
    chart: Any = BarChart(barDir="col", grouping="stacked", gapWidth=50, overlap=100)
    unseen = _bar_series(table, 0, Plot("Below", 1, "FFFFFF"))
    unseen.graphicalProperties = GraphicalProperties(noFill=True)
    chart.series = [unseen]
    for index, (plot, number_format) in enumerate(parts, 1):
        series = _bar_series(table, index, plot)
        series.val.numRef.numCache.formatCode = number_format
        series.dLbls = _value_labels()
        chart.series.append(series)
    chart.y_axis.scaling.min = lowest
    chart.x_axis.axPos = "b"
    return _finish(chart, None, "Cars", legend=False)


def bar_chart(table: TableRange, plots: Sequence[Plot], value_title: str) -> Any:
    """Return a chart of sideways bars, so that long names in the first column can be read."""
    chart: Any = BarChart(barDir="bar", gapWidth=60, overlap=-5)
    for index, plot in enumerate(plots):
        series = _bar_series(table, index, plot)
        series.invertIfNegative = False
        series.dLbls = _value_labels()
        chart.series.append(series)
    names, values = chart.x_axis, chart.y_axis
    names.scaling.orientation = "maxMin"  # the first row at the top
    names.tickLblSkip = 1  # label every bar
    values.crosses = "max"  # or reversing the rows would move the value axis to the top
    values.scaling.min = 0
    names.axPos, values.axPos = "l", "b"
    return _finish(chart, None, value_title, legend=len(plots) > 1)


def scatter_chart(
    table: TableRange, plots: Sequence[Plot], x_title: str, y_title: str, dots: bool
) -> Any:
    """Return a chart of lines over the numbers of the first column.

    With `dots`, the points of the solid lines are marked.
    """
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    for index, plot in enumerate(plots):
        series: Any = Series(idx=index, order=index, tx=SeriesLabel(v=plot.name), smooth=False)
        series.xVal = AxDataSource(numRef=table.numbers(0))
        series.yVal = NumDataSource(table.numbers(plot.column))
        stroke = LineProperties(solidFill=plot.colour, w=_THIN_LINE)
        stroke.prstDash = "dash" if plot.dashed else "solid"
        series.graphicalProperties = GraphicalProperties(ln=stroke)
        series.marker = _dot(plot.colour) if dots and not plot.dashed else Marker("none")
        chart.series.append(series)
    x_values: list[Any] = [row.values[0] for row in table.rows]
    room = 1 if dots else 0  # at each end of the axis, so that no dot is cut in half
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = min(x_values) - room, max(x_values) + room
    chart.x_axis.majorGridlines = None
    chart.x_axis.axPos = "b"
    if max(x_values) - min(x_values) < _MOST_AXIS_LABELS:  # or Excel may label 2.5 cars
        chart.x_axis.majorUnit = 1
    return _finish(chart, x_title, y_title, legend=len(plots) > 1)


def set_format(axis: Any, number_format: str) -> None:
    """Give an axis its own number format, in place of that of the cells."""
    axis.number_format = number_format
    axis.numFmt.sourceLinked = False


def _bar_series(table: TableRange, index: int, plot: Plot) -> Any:
    """Return a chart's series number `index`, whose categories are the table's first column."""
    series: Any = Series(idx=index, order=index, tx=SeriesLabel(v=plot.name))
    series.cat = AxDataSource(strRef=table.labels())
    series.val = NumDataSource(table.numbers(plot.column))
    series.graphicalProperties = GraphicalProperties(solidFill=plot.colour)
    return series


def _line_series(table: TableRange, index: int, plot: Plot) -> Any:
    """Return a series like that of `_bar_series`, drawn as a line with no markers."""
    series = _bar_series(table, index, plot)
    stroke = LineProperties(solidFill=plot.colour, w=_THICK_LINE)
    series.graphicalProperties = GraphicalProperties(ln=stroke)
    series.smooth, series.marker = False, Marker("none")
    return series


def _set_time_axes(chart: Any, table: TableRange) -> None:
    """Start the values at 0, and thin out the labels along the bottom until they can be read."""
    chart.y_axis.scaling.min = 0
    chart.x_axis.tickLblSkip = math.ceil(len(table.rows) / _MOST_AXIS_LABELS)
    chart.x_axis.axPos = "b"


def _value_labels() -> Any:
    """Return the setting that labels each bar with its value, and with nothing else."""
    hidden = ("showSerName", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
    labels: dict[str, Any] = dict.fromkeys(hidden, False)
    return DataLabelList(showVal=True, **labels)


def _dot(colour: str) -> Any:
    look = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    return Marker("circle", 5, look)


def _finish(chart: Any, x_title: str | None, y_title: str, legend: bool) -> Any:
    """Give a chart the frame, grid, axis titles and legend that all have, and return it."""
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill="D9D9D9"))
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E7E6E6"))
    for axis, title in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        axis.delete, axis.title = False, title  # Excel hides an axis unless `delete` is false
        if title:
            axis.title.overlay = False
            set_format(axis, WHOLE)
    if legend:
        chart.legend.position, chart.legend.overlay = "t", False
    else:
        chart.legend = None
    return chart
