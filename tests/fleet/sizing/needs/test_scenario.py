"""How the options become one question with one aim."""

import pytest

import fleet
from fleet.options import OPTIONS
from fleet.options.option import Choice
from fleet.sizing.needs.scenario import Scenario
from tests.fleet.sizing.needs.on_paper import asking


def choices(**given):
    defaults = {name: Choice(option.default, "default") for name, option in OPTIONS.items()}
    return defaults | {name: Choice(value, "given") for name, value in given.items()}


def test_a_price_clashes_with_each_month_only_if_that_is_switched_on():
    assert Scenario.chosen(choices(shortage_cost=500, each_month=False)).shortage_cost == 500
    with pytest.raises(fleet.OptionError, match="Give --each-month or --shortage-cost, not both"):
        Scenario.chosen(choices(shortage_cost=500, each_month=True))


@pytest.mark.parametrize(
    ("price", "dropped"), [(500, {"service", "each_month"}), (None, {"shortage_cost"})]
)
def test_only_the_aim_in_force_is_passed_on(price, dropped):
    assert choices().keys() - asking(shortage_cost=price).in_force(choices()).keys() == dropped


def test_the_past_has_no_what_ifs_but_keeps_its_loading_days():
    cut = (("B", 3),)
    what_if = asking(
        growth=0.2,
        basis="optimal",
        full_loads=True,
        unloading_days=cut,
        customer_days=cut,
        close_lane=("A - B",),
        loading_days=2,
    )
    assert what_if.as_it_ran() == asking(loading_days=2)


def test_a_clash_within_the_settings_sheet_says_where_it_is():
    both = {"shortage_cost": Choice(500, "settings"), "service": Choice(0.9, "settings")}
    with pytest.raises(fleet.OptionError, match="--service or --shortage-cost in Settings, not"):
        Scenario.chosen(choices() | both)


def test_a_repeated_option_keeps_all_its_values():
    assert Scenario.chosen(choices(close_lane=["A - B", "A - C"])).close_lane == ("A - B", "A - C")


@pytest.mark.parametrize(("price", "leased"), [(500, True), (None, False)])
def test_a_price_for_a_missed_load_leases_the_margin(price, leased):
    assert asking(shortage_cost=price).leases_margin == leased
