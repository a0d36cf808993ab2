"""Where several columns could hold a field, their values decide, or the choice is contested."""

import pytest

from fleet.ingest.layout.car_ids import settle_car_ids
from fleet.ingest.layout.choices import mention_choices
from fleet.ingest.layout.headers import LocatedTable, Match
from fleet.ingest.layout.missed import mention_columns
from fleet.ingest.layout.rival_loads import may_not_be_the_load
from fleet.ingest.layout.rivals import settle_rivals
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from fleet.ingest.schema import COST_PER_CAR, DETAIL
from tests.fleet.ingest.layout.sheets import headers_read, located, messages, table

REQUIRED = {DETAIL: ("Car|Lane", "ABCX 1|A - B"), COST_PER_CAR: ("Car|Capacity", "ABCX 1|30000")}


def with_required(spec, header, *rows):
    required_header, required_row = REQUIRED[spec]
    return [f"{required_header}|{header}", *(f"{required_row}|{row}" for row in rows)]


def settled(spec, *lines, chosen=None):
    found = located(*with_required(spec, *lines), spec=spec, chosen=chosen)
    return LocatedTable(found.sheet, settle_rivals(found.sheet, found.header))


@pytest.mark.parametrize(
    ("lines", "volume"),
    [
        (["Gallons|Net Gallons", "900|800"], "Net Gallons"),
        (["Gallons|Net Gallons", "900|890"], "Gallons"),
        (["Volume (gal)|Net Gallons", "900|800"], "Volume (gal)"),
        (["Gallons|Net Gallons", "900|800", "900|", "900|"], "Gallons"),
        (["Gross Gallons|Metered Gallons", "900|800"], "Metered Gallons"),
        (["Gross Gallons|Price per Gallon", "900|3"], "Gross Gallons"),
        (["Gross Gallons|Shell Gallons", "900|990"], "Gross Gallons"),
    ],
)
def test_the_load_is_the_net_figure_if_that_is_filled_and_differs(lines, volume):
    assert settled(DETAIL, *lines).header["volume"].header == volume


@pytest.mark.parametrize(
    ("lines", "is_count"),
    [
        (["Volume|N", "900|1", "1800|2"], True),
        (["Volume|N", "900|1", "1800|4"], False),
        (["Volume|N", "900|2", "1350|3"], False),
        (["Volume|Cars", "900|150"], True),
        (["Volume|Cars", "900|151"], False),
        (["Volume|Cars", "900|151", *["900|2"] * 19], True),
        (["Volume|Cars", "900|151", *["900|2"] * 18], False),
        (["Volume|Cars", "900|1.5"], False),
    ],
)
def test_a_count_of_cars_is_whole_and_is_named_or_evens_out_the_volumes(lines, is_count):
    assert ("cars_on_row" in settled(DETAIL, *lines).header) == is_count


@pytest.mark.parametrize(
    ("lines", "rent"),
    [
        (["Rent|Fee|Tax|Owed", "900|100|50|1050"], "Owed"),
        (["Rent|Fee|Owed", "900|100|1050"], "Rent"),
        (["Rent|Total", "900|1000"], "Total"),
        (["Rent|Total", "900|910"], "Rent"),
        (["Rent|Total", "900|1800"], "Rent"),
        (["Rent|Total", "900|1000", "900|800"], "Rent"),
        (["Rent|Total Charge CAD", "900|1200"], "Rent"),
    ],
)
def test_a_total_rent_is_somewhat_larger_and_is_named_or_adds_up(lines, rent):
    assert settled(COST_PER_CAR, *lines).header["monthly_cost"].header == rent


END, LATER = "2027-01-31", "2028-01-31"


