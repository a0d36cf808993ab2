"""What the user is told of a value that is unreadable, impossible or doubtful."""

import pytest

import fleet
from tests.fleet.support import COST, DETAIL, steady

OFFERS, FORECAST = "Lease Offers", "Forecast"


def tables_with(sheet, columns):
    """A sound fleet with two rows in each table, and these columns put in one of them."""
    tables = steady(2, cars=2)
    tables[OFFERS] = [["Type", "Term", "Monthly Cost"], ["T", 12, 800], ["T", 36, 700]]
    tables[FORECAST] = [
        ["Origin", "Destination", "Month", "Loads"],
        ["A", "B", "2024-02", 30],
        ["A", "B", "2024-03", 30],
    ]
    for header, values in columns.items():
        if values is None:
            tables.drop(sheet, header)
        else:
            tables.put(sheet, header, values)
    return tables


def findings_of(folder):
    try:
        return fleet.load(folder).findings
    except fleet.InputError as error:
        return error.findings


@pytest.mark.parametrize(
    ("sheet", "columns", "level", "words"),
    [
        (DETAIL, {"Litres": ["9 smoots", 9e4]}, "error", "has a unit that is not known. Use one"),
        (DETAIL, {"Litres": ["24000 gal", 9e4]}, "warning", "The header says L but the row says"),
        (
            DETAIL,
            {"Litres": None, "Volume": 9e4, "Unit": ["Acme", "Apex"]},
            "error",
            "holds no units",
        ),
        (DETAIL, {"Litres": None, "Volume": ["9000 L", 9e4]}, "error", "Fill in the unit"),
        (DETAIL, {"Litres": None, "Volume (M)": 90, "Unit": "L"}, "error", "seems to be scaled"),
        (DETAIL, {"Litres": None, "Net Weight": 9e4, "Unit": "L"}, "warning", "like a weight"),
        (DETAIL, {"Cycle Time": ["9.5", "9,5"]}, "warning", "does not fit the decimal point"),
        (DETAIL, {"Strength (% ABV)": [140, 40]}, "error", "is more than pure alcohol"),
        (DETAIL, {"Load Status": ["L", "half"]}, "error", '"half" is neither L nor E'),
        (DETAIL, {"Freight ($/cwt)": 30}, "warning", "is no amount for one carload"),
        (DETAIL, {"Product": ["#N/A", "Oil"]}, "warning", "is #N/A on 1 row, read as blank"),
        (
            DETAIL,
            {"Origin": None, "Destination": None, "Lane": ["A - B", "A"]},
            "error",
            '"A" does not name two places',
        ),
        (COST, {"Monthly Cost": ["700 or so more", 700]}, "warning", "is not a plain cost for one"),
        (COST, {"Monthly Cost": ["2100 per quarter", 700]}, "note", "read as 700 a month"),
        (COST, {"Monthly Cost": ["23 per day", 700]}, "note", "read as 700 a month"),
        (COST, {"Monthly Cost": ["", 700], "Leased": ["N", "Y"]}, "note", "1 owned car with no"),
        (COST, {"Monthly Cost": ["", 700], "Owned": ["Y", "N"]}, "note", "1 owned car with no"),
        (
            COST,
            {"Monthly Cost": None, "Rent": 700, "Billing": "Quarterly"},
            "warning",
            "takes 2 rents as a month's, despite",
        ),
        (COST, {"Lease End": ["9999-12-31", "2027-01-31"]}, "note", "stands for no date"),
        (COST, {"Lease End": ["Evergreen", "2027-01-31"]}, "note", "stands for no date"),
        (OFFERS, {"Term": [3, 5]}, "warning", 'If they are years, head it "Term (years)"'),
        (OFFERS, {"Term": [365, 548]}, "warning", 'If they are days, head it "Term (days)"'),
        (OFFERS, {"Term": [12, "3 years"]}, "warning", "though other rows have another unit"),
        (OFFERS, {"Term": [12, 5]}, "warning", "are cheaper than longer ones, and were left out"),
        (OFFERS, {"Term": [12, "45 days"]}, "error", "is not a whole number of months"),
        (OFFERS, {"Monthly Cost": [0, 700]}, "error", "is no lease rate"),
        (OFFERS, {"Available": [2.5, "any"]}, "error", '"2.5" is not a whole number of cars'),
        (OFFERS, {"Available": ["10-20", 5]}, "warning", '"10-20" was read as 10,'),
        (OFFERS, {"Lead Time": ["2-4", 5]}, "warning", '"2-4" was read as 4,'),
        (OFFERS, {"Lead Time": [90, 30]}, "warning", 'head it "Lead Time (days)"'),
        (COST, {"Notice": [3, 6]}, "warning", 'head it "Notice (months)"'),
        (COST, {"Monthly Cost": ["2 per mile", 700]}, "warning", "is not a plain cost"),
        (COST, {"Return Cost": ["90 per month", 700]}, "warning", "is not a plain cost."),
        (FORECAST, {"Loads": None, "Loads (weekly)": 7}, "error", "no loads for a whole month"),
        (FORECAST, {"Loads": ["30 gal", 30]}, "error", "is not a count"),
        (FORECAST, {"Loads": ["n/a", 30]}, "warning", '"n/a" was read as nothing to ship'),
        (FORECAST, {"Month": ["soon", "2024-03"]}, "error", "is not a month with its year"),
    ],
)
def test_the_user_is_told(tmp_path, sheet, columns, level, words):
    findings = findings_of(tables_with(sheet, columns).csv(tmp_path))
    assert {finding.level for finding in findings if words in finding.message} == {level}, findings
