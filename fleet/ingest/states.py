"""Knows the states and provinces of North America, to tell two places of one name apart."""

import re

from fleet.ingest.names import squeeze

# Each entry is a code, and then a name or another code for the same state.
_STATES = """AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado,
CT Connecticut, DE Delaware, DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho,
IL Illinois, IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland,
MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska,
NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina,
ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island,
SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia,
WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming, AB Alberta, BC British Columbia,
MB Manitoba, NB New Brunswick, NS Nova Scotia, NT Northwest Territories, ON Ontario,
PE Prince Edward Island, QC Quebec, QC PQ, SK Saskatchewan, YT Yukon, AGS Aguascalientes,
CHIH Chihuahua, COAH Coahuila, DGO Durango, GTO Guanajuato, HGO Hidalgo, JAL Jalisco,
MICH Michoacan, NL Nuevo Leon, PUE Puebla, QRO Queretaro, SLP San Luis Potosi, SIN Sinaloa,
SON Sonora, TAMPS Tamaulipas, VER Veracruz, ZAC Zacatecas,
AGS AGU, CHIH CHH, COAH COA, DGO DUR, GTO GUA,
HGO HID, MICH MIC, NL NLE, QRO QUE, TAMPS TAM, BCN Baja California, CAM Campeche, CHP Chiapas,
CMX CDMX, COL Colima, GRO Guerrero, MEX Estado de Mexico, MOR Morelos, NAY Nayarit, OAX Oaxaca,
TAB Tabasco, TLA Tlaxcala, YUC Yucatan"""
# A place, and then what may be its state: after a comma, a slash or a dash, or in brackets
_PLACE_AND_STATE = re.compile(r"(.+?) ?(?:[,/]| [-–—] |-(?=\w\w$)|\() ?([^,/(]+?)\)?")


def _codes_by_spelling() -> dict[str, str]:
    codes = {}
    for entry in _STATES.split(","):
        code, name = entry.split(maxsplit=1)
        codes[squeeze(code)] = code
        codes[squeeze(name)] = code
    return codes


_CODES = _codes_by_spelling()


def state_code(text: str) -> str | None:
    """Return the code of the state that the text names or abbreviates, or None."""
    return _CODES.get(squeeze(text))


def split_state(place: str) -> tuple[str, str]:
    """Return `Portland, Maine` as `Portland` and `ME`, or the place and "" if it has no state."""
    found = _PLACE_AND_STATE.fullmatch(place)
    if found and (code := state_code(found[2])):
        return found[1], code
    return place, ""
