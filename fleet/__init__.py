"""Size a leased tank car fleet from its shipment history.

`load` reads the user's files into a `Fleet`. Each of `check`, `analyze`, `cycles`, `simulate`,
`plan`, `leases` and `review` takes a `Fleet` and returns a result, which `write_report` can save:

    result = fleet.analyze(fleet.load("workbook.xlsx"))

The names in `__all__` are the public API. `fleet.model` defines the terms that the code uses.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fleet.errors import InputError, OptionError, ReportError
    from fleet.findings import Finding
    from fleet.ingest.loader import load
    from fleet.model import Fleet
    from fleet.report.output import write_report
    from fleet.report.template import template
    from fleet.sizing.analysis.analyze import Analysis, analyze
    from fleet.sizing.check import Check, check
    from fleet.sizing.cycles.cycles import Cycles, cycles
    from fleet.sizing.leases.leases import Leases, leases
    from fleet.sizing.planning.plan import Plan, plan
    from fleet.sizing.review.review import Review, review
    from fleet.sizing.simulation.simulate import Simulation, simulate

__version__ = "0.3.0"

__all__ = [
    "Analysis",
    "Check",
    "Cycles",
    "Finding",
    "Fleet",
    "InputError",
    "Leases",
    "OptionError",
    "Plan",
    "ReportError",
    "Review",
    "Simulation",
    "__version__",
    "analyze",
    "check",
    "cycles",
    "leases",
    "load",
    "plan",
    "review",
    "simulate",
    "template",
    "write_report",
]

# The public names by module. Each is imported on first use, so that `fleet --help` need not wait
# for NumPy.
_NAMES_BY_MODULE = {
    "errors": ("InputError", "OptionError", "ReportError"),
    "findings": ("Finding",),
    "ingest.loader": ("load",),
    "model": ("Fleet",),
    "report.output": ("write_report",),
    "report.template": ("template",),
    "sizing.analysis.analyze": ("Analysis", "analyze"),
    "sizing.check": ("Check", "check"),
    "sizing.cycles.cycles": ("Cycles", "cycles"),
    "sizing.leases.leases": ("Leases", "leases"),
    "sizing.planning.plan": ("Plan", "plan"),
    "sizing.review.review": ("Review", "review"),
    "sizing.simulation.simulate": ("Simulation", "simulate"),
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"fleet.{module}"), name)
    raise AttributeError(f"module 'fleet' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
