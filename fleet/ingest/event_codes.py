"""Works out what a railroad's tracking event means, from its letter, its number or its words.

An event is one sighting of a car. A plant or a customer *releases* a car when it is ready to go,
the railroad *pulls* it, may *interchange* it with another railroad, and *places* it on the
receiver's track. A car is *constructively placed* when it is held for a customer who has no room,
and *bad order* when it needs repair. CLM is the railroads' car location message.

The letters are from Chevron Phillips's public list of CLM codes, and the numbers from a public
sample of Telegraph's data. Codes of two letters are Union Pacific's, of three those of the X12
standard for EDI (element 304), and of four those of the railroads' own event reports.
"""

import re
from enum import IntEnum
from functools import lru_cache

from fleet.ingest.names import spaced, squeeze, squeeze_without


class Meaning(IntEnum):
    """What happened to a car at an event. Events of the same minute are taken in this order."""

    RELEASED = 0
    PULLED = 1
    DEPARTED = 2
    INTERCHANGED = 3
    ARRIVED = 4
    ARRIVED_AT_DESTINATION = 5
    CONSTRUCTIVELY_PLACED = 6
    PLACED = 7
    BAD_ORDER = 8
    REPAIRED = 9
    HELD = 10
    STORED = 11
    HOLD_ENDED = 12
    IGNORED = 13  # known to be no sighting, such as an estimated arrival or an order for a car
    UNKNOWN = 14

    @property
    def word(self) -> str:
        """The meaning as `--event` takes it, such as `bad-order`."""
        return self.name.lower().replace("_", "-")


