"""Forecasts, lease lists and offers as people write them: read alike, or doubted by name."""

import random
import re
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fleet
from fleet.months import iso_month
from tests.fleet.ingest.history import alerts
from tests.fleet.ingest.outlook import (
    COST_FORMS,
    DATED,
    FORECAST,
    FORECAST_FORMS,
    LOADS,
    OFFER_FORMS,
    OFFERS,
    added,
    both,
    by_product,
    long,
    outlook,
    renamed,
    replaced,
    riders,
    shipper,
    wide,
    written,
)
from tests.fleet.ingest.test_exports import saved
from tests.fleet.support import COST, DETAIL, LIST, errors, printed

FORMS = FORECAST_FORMS | COST_FORMS | OFFER_FORMS


def without_starts(found):
    cars, *rest = found
    return [replace(car, lease_start=None) for car in cars], *rest


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    read = fleet.load(shipper().csv(tmp_path_factory.mktemp("clean")))
    assert not alerts(read)
    return without_starts(outlook(read))


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_form_reads_as_the_clean_table(tmp_path, clean, form):
    read = fleet.load(form(shipper()).csv(tmp_path))
    assert (alerts(read), without_starts(outlook(read))) == ("", clean)


@settings(max_examples=15)
@given(st.integers(0, 10**9))
def test_any_mix_of_forms_in_any_file_reads_as_the_clean_tables(tmp_path_factory, clean, seed):
    chance = random.Random(seed)
    names = [chance.choice(list(forms)) for forms in (FORECAST_FORMS, COST_FORMS, OFFER_FORMS)]
    tables = both(*map(FORMS.get, names))(shipper())
    for rows in tables.values():
        margin, width = [None] * chance.choice([0, 0, 2]), max(map(len, rows))
        rows[:] = [[*margin, *row, *[None] * (width - len(row))] for row in rows]
    read = fleet.load(saved(tables, tmp_path_factory.mktemp("mixed"), chance))
    assert (alerts(read), without_starts(outlook(read))) == ("", clean), names


