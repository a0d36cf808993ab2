"""Splits a lane's name, such as `GIMLI - RELAY`, into its two places."""

import re

from fleet.ingest.states import state_code

_LANE_SEPARATOR = re.compile(r" [-–—] | to |-+>|→", re.IGNORECASE)


def split_lane(text: str) -> tuple[str, str]:
    """Return the origin and the destination, which is blank if the text is no lane.

    In `A - KS - B - TX` the first dash comes before a state, and does not part the two.
    """
    marks = list(_LANE_SEPARATOR.finditer(text))
    if not marks:
        return text, ""
    between = text[marks[0].end() : marks[1].start()].strip() if len(marks) > 1 else ""
    mark = marks[1] if len(between) == 2 and state_code(between) else marks[0]
    return text[: mark.start()].strip(), text[mark.end() :].strip()
