"""Names an unread column that could hold a field which the table goes without."""

import re
from typing import Any

from fleet.findings import LEASING, SIZING, TIMED
from fleet.ingest.layout.fitting import holds_dates, is_usual
from fleet.ingest.layout.headers import values_under
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Results
from fleet.ingest.names import squeeze
from fleet.ingest.schema import Field
from fleet.phrases import quoted

_LESSOR = "lessor|vendor|supplier|owner|company|provider|bidder|counterparty|quotedby"
_END = "(?<![vp])end|exp(?!en)|term(?!inal)|thru|through|until|^off|return(?:date|by)|renew|valid"
_PRODUCT = "prod|commod|material|grade|lading"


def _days_of(words: str) -> str:
    return f"^(?=.*(?:days|dwell|transit))(?=.*(?:{words}))"


# By table and field: what its header may hold, and the results that it bears on, if not all.
_CLUES: dict[str, dict[str, tuple[str, Results]]] = {
    "Detail": {
        "ship_date": ("date|shipped|dispatch", ()),
        "order_date": ("(?:req|order|want|need).*(?:date|dt$)|ordered$|requested$", SIZING),
        "origin_dwell": (_days_of("plant|origin|(?<!un)loading|rack"), TIMED),
        "destination_dwell": (_days_of("cust|dest|consign|unload"), TIMED),
        "loaded_transit": (_days_of("(?<!un)loaded|outbound"), TIMED),
        "empty_transit": (_days_of("empty|return|inbound"), TIMED),
    },
    "Fleet List": {
        "average_cycle_time": ("turn|roundtrip|cycle", ()),
        "weight_limit": ("weight|grl|gwr|limit", ()),
    },
    "Cost Per Car": {
        "retire_by": ("retire|phase|scrap|life|sunset", LEASING),
        "qualification_due": ("qual.*due|next.*(?:qual|test)|test.*due", LEASING),
        "lease_start": ("start|commenc|deliver|onhire|onlease", LEASING),
        "lease_end": (f"{_END}|remain|left|period|lastday", LEASING),
        "notice_days": ("notice|notif", LEASING),
        "return_cost": ("return|clean|redeliv", LEASING),
        "monthly_cost": ("rent|rate|cost|month", ()),
        "lessor": (_LESSOR, LEASING),
        "lease": ("rider|schedule", LEASING),
        "type": ("(?<!lease)(?<!rate)type|model|spec|series", ()),
        "products": (f"{_PRODUCT}|^service$", SIZING),
    },
    "Forecast": {"product": (_PRODUCT, SIZING), "unit": ("", SIZING)},
    "Lease Offers": {
        "delivery_cost": ("deliver.*(?:cost|fee|charge)|freight|mobili|onetime|setup", LEASING),
        "lead_time": ("lead|deliver|week|ready|availab|eta", LEASING),
        "available": ("avail|qty|quantity|cars|units|max|limit", LEASING),
        "lessor": (_LESSOR, LEASING),
    },
}
_BY_VALUES_ALONE = ("lease_end", "monthly_cost", "available")
_GIVEN_OTHERWISE = ("lease_end", "lead_time")
_OTHER_THINGS = re.compile(
    r"built|build|year|yr|age$|id$|no$|num|nbr|ref|last|updat|creat|asof|test|insp|qual|start"
    r"|effect|servic|purch|acqui|length|volume|weight|limit|mile|psi|zip|code|rank|row|line"
)


def mention_columns(table: Table) -> None:
    clues = _CLUES.get(table.spec.name, {})
    settled = {*table.header.declined, *(x for x in clues if not table[x].holds("").all())}
    if "lease_start" in table and "term" in table:
        settled.add("lease_end")
    lacking = [table.spec[key] for key in clues if key not in settled]
    # A column headed Lease may hold the rent.
    read = {table.header[key].index for key in table.columns if key != "lease"}
    for index, header in enumerate(table.header.texts) if len(table) else ():
        name = squeeze(header)
        named = [field for field in lacking if re.search(clues[field.key][0], name)]
        others = [
            x for x in lacking if x.key in _BY_VALUES_ALONE and not _OTHER_THINGS.search(name)
        ]
        if index in read or not name or not (named or others):
            continue
        values = values_under(table.header, table.grid, index)
        fitting = [field for field in named if values and is_usual(field, values)]
        fitting += [x for x in others if values and _could_be(x, values)]
        # Such as months that remain for a lease's end, or a date for a lead time.
        otherwise = [
            x for x in named if x.key in _GIVEN_OTHERWISE and re.search(r"\d", str(values))
        ]
        for field in (fitting or otherwise)[:1]:
            lacking.remove(field)
            flag = f'--column "{field.option}={header}"'
            form = "months" if field.numeric else "dates"
            advice = f"add {flag}" if fitting else f"give it as {form} and add {flag}"
            message = (
                f"{table.spec.name} has no {field.name}, and {quoted(header)} was not read. If it "
                f'is that, {advice}. If not, --column "{table.spec.option}.{field.option}=" ends '
                "this warning."
            )
            alert = f"{field.name} was not read" + f", and may need {flag}" * bool(fitting)
            place = table.place_of(index)
            table.log.warn(place, "Column not read", message, alert, clues[field.key][1])


def _could_be(field: Field, values: list[Any]) -> bool:
    return is_usual(field, values) if field.numeric else holds_dates(values)
