"""Chooses between columns that could be the same field, by their words and their values.

A choice between columns whose values differ is marked as contested, so that the answer names both.
A choice that `--column` has made is left alone.
"""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.currencies import currency_in
from fleet.ingest.files.grid import Sheet
from fleet.ingest.layout.fitting import figure_in, fits, is_usual
from fleet.ingest.layout.headers import Header, Match, values_under
from fleet.ingest.layout.sample import Sample
from fleet.ingest.names import split_words, squeeze
from fleet.ingest.rent_periods import periods_in_a_month
from fleet.ingest.schema import COST_PER_CAR, DETAIL, EVENTS, LEASE_OFFERS
from fleet.ingest.units import Unit, find_unit
from fleet.ingest.vocabulary import BY_WORDS

_ALIKE_LOADS = 0.05  # a correction for temperature, or rounding, moves a figure by less
_ALIKE_RENTS = 0.02  # a month of 30 days or of 365/12 moves a rent by less
_ALIKE_SHIP_DATES = 7  # days; loading, billing and departure lie within a week
_MOST_ADDED = 2  # times the base rent; a larger total is for several cars or months
_MOST_FEES = 8  # columns that are tried as parts of a total, since each subset is tried
_MOST_CARS_ON_ROW = 150  # a unit train
_EVEN_LOADS, _UNEVEN_LOADS = 1.35, 1.8  # the largest over the smallest: of cars, and of 1 to 2 cars
_LEAST_SERIAL = 36_526  # Excel's number for 1 January 2000
_RENT = COST_PER_CAR["monthly_cost"]

_NOT_THE_LOAD = {"shell", "capacity", "tare", "max", "maximum", "nominal", "empty", "light"}
_NOT_THE_LOAD |= {"planned", "estimated", "est", "ordered", "outage", "heel", "limit"}
_WHOLE_RENT = re.compile(r"total|allin|fullservice|gross|inclusive|incl|combined")
_ABOUT_RENT = re.compile(r"rent|rate|cost|month|lease|pay|charge|^total$|^allin$")
_END = r"end|exp|thru|through|until|to$|todate|matur"
_ENDS_EARLY = re.compile(
    r"terminat|off(?:hire|lease|rent)|returned|redelivered|cancel|^(?:actual)?return(?:date|dt)$"
)
_AMENDED = re.compile(
    rf"extended|renewed|(?:exten|amend|revis|renew|new|current|updat|latest|actual).*(?:{_END})"
    rf"|(?:{_END}).*(?:exten|amend|revis|new|current|actual)"
)
_FIRST_END = re.compile(rf"(?:orig|initial).*(?:{_END})|(?:{_END}).*(?:orig|initial)")
_NO_END_OF_LEASE = re.compile(
    r"notice|fee|cost|option|right|eligib|earliest|start|effect|sign|insur|warrant|permit|cert|qual|test"
    r"|insp|shop|lining|coat|valve|storage|sublea|(?:extended|renewed)on"
)
_CARS = r"(?:rail|tank)?(?:car|carload|load|wagon|carro)"
_COUNTS_CARS = re.compile(
    rf"(?:no|nbr|num|number|qty|quantity|count|total|billed|shipped)?(?:of|de)?(?:{_CARS}|unit)s"
    rf"(?:shipped|billed|loaded|leased|count|(?:in|on|per)\w+)?"
    rf"|(?:{_CARS}|unit|equipment)(?:count|cnt|qty|quantity)|count|qty|quantity"
)


def settle_rivals(sheet: Sheet, header: Header) -> Header:
    """Return the header with each field's best column first, and the contested fields marked."""
    if header.spec is EVENTS or header.missing:
        return header
    steps = {
        DETAIL: (_prefer_the_net_load, _find_count_of_cars),
        COST_PER_CAR: (_prefer_the_whole_rent, _find_later_ends, _find_count_of_cars),
        LEASE_OFFERS: (_prefer_the_whole_rent,),
    }
    sample = Sample.of(sheet, header)
    for step in steps.get(header.spec, ()):
        sample = replace(sample, header=step(sample))
    contested = tuple(key for key in sample.header.candidates if _is_contested(sample, key))
    return replace(sample.header, contested=contested)


def _is_open(header: Header, key: str) -> bool:
    """Tell whether `--column` has neither named a column for the field nor declined it."""
    return key not in header.declined and (key not in header or header[key].rank >= 0)


def _with_first(header: Header, key: str, best: Match) -> Header:
    others = [match for match in header.candidates.get(key, ()) if match.index != best.index]
    return replace(header, candidates={**header.candidates, key: [best, *others]})


def _is_contested(sample: Sample, key: str) -> bool:
    header, field = sample.header, sample.header.spec[key]
    first, *others = header.candidates[key]
    if not others or first.rank < 0 or field.kind == "text":
        return False
    if header.spec is DETAIL:
        return any(_shipments_differ(sample, key, first, other) for other in others)
    if first.rank == 0 and key not in ("monthly_cost", "lease_end"):
        return False
    for other in others:
        values = values_under(header, sample.grid, other.index)
        if not values or not is_usual(field, values):
            continue
        if key == "monthly_cost":
            rents = (_monthly(sample, match.index) for match in (first, other))
            if (_gaps(*rents) > _ALIKE_RENTS).any():
                return True
        elif values != values_under(header, sample.grid, first.index):
            return True
    return False


