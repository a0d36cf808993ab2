"""Finds, by their values, the column with each shipment's load and any that counts a row's cars.

These are rules for `rivals`. An export may give gross, net and tare weights, or the car's capacity
beside what was loaded, and one row may stand for several cars.

Detail is the table of shipments, and its Volume field holds the load, as a volume or a weight. A
`Sample` is a table's header with its first rows. `header[key]` is the best match of a column to a
field, such as `volume`, and `header.candidates[key]` lists them all. A match has a rank, of which
lower is surer, and `is_inferred` unless the user chose it or it has the field's own name. A field
`is_open` unless the user has settled it with `--column`.
"""

import re
from dataclasses import replace

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.layout.headers import Header, Match
from fleet.ingest.layout.sample import Sample
from fleet.ingest.names import split_words, squeeze
from fleet.ingest.schema import DETAIL
from fleet.ingest.units import Unit, find_unit
from fleet.ingest.vocabulary import BY_WORDS

_LOAD_TOLERANCE = 0.05  # a correction for temperature, or rounding, moves a figure by less
_LEAST_SHARE_FILLED = 0.5  # of the rows with a load; a sparser column cannot replace the loads
_SHORTEST_UNIT_WORD = 3  # letters; a shorter word, such as TO, is seldom meant as a unit
_SHORT_UNITS = ("lb", "kg")
_MOST_CARS_ON_ROW = 150  # a whole train
_MOST_ODD_COUNTS = 0.05  # the share of counts that may be larger, so that a typo hides no column
# A spread is the largest load divided by the smallest.
_MOST_SPREAD_OF_SINGLE_CARS = 1.35  # cars differ in size by less
_LEAST_SPREAD_OF_MIXED_ROWS = 1.8  # where some rows have one car and others two

_NOT_THE_LOAD = {"shell", "capacity", "tare", "max", "maximum", "nominal", "empty", "light"}
_NOT_THE_LOAD |= {"planned", "estimated", "est", "ordered", "outage", "heel", "limit"}
_CARS = r"(?:rail|tank)?(?:car|carload|load|wagon|carro)"
_COUNTS_CARS = re.compile(
    rf"(?:no|nbr|num|number|qty|quantity|count|total|billed|shipped)?(?:of|de)?(?:{_CARS}|unit)s"
    rf"(?:shipped|billed|loaded|leased|count|(?:in|on|per)\w+)?"
    rf"|(?:{_CARS}|unit|equipment)(?:count|cnt|qty|quantity)|count|qty|quantity"
)


def prefer_net_load(sample: Sample) -> Header:
    """Return Detail's header with Volume read from the column that is likeliest to be the load.

    What was loaded beats what the car holds or weighs. A column headed `net` also beats an inferred
    one in the same unit, if their figures differ by more than a small correction.
    """
    header, field = sample.header, DETAIL["volume"]
    if not header.is_open("volume"):
        return header
    best = header["volume"]
    loads = sample.figures(best.index, field)
    for rival in _rivals_for_volume(sample):
        figures = sample.figures(rival.index, field)
        is_sparse = (figures > 0).sum() < _LEAST_SHARE_FILLED * (loads > 0).sum()
        if is_sparse or may_not_be_the_load(rival, best):
            continue
        same_unit = have_same_unit(best, rival)
        matched_by_header = rival in header.candidates["volume"]
        if may_not_be_the_load(best, rival) and (matched_by_header or same_unit):
            # The rival is given no surer a rank than the column that it replaces.
            return header.with_best_match("volume", replace(rival, rank=max(rival.rank, best.rank)))
        only_rival_is_net = _says_net(rival) and not _says_net(best)
        if only_rival_is_net and best.is_inferred and same_unit and mostly_differ(loads, figures):
            return header.with_best_match("volume", rival)
    return header


def _rivals_for_volume(sample: Sample) -> list[Match]:
    """List Volume's other candidates and the unread columns that name a unit, net ones first."""
    rivals = list(sample.header.candidates["volume"][1:])
    for index, text in sample.available_columns():
        unit = _unit_named_in(text)
        if unit and all(rival.index != index for rival in rivals):
            rivals.append(Match(BY_WORDS, index, text, unit.name))
    return sorted(rivals, key=_says_net, reverse=True)


