"""An invented shipper with leases, a forecast and offers, and ways that people write them."""

from datetime import date, timedelta

from tests.fleet.support import COST, DETAIL, Tables

FORECAST, OFFERS = "Forecast", "Lease Offers"
LOADS = [8] * 6 + [16] * 6  # on each lane, of 25,000 gallons
MONTHS = [date(2027, month, 1) for month in range(1, 13)]
NAMES = [f"{month:%b}" for month in MONTHS]
TOWNS = ("BEND", "CARY")


def shipper():
    detail = [["Car", "Origin", "Destination", "Ship Date", "Gallons", "Product", "Cycle Time"]]
    for at in range(120):
        day = date(2026, 1, 5) + timedelta(3 * at)
        detail.append(
            [f"ABCX {1001 + at % 10}", "ALTON", TOWNS[at % 2], day, 25_000, "ETHANOL", 24]
        )
    costs = [["Car", "Capacity (gal)", "Type", "Monthly Cost", "Lease End", "Lessor"]]
    for at in range(10):
        end = date(2027, 6, 30) if at < 5 else date(2028, 9, 30)
        costs.append([f"ABCX {1001 + at}", 26_000, "T26", 913, end, "Lake Railcar"])
    forecast = [["Origin", "Destination", "Unit", *(f"{month:%b-%y}" for month in MONTHS)]]
    forecast += [["ALTON", town, "loads", *LOADS] for town in TOWNS]
    offers = [["Type", "Term", "Monthly Cost", "Lead Time", "Available", "Lessor"]]
    offers += [["T26", 36, 1004, 2, 5, "Lake Railcar"], ["T26", 60, 913, 0, 5, "Lake Railcar"]]
    return Tables({DETAIL: detail, COST: costs, FORECAST: forecast, OFFERS: offers})


def outlook(read):
    """All that these tables give a result, with the forecast in loads."""
    planned = [
        (part.lane.name, (part.loads + part.litres / 94_635).round(2).tolist())
        for part in read.forecast.lanes
    ]
    return read.cars, read.offers, read.forecast.start, planned


def renamed(sheet, header, new):
    return lambda tables: tables.rename(sheet, header, new)


def written(sheet, header, values, new=None):
    return lambda tables: tables.put(sheet, header, values).rename(sheet, header, new or header)


def replaced(sheet, *rows):
    return lambda tables: Tables(tables | {sheet: list(map(list, rows))})


def added(sheet, *rows):
    return lambda tables: replaced(sheet, *tables[sheet], *rows)(tables)


def both(*changes):
    def change(tables):
        for each in changes:
            tables = each(tables)
        return tables

    return change


def wide(*lines, figures=LOADS, unit=None):
    """The last line is the header's, and any others stand above it."""
    labels = ["Origin", "Destination", *["Unit"] * bool(unit)]
    above = [[*[None] * len(labels), *line] for line in lines[:-1]]
    rows = (["ALTON", town, *[unit] * bool(unit), *figures] for town in TOWNS)
    return replaced(FORECAST, *above, [*labels, *lines[-1]], *rows)


def long(headers, cells):
    rows = (
        ["ALTON", town, *cells(month, loads)]
        for town in TOWNS
        for month, loads in zip(MONTHS, LOADS, strict=True)
    )
    return replaced(FORECAST, ["Origin", "Destination", *headers], *rows)


def titled(title):
    return lambda tables: replaced(FORECAST, [title], *tables[FORECAST])(tables)


def by_product(*rows):
    header = ["Origin", "Destination", "Product", "Unit", *DATED]
    lines = (["ALTON", town, name, "loads", *figures] for town in TOWNS for name, figures in rows)
    return replaced(FORECAST, header, *lines)


def riders(headers, first, second):
    rest = ["Capacity (gal)", "Type", "Monthly Cost", "Lease End", "Lessor"]
    return replaced(
        COST,
        [*headers, *rest],
        [*first, 26_000, "T26", 913, date(2027, 6, 30), "Lake Railcar"],
        [*second, 26_000, "T26", 913, date(2028, 9, 30), "Lake Railcar"],
    )


def lease_ends(pattern):
    return written(COST, "Lease End", lambda day: day.strftime(pattern))


