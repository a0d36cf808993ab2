"""The what-if form, made from the table of options, and the options that it gives."""

from collections.abc import Mapping
from typing import Any

from fleet.errors import OptionError
from fleet.model import Fleet
from fleet.options import OPTIONS
from fleet.options.option import EVERY_PLACE, values
from fleet.options.sizing import REVIEW
from fleet.sizing.cycles.dwell import Holder
from fleet.sizing.needs.scenario import Scenario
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
        self.fields = {
            option.name: option_field(option, self._base[option.name]) for option in REVIEW
        }
        dwell = customers_dwell(fleet, choices)
        served = {lane.destination for lane in fleet.lanes}
        customers = dwell.customers if dwell else ()
        self.customers = [_dwell_field(holder) for holder in customers if holder.place in served]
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
            if "unloading_days" in options:
                days[EVERY_PLACE] = options["unloading_days"]
            options["unloading_days"] = days
        return options


def _dwell_field(customer: Holder) -> Field:
    days = customer.median_dwell if customer.recent_dwell is None else customer.recent_dwell
    name = f"dwell:{customer.place}"
    return Field(OPTIONS["unloading_days"], name, customer.place, hint=f"now {days:.0f}")
