"""What the package raises when the fault is not its own."""

from collections.abc import Iterable

from fleet.findings import Finding, TableReading


class InputError(ValueError):
    """Input that cannot be used. `findings` holds every cause, and whatever else was noticed."""

    def __init__(
        self,
        findings: Iterable[Finding],
        tables: Iterable[TableReading] = (),
        curable: bool = False,
    ) -> None:
        self.findings = tuple(findings)
        self.tables = tuple(tables)
        self.curable = curable  # by `skip_bad_rows`
        super().__init__(self.findings, self.tables, curable)

    def __str__(self) -> str:
        errors = [finding for finding in self.findings if finding.level == "error"]
        lines = [str(error) for error in errors[:20]]
        if len(errors) > len(lines):
            lines.append(f"... and {len(errors) - len(lines):,} more errors.")
        return "\n".join(lines)


class OptionError(ValueError):
    """An option whose value makes no sense, whatever the input."""

    option: str | None = None  # as a flag, without its dashes


class ReportError(OSError):
    """A file that could not be written. Nothing is left half written."""


def refusal(message: str, topic: str = "Unusable file") -> InputError:
    """An error with one cause that belongs to no cell."""
    return InputError([Finding("error", None, None, message, topic)])


def require(holds: bool, option: str, value: object, expected: str) -> None:
    if not holds:
        shown = int(value) if isinstance(value, float) and value.is_integer() else value
        error = OptionError(f"--{option} must be {expected}, not {shown!r}.")
        error.option = option
        raise error


def require_choice(option: str, value: object, choices: Iterable[str]) -> None:
    names = list(choices)
    require(value in names, option, value, "one of " + ", ".join(names))
