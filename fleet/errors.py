"""The errors that the user can put right: bad input, a bad option, or an unwritable report."""

from collections.abc import Iterable

from fleet.findings import Finding, TableReading

_MOST_ERRORS_SHOWN = 20  # about a screenful


class InputError(ValueError):
    """Input that cannot be used.

    `findings` has an error for each cause, and the warnings and notes that were made on the way.
    `tables` says how each sheet had been read before the reading stopped. `curable` says that the
    option `skip_bad_rows` would let the input be read.
    """

    def __init__(
        self,
        findings: Iterable[Finding],
        tables: Iterable[TableReading] = (),
        curable: bool = False,
    ) -> None:
        self.findings = tuple(findings)
        self.tables = tuple(tables)
        self.curable = curable
        super().__init__(self.findings, self.tables, curable)  # so that it can be pickled

    def __str__(self) -> str:
        errors = [finding for finding in self.findings if finding.level == "error"]
        lines = [str(error) for error in errors[:_MOST_ERRORS_SHOWN]]
        if len(errors) > len(lines):
            lines.append(f"... and {len(errors) - len(lines):,} more errors.")
        return "\n".join(lines)


class OptionError(ValueError):
    """An option whose value makes no sense, whatever the input."""

    option: str | None = None  # the option's flag, without the leading dashes


class ReportError(OSError):
    """A file that could not be written. Nothing is left half written."""


def refusal(message: str, topic: str = "Unusable file") -> InputError:
    """Return an `InputError` with a single cause, which belongs to no sheet or cell."""
    return InputError([Finding("error", None, None, message, topic)])


def require(holds: bool, option: str, value: object, expected: str) -> None:
    """Raise `OptionError` unless `holds`, saying "--`option` must be `expected`, not `value`"."""
    if holds:
        return
    if isinstance(value, float) and value.is_integer():
        value = int(value)  # the user typed 95, not 95.0
    error = OptionError(f"--{option} must be {expected}, not {value!r}.")
    error.option = option
    raise error


def require_choice(option: str, value: object, choices: Iterable[str]) -> None:
    """Raise `OptionError` unless the option's value is one of `choices`."""
    names = list(choices)
    require(value in names, option, value, "one of " + ", ".join(names))
