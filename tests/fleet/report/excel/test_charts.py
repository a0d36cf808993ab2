"""What makes each kind of chart readable."""

import pytest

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


EVERY_KIND = {
    "lines": lambda: charts.line_chart(TABLE, [SOLID, DASHED], "Cars"),
    "stacked": lambda: charts.stacked_chart(TABLE, [SOLID], DASHED, "Cars"),
    "bars": lambda: charts.bar_chart(TABLE, [SOLID, DASHED], "Cars"),
    "scatter": lambda: charts.scatter_chart(TABLE, [SOLID, DASHED], "Days", "Cars", dots=False),
}


def copied(reference):
    """Return the values that a chart carries for previews, by their place in the column."""
    return {point.idx: point.v for point in reference.numCache.pt}


def test_a_chart_carries_a_copy_of_its_labels_and_of_the_values_that_are_not_blank():
    table = TableRange("Data", 5, [Row(("A", 7)), Row(("B", None)), Row(("C", 0))])
    assert table.numbers(1).f == "'Data'!$B$5:$B$7"
    assert copied(table.numbers(1)) == {0: 7, 2: 0}
    assert [point.v for point in table.labels().strCache.pt] == ["A", "B", "C"]


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_the_legend_and_the_axis_title_stay_clear_of_the_plot(kind):
    chart = EVERY_KIND[kind]()
    assert (chart.legend.position, chart.legend.overlay) == ("t", False)
    assert chart.y_axis.title.overlay is False
    assert (chart.y_axis.numFmt.formatCode, chart.y_axis.numFmt.sourceLinked) == ("#,##0", False)
    assert chart.roundedCorners is False


@pytest.mark.parametrize("kind", ["lines", "scatter"])
def test_a_line_runs_straight_from_point_to_point(kind):
    """A smoothed line would swing above and below the figures."""
    assert [series.smooth for series in EVERY_KIND[kind]().series] == [False, False]


def test_every_sideways_bar_has_its_name_its_colour_and_only_its_value_as_a_label():
    chart = charts.bar_chart(TABLE, [SOLID], "Cars")
    (series,) = chart.series
    labels = series.dLbls
    assert (chart.x_axis.tickLblSkip, series.invertIfNegative) == (1, False)
    assert (labels.showSerName, labels.showCatName, labels.showLegendKey) == (False, False, False)


def test_a_lone_line_with_no_dots_has_one_colour_no_legend_and_fills_its_axis():
    chart = charts.scatter_chart(TABLE, [SOLID], "Cars", "Share", dots=False)
    assert chart.series[0].xVal.numRef.f == "'Data'!$A$2:$A$26"
    assert (chart.x_axis.scaling.min, chart.x_axis.scaling.max) == (10, 34)
    assert (chart.varyColors, chart.legend) == (False, None)


@pytest.mark.parametrize(("most_cars", "step"), [(111, 1), (112, None)])
def test_an_axis_that_spans_under_12_cars_is_labelled_in_whole_cars(most_cars, step):
    table = TableRange("Data", 2, [Row((100, 1)), Row((most_cars, 2))])
    assert charts.scatter_chart(table, [SOLID], "Cars", "Share", True).x_axis.majorUnit == step


def test_a_waterfall_stacks_its_parts_on_column_b_and_has_no_legend():
    chart = charts.waterfall_chart(TABLE, [(DASHED, "+0")], lowest=20)
    assert [(series.idx, series.order, series.val.numRef.f) for series in chart.series] == [
        (0, 0, "'Data'!$B$2:$B$26"),
        (1, 1, "'Data'!$C$2:$C$26"),
    ]
    assert chart.legend is None
