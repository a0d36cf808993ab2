"""Splits the lanes into flows, and matches each flow with its rows of the forecast.

A *flow* is one product on one lane. It is the smallest thing that can be put in a pool of cars. A
row of the forecast gives a lane's volume by month, for one product or for none in particular.
Products are matched by `Product.key`, which is "" where the data names none.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.model import Fleet, Lane, LaneForecast, Product


class ForecastShare(NamedTuple):
    """A row of the forecast, and the share of its volume that belongs to one flow."""

    row: LaneForecast
    share: float


class Flow(NamedTuple):
    """One product on one lane."""

    lane: Lane
    product: Product
    rows: Ints  # its shipments, as positions in `Fleet.shipments`
    forecast: tuple[ForecastShare, ...]  # empty if no row of the forecast covers it


def find_flows(fleet: Fleet, forecast: Sequence[LaneForecast]) -> Iterator[Flow]:
    """Yield every flow that has shipped, and each new one that the forecast adds."""
    lanes = {lane.name: lane for lane in fleet.lanes}
    forecast_by_lane: dict[str, list[LaneForecast]] = defaultdict(list)
    for row in forecast:
        forecast_by_lane[row.lane.name].append(row)
        if (row.loads + row.litres).any():  # a new lane with only zeros is no lane
            lanes[row.lane.name] = row.lane
    for lane in lanes.values():
        lane_forecast = forecast_by_lane[lane.name]
        shipments = _shipments_by_product(fleet, lane, lane_forecast)
        for product, rows in shipments.items():
            yield Flow(lane, product, rows, _forecast_shares(product, shipments, lane_forecast))


def _shipments_by_product(
    fleet: Fleet, lane: Lane, lane_forecast: Sequence[LaneForecast]
) -> dict[Product, Ints]:
    """Return a lane's shipments by product. A product that only the forecast names has none."""
    carried = fleet.shipments.product[lane.rows]
    shipments = {
        fleet.products[number]: lane.rows.start + np.flatnonzero(carried == number)
        for number in np.unique(carried).tolist()
    }
    shipped = {product.key for product in shipments}
    for row in lane_forecast:
        # A row with no product adds a flow only to a new lane, which has no other to cover.
        if row.product not in shipped and (row.product or not shipped):
            shipments[Product(row.product, row.product_name)] = np.zeros(0, np.int64)
    return shipments


def _forecast_shares(
    product: Product, shipments: dict[Product, Ints], lane_forecast: Sequence[LaneForecast]
) -> tuple[ForecastShare, ...]:
    """Return the rows of a lane's forecast that cover one product, with its share of each.

    `shipments` has all the lane's products. A row with no product is split among those that have no
    row of their own, by their loads so far. If every product has its own, it is split evenly.
    """
    if not lane_forecast:
        return ()
    general_rows = [row for row in lane_forecast if not row.product]
    named = {row.product for row in lane_forecast if row.product}
    unnamed = [other for other in shipments if other.key not in named]
    if product.key in named:
        shares = [ForecastShare(row, 1.0) for row in lane_forecast if row.product == product.key]
        if not unnamed:
            shares += [ForecastShare(row, 1 / len(shipments)) for row in general_rows]
        return tuple(shares)

    unnamed_loads = sum(len(shipments[other]) for other in unnamed)
    share = len(shipments[product]) / unnamed_loads if unnamed_loads else 1.0
    shares = [ForecastShare(row, share) for row in general_rows]
    if not product.key:  # these past loads name no product, so rows that name one replace them
        # A share of 0 marks the flow as forecast, so that its history does not go on as well.
        shares += [ForecastShare(row, 0.0) for row in lane_forecast if row.product]
    return tuple(shares)