_CODES = {
    Meaning.RELEASED: "w 6003 rl rlo rmt rlod rmty relc",
    Meaning.PULLED: "x 6002 pl pfp puj pfps puji",
    Meaning.DEPARTED: "p 6016 dp dfl tmd dflc",
    Meaning.INTERCHANGED: "j r id ir ich icr oid oir osi dsi ichd ichr delivered received",
    # ARR is X12's arrival at the destination, but to anyone else any arrival.
    Meaning.ARRIVED: "a 6006 ar ari arr tma aril",
    Meaning.ARRIVED_AT_DESTINATION: "d 6005 ard arri destination",
    Meaning.CONSTRUCTIVELY_PLACED: "y cp pco ano pcon abno",
    Meaning.PLACED: "z 6007 ap sl cu pac pact plji actual",
    Meaning.BAD_ORDER: "b bo bp bad bhv blg boh bado bhvy blgt bohr trtk",
    Meaning.REPAIRED: "g ok bfr frt bfrm frtk",
    Meaning.HELD: "h n hd hmi heb nob hmis nobl",
    Meaning.STORED: "s cs ns hs stn stp sts stu stea stpl stse stsu stun",
    Meaning.HOLD_ENDED: "rh hre reb osth rlsh",
    Meaning.IGNORED: "ignore ignored skip none fc fs sa sd sj sp ead edd erd sad sdd spd apu "
    "aso eqo orp aeta aeti cprq orpl purq",
}
_BY_CODE = {code: meaning for meaning, codes in _CODES.items() for code in codes.split()}
# Words that say that a state has ended, as in `released from hold`
_OUT_OF = r"(?:(?=.*(?:releas|outof|complet|(?<!t)ended|remov))|.*from)"
# Patterns for text in lower case with only its letters and digits. The first that fits wins, so
# `constructively placed` must stand before `placed`, and `released from hold` before `hold`.
_PHRASES = (
    (Meaning.IGNORED, r"^et[adi](?!pe)|estimat|expect|schedul|future|anticipat|project(?:ed|ion)"),
    (Meaning.IGNORED, r"planned|predict|overdue|cancel|request|advance|unrel|unplac"),
    (Meaning.CONSTRUCTIVELY_PLACED, r"notordered"),
    (Meaning.IGNORED, r"^order|(?<!bad)ordered(?:in|for|to)|waybillreleas"),
    (Meaning.IGNORED, rf"{_OUT_OF}.*construct"),
    (Meaning.CONSTRUCTIVELY_PLACED, r"construct|^constr?place|place\w*constr?$"),
    # These may or may not start a wait, which the feed's order of events will show.
    (Meaning.UNKNOWN, r"^notif|notification|available|pending"),
    (Meaning.BAD_ORDER, r"badorder.*fromindustry|(?:to|for)(?:the)?(?:repair|shop)"),
    (Meaning.REPAIRED, rf"repaired|{_OUT_OF}.*(?:badorder|shop|repair|mech)"),
    (Meaning.HOLD_ENDED, rf"{_OUT_OF}.*(?:hold|stor|customs|embargo|cash|leasedtrack)"),
    (Meaning.BAD_ORDER, r"badorder|shop|repair"),
    (Meaning.STORED, r"(?<!re)stor(?:e|age)"),
    (Meaning.HELD, r"held|hold|delay|nobill|place.*(?:inspect|condition|clean|weigh|leasedtrack)"),
    (Meaning.PULLED, r"pull"),
    (Meaning.RELEASED, r"^releas"),
    (Meaning.PLACED, r"place|spot"),
    (Meaning.RELEASED, r"releas"),
    (Meaning.INTERCHANGED, r"^40[45]\d$|interchang|junction"),
    (Meaning.DEPARTED, r"depart"),
    (Meaning.ARRIVED_AT_DESTINATION, r"(?=.*arriv).*dest"),
    (Meaning.ARRIVED, r"arriv"),
)
# Words that hold `place`, `hold` or `depart` by chance
_LOOK_LIKE_PHRASES = ("replace", "misplace", "threshold", "household", "department")
LOADED, EMPTY, NOT_GIVEN = 1, 0, -1  # a car's load state
_SEARCHED_LENGTH = 200  # characters; those patterns would be slow on a cell of any length
# As in `Z - Done`, `6003: Done` or `PACT - Done`. The group is the code.
_CODE_THEN_WORDS = re.compile(r"(\w|\d{4}|[A-Z]{2,4}(?= - |:)) ?[-:(] ?\w.*")
# A car is placed empty for loading, and loaded for unloading.
_SAYS_EMPTY = re.compile(r"\b(?:empty|mty|rmty?|for (?:\w+ )?load(?:ing)?)\b|\(e\)")
_SAYS_LOADED = re.compile(r"\b(?:load(?:ed)?|ld|rlod?|for (?:\w+ )?unload(?:ing)?)\b|\(l\)")
# Among a header's words. The short forms may be joined, as in `ESTACT` or `ISEST`.
_SAYS_ESTIMATE = re.compile(r"estim|\b(?:is|act)?est")
_SAYS_ACTUAL = re.compile(r"actual|\b(?:is|est)?act(?!i)")


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    """Return the meaning of a code, of a phrase, or of a code before words, as in `Z - Done`."""
    key = squeeze(text)
    if key in _BY_CODE:
        return _BY_CODE[key]
    searched = squeeze_without(_LOOK_LIKE_PHRASES, text)[:_SEARCHED_LENGTH]
    for meaning, phrase in _PHRASES:
        if re.search(phrase, searched):
            return meaning
    coded = _CODE_THEN_WORDS.fullmatch(text)
    return meaning_of(coded[1]) if coded else Meaning.UNKNOWN


def load_status_in(words: str) -> int:
    """Return LOADED, EMPTY or NOT_GIVEN, as an event's words such as `Released empty` say."""
    words = words.lower().replace("_", " ")
    if _SAYS_EMPTY.search(words):
        return EMPTY
    if _SAYS_LOADED.search(words):
        return LOADED
    return NOT_GIVEN


def is_estimate(header: str, cell: str) -> bool:
    """Say whether a cell marks its event as an estimate, and not a sighting.

    It does by a word such as `Projected`, by a yes under `Estimated`, or by a no under `Actual`.
    """
    word = squeeze(cell)
    says_estimate = _SAYS_ESTIMATE.search(spaced(header)) is not None
    says_actual = _SAYS_ACTUAL.search(spaced(header)) is not None
    if word in ("y", "yes", "true", "1", "x"):
        return says_estimate and not says_actual
    if word in ("n", "no", "false", "0"):
        return says_actual and not says_estimate
    return bool(
        re.fullmatch(r"e|eta|(?:est|proj|plan|sched|predict|forecast|expect|future)\w*", word)
    )