@pytest.mark.parametrize(
    ("lines", "ends"),
    [
        (["Expiry|Term End", f"|{END}", f"{LATER}|{END}"], ["Term End", "Expiry", None]),
        (["Expiry|Term End", f"{LATER}|{END}"], ["Expiry", None, None]),
        (["Expiry|Cancelled", f"{END}|"], ["Expiry", None, "Cancelled"]),
        (["Expiry|Cancelled", f"{END}|500"], ["Expiry", None, None]),
        (["Expiry|Cancel Notice", f"{END}|{END}"], ["Expiry", None, None]),
        (["Off Lease", END], ["Off Lease", None, None]),
        (["Start|Term|Off Lease", f"{END}|12|{LATER}"], ["Off Lease", None, None]),
        (["Start|Term|Off Lease", f"{END}|12|{LATER}", f"{END}|12|"], [None, None, "Off Lease"]),
    ],
)
def test_a_second_end_amends_or_ends_the_lease(lines, ends):
    read = headers_read(settled(COST_PER_CAR, *lines).header)
    assert [read.get(key) for key in ("lease_end", "amended_end", "returned_on")] == ends


@pytest.mark.parametrize(
    ("spec", "lines", "contested"),
    [
        (DETAIL, ["Volume|Date|Shipped", "9|2025-01-13|2025-01-21"], ("ship_date",)),
        (DETAIL, ["Volume|Date|Shipped", "9|2025-01-13|2025-01-20"], ()),
        (DETAIL, ["Volume|Ship Date|Shipped", "9|2025-01-13|2025-03-21"], ()),
        (DETAIL, ["Quantity|Qty", "900|800"], ("volume",)),
        (DETAIL, ["Litres|Gallons", "900|238"], ()),
        (DETAIL, ["Volume|Avg Cycle|Actual Cycle Time", "9|20|30"], ("cycle_time",)),
        (DETAIL, ["Volume|Cycle Time|Actual Cycle Time", "9|20|30"], ()),
        (COST_PER_CAR, ["Monthly Cost|Rent", "900|800"], ("monthly_cost",)),
        (COST_PER_CAR, ["Monthly Cost|Rent", "900|890"], ()),
        (COST_PER_CAR, ["Monthly Cost|Rate", "900|3"], ()),
        (COST_PER_CAR, ["Lease End|Expiry", f"{END}|{LATER}"], ("lease_end",)),
        (COST_PER_CAR, ["Lease End|Expiry", f"{END}|{END}"], ()),
        (COST_PER_CAR, ["Owner|Leased From", "North|South"], ()),
        (COST_PER_CAR, ["Tare|Light Weight", "60000|70000"], ()),
    ],
)
def test_a_choice_is_contested_if_values_differ_and_names_do_not_settle_it(spec, lines, contested):
    assert settled(spec, *lines).header.contested == contested


@pytest.mark.parametrize(
    ("lines", "chosen", "told"),
    [
        (["Quantity|Qty", "900|900"], {}, [("note", False, '"volume=Qty".')]),
        (["Quantity|Qty", "900|800"], {}, [("warning", True, '"volume=Quantity".')]),
        (["Qty|Qty", "900|900"], {}, [("warning", False, '"volume=@D".')]),
        (["Menge|Menge (L)", "900|800"], {"volume": "Menge"}, []),
    ],
)
def test_only_a_contested_choice_stands_beside_the_answer(lines, chosen, told):
    log = Log()
    mention_choices(Table(settled(DETAIL, *lines, chosen=chosen), log))
    assert [(f.level, bool(f.alert), f.message.split()[-1]) for f in log.findings] == told