DATED = [f"{name}-27" for name in NAMES]
GALLONS = [25_000 * loads for loads in LOADS]
THOUSANDS = [25 * loads for loads in LOADS]
DOUBLE = [2 * loads for loads in LOADS]
FORECAST_FORMS = {
    "a total by product": by_product(("ETHANOL", LOADS), ("Total", LOADS)),
    "a total above": by_product(("All products", LOADS), ("ETHANOL", LOADS)),
    "a product's total": by_product(("ETHANOL", LOADS), ("ETHANOL Total", LOADS)),
    "a lane's total": by_product(("ETHANOL", LOADS), ("Lane total", LOADS)),
    "a unit amid the title": both(
        wide(DATED, figures=[x / 42 for x in GALLONS]), titled("Barrels to ship, by month")
    ),
    "the year on one row": long(
        ["Year", "Month", "Loads per month"],
        lambda x, n: [2027 if x.month == 1 else None, f"{x:%b}", n],
    ),
    "loads under a scaled title": titled("Volumes in 000 gal, or loads"),
    "a footnote on loads": both(
        wide(DATED, figures=GALLONS), added(FORECAST, ["A car takes 600 bbl"])
    ),
    "only a total": by_product(("All", LOADS)),
    "an origin's total": added(FORECAST, ["ALTON", "Total", "loads", *DOUBLE]),
    "all customers": added(FORECAST, ["ALTON", "All customers", "loads", *DOUBLE]),
    "a pivot's totals": added(FORECAST, ["ALTON Total", None, None, *DOUBLE]),
    "a bare total": added(FORECAST, [None, None, None, *DOUBLE]),
    "a blank year": wide(
        DATED + [f"{x}-28" for x in NAMES], figures=LOADS + [None] * 12, unit="loads"
    ),
    "quarters after months": wide(
        [*DATED[:6], "Q3 2027", "4Q27"], figures=[8] * 6 + [48, 48], unit="cars"
    ),
    "quarters with no year": wide(
        [*DATED[:6], "Q3", "Q4"], figures=[8] * 6 + [48, 48], unit="cars"
    ),
    "halves": wide(["H1 2027", "Jul-Dec 2027"], figures=[48, 96], unit="loads"),
    "subtotal columns": wide(
        [*DATED[:3], "Q1", *DATED[3:], "Q4", "2027", "FY27", "Total"],
        figures=[8, 8, 8, 24, *LOADS[3:], 48, 144, 144, 144],
        unit="loads",
    ),
    "last year first": wide(["2025 Actual", *DATED], figures=[55, *LOADS], unit="loads"),
    "the year once": wide(["Jan-27", *NAMES[1:]], unit="loads"),
    "the year above": wide([2027], NAMES, unit="loads"),
    "the year above the middle": wide([*[None] * 5, "2027"], NAMES, unit="loads"),
    "the year and a word above": wide(["2027 Forecast"], NAMES, unit="loads"),
    "the year in the title": both(wide(NAMES, unit="loads"), titled("Rail plan 2027")),
    "the year in a column": wide(["Year", *NAMES], figures=[2027, *LOADS], unit="loads"),
    "the months above their unit": wide(DATED, ["Loads"] * 12),
    "the unit above the months": wide(["Gallons (000s)"], DATED, figures=THOUSANDS),
    "the months on a second line": replaced(
        FORECAST,
        ["Origin", "Destination", "Carloads"],
        [None, None, *DATED],
        *(["ALTON", town, *LOADS] for town in TOWNS),
    ),
    "words beside the months": wide([f"{name} 2027 Fcst Loads" for name in NAMES]),
    "a scale in the title": both(
        wide(DATED, figures=THOUSANDS), titled("Volumes in thousands of gallons")
    ),
    "a scale for the units": both(
        wide(DATED, figures=THOUSANDS, unit="gal"), titled("Plan (000s)")
    ),
    "a scale in a footnote": both(
        wide(DATED, figures=THOUSANDS), added(FORECAST, ["Note: figures in kgal"])
    ),
    "a scale in the unit": wide(DATED, figures=THOUSANDS, unit="'000 gal"),
    "a scale in the cells": wide(DATED, figures=[f"{x}k" for x in THOUSANDS]),
    "a unit once": both(
        wide(DATED, figures=[x * 3.7854 / 1000 for x in GALLONS], unit="m3"),
        written(FORECAST, "Unit", ["m3", None]),
    ),
    "loads once": written(FORECAST, "Unit", ["loads", None]),
    "ditto marks": written(FORECAST, "Origin", ["ALTON", '"']),
    "year and month": long(["Year", "Month", "Loads"], lambda x, n: [2027, x.month, n]),
    "year and name": long(["Yr", "Period", "# of Cars"], lambda x, n: [2027, f"{x:%B}", n]),
    "thousands": long(["Month", "Volume (000 gal)"], lambda x, n: [x, 25 * n]),
    "millions": long(["Forecast Month", "Planned Volume, MM gal"], lambda x, n: [x, n / 40]),
    "total months": both(
        long(["Month", "Loads"], lambda x, n: [x, n]),
        added(FORECAST, ["ALTON", "CARY", "2027 Total", 144], ["ALTON", "CARY", "Q1 2027", 24]),
    ),
}
COST_FORMS = {
    **{
        header: renamed(COST, "Lease End", header)
        for header in (
            "Lease Expiration Date",
            "Contract End",
            "LEASE_EXP_DT",
            "End of Lease",
            "Expires",
            "Rider Expiry",
            "Termination Date",
            "Off-Lease Date",
            "leaseEndDate",
            "Maturity",
            "LEASEEXPDATE",
        )
    },
    **{
        header: renamed(COST, "Monthly Cost", header)
        for header in (
            "Monthly Rate",
            "Rent per Month",
            "Rental Rate ($/car/mo)",
            "Mo. Lease Payment",
            "Rate/Month",
            "Monthly Charge",
            "Contract Rate",
            "$/Month",
            "Full Service Rate",
        )
    },
    "a leasing company": renamed(COST, "Lessor", "Leasing Company Name"),
    "a unit first": renamed(COST, "Capacity (gal)", "Gallon Capacity"),
    "capacity in thousands": written(COST, "Capacity (gal)", "26K"),
    "a price beside the rent": both(
        renamed(COST, "Monthly Cost", "Rental Fee"), written(COST, "Cost", 125_000)
    ),
    "rent by the day": written(COST, "Monthly Cost", 30, "Daily Rate"),
    "rent by the year": written(COST, "Monthly Cost", 10_956, "Annual Rent"),
    "rent in thousands": written(COST, "Monthly Cost", 0.913, "Rent ($000/mo)"),
    "a period in the cell": written(COST, "Monthly Cost", "$30 per car per day", "Rent"),
    "a period in a column": both(
        written(COST, "Monthly Cost", [30, 913] * 5, "Rent"),
        written(COST, "Rate Basis", ["Per diem", "Monthly"] * 5),
    ),
    "a month's name": lease_ends("%b %Y"),
    "a short month": lease_ends("%b-%y"),
    "a month's number": lease_ends("%m/%Y"),
    "a short number": lease_ends("%m/%y"),
    "a month run together": lease_ends("%Y%m"),
    "a start and a term": both(
        written(
            COST, "Lease End", [date(2024, 7, 1)] * 5 + [date(2023, 10, 1)] * 5, "Commencement"
        ),
        written(COST, "Term (yrs)", [3] * 5 + [5] * 5),
    ),
    "a lessor spelt twice": written(COST, "Lessor", ["Lake Railcar", "LAKE RAILCAR, Inc."] * 5),
    "ranges": riders(["Car"], ["ABCX 1001-1005"], ["ABCX 1006 thru ABCX 1010"]),
    "short ranges and lists": riders(["Cars"], ["ABCX 1001-05"], ["ABCX 1006, 1007, 1008–1010"]),
    "ranges after a mark": riders(
        ["Mark", "Car Numbers"], ["ABCX", "1001 to 1005"], ["ABCX", "1006-1010"]
    ),
    "ranges in two columns": riders(
        ["First Car", "Last Car", "Qty"], ["ABCX 1001", "ABCX 1005", 5], ["ABCX 1006", 1010, 5]
    ),
    "a total rent": added(COST, ["Total", None, None, 9130]),
}
OFFER_FORMS = {
    **{
        header: renamed(OFFERS, "Available", header)
        for header in ("Qty Available", "# Cars Offered", "Max Cars", "Quantity")
    },
    "a rate per day": both(
        written(OFFERS, "Monthly Cost", [33, 30], "Rate"), written(OFFERS, "UOM", "per day")
    ),
    "terms in years": written(OFFERS, "Term", [3, 5], "Term in Years"),
    "terms under Years": written(OFFERS, "Term", [3, 5], "Years"),
    "terms in words": written(OFFERS, "Term", ["3-year", "60 mos."]),
    "lead times in words": written(OFFERS, "Lead Time", ["6-8 weeks", "Immediate"]),
    "rough lead times": written(
        OFFERS, "Lead Time", ["approx. 45 to 60 days", "In stock"], "Delivery Lead Time"
    ),
    "a most": written(OFFERS, "Available", ["up to 5", "5 cars"]),
    "a company's full name": written(OFFERS, "Lessor", "Lake Railcar Corp."),
    "a hyphen in the type": written(OFFERS, "Type", "T-26"),
    "a line of units": replaced(
        OFFERS,
        ["Car Type", "Term", "Rate", "Lead Time", "Available", "Lessor"],
        [None, "years", "$/day", "weeks", "cars", None],
        ["T26", 3, 33, 8, 5, "Lake Railcar"],
        ["T26", 5, 30, 0, 5, "Lake Railcar"],
    ),
    "an average": added(OFFERS, ["Average", 48, 958]),
}
