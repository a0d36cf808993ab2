"""The summary of `review`."""

from fleet.report.sentences import review, scenario
from fleet.report.sentences.common import money_head
from fleet.report.terminal.screen import Screen, signed
from fleet.sizing.review.review import Review


def show(screen: Screen, result: Review) -> None:
    answer = [*review.what_to_do(result), *review.why(result)]
    doubts, assumed = scenario.doubts(result, with_advice=True), scenario.assumptions(result)
    screen.opening(result.fleet, [answer], review.alerts(result), doubts, assumed)
    screen.sum_up(
        [
            (bar.label, f"{bar.cars:,}" if bar.is_total else signed(bar.cars))
            for bar in review.bridge(result)
        ]
    )
    screen.say()
    if result.gains:
        rows = [(review.gain_label(result, x), x.cars, x.yearly_cost) for x in result.gains]
        titles = ["What more could be had", "Cars", money_head(result.fleet, "A year")]
        total = ("Together", *review.gains_total(result))
        width = 2 if total[2] is None else 3
        titles = [title.replace("\n", " ") for title in titles[:width]]
        screen.table(titles, [row[:width] for row in rows], total=total[:width])
    if notes := [*review.beside_gains(result), *review.missing(result)]:
        screen.say(" ".join(notes))
    step = "send the report, or ask what-ifs with fleet serve."
    screen.closing(result.fleet, result.findings, step, most=0)
