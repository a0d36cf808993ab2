"""The JSON document of `analyze`: shipments and cars as they ran, against the fewest possible.

Figures are nested by mode (which cars may carry a lane; "old" is as they ran), and then by basis
(the dwell that the cycle time assumes).

`pick(source, "a b")` copies the named attributes, and `envelope` adds the format's version and the
findings on the input. docs/reference.md describes the keys.
"""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, envelope, pick

if TYPE_CHECKING:
    from fleet.sizing.analysis.analyze import Analysis, Comparison


def document(result: "Analysis") -> Document:
    freight_currency = None
    if result.freight and result.freight.currency:
        freight_currency = result.freight.currency
    return envelope(
        result.findings,
        days=result.fleet.days,
        lanes=_lanes(result),
        totals=_totals(result),
        idle_cars=len(result.fleet.idle_cars),
        freight_currency=freight_currency,
    )


def _lanes(result: "Analysis") -> list[Document]:
    rates = result.freight.rates if result.freight else [None] * len(result.lanes)
    return [
        {
            "lane": analysed.lane.name,
            **pick(analysed.lane, "origin destination litres"),
            "cycle_days": dict(analysed.lane.cycle_days),
            "turns": dict(analysed.turns),
            "freight": rate,
            **_by_mode_and_basis(analysed.figures),
        }
        for analysed, rate in zip(result.lanes, rates, strict=True)
    ]


def _totals(result: "Analysis") -> Document:
    """Return the whole fleet's figures: a lane's, plus the distinct cars and the freight saved."""
    totals = _by_mode_and_basis(result.totals)
    for mode in result.modes:
        for basis, figures in totals[mode].items():
            figures["cars_used_once"] = result.cars_used_once.get(mode, {}).get(basis)
            saved = result.freight_saved(mode, basis)
            figures["yearly_freight_saved"] = None if saved is None else round(saved, 2)
    return totals


def _by_mode_and_basis(comparison: "Comparison") -> Document:
    """Return the shipments, cars and litres left uncarried, by mode and then by basis.

    Every mode but "old" also has `cars_used`, the number of cars picked to carry the volume.
    """
    by_mode = {}
    for mode, by_basis in comparison.items():
        names = "shipments cars short_litres"
        if mode != "old":
            names += " cars_used"
        by_mode[mode] = {basis: pick(figures, names) for basis, figures in by_basis.items()}
    return by_mode
