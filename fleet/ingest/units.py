"""Every unit that the reader knows: its spellings, and the factor that converts it.

A *kind* is what a column measures, such as "volume" or "days" (see `schema.Kind`). A *bare* gallon
or barrel is one whose name does not say which size is meant, so that an option must.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from fleet.ingest.currencies import currency_code
from fleet.ingest.names import plain

US_GALLON = 3.785411784  # litres
POUND = 0.45359237  # kg
GALLONS = {"us": US_GALLON, "imperial": 4.54609}
LARGEST_TANK_CAR = 34_500 * US_GALLON  # litres, the most that 49 CFR 179.13 allows
LARGEST_TRUCK = 40_000  # litres; a road tanker holds less, and nearly every tank car more
UK_PROOF = 4 / 7  # the share of alcohol in a spirit of 100 degrees UK proof
BARRELS = {"oil": 42.0, "beer": 31.0, "liquid": 31.5, "whisky": 53.0}  # in US gallons


@dataclass(frozen=True)
class Unit:
    """One unit that a load can be measured in.

    `factor` turns a number into litres, into kilograms, or into litres of pure alcohol, as
    `measures` says. A bare gallon or barrel has no factor of its own: an option gives it one.
    """

    name: str
    measures: Literal["volume", "mass", "alcohol", "gallon", "barrel"]
    factor: float
    spellings: str  # with ", " between them


# Spellings in capitals, such as DMQ or UG6, are mostly the unit codes of SAP and of EDI.
UNITS = (
    Unit("L", "volume", 1, "l, lt, ltr, litre, liter, litro, L15, L20, DMQ"),
    Unit("hL", "volume", 100, "hl, hectolitre, hectoliter, hectolitro, HLT"),
    Unit(
        "m3",
        "volume",
        1000,
        "m3, kl, kilolitre, kiloliter, cubic metre, cubic meter, cbm, mètre cube, "
        "metro cúbico, MTQ, M15, K6",
    ),
    Unit(
        "US gal",
        "volume",
        US_GALLON,
        "US gal, US gallon, USG, gal US, wine gallon, wine gal, gallon US, GLL, UGL, UG6",
    ),
    Unit(
        "imp gal",
        "volume",
        GALLONS["imperial"],
        "imp gal, imp gallon, imperial gal, imperial gallon, UK gal, UK gallon, gal imp, gal UK, "
        "gallon impérial, IG, GLI",
    ),
    Unit("gal", "gallon", 1, "gal, gallon, galón, galones, GA, gallonage"),
    Unit("bbl", "barrel", 1, "bbl, barrel, US bbl, US barrel, baril, barril, barriles"),
    Unit("oil bbl", "volume", 42 * US_GALLON, "oil bbl, oil barrel, BLL, BB6"),
    Unit("beer bbl", "volume", 31 * US_GALLON, "beer bbl, beer barrel"),
    Unit("lb", "mass", POUND, "lb, pound, livre, libra, LBR"),
    Unit("kg", "mass", 1, "kg, kilogram, kilo, kilogramme, kilogramo, KGM"),
    Unit(
        "tonne", "mass", 1000, "tonne, t, mt, metric ton, metric tonne, tonelada métrica, TO, TNE"
    ),
    Unit("short ton", "mass", 2000 * POUND, "short ton, US ton, net ton, STN"),
    Unit("long ton", "mass", 2240 * POUND, "long ton, UK ton, imperial ton, LTN"),
    # A proof gallon is a US gallon at 50% alcohol.
    Unit(
        "proof gallon",
        "alcohol",
        US_GALLON / 2,
        "proof gallon, proof gal, PG, US proof gallon, PGL",
    ),
    Unit(
        "UK proof gallon",
        "alcohol",
        GALLONS["imperial"] * UK_PROOF,
        "UK proof gallon, UK proof gal, imperial proof gallon, imp proof gal",
    ),
    Unit("LAA", "alcohol", 1, "LAA, LPA, LAP"),  # litres of absolute alcohol
)


# The temperature that a volume is corrected to, as in `L at 15°C` or `gal @ 60F`
_TEMPERATURE = re.compile(
    r"(?:@|\b(?:at|a)\b)? *(?<!\w)\d+(?:[.,]\d+)? *(?:°|o|deg\w*\.?)? *[cf]\b"
)
# Words in a header's brackets that say which figure it is, and leave its unit alone.
_REMARKS = frozenset(
    "net gross actual avg average mean median est estimated calc calculated std standard "
    "planned corrected observed ambient loaded empty shipped billed delivered max maximum "
    "nominal shell round trip rail car load product origin destination optimal recommended "
    "door total optional required in en per of air vac vacuum neto moyen promedio reel real".split()
)
# Words that make a unit larger or smaller, as in `gal (000)` or `Days (business)`
_CHANGES_A_UNIT = re.compile(
    r"\d|thousand|million|^[km]+$"
    r"|\b(?:us(?!e|ua|ag)|uk|imp(?!ort)|canad|brit|metric|dry|proof|whisk|business|work)"
)
# What has the look of a unit, known or not, such as `oz/L` or `tons`
_UNIT_LIKE = re.compile(
    r"(?:in )?(?:\w+(?: \w+)? ?(?:/| per ) ?\w+(?: \w+)?|(?:\w+ )?tons?|cwt|oz|api|baume|brix"
    r"|months?|years?|shifts?|(?:business|work|working) ?days?|%? ?abw)"
)


# The ways to say "in thousands" or "in millions", such as `000s`, `x 1,000`, `k` or `MM`. After
# `per` or a slash they are no multiplier. A single M is left out, since it is a thousand to some
# and a million to others.
_SCALE = re.compile(
    r"(?<![\w/,.])(?<!per )(?:x ?)?(?:(?P<million>1,?000,?000|millions?|millones|mm)"
    r"|['’]?(?:1[, ]?)?000['’]?s?|thousands?|milliers|miles de|k)(?: of)?(?:\b|(?=gal|bbl|lb))"
)
SCALED = ("volume", "weight", "money", "count")  # the kinds of figure that may be in thousands
_LOADS = re.compile(r"(?:rail|tank)?(?:car|load|carload)|shipment|wagon|carro|carga")


def split_scale(text: str) -> tuple[float, str]:
    """Return a unit's multiplier and the rest of its text: `000 gal` is 1,000 and `gal`."""
    found = _SCALE.search(plain(text))
    if not found:
        return 1, text
    scale = 1e6 if found["million"] else 1e3
    rest = _SCALE.sub(" ", plain(text), count=1).strip(" ,")
    if not unit_key(rest):
        return scale, ""
    return scale, rest


