"""What makes each kind of chart readable."""

from fleet.report.excel import charts
from fleet.report.excel.charts import Plot, TableRange
from fleet.report.excel.style import BLUE, GREY, Row

TABLE = TableRange("Data", 2, [Row((cars, 1, 2)) for cars in range(10, 35)])
SOLID, DASHED = Plot("Solid", 1, BLUE), Plot("Dashed", 2, GREY, dashed=True)


def test_sideways_bars_run_down_from_the_first_row_and_only_two_series_get_a_legend():
    chart = charts.bar_chart(TABLE, [SOLID], "Cars")
    assert (chart.x_axis.scaling.orientation, chart.y_axis.scaling.min) == ("maxMin", 0)
    assert chart.series[0].cat.strRef.f == "'Data'!$A$2:$A$26"
    assert chart.series[0].dLbls.showVal
    assert chart.legend is None
    assert charts.bar_chart(TABLE, [SOLID, DASHED], "Cars").legend


def test_a_long_run_of_months_labels_only_some():
    for chart in (
        charts.line_chart(TABLE, [SOLID], "Days"),
        charts.stacked_chart(TABLE, [SOLID], DASHED, "Cars"),
    ):
        assert (chart.x_axis.tickLblSkip, chart.y_axis.scaling.min) == (3, 0)
        assert chart.x_axis.delete is False


def test_only_solid_lines_get_dots_and_the_axis_leaves_room_for_them():
    chart = charts.scatter_chart(TABLE, [SOLID, DASHED], "Cars", "Share", dots=True)
    assert [series.marker.symbol for series in chart.series] == ["circle", None]
    assert [series.graphicalProperties.ln.prstDash for series in chart.series] == ["solid", "dash"]
    assert (chart.x_axis.scaling.min, chart.x_axis.scaling.max) == (9, 35)
    assert chart.x_axis.majorUnit is None


def test_a_waterfall_floats_on_bars_that_cannot_be_seen():
    chart = charts.waterfall_chart(TABLE, [(DASHED, "+0")], lowest=20)
    below, part = chart.series
    assert below.graphicalProperties.noFill
    assert (part.val.numRef.numCache.formatCode, chart.y_axis.scaling.min) == ("+0", 20)
