"""Numbers agree with their words."""

import pytest

from fleet.phrases import agreeing, day_count


@pytest.mark.parametrize(("days", "text"), [(1.0, "1 day"), (0, "0 days"), (1.5, "1.5 days")])
def test_only_one_day_is_singular(days, text):
    assert day_count(days) == text


def test_a_verb_agrees_with_its_number():
    assert [agreeing(cars, "has", "have") for cars in (0, 1, 2)] == ["have", "has", "have"]
