"""The what-if controls, made from the table of options, and the options that they give."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fleet.errors import OptionError
from fleet.model import Fleet
from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.sizing.cycles.dwell import Holder
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.review.review import customers_dwell, review_choices

_LABELS = {
    "service": "Service level",
    "shortage_cost": "Cost of a missed load",
    "growth": "Growth",
    "reserve": "Reserve for the shop",
    "loading_days": "Loading days",
}
DWELL = "dwell:"  # and then the customer, as a field's name
# The field that settles each kind of doubt.
SETTLED_BY = {
    "dwell": ("loading_days", "Give the loading days"),
    "cycle": ("cycle_days", "Give the cycle time"),
    "silent": ("since", "Cut the history"),
    "opened": ("since", "Cut the history"),
    "step": ("since", "Cut the history"),
    "beyond-forecast": ("open-again", "Open a longer forecast"),
    "unlisted": ("unlisted", "Say which"),
}


@dataclass(frozen=True)
class Control:
    """A field for a number. A share is typed in percent."""

    name: str
    label: str
    option: Option
    base: float | None
    hint: str = ""

    @property
    def scale(self) -> int:
        return 100 if self.option.metavar == "SHARE" else 1

    def shown(self, value: float | None) -> str:
        return "" if value is None else f"{value * self.scale:.12g}"

    def read(self, form: Mapping[str, str]) -> float | None:
        """None if it is blank."""
        if not (typed := form.get(self.name, "").strip()):
            return None
        assert self.option.rule
        assert self.option.rule.span
        low, high = (end * self.scale for end in self.option.rule.span)
        try:
            if low <= float(typed) <= high:
                return round(float(typed) / self.scale, 12)
        except ValueError:
            pass
        raise OptionError(f"{self.label} must be a number from {low:,.12g} to {high:,.12g}.")


def _now(customer: Holder) -> str:
    days = customer.median_dwell if customer.recent_dwell is None else customer.recent_dwell
    return f"now {days:.0f}"


class Controls:
    """Those for one fleet. They start at its Settings."""

    def __init__(self, fleet: Fleet) -> None:
        choices = review_choices(fleet, {})
        self.base = Scenario.chosen(choices)
        self.numbers = {
            name: Control(name, label, OPTIONS[name], getattr(self.base, name))
            for name, label in _LABELS.items()
        }
        dwell, served = customers_dwell(fleet, choices), {lane.destination for lane in fleet.lanes}
        self.customers = [
            Control(
                DWELL + x.place,
                x.place,
                OPTIONS["unloading_days"],
                None,
                _now(x),
            )
            for x in (dwell.customers if dwell else ())
            if x.place in served
        ]
        listed = [car.listed for car in fleet.cars]
        self.has_unlisted = any(listed) and not all(listed)

    def options(self, form: Mapping[str, str]) -> dict[str, Any]:
        """Those that differ from the base case."""
        base, options = self.base, dict[str, Any]()
        base_aim = "shortage_cost" if base.shortage_cost else "service"
        aim = form.get("aim", base_aim)
        for name, control in self.numbers.items():
            if name in ("service", "shortage_cost") and name != aim:
                continue
            value = control.read(form)
            if name == aim != base_aim:
                if value is None:
                    raise OptionError(f"Fill in: {control.label}.")
                options[name] = value
            elif value not in (None, control.base):
                options[name] = value
        days = {each.label: each.read(form) for each in self.customers}
        if cut := {place: each for place, each in days.items() if each is not None}:
            options["unloading_days"] = cut
        if "aim" in form and ("full_loads" in form) != base.full_loads:
            options["full_loads"] = not base.full_loads
        if form.get("unlisted") not in (None, "", base.unlisted):
            options["unlisted"] = OPTIONS["unlisted"].checked(form["unlisted"])
        return options