def _shipments_differ(sample: Sample, key: str, first: Match, other: Match) -> bool:
    """Tell whether two columns of Detail give unlike answers, and their names do not settle it."""
    field = sample.header.spec[key]
    if key == "ship_date" and first.rank > 0:
        apart = np.fmin.reduce(np.abs(sample.days(first.index) - sample.days(other.index)), axis=1)
        return bool((apart > _ALIKE_SHIP_DATES).sum() > (apart <= _ALIKE_SHIP_DATES).sum())
    if key == "volume":
        settled = first.rank < other.rank and _may_not_be_the_load(other, first)
        if settled or not _same_unit(first, other):
            return False
    elif key != "cycle_time" or first.rank == 0 or first.unit != other.unit:
        return False
    return _mostly_differ(sample.figures(first.index, field), sample.figures(other.index, field))


def _gaps(figures: Floats, others: Floats) -> Floats:
    """Return the relative differences, on the rows where both are above 0."""
    both = (figures > 0) & (others > 0)
    return np.asarray(np.abs(others[both] / figures[both] - 1))


def _mostly_differ(figures: Floats, others: Floats) -> bool:
    gaps = _gaps(figures, others)
    return len(gaps) > 0 and bool(np.median(gaps) > _ALIKE_LOADS)


def _same_unit(first: Match, other: Match) -> bool:
    if first.unit or other.unit:
        return find_unit(first.unit) is find_unit(other.unit)
    return ("weight" in squeeze(first.header)) == ("weight" in squeeze(other.header))


def _may_not_be_the_load(match: Match, rival: Match) -> bool:
    """A gross weight has the car's own in it. A gross volume only yields to a net one."""
    words, unit = set(split_words(match.header)), find_unit(match.unit)
    by_weight = unit is not None and unit.measures == "mass"
    if "gross" in words and (by_weight or _same_unit(match, rival)):
        return True
    return not words.isdisjoint(_NOT_THE_LOAD)


def _prefer_the_net_load(sample: Sample) -> Header:
    """Let a net figure beat a gross one, and what was loaded beat what the car holds."""
    header, field = sample.header, DETAIL["volume"]
    if not _is_open(header, "volume"):
        return header
    first, *others = header.candidates["volume"]
    for index, text in sample.columns_apart_from():
        if (unit := _unit_named_in(text)) and index not in (match.index for match in others):
            others.append(Match(BY_WORDS, index, text, unit.name))
    others.sort(key=lambda match: "net" not in split_words(match.header))
    loads = sample.figures(first.index, field)
    for other in others:
        figures = sample.figures(other.index, field)
        if _may_not_be_the_load(other, first) or (figures > 0).sum() < (loads > 0).sum() / 2:
            continue
        is_known = other.rank < BY_WORDS or other in header.candidates["volume"]
        if _may_not_be_the_load(first, other) and (is_known or _same_unit(first, other)):
            return _with_first(header, "volume", replace(other, rank=max(other.rank, first.rank)))
        is_net = "net" in split_words(other.header) and "net" not in split_words(first.header)
        if (
            is_net
            and first.rank > 0
            and _same_unit(first, other)
            and _mostly_differ(loads, figures)
        ):
            return _with_first(header, "volume", other)
    return header


def _unit_named_in(header: str) -> Unit | None:
    """Return the unit in a header such as `Metered Gallons`. Short words such as TO are none."""
    words = split_words(header)
    if "per" in words or "/" in header:
        return None
    units = (find_unit(word) for word in words if len(word) > 2 or word in ("lb", "kg"))
    return next(filter(None, units), None)


def _monthly(sample: Sample, index: int) -> Floats:
    """Return a column's figures as rents for a month, going by the period in its header."""
    figures = sample.figures(index, _RENT)
    return figures * (periods_in_a_month(sample.header.texts[index]) or 1)


def _prefer_the_whole_rent(sample: Sample) -> Header:
    """Let a total beat its parts. It is known by its header, or as their sum."""
    header = sample.header
    if "shared_cost" in header:
        return _with_first(header, "monthly_cost", header["shared_cost"])
    if "monthly_cost" not in header or not _is_open(header, "monthly_cost"):
        return header
    first = header["monthly_cost"]
    rents = _monthly(sample, first.index)
    paid = rents > 0
    if not paid.any():
        return header
    texts, amounts = dict(sample.columns_apart_from()), {}
    for index, text in texts.items():
        in_other_money = currency_in(text) not in ("", "$", currency_in(first.header) or "USD")
        if not in_other_money and _is_numeric(sample, index):
            amounts[index] = np.nan_to_num(_monthly(sample, index))[paid]
    rents = rents[paid]
    fees = [fee for fee in amounts.values() if fee.any() and (fee < rents).all()][:_MOST_FEES]
    for index, totals in sorted(amounts.items(), key=lambda column: -column[1].sum()):
        ratios = totals / rents
        if ratios.min() < 1 or not 1 + _ALIKE_RENTS < ratios.max() < _MOST_ADDED:
            continue
        name = squeeze(texts[index])
        if (_WHOLE_RENT.search(name) and _ABOUT_RENT.search(name)) or _is_sum(totals - rents, fees):
            return _with_first(header, "monthly_cost", Match(BY_WORDS, index, texts[index], ""))
    return header


