"""The small rules that the model, the errors and the shared phrases hold."""

import pickle
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

import fleet
from fleet.errors import InputError
from fleet.findings import Finding, by_level
from fleet.model import Offer, too_few_cycles
from fleet.phrases import listing, over_or_under, quoted
from tests.fleet.support import DAY_ONE, steady


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    return fleet.load(steady(20).csv(tmp_path_factory.mktemp("steady")))


@pytest.mark.parametrize(
    ("known", "loads", "stray"),
    [(0, 50, False), (4, 50, True), (5, 50, False), (9, 500, True), (10, 500, False)],
)
def test_cycles_are_stray_on_under_a_tenth_of_the_loads_and_fewer_than_ten(known, loads, stray):
    assert too_few_cycles(np.array([30.0] * known + [np.nan] * (loads - known))) == stray


def test_a_space_follows_a_currency_of_letters_only(history):
    amounts = [history.money(1200, currency) for currency in (None, "$", "USD")]
    assert amounts == ["1,200", "$1,200", "USD 1,200"]


def test_an_unused_car_is_idle_only_if_it_was_listed_and_there_from_the_start(history):
    (running,) = history.cars
    idle = replace(running, name="idle", lease_start=DAY_ONE)
    late = replace(idle, name="late", lease_start=DAY_ONE + timedelta(1))
    unlisted = replace(idle, name="unlisted", listed=False)
    assert replace(history, cars=(running, idle, late, unlisted)).idle_cars == (idle,)


def test_a_lessors_offer_renews_only_that_lessors_cars_of_its_type():
    offer = Offer("T", 12, 700, lessor="L")
    cars = [("T", "L"), ("T", None), ("U", "L")]
    assert [offer.renews(*car) for car in cars] == [True, False, False]
    assert replace(offer, lessor=None).renews("T", "M")


def test_an_input_error_shows_twenty_errors_and_counts_the_rest():
    errors = [Finding("error", "Detail", f"A{row}", "Bad.", "Topic") for row in range(1, 24)]
    note = Finding("note", None, None, "Fine.", "Topic")
    assert by_level([note, *errors, note]) == (*errors, note)
    lines = str(InputError([note, *errors])).splitlines()
    assert lines[19:] == ["Detail A20: Bad.", "... and 3 more errors."]


def test_long_lists_and_long_values_are_cut_short():
    assert (listing("ABC", most=3), listing("ABCD", most=2)) == ("A, B and C", "A, B and 2 more")
    assert (quoted("x" * 60), quoted("x" * 61)) == (f'"{"x" * 60}"', f'"{"x" * 57}..."')


def test_a_change_is_over_or_under():
    assert (over_or_under(0.2), over_or_under(-0.2)) == ("20% over", "20% under")


def test_one_cycle_among_many_loads_is_too_few():
    assert too_few_cycles(np.array([30.0] + [np.nan] * 49))


def test_a_space_follows_a_currency_only_if_it_ends_in_a_letter(history):
    assert (history.money(5, "US$"), history.money(5, "$C")) == ("US$5", "$C 5")


@pytest.mark.parametrize(
    ("rents", "currencies", "mean"),
    [
        ([700, 0, None], ("USD",), 700),
        ([1, 3], (), 2),
        ([0], (), 0),
        ([None], (), None),
        ([700, 900], ("USD", "CAD"), None),
    ],
)
def test_the_mean_rent_is_that_of_the_leased_cars_in_one_currency(history, rents, currencies, mean):
    cars = tuple(replace(history.cars[0], monthly_cost=rent) for rent in rents)
    assert replace(history, cars=cars, currencies=currencies).mean_monthly_cost == mean


@pytest.mark.parametrize(
    ("ship_days", "period", "repeat_days"), [([0, 7], 7, 14), ([0, 7], 30, 30), ([7], 7, 7)]
)
def test_a_period_that_ends_on_a_ship_date_repeats_a_gap_later(
    history, ship_days, period, repeat_days
):
    shipments = replace(history.shipments, day=np.array(ship_days, float))
    assert replace(history, shipments=shipments, days=period).repeat_days == repeat_days


def test_a_volume_is_written_in_the_files_own_unit(history):
    in_cubic_metres = replace(history, source=replace(history.source, volume_unit=("m3", 1000)))
    assert in_cubic_metres.volume(2_500_000) == "2,500 m3"


def test_errors_come_before_warnings_and_those_before_notes():
    levels = ("note", "warning", "error")
    findings = [Finding(level, None, None, "Words.", "Topic") for level in levels]
    assert [finding.level for finding in by_level(findings)] == ["error", "warning", "note"]


def test_an_input_error_can_be_sent_to_another_process():
    error = InputError(findings=[Finding("error", "Detail", "A2", "Bad.", "Topic")], curable=True)
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.curable) == ("Detail A2: Bad.", True)


def test_the_package_gives_its_public_names_and_no_others():
    assert fleet.Finding is Finding
    assert not hasattr(fleet, "by_level")