def means_loads(text: object) -> bool:
    """Say whether a unit counts carloads, as `railcars` and `loads per month` do."""
    return _LOADS.fullmatch(unit_key(str(text)).removesuffix("month")) is not None


def _words(text: str) -> list[str]:
    """Return the words of a unit, without any reference temperature as in `L at 15°C`."""
    return re.findall(r"[^\W_]+|%", _TEMPERATURE.sub(" ", plain(text)).replace(".", ""))


def is_remark(text: str) -> bool:
    """Say whether words such as `net` or `door to door` describe a figure, and not its unit."""
    return _REMARKS.issuperset(_words(re.sub(r"(?<=\w) to (?=\w)", " ", text)))


def may_change_a_unit(text: str) -> bool:
    """Say whether words beside a unit, such as `imperial` or `x 100`, could alter its size."""
    return sounds_like_a_unit(text) or _CHANGES_A_UNIT.search(plain(text)) is not None


def sounds_like_a_unit(text: str) -> bool:
    """Say whether the text has the look of a unit, as `oz/L` has, even of an unknown one."""
    return _UNIT_LIKE.fullmatch(plain(text).replace("_", " ")) is not None


def unit_key(text: str) -> str:
    """Drop a unit's case, spacing, punctuation and plurals: `U.S. Gallons` gives `usgallon`."""
    words = (word for word in _words(text) if word not in ("in", "en", "per"))
    return "".join(word.removesuffix("s") if len(word) > 2 else word for word in words)


def _factors(by_spellings: dict[str, float]) -> dict[str, float]:
    """Return factors by unit key, given factors by lists of spellings such as "d, day"."""
    return {
        unit_key(spelling): factor
        for spellings, factor in by_spellings.items()
        for spelling in spellings.split(", ")
    }


