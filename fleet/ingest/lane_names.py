"""Splits a lane's name, such as `GIMLI - RELAY`, into its two places."""

import re

from fleet.ingest.states import state_code

_LANE_SEPARATOR = re.compile(r" [-–—] | to |-+>|→", re.IGNORECASE)


def split_lane(text: str) -> tuple[str, str]:
    """Return the origin and the destination, or the whole text and "" if the text is no lane.

    In `A - KS - B - TX` the first dash comes before a state, and does not part the two places.
    """
    separators = list(_LANE_SEPARATOR.finditer(text))
    if not separators:
        return text, ""
    separator = separators[0]
    if len(separators) > 1:
        between = text[separators[0].end() : separators[1].start()].strip()
        if len(between) == 2 and state_code(between):
            separator = separators[1]
    return text[: separator.start()].strip(), text[separator.end() :].strip()
