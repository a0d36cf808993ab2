"""The word lists by which `vocabulary.py` matches a header word by word.

With them `Contract Expiry Dt` is found to be Lease End: `contract` means `lease`, `expiry` means
`end`, and `dt` is an *idle* word, one that adds nothing to the name of a date.
"""

from fleet.ingest.schema import TRIP_DATES, Field

# Words that mean the same in a header. The first of each group stands for the others.
_ALIKE = (
    "lease leases leasing contract agreement",
    "end ends ending expiry expiration expire expires expiring exp termination maturity",
    "start starts begin commencement commence inception",
    "cost costs charge charges fee fees price payment pmt expense",
    "rent rental rate hire",
    "month monthly mo mth mthly",
    "car cars railcar railcars equipment equip wagon",
    "number numbers no nos nbr num",
    "quantity qty count",
    "volume vol",
    "capacity cap",
    "available avail availability offered",
    "qualification qual requalification requal",
    "retire retirement",
    "product products commodity commodities",
    "origin orig",
    "destination dest",
    "ship shipping shipped shipment",
    "load loads carload carloads",
    "forecast fcst forecasted plan planned budget projected",
    "arrival arrived arrive arr arrv",
    "placement placed",
    "constructive constructively constr const",
    "release released rel rls",
    "return returned rtn",
    "empty mty",
    "customer cust consignee",
    "event sighting evt",
    "location loc",
    "state province prov st",
    "description desc",
    "average avg",
    "weight wt",
    "date dt",
    "code cd",
    "indicator ind flag",
)
MEANINGS = {word: words.split()[0] for words in _ALIKE for word in words.split()}
_IDLE = {  # by the kind of field; so `Origin Name` is Origin, and `Tank Capacity` is Capacity
    "text": "name code id indicator",
    "date": "date",
    "money": "amount amt car month current base",
    "count": "number new max maximum",
    "volume": "car tank nominal",
}
_PERIODS = "day daily diem week weekly quarter quarterly year yearly yr annual annum"


def meaning(word: str) -> str:
    """Return the word that stands for this word and its synonyms, such as `end` for `expiry`."""
    return MEANINGS.get(word, word)


def idle_words(field: Field) -> set[str]:
    """Return the words that a field's header may have or lack."""
    words = f"of the in per {_IDLE.get(field.kind, '')}"
    if field.key == "monthly_cost":  # a rent's period is read with its figures
        words += f" {_PERIODS}"
    # The trip dates are when a car reached the customer, was released there, and was back home.
    if field.key in TRIP_DATES:
        words += " at to by on from actual act car time datetime timestamp"
        if field.key != "return_date":  # which alone is not at the customer
            words += " customer destination"
    return set(words.split())