def _says_net(match: Match) -> bool:
    return "net" in split_words(match.header)


def _unit_named_in(header: str) -> Unit | None:
    """Return the unit in a header such as `Metered Gallons`. A rate such as `$/gal` has none."""
    words = split_words(header)
    if "per" in words or "/" in header:
        return None
    for word in words:
        if len(word) >= _SHORTEST_UNIT_WORD or word in _SHORT_UNITS:
            unit = find_unit(word)
            if unit:
                return unit
    return None


def may_not_be_the_load(match: Match, rival: Match) -> bool:
    """Tell whether a column's header suggests something else than the load, such as a capacity.

    A gross weight has the car's own weight in it. A gross volume is doubted only beside a `rival`
    in the same unit, which may be the net.
    """
    words, unit = set(split_words(match.header)), find_unit(match.unit)
    is_weight = unit is not None and unit.measures == "mass"
    if "gross" in words and (is_weight or have_same_unit(match, rival)):
        return True
    return not words.isdisjoint(_NOT_THE_LOAD)


def have_same_unit(first: Match, other: Match) -> bool:
    """Tell whether two headers name one unit. With no units, both or neither must say `weight`."""
    if first.unit or other.unit:
        return find_unit(first.unit) is find_unit(other.unit)
    headers_of_weight = sum("weight" in squeeze(match.header) for match in (first, other))
    return headers_of_weight in (0, 2)


def relative_gaps(figures: Floats, others: Floats) -> Floats:
    """Return by what share `others` differ from `figures`, on the rows where both are above 0."""
    both = (figures > 0) & (others > 0)
    return np.asarray(np.abs(others[both] / figures[both] - 1))


def mostly_differ(figures: Floats, others: Floats) -> bool:
    """Tell whether two columns differ, on the median row, by more than a correction would."""
    gaps = relative_gaps(figures, others)
    return len(gaps) > 0 and bool(np.median(gaps) > _LOAD_TOLERANCE)


def find_count_of_cars(sample: Sample) -> Header:
    """Return the header with Cars On Row read from any unread column that counts a row's cars.

    The column is known by its header or, in Detail, because uneven volumes become even when they
    are divided by it: 90, 270 and 180 beside 1, 3 and 2.
    """
    header = sample.header
    if "cars_on_row" in header or "cars_on_row" in header.declined:
        return header
    for index, text in sample.available_columns():
        is_named = _COUNTS_CARS.fullmatch(squeeze(text)) is not None
        if not is_named and not _rows_may_have_several_loads(sample):
            continue
        cars = sample.figures(index, DETAIL["cars_on_row"])
        if _could_count_cars(cars, header) and (is_named or _evens_out_volumes(sample, cars)):
            return header.with_best_match("cars_on_row", Match(BY_WORDS, index, text))
    return header


def _rows_may_have_several_loads(sample: Sample) -> bool:
    return sample.header.spec is DETAIL and _spread(_volumes(sample)) > _LEAST_SPREAD_OF_MIXED_ROWS


def _could_count_cars(figures: Floats, header: Header) -> bool:
    """Tell whether the figures above 0 are whole and, in Detail, seldom more than a train."""
    counts = figures[figures > 0]
    if len(counts) == 0 or (counts % 1).any():
        return False
    if header.spec is not DETAIL:
        return True
    return bool((counts > _MOST_CARS_ON_ROW).mean() <= _MOST_ODD_COUNTS)


def _evens_out_volumes(sample: Sample, cars: Floats) -> bool:
    return _spread(_volumes(sample) / cars.clip(1)) < _MOST_SPREAD_OF_SINGLE_CARS


def _volumes(sample: Sample) -> Floats:
    return sample.figures(sample.header["volume"].index, DETAIL["volume"])


def _spread(figures: Floats) -> float:
    """Return the largest figure over the smallest, or infinity unless most figures are above 0."""
    known = figures[figures > 0]
    if len(known) <= len(figures) / 2:
        return np.inf
    return float(known.max() / known.min())