def ends(*days):
    return written(COST, "Lease End", list(days) * (10 // len(days)))


def lanes_with(header, value):
    return replaced(LIST, ["Car", "Lane", header], ["ABCX 1001", "ALTON - BEND", value])


def no(sheet, header):
    return lambda tables: tables.drop(sheet, header)


TRIPS = [[f"ABCX {at % 2}", "ALTON - BEND", date(2025, 1, 1 + at), 50] for at in range(8)]
DOUBTS = {
    "an unknown lease end": (
        renamed(COST, "Lease End", "Hand Back"),
        '--column "lease-end=Hand Back"',
    ),
    "an unknown rent": (renamed(COST, "Monthly Cost", "Tariff"), '--column "monthly-cost=Tariff"'),
    "an unknown lessor": (renamed(COST, "Lessor", "Vendor"), '--column "lessor=Vendor"'),
    "an unknown lead time": (
        renamed(OFFERS, "Lead Time", "Ready In"),
        '--column "lead-time=Ready In"',
    ),
    "units on offer": (renamed(OFFERS, "Available", "Units"), '--column "available=Units"'),
    "an unknown limit": (lanes_with("Max GRL", 263_000), '--column "weight-limit=Max GRL"'),
    "an empty lease end": (
        both(ends(None), written(COST, "Good Thru", date(2027, 5, 31))),
        '--column "lease-end=Good Thru"',
    ),
    "two rents": (
        both(renamed(COST, "Monthly Cost", "Rent"), written(COST, "Monthly Fee", 150)),
        '--column "monthly-cost=Monthly Fee"',
    ),
    "lease ends with the lanes": (
        both(no(COST, "Lease End"), lanes_with("Expiry", date(2027, 6, 30))),
        "read only from Cost Per Car",
    ),
    "lease ends by rider": (
        both(
            no(COST, "Lease End"),
            replaced("Riders", ["Rider", "Expiry"], ["R1", date(2027, 6, 30)]),
        ),
        "read only from Cost Per Car",
    ),
    "quotes with no type": (
        replaced("Quotes", ["Stock", "Term", "Rate"], ["T26", 36, 900]),
        '--column "type=HEADER"',
    ),
    "trips with a cycle": (
        replaced("Old", ["Car", "Lane", "Left On", "Cycle Time"], *TRIPS),
        "looks like Detail",
    ),
    "trips under the list's name": (
        replaced(LIST, ["Car", "Lane", "Ship Date", "Cycle Time"], *TRIPS),
        "looks like Detail",
    ),
    "an unreadable lease end": (ends("TBD", date(2027, 6, 30)), "is not a date"),
    "years as days": (ends(date(2026, 6, 27), date(2026, 9, 28)), "27th of January"),
    "lease ends all past": (ends(date(2026, 11, 30)), "10 cars ended before the last shipment"),
    "a lease end once for a rider": (ends(date(2027, 6, 30), *[None] * 4), "repeats the one above"),
    "a term with no start": (written(COST, "Lease End", 36, "Lease Term"), "no Lease Start"),
    "some years as days": (ends(date(2026, 6, 27), date(2028, 9, 30)), "27th of January"),
    "a short 9999": (ends("12/31/99", "09/30/28"), "stands for no end"),
    "months left": (written(COST, "Lease End", 6, "Months Remaining"), "give it as dates"),
    "a rent under Lease": (renamed(COST, "Monthly Cost", "Lease"), "monthly-cost=Lease"),
    "a lessor's initials": (written(OFFERS, "Lessor", "LR"), 'If it is "Lake Railcar"'),
    "weeks said once": (written(OFFERS, "Lead Time", ["8 weeks", 6]), "read in months, though"),
    "a year of zeros": (wide([*DATED, 2028], figures=[*LOADS, 0], unit="loads"), "from Jan 2028"),
    "a total with no label": (by_product(("ETHANOL", LOADS), (None, LOADS)), "If it is their sum"),
    "a budget by customer": (
        replaced("Budget", ["Plant", "Buyer", *DATED], ["A", "B", *LOADS]),
        "forecast=Budget",
    ),
    "a range in Detail": (lambda x: x.set(DETAIL, "Car", 2, "ABCX 1001-05"), "as one load"),
    "a span of cars": (written(OFFERS, "Available", "5-10"), "read as 5,"),
    "one lane far off": (
        both(wide(DATED, unit="loads"), *(written(FORECAST, x, [10, 0.5]) for x in DATED)),
        "The forecast for ALTON - CARY is 0.098 times",
    ),
    "a lane the wrong way round": (
        both(
            added(FORECAST, ["BEND", "ALTON", "loads", *LOADS]),
            replaced(LIST, ["Lane", "Cycle Time"], ["BEND - ALTON", 20]),
        ),
        "If it is ALTON - BEND",
    ),
    "a unit on some rows": (
        long(
            ["Month", "Volume", "Unit"], lambda x, n: [x, 90_000 * n, "L" if x.month == 1 else None]
        ),
        "If it is L, as on a row above",
    ),
    "a lease backwards": (written(COST, "Lease Start", date(2027, 7, 1)), "ends before it starts"),
    "a price for a rent": (written(COST, "Monthly Cost", 125_000, "Cost"), "a car's price"),
    "rents by the day": (written(COST, "Monthly Cost", 30), "by the day"),
    "a rider's whole rent": (written(COST, "Monthly Cost", [913] * 9 + [9130]), "for several cars"),
    "a count beside one car": (written(COST, "No. of Cars", 5), "the row names 1 car"),
    "a range with gaps": (
        riders(["Car", "Count"], ["ABCX 1001-1005", 4], ["ABCX 1006-1010", 5]),
        "says 4",
    ),
    "ids with no mark": (written(COST, "Car", lambda car: car[5:]), "write their ids alike"),
    "a product spelt otherwise": (written(COST, "Products", "Fuel Ethanol"), 'If it is "ETHANOL"'),
    "notice in months": (written(COST, "Notice", 3), '"Notice (months)"'),
    "an offer by the day": (written(OFFERS, "Monthly Cost", 33), "by the day"),
    "an offer by the quarter": (written(OFFERS, "Monthly Cost", 2800), "or the quarter"),
    "terms in years": (written(OFFERS, "Term", [3, 5]), '"Term (years)"'),
    "lead times in days": (written(OFFERS, "Lead Time", [30, 90]), '"Lead Time (days)"'),
    "a span of terms": (written(OFFERS, "Term", "3-5 years"), "read as 5 years"),
    "a lessor misspelt": (written(OFFERS, "Lessor", "Lakes Rail Car"), 'If it is "Lake Railcar"'),
    "a lessor cut short": (written(OFFERS, "Lessor", "Lake"), 'If it is "Lake Railcar"'),
    "a type nearly the fleet's": (
        both(written(OFFERS, "Type", "T26 tank"), written(OFFERS, "Capacity (gal)", 26_000)),
        'If it is "T26"',
    ),
    "n/a": (written(FORECAST, "Mar-27", ["n/a", 8]), '"n/a" was read as nothing'),
    "a blank month": (written(FORECAST, "Mar-27", None), "Mar 2027"),
    "a lane left blank": (written(FORECAST, "Dec-27", [16, None]), "no figure after Nov 2027"),
    "fiscal quarters": (
        wide([*DATED[:6], "Q3 FY27"], figures=[8] * 6 + [48], unit="loads"),
        '"Q3 FY27" were not read',
    ),
    "half a year and its total": (
        wide([*DATED[:6], 2027], figures=[8] * 6 + [144], unit="loads"),
        "add up to another figure",
    ),
    "a total above its parts": (
        by_product(("ETHANOL", [4] * 12), ("Total", LOADS)),
        "add up to another figure",
    ),
    "a product by another name": (by_product(("ETOH", LOADS)), 'If it is "ETHANOL"'),
    "a year's figure each month": (
        long(["Month", "Loads"], lambda month, _: [month, 144]),
        "for a year",
    ),
}


@pytest.mark.parametrize(("form", "words"), DOUBTS.values(), ids=DOUBTS)
def test_a_doubt_stands_beside_the_answer_with_its_cause(tmp_path, form, words):
    read = fleet.load(form(shipper()).csv(tmp_path))
    assert [each for each in read.findings if each.alert and words in each.message], read.findings


@pytest.mark.parametrize(
    "name", [name for name in DOUBTS if name.startswith(("an unknown", "units"))]
)
def test_the_flag_that_is_offered_reads_the_column(tmp_path, clean, name):
    source = DOUBTS[name][0](shipper()).csv(tmp_path)
    ((field, header),) = re.findall(r'--column "(.*)=(.*)"', alerts(fleet.load(source)))
    read = fleet.load(source, column={field: header})
    assert (alerts(read), outlook(read)[1:]) == ("", clean[1:])
    assert {(car.monthly_cost, bool(car.lease_end and car.lessor)) for car in read.cars} == {
        (913, True)
    }
    assert not alerts(fleet.load(source, column={field: ""}, sheet={"offers": ""}))


@pytest.mark.usefixtures("few_runs")
def test_a_missed_lease_end_is_said_only_where_leases_are_decided(tmp_path):
    read = fleet.load(renamed(COST, "Lease End", "Hand Back")(shipper()).csv(tmp_path))
    sentence = 'Lease End was not read, and may need --column "lease-end=Hand Back"'
    assert sentence in printed(fleet.leases(read))
    assert sentence in printed(fleet.plan(read))
    assert sentence not in printed(fleet.analyze(read)) + printed(fleet.simulate(read))


def test_columns_of_other_things_raise_no_doubt(tmp_path, clean):
    tables = shipper()
    for header, value in {
        "Year Built": 2011, "Build Date": date(2011, 5, 1), "Lease Type": "Full service",
        "Mileage Rate": 0.03, "Last Qualification": date(2021, 5, 1), "Comments": "ok",
        "Load Limit": 191_000, "Cost Center": 4410,
    }.items():  # fmt: skip
        tables.put(COST, header, value)
    tables.put(OFFERS, "Quote No", 17).put(OFFERS, "Valid Until", date(2027, 2, 1))
    tables.put(FORECAST, "Notes", "firm").put(FORECAST, "Avg", 12).put(DETAIL, "Unit ID", "U7")
    read = fleet.load(tables.csv(tmp_path))
    assert (alerts(read), without_starts(outlook(read))) == ("", clean)


@pytest.mark.parametrize(
    "cell",
    ["9999-12-31", "12/31/2099", date(1900, 1, 1), "1970-01-01", "MTM", "Evergreen", 2958465],
)
def test_a_date_that_stands_for_none_is_blank(tmp_path, cell):
    read = fleet.load(ends(cell, date(2027, 6, 30))(shipper()).csv(tmp_path))
    assert ([car.lease_end for car in read.cars[:2]], alerts(read)) == (
        [None, date(2027, 6, 30)],
        "",
    )


def test_a_month_starts_a_lease_on_its_first_day_and_a_year_is_due_on_its_last(tmp_path):
    tables = shipper().put(COST, "Lease Start", "Mar 2024").put(COST, "Qual Due", 2029)
    car = fleet.load(tables.csv(tmp_path)).cars[0]
    assert (car.lease_start, car.qualification_due) == (date(2024, 3, 1), date(2029, 12, 31))


@pytest.mark.parametrize("names", [["Dec-27", "Jan", "Feb"], ["Dec", "Jan", "Feb-28"]])
def test_months_with_no_year_run_on_over_new_year(tmp_path, names):
    read = fleet.load(wide(names, figures=[5, 6, 7], unit="loads")(shipper()).csv(tmp_path))
    assert (iso_month(read.forecast.start), outlook(read)[3][0][1]) == ("2027-12", [5, 6, 7])


def test_an_id_that_detail_has_is_no_range(tmp_path):
    tables = shipper()
    for sheet in (DETAIL, COST):
        tables.put(sheet, "Car", lambda car: f"AB 10-{car[-2:]}")
    assert len(fleet.load(tables.csv(tmp_path)).cars) == 10


@pytest.mark.parametrize(
    ("form", "words"),
    [
        (riders(["Car"], ["ABCX 1005-1001"], ["ABCX 1006"]), "no list or range"),
        (riders(["Car"], ["ABCX 1-999999"], ["ABCX 1006"]), "at most 5,000 cars"),
        (written(OFFERS, "Available", "Now"), "is not a number"),
        (long(["Month", "Loads (per week)"], lambda x, n: [x, n]), "each month's total"),
        (wide(["Year", "Dec", "Jan"], figures=[2027, 8, 8], unit="loads"), "as in Jan-27"),
        (added(OFFERS, *[["T26", 36, 900]] * 4999), "past the limit of 5,000"),
        (long(["Month", "Loads"], lambda x, n: [date(2026, x.month, 27), n]), "27th of January"),
        (wide([name[:3] for name in DATED], unit="loads"), "as in Jan-27"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(tmp_path, form, words):
    assert words in errors(form(shipper()).csv(tmp_path))[0].message
