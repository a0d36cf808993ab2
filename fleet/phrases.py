"""Small pieces of English that findings and reports share."""

from collections.abc import Iterable


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(names: Iterable[object], most: int = 8, last: str = "and") -> str:
    """`A, B and C`, cut short after `most` names."""
    every = list(names)
    words = [str(name) for name in every[:most]]
    if len(every) > most:
        words.append(f"{len(every) - most:,} more")
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def quoted(value: object) -> str:
    """A cell's value as a message shows it."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def percent(share: float) -> str:
    """A share that the user chose, with the digits that she gave it."""
    return f"{share * 100:.6g}%"


def over_or_under(change: float) -> str:
    return f"{abs(change):,.0%} {'over' if change > 0 else 'under'}"
