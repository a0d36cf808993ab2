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

# Of two options that clash, the one whose source has the higher rank holds: a flag that is given
# beats the workbook's Settings sheet, which beats the default.
_RANKS = {"default": 0, "settings": 1, "given": 2}


@dataclass(frozen=True)
class Scenario:
    """One question about the need: what is promised, and what is to change."""

    basis: str  # "actual"; "recommended" and "optimal" cut the days at plant and customer
    pool: str  # which lanes share cars: "shared", "origin" or "lane"
    service: float  # the share of a year's orders to be on time
    grace: float  # the days that an order may wait for a car, and still be on time
    growth: float  # 0.1 is a tenth more orders
    reserve: float  # 0.1 is a tenth more cars, for those in the repair shop
    full_loads: bool  # ship the same volume in full cars
    seed: int
    loading_days: float | None = None  # the days of real work at the plant, without waiting
    future: str = "years"  # draw possible "years", or replay the exact "history"
    forecast_error: float = 0.1  # the standard deviation of the true volume over the forecast's
    shortage_cost: float | None = None  # of a missed load; if there is one, `service` is no aim
    each_month: bool = False  # keep the service level in every month alone
    # Pairs of a customer and the days to which its hold on a car is cut. Its last pair counts.
    unloading_days: tuple[tuple[str, float], ...] = ()
    unlisted: str | None = None  # running cars that the lease list lacks are "gone" or "ours"
    margin: str = "keep"  # "keep" the cars for a busier year if there are any, or "lease" them too
    cycle_days: float | None = None  # a round trip without waiting; set when the files are read
    customer_days: tuple[tuple[str, float], ...] = ()  # as `unloading_days`, but up or down
    close_lane: tuple[str, ...] = ()  # the names of lanes that are to ship nothing more

    @property
    def leases_margin(self) -> bool:
        """Whether cars are leased for a year that is busier than expected, and not only kept.

        They always are if a missed load has a price, since the least cost weighs such years too.
        """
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
        """Return this scenario without its what-ifs. Loading days stay, as a fact of the past."""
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