_BY_KEY = {unit_key(text): unit for unit in UNITS for text in unit.spellings.split(", ")}


def _mass_per_volume_factors() -> dict[str, float]:
    """Return the kg/L in each unit of density such as `lb/gal`, by its key, such as `lbgal`.

    A bare gallon is a US one here. `factor_of` corrects that if the user means another.
    """
    factors = {}
    for mass_key, mass in _BY_KEY.items():
        if mass.measures != "mass":
            continue
        for volume_key, volume in _BY_KEY.items():
            if volume.measures == "gallon":
                factors[mass_key + volume_key] = mass.factor / US_GALLON
            elif volume.measures == "volume":
                factors[mass_key + volume_key] = mass.factor / volume.factor
    return factors


# For each kind other than volume, the factor of each unit key. The factors lead to days (for "days"
# and "notice"), months, kg, kg/L and the share of alcohol.
FACTORS = {
    "days": _factors(
        {
            "d, day, calendar day, j, jour, día, TAG": 1,
            "h, hr, hour, heure, hora, HUR, h:mm, hh:mm, h:mm:ss, hh:mm:ss": 1 / 24,
            "min, minute, minuto": 1 / 1440,
            "s, sec, second, seconde, segundo": 1 / 86_400,
            "wk, week, semaine, semana, WEE": 7,
        }
    ),
    "months": _factors(
        {
            "m, mo, mth, month, mois, mes, meses, MON": 1,
            "y, yr, year, an, année, año, ANN": 12,
            "wk, week, semaine, semana": 12 / 52,
            "d, day, jour, día": 1 / 30,
        }
    ),
    "notice": _factors({"d, day, jour, día": 1, "wk, week": 7, "mo, mth, month, mois, mes": 30}),
    "weight": {key: unit.factor for key, unit in _BY_KEY.items() if unit.measures == "mass"},
    "density": _factors({"g/mL, g/cm3, g/cc, SG, specific gravity": 1, "g/L, KMQ": 0.001})
    | _factors({"lb/ft3, lb/cu ft": POUND / 28.316846592})
    | _mass_per_volume_factors(),
    "strength": _factors(
        {
            "%, ABV, % ABV, ABV %, % vol, vol %, % v/v, % alc/vol, percent, GL": 0.01,
            "proof, US proof, proof US": 0.005,
            "UK proof, proof UK, British proof, imperial proof": UK_PROOF / 100,
        }
    ),
}
# The keys of densities such as `lb/gal`, whose factor depends on which gallon is meant
_PER_BARE_GALLON = frozenset(
    mass_key + volume_key
    for mass_key in FACTORS["weight"]
    for volume_key, volume in _BY_KEY.items()
    if volume.measures == "gallon"
)


def factor_of(text: str, kind: str, gallon: float) -> float | None:
    """Return the factor in `FACTORS` for a unit of this kind, or None if the unit is unknown.

    `gallon` is the litres in a bare gallon. A multiplier, as in `000 lb`, is left to the caller.
    """
    if kind in SCALED:
        _, text = split_scale(text)
    key = unit_key(text)
    factor = FACTORS[kind].get(key)
    if factor and key in _PER_BARE_GALLON:
        return factor * US_GALLON / gallon
    return factor


@lru_cache(maxsize=4096)
def find_unit(text: str) -> Unit | None:
    """Return the unit of a load that the text names, even beside a word such as `net`, or None."""
    without_remarks = " ".join(word for word in _words(text) if word not in _REMARKS)
    return _BY_KEY.get(unit_key(text)) or _BY_KEY.get(unit_key(without_remarks))


def names_a_unit(text: str, kind: str) -> bool:
    """Say whether the text is a known unit for this kind of figure, or a multiplier alone."""
    if kind in SCALED:
        scale, text = split_scale(text)
        if scale > 1 and not text:
            return True
    if kind == "count":
        return means_loads(text)
    if kind == "volume":
        return find_unit(text) is not None
    if kind == "money":
        return text.lower() == "per month" or currency_code(text) is not None
    return unit_key(text) in FACTORS.get(kind, ())
