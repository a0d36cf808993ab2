"""Warns of an unread column that could hold an optional field which its table goes without.

A header such as `Valid Thru` is too vague to be read as Lease End, but to pass over it in silence
could change the answer. So the user is asked to confirm or decline it with `--column`.

A field is *declined* if the user has left it unread, with `--column FIELD=`. An *alert* is a
warning's short form, which is printed beside the answer. `LEASING`, `SIZING` and `TIMED` are the
groups of answers that rest on the leases, on future orders and on the days of trips.
"""

import re
from typing import Any, NamedTuple

from fleet.findings import LEASING, SIZING, TIMED
from fleet.ingest.layout.fitting import are_dates, are_plausible
from fleet.ingest.layout.headers import values_under
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Results
from fleet.ingest.names import squeeze, squeeze_without
from fleet.ingest.schema import Field
from fleet.phrases import quoted


class _Clue(NamedTuple):
    """How to spot a column that may hold a field, and which answers the warning stands beside."""

    pattern: str  # searched for in a header that has lost its case, spaces and punctuation
    bears_on: Results = ()  # the results that rest on the field, if not all


class _Suggestion(NamedTuple):
    """A field that an unread column may hold."""

    field: Field
    is_readable: bool  # false if the user must first convert the values, say from months to dates


_LESSOR = "lessor|vendor|supplier|owner|company|provider|bidder|counterparty|quotedby"
_END = "(?<![vp])end|exp(?!en)|term(?!inal)|thru|through|until|^off|return(?:date|by)|renew|valid"
_PRODUCT = "prod|commod|material|grade|lading"


def _days_of(words: str) -> str:
    """Return a pattern for a header that speaks of days and has one of the words, in any order."""
    return f"^(?=.*(?:days|dwell|transit))(?=.*(?:{words}))"


# By table name and field key. An empty pattern fits any header, so the values alone decide.
_CLUES: dict[str, dict[str, _Clue]] = {
    "Detail": {
        "ship_date": _Clue("date|shipped|dispatch"),
        "order_date": _Clue("(?:req|order|want|need).*(?:date|dt$)|ordered$|requested$", SIZING),
        "origin_dwell": _Clue(_days_of("plant|origin|(?<!un)loading|rack"), TIMED),
        "destination_dwell": _Clue(_days_of("cust|dest|consign|unload"), TIMED),
        "loaded_transit": _Clue(_days_of("(?<!un)loaded|outbound"), TIMED),
        "empty_transit": _Clue(_days_of("empty|return|inbound"), TIMED),
    },
    "Fleet List": {
        "average_cycle_time": _Clue("(?<!re)turn|roundtrip|cycle"),
        "weight_limit": _Clue("weight|grl|gwr|limit"),
    },
    "Cost Per Car": {
        "retire_by": _Clue("retire|phase|scrap|life|sunset", LEASING),
        "qualification_due": _Clue("qual.*due|next.*(?:qual|test)|test.*due", LEASING),
        "lease_start": _Clue("start|commenc|deliver|onhire|onlease", LEASING),
        "lease_end": _Clue(f"{_END}|remain|left|period|lastday", LEASING),
        "notice_days": _Clue("notice|notif", LEASING),
        "return_cost": _Clue("return|clean|redeliv", LEASING),
        "monthly_cost": _Clue("rent|rate|cost|month"),
        "lessor": _Clue(_LESSOR, LEASING),
        "lease": _Clue("rider|schedule", LEASING),
        "type": _Clue("(?<!lease)(?<!rate)type|model|spec|series"),
        "products": _Clue(f"{_PRODUCT}|^service$", SIZING),
    },
    "Forecast": {"product": _Clue(_PRODUCT, SIZING), "unit": _Clue("", SIZING)},
    "Lease Offers": {
        "delivery_cost": _Clue(
            "deliver.*(?:cost|fee|charge)|freight|mobili|onetime|setup", LEASING
        ),
        "lead_time": _Clue("lead|deliver|week|ready|availab|eta", LEASING),
        "available": _Clue("avail|qty|quantity|cars|units|max|limit", LEASING),
        "lessor": _Clue(_LESSOR, LEASING),
    },
}
# Words that hold a clue by chance: `rack`, `eta`, `spec`, `rent`, `rate`, `ready` or `end`
_LOOK_LIKE_CLUES = tuple(
    "track detail metal retail inspec current corporate already calendar".split()
)
# For these fields, fitting values are enough to suggest a column, whatever its header. The
# exception is a header that `_OTHER_THINGS` shows to be something else, such as `Year Built`.
_BY_VALUES_ALONE = ("lease_end", "monthly_cost", "available")
_OTHER_THINGS = re.compile(
    r"built|build|year|yr|age$|id$|no$|num|nbr|ref|last|updat|creat|asof|(?<!la)test|insp|qual"
    r"|start|effect|servic|purch|acqui|length|volume|weight|limit|mile|psi|zip|code|rank|row|line"
)
# Fields that may come in another form: months that remain for an end, or a date for a lead time.
_GIVEN_IN_OTHER_FORMS = ("lease_end", "lead_time")