@pytest.mark.parametrize(
    ("shipped", "lines", "read"),
    [
        (3, ["Car|Capacity|Asset", "Tank|9|ABCX {}"], {"car": "Asset"}),
        (3, ["Car|Capacity|P|N", "T{}|9|ABCX|{}"], {"car_mark": "P", "car": "N"}),
        (2, ["Car|Capacity|P|N", "T{}|9|ABCX|{}"], {"car": "Car"}),
        (0, ["Car|Capacity|Asset", "Tank|9|ABCX {}"], {"car": "Asset"}),
        (0, ["Car|Capacity|Asset", "Tank|9|DOT {}"], {"car": "Car"}),
    ],
)
def test_ids_come_from_the_columns_that_share_three_cars_with_detail(shipped, lines, read):
    cars = [*range(shipped), 99]
    detail = located("Car|Lane|Volume", *(f"ABCX {car}|A - B|9" for car in cars))
    rows = (lines[1].format(car, car) for car in range(3))
    log = Log()
    _, costs = settle_car_ids([detail, located(lines[0], *rows, spec=COST_PER_CAR)], log)
    assert headers_read(costs) == {"capacity": "Capacity"} | read
    assert any("fit the cars best" in text for text in messages(log)) == (read["car"] != "Car")


@pytest.mark.parametrize(
    ("lines", "mark", "read"),
    [
        (["Car|Capacity|P|Q", "{0}|9|WXYZ|ABCX"], "P", {"car_mark": "P", "car": "Car"}),
        (["Car|Capacity|P|Asset", "{0}|9|WXYZ|ABCX {0}"], "P", {"car_mark": "P", "car": "Car"}),
        (["Car|Capacity|P|N", "T{0}|9|ABCX|{0}"], "P", {"car_mark": "P", "car": "N"}),
        (["Car|Capacity|P", "{0}|9|ABCX"], "", {"car": "Car"}),
        (["Car|Capacity|Asset", "Tank|9|ABCX {0}"], "", {"car": "Asset"}),
    ],
)
def test_a_mark_that_the_user_chose_or_declined_stands(lines, mark, read):
    detail = located("Car|Lane|Volume", *(f"ABCX {car}|A - B|9" for car in range(3)))
    rows = (lines[1].format(car) for car in range(3))
    listed = located(lines[0], *rows, spec=COST_PER_CAR, chosen={"car_mark": mark})
    _, costs = settle_car_ids([detail, listed], Log())
    assert headers_read(costs) == {"capacity": "Capacity"} | read
    assert not costs.is_open("car_mark")


@pytest.mark.parametrize(("rows", "warnings"), [(2, 0), (3, 1)])
def test_a_car_column_with_one_word_draws_a_warning(rows, warnings):
    log = Log()
    settle_car_ids([located("Car|Lane|Volume", *["Tank|A - B|9"] * rows)], log)
    assert sum("holds one word" in text for text in messages(log)) == warnings


@pytest.mark.parametrize(
    ("lines", "advice"),
    [
        (["Good Until", END], ['add --column "lease-end=Good Until"']),
        (
            ["Good Until|Runs Thru", "01/31/2027|01/31/2027"],
            ['add --column "lease-end=Good Until"'],
        ),
        (["Ablauf", END], ['add --column "lease-end=Ablauf"']),
        (["Miete", "900"], ['add --column "monthly-cost=Miete"']),
        (["Remaining", "14"], ['give it as dates and add --column "lease-end=Remaining"']),
        (["Built", END], []),
        (["Miete", "3"], []),
        (["Good Until", ""], []),
        (["Start|Term|Good Until", f"{END}|12|01/31/2027"], []),
    ],
)
def test_an_unread_column_that_may_hold_an_absent_field_is_named(lines, advice):
    costs = table(*with_required(COST_PER_CAR, *lines), spec=COST_PER_CAR)
    mention_columns(costs)
    told = [text.split("that, ")[1].split(". If not")[0] for text in messages(costs.log)]
    assert told == advice


@pytest.mark.parametrize(("unit", "is_doubted"), [("lb", True), ("gal", False)])
def test_a_gross_weight_is_doubted_beside_any_unit_and_a_gross_volume_is_not(unit, is_doubted):
    gross, litres = Match(1, 0, f"Gross {unit}", unit), Match(2, 1, "Litres", "L")
    assert may_not_be_the_load(gross, litres) == is_doubted
