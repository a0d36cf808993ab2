"""Native Excel charts. Each carries a copy of its values, so that previews can draw it too."""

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

from fleet.report.excel.style import Row, cell_text


class Span(NamedTuple):
    """A table's rows, and where on which sheet they stand."""

    sheet: str
    first_row: int
    rows: Sequence[Row]

    def _address(self, column: int) -> str:
        letter, last = get_column_letter(column + 1), self.first_row + len(self.rows) - 1
        return f"'{self.sheet}'!${letter}${self.first_row}:${letter}${last}"

    def numbers(self, column: int) -> Any:
        values: list[Any] = [row.values[column] for row in self.rows]
        points = [NumVal(at, v=value) for at, value in enumerate(values) if value is not None]
        return NumRef(self._address(column), NumData(ptCount=len(values), pt=points))

    def labels(self, column: int) -> Any:
        points = [
            StrVal(at, cell_text(str(row.values[column]))) for at, row in enumerate(self.rows)
        ]
        return StrRef(self._address(column), StrData(len(points), points))


class Line(NamedTuple):
    name: str
    column: int
    colour: str
    dashed: bool = False


def _by_label(span: Span, at: int, line: Line) -> Any:
    """A series whose categories are the first column."""
    each: Any = Series(idx=at, order=at, tx=SeriesLabel(v=line.name))
    each.cat = AxDataSource(strRef=span.labels(0))
    each.val = NumDataSource(span.numbers(line.column))
    each.graphicalProperties = GraphicalProperties(solidFill=line.colour)
    return each


def _stroke(span: Span, at: int, line: Line) -> Any:
    each = _by_label(span, at, line)
    each.graphicalProperties = GraphicalProperties(
        ln=LineProperties(solidFill=line.colour, w=28_000)
    )
    each.smooth, each.marker = False, _marker(None)
    return each


def trend(span: Span, series: Sequence[Line], axis: str) -> Any:
    """Lines over the labels of the first column."""
    chart: Any = LineChart()
    chart.series = [_stroke(span, at, line) for at, line in enumerate(series)]
    chart.x_axis.tickLblSkip, chart.y_axis.scaling.min = -(-len(span.rows) // 12), 0
    chart.x_axis.axPos = "b"
    return _finished(chart, None, axis, legend=True)


def stacked(span: Span, parts: Sequence[Line], over: Line, axis: str) -> Any:
    """Upright bars that add up, with a line over them."""
    chart: Any = BarChart(barDir="col", grouping="stacked", gapWidth=30, overlap=100)
    chart.series = [_by_label(span, at, part) for at, part in enumerate(parts)]
    line = _stroke(span, len(parts), over)
    chart.x_axis.tickLblSkip, chart.y_axis.scaling.min = -(-len(span.rows) // 12), 0
    chart.x_axis.axPos = "b"
    on_top: Any = LineChart()
    on_top.series, on_top.x_axis, on_top.y_axis = [line], chart.x_axis, chart.y_axis
    chart += on_top
    return _finished(chart, None, axis, legend=True)


def waterfall(span: Span, parts: Sequence[tuple[Line, str]], lowest: float) -> Any:
    """Bars that float on the second column. Each part has the number format of its labels."""
    chart: Any = BarChart(barDir="col", grouping="stacked", gapWidth=50, overlap=100)
    chart.series = [_by_label(span, 0, Line("Below", 1, "FFFFFF"))]
    chart.series[0].graphicalProperties = GraphicalProperties(noFill=True)
    for at, (line, figures) in enumerate(parts, 1):
        chart.series.append(_by_label(span, at, line))
        chart.series[-1].val.numRef.numCache.formatCode = figures
        chart.series[-1].dLbls = _values()
    chart.y_axis.scaling.min, chart.x_axis.axPos = lowest, "b"
    return _finished(chart, None, "Cars", legend=False)


def _values() -> Any:
    hidden = ("showSerName", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
    labels: dict[str, Any] = dict.fromkeys(hidden, False)
    return DataLabelList(showVal=True, **labels)


def bars(span: Span, series: Sequence[Line], axis: str) -> Any:
    """Sideways, so that long names can be read. The first column holds them."""
    chart: Any = BarChart(barDir="bar", gapWidth=60, overlap=-5)
    for at, line in enumerate(series):
        each = _by_label(span, at, line)
        each.invertIfNegative = False
        each.dLbls = _values()
        chart.series.append(each)
    chart.x_axis.scaling.orientation = "maxMin"
    chart.x_axis.tickLblSkip = 1
    chart.y_axis.crosses, chart.y_axis.scaling.min = "max", 0
    chart.x_axis.axPos, chart.y_axis.axPos = "l", "b"
    return _finished(chart, None, axis, legend=len(series) > 1)


def lines(
    span: Span, x_column: int, series: Sequence[Line], x_title: str, y_title: str, dots: bool
) -> Any:
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    for at, line in enumerate(series):
        each: Any = Series(idx=at, order=at, tx=SeriesLabel(v=line.name), smooth=False)
        each.xVal = AxDataSource(numRef=span.numbers(x_column))
        each.yVal = NumDataSource(span.numbers(line.column))
        stroke = LineProperties(solidFill=line.colour, w=22_000)
        stroke.prstDash = "dash" if line.dashed else "solid"
        each.graphicalProperties = GraphicalProperties(ln=stroke)
        each.marker = _marker(line.colour if dots and not line.dashed else None)
        chart.series.append(each)
    across: list[Any] = [row.values[x_column] for row in span.rows]
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = min(across) - dots, max(across) + dots
    chart.x_axis.majorGridlines, chart.x_axis.axPos = None, "b"
    if max(across) - min(across) < 12:
        chart.x_axis.majorUnit = 1
    return _finished(chart, x_title, y_title, legend=len(series) > 1)


def set_format(axis: Any, number_format: str) -> None:
    axis.number_format = number_format
    axis.numFmt.sourceLinked = False


def _marker(colour: str | None) -> Any:
    if colour is None:
        return Marker("none")
    look = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    return Marker("circle", 5, look)


def _finished(chart: Any, x_title: str | None, y_title: str, legend: bool) -> Any:
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill="D9D9D9"))
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E7E6E6"))
    for axis, title in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        axis.delete, axis.title = False, title
        if title:
            axis.title.overlay = False
            set_format(axis, "#,##0")
    if legend:
        chart.legend.position, chart.legend.overlay = "t", False
    else:
        chart.legend = None
    return chart
