"""Lists the words by which a column says that a row does not belong in the user's rail fleet.

Exports have columns such as Mode or Status, with values such as Truck or Scrapped. The main
evidence against a row is that its figures are odd (see `assemble/screening`). These words decide
whether an odd row may be left out without asking, and draw a warning for a row that looks normal.
Besides English, the lists have some French, Spanish and German words, such as `avoir` and `storno`.

A header's *subject* is what is left of it without words such as `shipment` or `code`. The subject
of `Shipment Status Code` is `status`.
"""

import re
from dataclasses import dataclass

from fleet.ingest.names import split_words, squeeze, squeeze_without

# A header with only these words, beside its subject, is about the shipment or the car itself.
# `bol` is a bill of lading.
_NEUTRAL_WORDS = frozenset(
    """shipment ship shipping load carload order delivery waybill bol trip move movement transport
    transportation trans car railcar equipment asset fleet lease record row line item doc document
    overall current code cd desc description name ind indicator flag yn is for of de du""".split()
)
_STATUS = "status|stat|sts|state|etat|statut|estado|estatus"
_CANCELS = (
    r"cancell?ed|cancel|void(?:ed)?|deleted|deletion|reversed|annulee?|cancelad[oa]|anulad[oa]"
)
_YES = "y|yes|x|true|t|1|oui|si|s"
# Paperwork and services that can be cancelled while the load still ships. A waybill, a payload
# and a discharge are the load's own, and are excepted. `edi` is electronic data interchange, `coa`
# a certificate of analysis, `qa` and `qc` quality checks, and `post` a posting to the accounts.
_PAPERWORK = re.compile(
    r"inv(?:oice|c|$)|factur|bill(?<!waybill)|claim|demurrage|pay(?!load)|credit|(?<!dis)charge"
    r"|dispute|audit|tax|customs|edi$|coa$|cert|sample|inspect|quality|^q[ac]$|^lab|appoint|appt"
    r"|quote|repair|ticket|rebate|accru|post|insur|survey|mail|notif|alert|contract"
)


@dataclass(frozen=True)
class Words:
    """The patterns by which a column marks one kind of row that does not belong.

    Each is a regular expression. Values are matched in lower case and with only their letters and
    digits, so `Off Lease` is `offlease`.
    """

    subject: str  # the words that may head such a column
    outright: str  # whole values that say outright that the row does not belong
    harmless: str = ""  # parts of values that explain an odd row, as `shop` does an idle car

    def fit_header(self, header: str) -> bool:
        """Say whether the header has this subject, and is about the shipment or car itself.

        For a status, `Shipment Status` fits and `Invoice Status` does not.
        """
        words = [word for word in _header_words(header) if word not in _NEUTRAL_WORDS]
        return bool(words) and all(re.fullmatch(self.subject, word) for word in words)

    def says_outright(self, value: str) -> bool:
        """Say whether the value states outright that its row does not belong."""
        return re.fullmatch(self.outright, squeeze(value)) is not None

    def is_harmless(self, value: str) -> bool:
        """Say whether the value explains why its row looks odd although it belongs."""
        return bool(self.harmless and re.search(self.harmless, squeeze(value)))


NO_WORDS = Words("", "(?!)")  # matches nothing, for a kind of row that has no known words
# A load that went by another mode, or in a car that is not the user's
OTHER_VEHICLE = Words(
    "mode|means|method|via|type|vehicle|conveyance|owner|ownership|supplied|by",
    r"(?:tank|bulk)?truck(?:load)?|road|camion|barge|vessel|pipeline|customer(?:cars?|owned)?",
)
# A load that is only planned
NOT_SHIPPED = Words(
    f"{_STATUS}|type|stage",
    "planned|plan|scheduled|forecast|projected|tentative|notshipped|unshipped",
    harmless="transit|route|^shipped|deliver|arriv|placed|loaded|released|atcustomer",
)
# A car that has left the fleet
GONE_CAR = Words(
    f"{_STATUS}|active|disposition",
    "returned(?:tolessor)?|scrapped|sold|destroyed|retired|offlease|offhire",
    harmless="stor|shop|repair|idle|spare|order|^active$",
)
# A column of modes, types, owners or statuses. No value condemns a row, but under such a header a
# value that the rows with errors share is named to the user on less proof.
ANY_KIND = Words(f"{OTHER_VEHICLE.subject}|{_STATUS}", NO_WORDS.outright)
# A billing row that takes back a load
CREDIT = Words("type|category|billing|transaction", "credit(?:memo|note)?|reversal|storno|avoir")
CANCELLED_STATUS = Words(_STATUS, _CANCELS)  # Status: Cancelled
CANCELLED_FLAG = Words(_CANCELS, _YES)  # Cancelled: Yes


def cancelling_words(header: str) -> Words | None:
    """Return the words by which this column could mark a row as cancelled, or else None.

    The test is loose on purpose, and passes `Invoice Status`. A caller drops rows only if the
    result's `fit_header` is true as well, and otherwise warns unless the header `names_paperwork`.
    """
    squeezed = squeeze_without(("avoid",), header)
    if re.search(_CANCELS, squeezed):
        return CANCELLED_FLAG
    # Short forms such as `stat` count only as whole words, or `Station` would be a status.
    if re.search("stat(?:us|ut)|etat|estado", squeezed) or CANCELLED_STATUS.fit_header(header):
        return CANCELLED_STATUS
    return None


def names_paperwork(header: str) -> bool:
    """Say whether the header is about an invoice, a claim or the like, and not the load."""
    return any(map(_PAPERWORK.search, _header_words(header)))


def _header_words(header: str) -> list[str]:
    """Return a header's words in lower case, with `status` or a word for cancelled cut loose.

    So `SHIPMENTSTATUS` is two words. A prefix such as the `_bic_` of `_bic_status`, which a data
    warehouse adds, is dropped.
    """
    header = re.sub(r"^_+[a-z]+_(?=[a-z])", "", header, flags=re.IGNORECASE)
    splitter = re.compile(f"(status|{_CANCELS})")  # the group makes `split` keep these words
    return [part for word in split_words(header) for part in splitter.split(word) if part]
