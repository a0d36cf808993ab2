"""A function that takes its keywords from options acts as if they were spelled out."""

import inspect
import pydoc

import pytest

import fleet
from fleet.options import OPTIONS
from fleet.options.keywords import takes_options
from fleet.options.sizing import CYCLES


@takes_options(CYCLES)
def work(history, share=1, *, progress=None, **options):
    """Return the arguments."""
    return history, share, progress, options


def test_the_signature_has_each_option_in_place_of_the_catch_all():
    assert str(inspect.signature(work)) == (
        "(history, share=1, *, target_dwell: float | None = None, "
        "loading_days: float | None = None, customer: str | None = None, progress=None)"
    )


def test_help_has_the_name_the_options_and_the_docstring():
    text = pydoc.plain(pydoc.render_doc(work))
    assert all(words in text for words in ("work(", "target_dwell", "Return the arguments."))


def test_arguments_reach_the_function_by_position_or_by_name():
    assert work("a", 2, customer="B", progress=print) == ("a", 2, print, {"customer": "B"})
    assert work(history="a") == ("a", 1, None, {})


@pytest.mark.parametrize("name", ["custmer", "service", "options"])
def test_an_unknown_keyword_is_a_type_error(name):
    with pytest.raises(TypeError) as caught:
        work("a", **{name: None})
    assert str(caught.value) == f"work() got an unexpected keyword argument '{name}'"


def test_an_option_cannot_be_given_by_position():
    with pytest.raises(TypeError, match="positional"):
        work("a", 2, 6)


def test_every_kind_of_option_can_be_a_keyword():
    function = takes_options(OPTIONS.values())(lambda **options: options)
    assert list(inspect.signature(function).parameters) == list(OPTIONS)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("analyze", ["mode", "type_capacity", "algorithm", "freight"]),
        ("cycles", ["target_dwell", "loading_days", "customer"]),
    ],
)
def test_the_public_functions_keep_their_released_arguments(name, options):
    parameters = inspect.signature(getattr(fleet, name)).parameters
    assert list(parameters) == ["fleet", *options, "progress"]
    assert all(parameters[option].default is None for option in options)
