"""The words and figures that a reader acts on, on fleets whose answers are plain."""

import openpyxl
import pytest

import fleet
from tests.fleet.report.legs import with_legs
from tests.fleet.support import COST, DETAIL, printed, steady

pytestmark = pytest.mark.usefixtures("few_runs")


def ten_needed(tmp_path, cars, **form):
    """One load a day on a ten-day cycle, at 700 a car."""
    return fleet.load(steady(100, cars=cars, **form).csv(tmp_path))


@pytest.mark.parametrize(
    ("cars", "spare", "lease"),
    [
        (
            14,
            "4 to spare, about 33,600 a year",
            "9,800 to 7,000: a saving of 2,800 a month and 33,600 a year",
        ),
        (
            7,
            "3 too few, about 25,200 a year",
            "4,900 to 7,000: a rise of 2,100 a month and 25,200 a year",
        ),
    ],
)
def test_headlines_point_the_right_way(tmp_path, cars, spare, lease):
    read = ten_needed(tmp_path, cars)
    assert f"You need 10 cars next year, and have {cars}. That is {spare}" in printed(
        fleet.simulate(read)
    )
    assert lease in printed(fleet.plan(read))


def test_spare_cars_of_one_product_do_not_hide_the_lack_of_another(tmp_path):
    tables = steady(100, per_day=2, cars=22).put(DETAIL, "Product", ["GIN", "RUM"] * 100)
    tables.put(COST, "Products", ["GIN"] * 15 + ["RUM"] * 7)
    tables.put(
        DETAIL, "Car", [f"X {n}" for day in range(100) for n in (day % 15 + 1, day % 7 + 16)]
    )
    text = printed(fleet.simulate(fleet.load(tables.csv(tmp_path))))
    assert "There are 5 to spare in some places and 3 too few in others" in text
    assert "Based on 99 days of ship dates and cycle times, with no season." in text


def test_on_time_now_is_of_the_cars_now_less_the_reserve(tmp_path):
    read = ten_needed(tmp_path, 12)
    assert fleet.simulate(read, reserve=0.2).service_now == 1
    short = fleet.simulate(read, reserve=0.5)
    assert (short.cars_needed, short.service, short.service_now) == (15, 1, 0)
    assert "Today's cars would ship 0.0% on time." in printed(short)


def test_plan_fills_the_cars_when_asked(tmp_path):
    read = ten_needed(tmp_path, 20, litres=50_000)
    assert [fleet.plan(read, full_loads=full).monthly_cost for full in (False, True)] == [
        7000,
        3500,
    ]
    assert "This holds only once every car is loaded full." in printed(
        fleet.plan(read, full_loads=True)
    )


@pytest.mark.parametrize("future", ["years", "history"])
@pytest.mark.parametrize(
    ("growth", "cars", "words"), [(1, 20, "100% more"), (-0.5, 5, "50% fewer")]
)
def test_growth_keeps_its_sign(tmp_path, future, growth, cars, words):
    read = ten_needed(tmp_path, 30)
    result = fleet.plan(read, growth=growth, future=future, service=0.3)
    assert result.pools[0].cars_needed == cars
    assert f"{words} orders" in printed(result)
    assert fleet.plan(read, growth=growth, service=0).pools[0].litres_needed == cars * 90_000


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            with_legs(steady(100, cars=60), 10, 4, 12, 4),
            "6 days of dwell at each end would free 10 cars, about 84,000",
        ),
        (
            steady(100, cars=20, litres=50_000),
            "Full loads would free 5 cars, about 42,000",
        ),
        (
            steady(100, cars=20, litres=100_000),
            "10% more orders would add 1 car, about 8,400",
        ),
    ],
)
def test_the_answer_names_the_change_that_matters_most(tmp_path, tables, words):
    assert f"{words} a year" in printed(fleet.simulate(fleet.load(tables.csv(tmp_path))))


def test_only_the_choice_of_cars_is_called_the_cheapest(tmp_path):
    book = fleet.write_report(fleet.plan(ten_needed(tmp_path, 14)), tmp_path / "r.xlsx")
    facts = dict(row[:2] for row in openpyxl.load_workbook(book)["Assumptions"].values)
    assert facts["Choice of cars"].endswith("7,000.00 a month. No cheaper plan meets this need.")


def test_a_saving_is_split_by_when_the_leases_end(tmp_path):
    tables = steady(100, cars=14).put(COST, "Lease End", ["2030-06-30"] * 13 + [None])
    assert (
        "by Jul 2030, once the last lease has ended on 2030-06-30. 700 a month, 8,400 a year, "
        "can be saved now." in printed(fleet.plan(fleet.load(tables.csv(tmp_path))))
    )


def test_money_shows_its_currency(tmp_path):
    tables = steady(100, cars=14).put(COST, "Currency", "CAD")
    assert "a saving of CAD 2,800 a month" in printed(fleet.plan(fleet.load(tables.csv(tmp_path))))


def test_analysis_names_idle_cars_and_the_dwell_of_each_column(tmp_path):
    tables = steady(100, cars=10)
    assert "idle" not in printed(fleet.analyze(fleet.load(tables.csv(tmp_path))))
    tables[COST] += [["Y 1", 100_000, "T", 500], ["Y 2", 100_000, "T", 500]]
    text = printed(fleet.analyze(fleet.load(tables.csv(tmp_path))))
    assert "2 cars stood idle all period, at 12,000 a year" in text
    assert "6-day dwell" in text
    assert "recommended" not in text


@pytest.mark.parametrize(
    ("costs", "words", "change"),
    [
        ([700] * 12, "That is 5 fewer, about 42,000 a year in leases.", -42_000),
        ([700] * 8, "That is 3 fewer than you have, about 25,200 a year in leases.", -25_200),
        ([700] * 5, "That is no fewer cars than you have. You have 5,", 0),
        ([0] * 10 + [700] * 2, "That is 5 fewer.", 0),
        ([0] * 8 + [700] * 4, "That is 5 fewer, about 16,800 a year in leases.", -16_800),
    ],
)
def test_analysis_claims_money_only_for_leased_cars_in_the_fleet(tmp_path, costs, words, change):
    tables = steady(100, cars=len(costs), litres=50_000).put(COST, "Monthly Cost", costs)
    result = fleet.analyze(fleet.load(tables.csv(tmp_path), days=100))
    assert "50 shipments and 5 cars, against 100 and 10." in printed(result)
    assert words in printed(result)
    sheet = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))["Summary"]
    assert next(row for row in sheet.values if row[0] == "Cycle")[-1] == change


def test_analysis_puts_no_money_on_a_plants_dwell_once_loading_is_known(tmp_path):
    tables = with_legs(steady(401, cars=40, litres=90_000), 26, 4, 6, 4)
    assert "at best 21 fewer than you have, about 176,400" in printed(
        fleet.analyze(fleet.load(tables.csv(tmp_path)))
    )
    tables["Settings"] = [["Option", "Value"], ["loading-days", 4]]
    text = printed(fleet.analyze(fleet.load(tables.csv(tmp_path))))
    assert "would have done, but only if no car had to wait for an order." in text
