"""The names of states and provinces."""

import pytest

from fleet.ingest.states import state_code


@pytest.mark.parametrize(
    ("text", "code"), [("Maine", "ME"), ("New York", "NY"), ("ny", "NY"), ("York", None)]
)
def test_a_state_is_known_by_its_code_or_its_whole_name(text, code):
    assert state_code(text) == code
