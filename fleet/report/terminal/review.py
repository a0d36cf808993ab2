"""Prints the summary of the `review` command: how many railcars to lease, and why, on one screen.

The sentences come from `sentences.first_page`, which words the one-page answer, and the tables'
labels and notes from `sentences.review`. Up to three tables follow the sentences:

- The pools: cars now and cars needed for each group of routes that share cars.
- The bridge: the steps from the cars now to the cars needed, one for each cause.
- The gains: the cars that fuller loads, or fewer days standing at plants and customers, would free.

Three kinds of warning appear. A finding is an error, warning or note on the input files. An alert
is a red sentence that says why the answer may not hold. A doubt is something that the data cannot
tell: the widest may open the page as a question to the user, and the others are printed in yellow.
"""

from typing import Literal, TypeAlias

from fleet.report.sentences import first_page, review
from fleet.report.sentences.common import money_title
from fleet.report.sentences.first_page import Line
from fleet.report.sentences.question import Question, first_question
from fleet.report.terminal.screen import Screen, signed
from fleet.sizing.review.review import Review

_MOST_LINES = 39  # a screen has 40, and the caller prints the Excel report's path on the last

_Table: TypeAlias = Literal["pools", "bridge", "gains"]
# The tables to print, from the fullest page to the barest. The bridge is the first to be dropped.
_LAYOUTS: tuple[set[_Table], ...] = (
    {"pools", "bridge", "gains"},
    {"pools", "gains"},
    {"pools"},
    set(),
)


def show(screen: Screen, result: Review) -> None:
    """Print the review with as many of its tables as fit on a screen."""
    _show_page(screen, result, _tables_that_fit(screen, result))


def _tables_that_fit(screen: Screen, result: Review) -> set[_Table]:
    """Return the fullest layout that fits, or no tables if even the sentences are too long."""
    for tables in _LAYOUTS:
        with screen.console.capture() as unprinted:
            _show_page(screen, result, tables)
        if unprinted.get().count("\n") <= _MOST_LINES:
            return tables
    return set()


def _show_page(screen: Screen, result: Review, tables: set[_Table]) -> None:
    """Print any question, the decision, its warnings and reasons, and then the given tables."""
    screen.title(result.fleet)
    screen.say()
    if question := first_question(result.simulation):
        _show_question(screen, question)
    screen.say(first_page.decision(result), "bold")
    screen.labelled(first_page.what_to_do(result))
    for alert in review.alerts(result):
        screen.say(alert, "bold red")
    for doubt in first_page.doubts(result, with_advice=True):  # all but the question's
        screen.say(doubt, "yellow")
    screen.say()
    screen.labelled(_reasons(result, tables))

    if "pools" in tables:
        _show_pools(screen, result)
    if "bridge" in tables:
        _show_bridge(screen, result)
    if "gains" in tables:
        _show_gains(screen, result)
    next_step = "send the report, or ask what-ifs with fleet serve."
    if question:
        next_step = f"find out {question.doubt.fact}, and run this again."
    # There is room to count the findings, but not to list any.
    screen.closing(result.fleet, result.findings, next_step, most_findings=0)


def _reasons(result: Review, tables: set[_Table]) -> list[Line]:
    """Return how the cars needed add up, what more could be saved, and what was assumed."""
    lines = first_page.reasons(result)
    savings = review.gain_notes(result)
    if result.gains and "gains" not in tables:
        savings.insert(0, review.gains_in_brief(result))
    if savings:
        lines.append(Line("More", " ".join(savings)))
    assumptions = first_page.rests_on(result) + review.missing_input(result)
    lines.append(Line("Rests on", " ".join(assumptions)))
    return lines


def _show_question(screen: Screen, question: Question) -> None:
    """Print the question on which most cars hang, and how to give the program its answer.

    Only a question about the days of loading or of a round trip comes with likely answers. Those
    are printed as a table of days, with the cars that each would need.
    """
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
    """Print the bridge like a sum on paper: the cars now, each signed change, the cars needed."""
    terms = []
    for step in review.bridge(result):
        terms.append((step.label, f"{step.cars:,}" if step.is_total else signed(step.cars)))
    if terms:
        screen.say()
        screen.addition(terms)


def _show_gains(screen: Screen, result: Review) -> None:
    """Print the cars that each change would free and, if rents are known, the yearly rent saved."""
    if not result.gains:
        return
    cars_freed, rent_saved = review.gains_total(result)
    titles = ["What more could be had", "Cars"]
    rows: list[list[object]] = [
        [review.gain_label(result, gain), gain.cars] for gain in result.gains
    ]
    total: list[object] = ["Together", cars_freed]
    if rent_saved is not None:
        titles.append(money_title(result.fleet, "A year").replace("\n", " "))
        for row, gain in zip(rows, result.gains, strict=True):
            row.append(gain.yearly_cost)
        total.append(rent_saved)
    screen.say()
    screen.table(titles, rows, total=total)
