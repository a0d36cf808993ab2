"""The question that a car count answers: the options that every command which sizes a fleet takes.

fleet/options/sizing.py declares and explains each of them. The aim is either a service level, or
the least cost when a missed load has a price.
"""

from dataclasses import dataclass, fields, replace

from fleet.errors import OptionError
from fleet.model import Lane
from fleet.options import OPTIONS
from fleet.options.option import Choices
from fleet.sizing.customers import place_key

# Of two options that clash, the one whose source has the higher rank holds.
_RANKS = {"default": 0, "settings": 1, "given": 2}


@dataclass(frozen=True)
class Scenario:
    """One question about the need: what is promised, and what is to change."""

    basis: str
    pool: str
    service: float
    grace: float
    growth: float
    reserve: float
    full_loads: bool
    seed: int
    loading_days: float | None = None
    future: str = "years"
    forecast_error: float = 0.1
    shortage_cost: float | None = None  # if there is one, `service` is no aim
    each_month: bool = False
    unloading_days: tuple[tuple[str, float], ...] = ()  # by customer; the last for a place counts
    unlisted: str | None = None
    margin: str = "keep"
    cycle_days: float | None = None  # it is chosen when the files are read
    customer_days: tuple[tuple[str, float], ...] = ()  # by customer, as `unloading_days`
    close_lane: tuple[str, ...] = ()

    @property
    def leases_margin(self) -> bool:
        """Whether cars are leased for a year that differs, and not only kept for one."""
        return self.margin == "lease" or bool(self.shortage_cost)

    @classmethod
    def chosen(cls, choices: Choices) -> "Scenario":
        """Build the scenario that a command's options ask for."""
        names = [field.name for field in fields(cls) if field.name != "cycle_days"]
        values = {name: choices[name].value for name in names}
        for repeated in ("unloading_days", "customer_days", "close_lane"):
            values[repeated] = tuple(values[repeated] or ())
        if values["shortage_cost"]:
            values |= _overrule_one_aim(choices)
        return cls(**values)

    def in_force(self, choices: Choices) -> Choices:
        """Return the choices without the aim that was overruled, so that no two of them clash."""
        overruled = ["shortage_cost"]
        if self.shortage_cost:
            overruled = ["service", "each_month"]
        return {name: choice for name, choice in choices.items() if name not in overruled}

    def as_it_ran(self) -> "Scenario":
        """Return this scenario with no change. Loading days stay, as a fact about the past."""
        return replace(
            self,
            growth=0,
            basis="actual",
            full_loads=False,
            unloading_days=(),
            customer_days=(),
            close_lane=(),
        )

    def closes(self, lane: Lane) -> bool:
        """Return whether the user asked to ship nothing more on this lane."""
        return place_key(lane.name) in map(place_key, self.close_lane)


def _overrule_one_aim(choices: Choices) -> dict[str, object]:
    """Return the values that switch off either the shortage cost or the service level.

    A flag overrules Settings. Raise `OptionError` if both aims come from the same place.
    """
    price = choices["shortage_cost"]
    for name in ("service", "each_month"):
        promise = choices[name]
        if promise.value is False or _RANKS[promise.origin] < _RANKS[price.origin]:
            continue
        if promise.origin == price.origin:
            where = " in Settings" if price.origin == "settings" else ""
            raise OptionError(
                f"Give --{OPTIONS[name].flag} or --shortage-cost{where}, not both: with a price "
                "for a missed load, the service level is a result."
            )
        return {"shortage_cost": None}
    return {name: OPTIONS[name].default for name in ("service", "each_month")}