def mention_columns(table: Table) -> None:
    """Warn of each unread column that may hold an absent field. No field is suggested twice."""
    if len(table) == 0:
        return
    absent = _absent_fields(table)
    # A column headed `Lease` is read as the lease's name. It may hold the rent, so try it too.
    read = {table.header[key].index for key in table.columns if key != "lease"}
    for index, header in enumerate(table.header.texts):
        if index in read or not squeeze(header):
            continue
        if suggestion := _suggest_field(table, index, absent):
            absent.remove(suggestion.field)
            _warn_of_column(table, index, suggestion)


def _absent_fields(table: Table) -> list[Field]:
    """List the fields that have a clue but no value in the table, and were not declined."""
    keys = [
        key
        for key in _CLUES.get(table.spec.name, {})
        if key not in table.header.declined and table[key].holds("").all()
    ]
    if "lease_end" in keys and "lease_start" in table and "term" in table:
        keys.remove("lease_end")  # the start and the term give it
    return [table.spec[key] for key in keys]


def _suggest_field(table: Table, index: int, absent: list[Field]) -> _Suggestion | None:
    """Return the absent field that a column is likeliest to hold, or None.

    A fitting header with fitting values is likeliest. Next come values alone, and last a fitting
    header over figures that the user would have to convert.
    """
    header = table.header.texts[index]
    name = squeeze_without(_LOOK_LIKE_CLUES, header)
    by_header = [field for field in absent if re.search(_clue(table, field).pattern, name)]
    by_values = [
        field
        for field in absent
        if field.key in _BY_VALUES_ALONE and not _OTHER_THINGS.search(squeeze(header))
    ]
    if not by_header and not by_values:
        return None
    values = values_under(table.header, table.grid, index)
    if not values:
        return None
    for field in by_header:
        if are_plausible(field, values):
            return _Suggestion(field, is_readable=True)
    for field in by_values:
        if _values_suggest(field, values):
            return _Suggestion(field, is_readable=True)
    for field in by_header:
        if field.key in _GIVEN_IN_OTHER_FORMS and re.search(r"\d", str(values)):
            return _Suggestion(field, is_readable=False)
    return None


def _clue(table: Table, field: Field) -> _Clue:
    return _CLUES[table.spec.name][field.key]


def _values_suggest(field: Field, values: list[Any]) -> bool:
    return are_plausible(field, values) if field.numeric else are_dates(values)


def _warn_of_column(table: Table, index: int, suggestion: _Suggestion) -> None:
    """Log the warning, with the options that would read the column or end the warning."""
    field, header = suggestion.field, table.header.texts[index]
    flag = f'--column "{field.option}={header}"'
    if suggestion.is_readable:
        advice = f"add {flag}"
        alert = f"{field.name} was not read, and may need {flag}"
    else:
        form = "months" if field.numeric else "dates"
        advice = f"give it as {form} and add {flag}"
        alert = f"{field.name} was not read"
    message = (
        f"{table.spec.name} has no {field.name}, and {quoted(header)} was not read. If it "
        f'is that, {advice}. If not, --column "{table.spec.option}.{field.option}=" ends '
        "this warning."
    )
    bears_on = _clue(table, field).bears_on
    table.log.warn(table.place_of(index), "Column not read", message, alert, bears_on)
