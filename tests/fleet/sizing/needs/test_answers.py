"""The numbers of days for which the user is shown the fleet's count."""

from dataclasses import replace

import pytest

from fleet.sizing.needs.answers import Answer, likely_answers
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.on_paper import CYCLE, DWELL, models, need_of
from tests.fleet.support import steady


def test_round_trips_go_from_half_the_days_seen_to_nine_tenths(load):
    need = need_of(*models(load(steady(60, cycle=30, cars=30))), CYCLE)
    answers = likely_answers("cycle", [need], lambda scenario: 2 * scenario.cycle_days)
    assert answers == (Answer(15, 30), Answer(19, 38), Answer(23, 46), Answer(27, 54))


@pytest.mark.parametrize(
    ("dwell", "quickest_by_pool", "days"),
    [
        (10, [3], [3, 5, 7, 9]),
        (20, [3], [3, 6, 9, 12]),
        (11, [3, 1], [1, 4, 7, 10]),
        (2, [3], [3]),
    ],
)
def test_loading_goes_from_the_quickest_guess_to_nine_tenths_of_the_dwell_or_12_days(
    load, dwell, quickest_by_pool, days
):
    (model,) = models(load(history(on_days(range(4), loading=dwell))))
    needs = [need_of(model, replace(DWELL, loading_days=guess)) for guess in quickest_by_pool]
    answers = likely_answers("dwell", needs, lambda scenario: 100 + scenario.loading_days)
    assert answers == tuple(Answer(value, 100 + value) for value in days)
