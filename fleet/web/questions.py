"""The what-if form, made from the table of options, and the options that it gives."""

import math
from collections.abc import Mapping
from typing import Any

from fleet.errors import OptionError
from fleet.model import Fleet
from fleet.options import OPTIONS
from fleet.options.option import EVERY_PLACE, values
from fleet.options.sizing import REVIEW
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.cycle_days import Dwell, customer_dwell
from fleet.sizing.review.review import customers_dwell, review_choices
from fleet.web.fields import Field, option_field

# The field that settles each kind of doubt, and the words of the link to it.
SETTLED_BY = {
    "dwell": ("loading_days", "Give the loading days"),
    "cycle": ("cycle_days", "Give the cycle time"),
    "silent": ("since", "Cut the history"),
    "opened": ("since", "Cut the history"),
    "step": ("since", "Cut the history"),
    "beyond-forecast": ("open-again", "Open a longer forecast"),
    "unlisted": ("unlisted", "Say which"),
}
_AIMS = ("service", "shortage_cost")  # the fleet is sized for one of them


class Controls:
    """The what-if fields for one fleet. They start at its Settings, which are the base case."""

    def __init__(self, fleet: Fleet) -> None:
        choices = review_choices(fleet, {})
        scenario = Scenario.chosen(choices)
        self.base_aim = "shortage_cost" if scenario.shortage_cost else "service"
        self._base = values(choices)
        self._base["unloading_days"] = dict(scenario.unloading_days).get(EVERY_PLACE)
        self._base["customer_days"] = dict(scenario.customer_days).get(EVERY_PLACE)
        self.fields = {
            option.name: option_field(option, self._base[option.name])
            for option in REVIEW
            if option.name != "close_lane"
        }
        self.lanes = _lane_fields(fleet, scenario)
        dwell = customers_dwell(fleet, choices)
        served = {lane.destination for lane in fleet.lanes}
        customers = dwell.customers if dwell else ()
        self.customers = [
            _dwell_field(fleet, scenario, holder.place)
            for holder in customers
            if holder.place in served and not math.isnan(customer_dwell(fleet, holder.place))
        ]
        listed = [car.listed for car in fleet.cars]
        self.has_unlisted = any(listed) and not all(listed)

    def options(self, form: Mapping[str, str]) -> dict[str, Any]:
        """Return the options that differ from the base case. A blank field changes nothing."""
        aim = form.get("aim", self.base_aim)
        options: dict[str, Any] = {}
        for name, field in self.fields.items():
            typed = form.get(name, "").strip()
            if typed and (name == aim or name not in _AIMS):
                value = field.read(typed)
                if value != self._base[name]:
                    options[name] = value
        if aim in _AIMS and aim != self.base_aim and aim not in options:
            if self._base[aim] is None:
                raise OptionError(f"Fill in: {self.fields[aim].label}.")
            options[aim] = self._base[aim]

        filled = [field for field in self.customers if form.get(field.name, "").strip()]
        if filled:
            days = {field.label: field.read(form[field.name]) for field in filled}
            if "customer_days" in options:
                days[EVERY_PLACE] = options["customer_days"]
            options["customer_days"] = days
        if any(field.name in form for field in self.lanes):
            options["close_lane"] = [field.label for field in self.lanes if _is_ticked(field, form)]
        return options


def _is_ticked(field: Field, form: Mapping[str, str]) -> bool:
    """Say whether a box is ticked. The form has only those that differ from the base case."""
    if field.name in form:
        return form[field.name] == "yes"
    return "yes" in field.values


def _dwell_field(fleet: Fleet, scenario: Scenario, customer: str) -> Field:
    lane = next(lane for lane in fleet.lanes if lane.destination == customer)
    days = Dwell.of(scenario).at_customer(lane)
    if days is None:
        days = customer_dwell(fleet, customer)
    return Field(OPTIONS["customer_days"], f"dwell:{customer}", customer, hint=f"now {days:.1f}")


def _lane_fields(fleet: Fleet, scenario: Scenario) -> list[Field]:
    """Make a box for each lane that runs or is forecast, the busiest first."""
    lanes = sorted(fleet.lanes, key=lambda lane: -lane.shipments)
    lanes += [row.lane for row in fleet.forecast.lanes] if fleet.forecast else []
    fields = {}
    for lane in lanes:
        ticked = ["yes"] if scenario.closes(lane) else []
        fields[lane.name] = Field(OPTIONS["close_lane"], f"close:{lane.name}", lane.name, ticked)
    return list(fields.values())
