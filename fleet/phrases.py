"""Small pieces of English that messages and reports share: counts, lists and percentages."""

from collections.abc import Iterable

_LONGEST_QUOTE = 60  # characters; a cell can hold pages of text, which would bury the message
_ELLIPSIS = "..."


def count(number: int, noun: str) -> str:
    """Write a number with its noun, as in `1 car` or `1,200 cars`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def day_count(days: float) -> str:
    """Write a time that need not be whole, as in `1 day` or `2.5 days`."""
    return f"{days:g} {agreeing(days, 'day', 'days')}"


def agreeing(number: float, for_one: str, for_others: str) -> str:
    """Return the words that agree with a number, such as `has` for 1 and `have` for 2."""
    return for_one if number == 1 else for_others


def listing(names: Iterable[object], most: int = 8, last: str = "and") -> str:
    """Join names as in `A, B and C`, or past `most` names as in `A, B and 5 more`.

    `last` is the word before the last name, such as "or".
    """
    all_names = list(names)
    words = [str(name) for name in all_names[:most]]
    if len(all_names) > most:
        words.append(f"{len(all_names) - most:,} more")
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def quoted(value: object) -> str:
    """Write a cell's value in double quotes for a message, cut short if it is long."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - len(_ELLIPSIS)] + _ELLIPSIS
    return f'"{text}"'


def percent(share: float) -> str:
    """Write a share that the user chose in percent, keeping its digits: 0.975 is `97.5%`."""
    return f"{share * 100:.6g}%"


def over_or_under(change: float) -> str:
    """Write a relative change in words: 0.2 is `20% over`, and -0.2 is `20% under`."""
    return f"{abs(change):,.0%} {'over' if change > 0 else 'under'}"
