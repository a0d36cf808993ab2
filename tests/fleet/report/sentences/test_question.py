"""The question that leads an answer, for a fleet that has 40 cars and counts on 30."""

import pytest

from fleet.report.sentences.question import first_question
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.variants import varied


@pytest.mark.parametrize(
    ("if_quick", "if_slow", "is_asked"),
    [(26, 30, False), (25, 30, True), (30, 34, False), (30, 35, True), (28, 33, True)],
)
def test_the_cars_to_free_and_to_add_must_pass_a_tenth_of_the_fleet_together(
    results, if_quick, if_slow, is_asked
):
    answers = (Answer(20, if_quick), Answer(40, if_slow))
    doubt = Doubt("cycle", ("A",), None, if_slow, 30, answers=answers, risk="It may be more.")
    question = first_question(varied(results.simulation, grounds__doubts=(doubt,)))
    assert (question is not None) == is_asked


def test_a_lane_that_has_stopped_for_good_frees_the_standby_too(results):
    doubt = Doubt("silent", ("A - B",), 24, 35, 30, "A - B went quiet.")
    question = first_question(varied(results.simulation, grounds__doubts=(doubt,), standby=5))
    assert question.headline == "You have 40 cars, and may need as few as 24."
    assert f"is worth up to {(35 - 24) * 8400:,} a year" in question.ask
