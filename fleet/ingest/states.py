"""The states and provinces of North America's railroads."""

import re

from fleet.ingest.names import squeeze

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
_CODES = {
    squeeze(spelling): code
    for entry in _STATES.split(",")
    for code, name in [entry.split(maxsplit=1)]
    for spelling in (code, name)
}
_SET_OFF = re.compile(r"(.+?) ?(?:[,/]| [-–—] |-(?=\w\w$)|\() ?([^,/(]+?)\)?")


def state_code(text: str) -> str | None:
    return _CODES.get(squeeze(text))


def split_state(place: str) -> tuple[str, str]:
    """`Portland, Maine` as `Portland` and `ME`. With no state, the second is empty."""
    found = _SET_OFF.fullmatch(place)
    code = state_code(found[2]) if found else None
    return (found[1], code) if found and code else (place, "")
