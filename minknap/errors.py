"""What the library raises, besides ValueError for bad input."""


class Infeasible(ValueError):
    """Taking every copy of every item still misses a demand."""


class TooLarge(RuntimeError):
    """The algorithm cannot finish within the time limit or the memory limit."""
