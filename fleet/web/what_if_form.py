"""The page's what-if form, in which the user changes the options of the review.

The fields are made from the options' declarations, and start at the base case: the values that the
workbook's Settings or the defaults give. `templates/what_if.html` lays them out.

A lane runs from a plant to a customer, and a customer's dwell is the days that it holds a car. A
`Scenario` has the values of the options that decide how many cars are needed.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from fleet.errors import OptionError
from fleet.model import Fleet
from fleet.options.option import EVERY_PLACE, Choices, choose, values
from fleet.options.sizing import CLOSE_LANE, CUSTOMER_DAYS, REVIEW
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.cycle_days import Dwell, customer_dwell
from fleet.sizing.review.review import cycles_of_all_customers
from fleet.web.fields import Field, option_field


class Link(NamedTuple):
    """A link to a control on the page."""

    target: str  # the control's id, which for a field is its option's name
    words: str


# A doubt is something that the data cannot tell. For each kind, the link to what settles it.
DOUBT_LINKS = {
    # How much of the time at the plant, or of a whole round trip, is only a wait for an order?
    "dwell": Link("loading_days", "Give the loading days"),
    "cycle": Link("cycle_days", "Give the cycle time"),
    # Will it last, that a lane has gone silent, a lane has opened, or a figure has stepped?
    "silent": Link("since", "Cut the history"),
    "opened": Link("since", "Cut the history"),
    "step": Link("since", "Cut the history"),
    # What is shipped after the forecast ends?
    "beyond-forecast": Link("open-again", "Open a longer forecast"),
    # Are the cars that run, but that the lease list lacks, still in the fleet?
    "unlisted": Link("unlisted", "Say which"),
}

# The fleet is sized for one of these two options, its aim. Each has the words of its radio button.
AIMS = {"service": "On time", "shortage_cost": "Least cost"}


class WhatIfForm:
    """The what-if fields for one fleet. Raises `OptionError` if its Settings contradict themselves.

    `fields` has a field for each option, by name. `customers` has one for each customer's mean
    dwell, and `lanes` a checkbox that closes each lane.
    """

    def __init__(self, fleet: Fleet) -> None:
        choices = choose(REVIEW, {}, fleet.source.settings)
        scenario = Scenario.chosen(choices)
        self.base_aim = "shortage_cost" if scenario.shortage_cost else "service"
        self._base = values(choices)
        # These two options can give days for each customer. Their fields hold only the figure that
        # is for all customers, which is kept under `EVERY_PLACE`.
        self._base["unloading_days"] = dict(scenario.unloading_days).get(EVERY_PLACE)
        self._base["customer_days"] = dict(scenario.customer_days).get(EVERY_PLACE)
        self.fields = {
            option.name: option_field(option, self._base[option.name])
            for option in REVIEW
            if option is not CLOSE_LANE
        }
        self.lanes = _lane_fields(fleet, scenario)
        self.customers = _customer_fields(fleet, choices, scenario)
        listed = [car.listed for car in fleet.cars]
        self.has_unlisted = any(listed) and not all(listed)  # the lease list lacks some cars

    def changed_options(self, submitted: Mapping[str, str]) -> dict[str, Any]:
        """Return the options that differ from the base case, given the fields' texts by name.

        A field that is blank or left out changes nothing. Raises `OptionError` for a bad value.
        """
        aim = submitted.get("aim", self.base_aim)
        options = self._changed_fields(submitted, aim)

        # To switch to the other aim, its option must be given even if its field is unchanged.
        if aim in AIMS and aim != self.base_aim and aim not in options:
            if self._base[aim] is None:
                raise OptionError(f"Fill in: {self.fields[aim].label}.")
            options[aim] = self._base[aim]

        days_by_customer = self._days_by_customer(submitted)
        if days_by_customer:
            if CUSTOMER_DAYS.name in options:  # the figure for all the others was changed too
                days_by_customer[EVERY_PLACE] = options[CUSTOMER_DAYS.name]
            options[CUSTOMER_DAYS.name] = days_by_customer

        # The list of closed lanes replaces the base case's, so it has the unchanged ones too.
        if any(field.name in submitted for field in self.lanes):
            closed = [field.label for field in self.lanes if _is_checked(field, submitted)]
            options[CLOSE_LANE.name] = closed
        return options

    def _days_by_customer(self, submitted: Mapping[str, str]) -> dict[str, float]:
        """Return the mean dwell that was typed for each customer, by the customer's name."""
        return {
            field.label: field.read(submitted[field.name])
            for field in self.customers
            if submitted.get(field.name, "").strip()
        }

    def _changed_fields(self, submitted: Mapping[str, str], aim: str) -> dict[str, Any]:
        """Return the values of `fields` that were changed, leaving out the aim not in use."""
        changed = {}
        for name, field in self.fields.items():
            typed = submitted.get(name, "").strip()
            is_unused_aim = name in AIMS and name != aim
            if not typed or is_unused_aim:
                continue
            value = field.read(typed)
            if value != self._base[name]:
                changed[name] = value
        return changed


def _is_checked(field: Field, submitted: Mapping[str, str]) -> bool:
    """Return whether a box is checked. The browser submits only the boxes that the user changed."""
    if field.name in submitted:
        return submitted[field.name] == "yes"
    return "yes" in field.values


def _customer_fields(fleet: Fleet, choices: Choices, scenario: Scenario) -> list[Field]:
    """Make a field for each customer with a known dwell, those that tie up most cars first."""
    cycles = cycles_of_all_customers(fleet, choices)
    if not cycles:
        return []
    served = {lane.destination for lane in fleet.lanes}
    return [
        _customer_field(fleet, scenario, customer.place)
        for customer in cycles.customers
        if customer.place in served and not math.isnan(customer_dwell(fleet, customer.place))
    ]


def _customer_field(fleet: Fleet, scenario: Scenario, customer: str) -> Field:
    """Make a blank field for a customer's mean dwell, with the base case's days as its hint."""
    lane = next(lane for lane in fleet.lanes if lane.destination == customer)
    days = Dwell.of(scenario).at_customer(lane)  # as Settings sets it
    if days is None:
        days = customer_dwell(fleet, customer)  # as the history shows it
    return Field(CUSTOMER_DAYS, f"dwell:{customer}", customer, hint=f"now {days:.1f}")


def _lane_fields(fleet: Fleet, scenario: Scenario) -> list[Field]:
    """Make a checkbox to close each lane that runs or is forecast, the busiest first."""
    lanes = sorted(fleet.lanes, key=lambda lane: -lane.shipments)
    if fleet.forecast:
        lanes += [forecast.lane for forecast in fleet.forecast.lanes]
    fields = {}  # by name, since a lane can both run and be forecast
    for lane in lanes:
        checked = ["yes"] if scenario.closes(lane) else []
        fields[lane.name] = Field(CLOSE_LANE, f"close:{lane.name}", lane.name, checked)
    return list(fields.values())
