"""Prints the summary of `review`: the decision and its reasons, on one screen.

Up to three tables follow the sentences: the pools (groups of lanes that share cars), the bridge
(the steps from the cars now to the cars needed) and the gains (cars that shorter dwell or fuller
loads would free).
"""

from enum import IntEnum

from fleet.report.sentences import first_page, review
from fleet.report.sentences.common import money_title
from fleet.report.sentences.first_page import Line
from fleet.report.sentences.question import Question, first_question
from fleet.report.terminal.screen import Screen, signed
from fleet.sizing.review.review import Review

_MOST_LINES = 39  # the path of the report makes 40


class _Detail(IntEnum):
    """How much is shown. Each level adds a table to those below it."""

    SENTENCES = 0
    POOLS = 1
    GAINS = 2
    BRIDGE = 3


def show(screen: Screen, result: Review) -> None:
    """Print the first page, with as many of its tables as fit on a screen."""
    for detail in reversed(_Detail):
        with screen.console.capture() as captured:
            _show_page(screen, result, detail)
        if captured.get().count("\n") <= _MOST_LINES:
            break
    _show_page(screen, result, detail)


def _show_page(screen: Screen, result: Review, detail: _Detail) -> None:
    """Print the decision, then the reasons, then the tables that `detail` allows."""
    screen.title(result.fleet)
    screen.say()
    if question := first_question(result.simulation):
        _show_question(screen, question)
    screen.say(first_page.decision(result), "bold")
    screen.labelled(first_page.what_to_do(result))
    for alert in review.alerts(result):
        screen.say(alert, "bold red")
    for doubt in first_page.doubts(result, with_advice=True):
        screen.say(doubt, "yellow")
    screen.say()
    screen.labelled(_reasons(result, detail))

    if detail >= _Detail.POOLS:
        _show_pools(screen, result)
    if detail >= _Detail.BRIDGE:
        _show_bridge(screen, result)
    if detail >= _Detail.GAINS:
        _show_gains(screen, result)
    next_step = "send the report, or ask what-ifs with fleet serve."
    if question:
        next_step = f"find out {question.doubt.fact}, and run this again."
    screen.closing(result.fleet, result.findings, next_step, most=0)


def _reasons(result: Review, detail: _Detail) -> list[Line]:
    """Return how the count comes about, what more could be saved, and what was assumed."""
    lines = first_page.reasons(result)
    more = review.gain_notes(result)
    if result.gains and detail < _Detail.GAINS:
        more.insert(0, review.gains_in_brief(result))
    if more:
        lines.append(Line("More", " ".join(more)))
    lines.append(
        Line("Rests on", " ".join(first_page.rests_on(result) + review.missing_input(result)))
    )
    return lines


def _show_question(screen: Screen, question: Question) -> None:
    """Print the question that would narrow the count most, and the count for likely answers."""
    screen.say(question.headline, "bold")
    screen.say(question.ask)
    if question.answers:
        days = [str(answer.value) for answer in question.answers]
        cars = [answer.cars_needed for answer in question.answers]
        screen.table(["Days", *days], [["Cars", *cars]])
    screen.say(question.doubt.advice)
    screen.say()


def _show_pools(screen: Screen, result: Review) -> None:
    if pools := first_page.pool_rows(result):
        screen.say()
        rows = [(pool.name, pool.cars_now, pool.cars_needed, signed(pool.change)) for pool in pools]
        screen.table(["Pool", "Now", "Needed", "Change"], rows)
        if note := first_page.about_pools(result):
            screen.say(note)


def _show_bridge(screen: Screen, result: Review) -> None:
    terms = []
    for bar in review.bridge(result):
        terms.append((bar.label, f"{bar.cars:,}" if bar.is_total else signed(bar.cars)))
    if terms:
        screen.say()
        screen.sum_up(terms)


def _show_gains(screen: Screen, result: Review) -> None:
    if not result.gains:
        return
    titles = ["What more could be had", "Cars"]
    cars, cost = review.gains_total(result)
    if cost is not None:
        titles.append(money_title(result.fleet, "A year").replace("\n", " "))
    rows = [(review.gain_label(result, gain), gain.cars, gain.yearly_cost) for gain in result.gains]
    width = len(titles)  # which leaves the cost out where there is none
    screen.say()
    screen.table(titles, [row[:width] for row in rows], total=("Together", cars, cost)[:width])