def _is_numeric(sample: Sample, index: int) -> bool:
    """Tell whether a column is mostly amounts. A date as text starts like one, but goes on."""
    figures = [figure_in(_RENT, cell) for cell in values_under(sample.header, sample.grid, index)]
    amounts = [number for number, rest in figures if number >= 0 and not re.search(r"\d", rest)]
    return 2 * len(amounts) > len(figures)


def _is_sum(total: Floats, parts: list[Floats]) -> bool:
    """Tell whether some of the parts add up to the total on every row, to within rounding."""
    subsets = (subset for size in range(len(parts)) for subset in combinations(parts, size + 1))
    return any((np.abs(sum(subset) - total) < 1).all() for subset in subsets)


def _find_later_ends(sample: Sample) -> Header:
    """Read a second end beside the first as Amended End or Returned On, and not as its rival."""
    header = sample.header
    ends = list(header.candidates.get("lease_end", ()))
    later: dict[str, Match] = {}
    for index, text in sample.columns_apart_from("lease_end"):
        name, match = squeeze(text), Match(BY_WORDS, index, text, "")
        is_chosen = any(end.index == index and end.rank < 0 for end in ends)
        if is_chosen or _NO_END_OF_LEASE.search(name) or not _has_only_dates(sample, index):
            continue
        if _ENDS_EARLY.search(name):
            later.setdefault("returned_on", match)
        elif _FIRST_END.search(name):
            ends = ends or [match]
        elif _AMENDED.search(name):
            later.setdefault("amended_end", match)
    plain = [end for end in ends if all(end.index != match.index for match in later.values())]
    if len(plain) == 2 and "amended_end" not in later:
        # Whatever its words, an end that only some of the leases have is the later word on them.
        fuller, sparser = sorted(plain, key=lambda end: -sample.is_filled(end.index).sum())
        if 0 < sample.is_filled(sparser.index).sum() < sample.is_filled(fuller.index).sum():
            plain, later["amended_end"] = [fuller], sparser
    has_terms = "term" in header and "lease_start" in header
    if not later or "lease_end" in header.declined:
        return header
    if not plain and (not has_terms or (ends and sample.is_filled(ends[0].index).mean() > 0.5)):
        return header  # the only end is the Lease End, whatever it is called
    found = {key: matches for key, matches in header.candidates.items() if key != "lease_end"}
    if plain:
        found["lease_end"] = plain
    for key, match in later.items():
        if key not in header.declined:
            found.setdefault(key, [match])
    return replace(header, candidates=found)


def _has_only_dates(sample: Sample, index: int) -> bool:
    """A blank column passes, since it is an end that no car has yet."""
    values = values_under(sample.header, sample.grid, index)
    if _is_numeric(sample, index):  # Excel's numbers for days, or else a fee
        return bool(np.nanmin(sample.figures(index, _RENT)) > _LEAST_SERIAL)
    return fits(COST_PER_CAR["lease_end"], values)


def _find_count_of_cars(sample: Sample) -> Header:
    """Find a column that counts a row's cars: by its header, or as the multiple in each volume."""
    header = sample.header
    if "cars_on_row" in header or "cars_on_row" in header.declined:
        return header
    for index, text in sample.columns_apart_from():
        is_named = _COUNTS_CARS.fullmatch(squeeze(text)) is not None
        if not is_named and (header.spec is not DETAIL or not _volumes_vary(sample)):
            continue
        figures = sample.figures(index, DETAIL["cars_on_row"])
        counts = figures[figures > 0]
        is_count = len(counts) > 0 and not (counts % 1).any()
        if header.spec is DETAIL:
            is_count = is_count and counts.max() <= _MOST_CARS_ON_ROW
        if is_count and (is_named or _spread(_volumes(sample) / figures.clip(1)) < _EVEN_LOADS):
            return _with_first(header, "cars_on_row", Match(BY_WORDS, index, text, ""))
    return header


def _volumes(sample: Sample) -> Floats:
    return sample.figures(sample.header["volume"].index, DETAIL["volume"])


def _volumes_vary(sample: Sample) -> bool:
    return _spread(_volumes(sample)) > _UNEVEN_LOADS


def _spread(figures: Floats) -> float:
    """Return the largest figure over the smallest, or infinity if most are not known."""
    known = figures[figures > 0]
    return float(known.max() / known.min()) if 2 * len(known) > len(figures) else np.inf
