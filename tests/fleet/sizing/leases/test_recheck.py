"""The recheck refuses a calendar that breaks any one rule."""

from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.model import Offer
from fleet.sizing.leases import leases as leasing
from fleet.sizing.leases.recheck import PoolMonth, recheck
from fleet.sizing.supply.recheck import FaultyPlan
from tests.fleet.sizing.leases.calendars import ten_cars
from tests.fleet.sizing.leases.markets import act, leased, market_of, problem_of
from tests.fleet.sizing.supply.hand_made import MOVE_COST, car, pool, refused_for, unlisted
from tests.fleet.support import COST, DETAIL

pytestmark = pytest.mark.usefixtures("few_runs")


def refused(monkeypatch, tmp_path, tables, fault, words, **options):
    """`fault` changes the actions, which are first shown to pass."""
    read, name_actions = fleet.load(tables.csv(tmp_path)), leasing.name_actions
    fleet.leases(read, **options)
    monkeypatch.setattr(leasing, "name_actions", lambda *given: fault(name_actions(*given)))
    with pytest.raises(FaultyPlan, match=words):
        fleet.leases(read, **options)


def changing(kind, **change):
    def fault(actions):
        at = ["hold" if each.holdover else each.action for each in actions].index(kind)
        return [*actions[:at], replace(actions[at], **change), *actions[at + 1 :]]

    return fault


@pytest.mark.parametrize(
    ("kind", "change", "words"),
    [
        ("return", {"month": "2025-02"}, "before its lease ends"),
        ("renew", {"monthly_cost": 1}, "cannot be renewed so"),
        ("renew", {"lessor": "RIVAL", "monthly_cost": 690}, "cannot be renewed so"),
        ("renew", {"action": "move", "to_pool": "A"}, "goes nowhere"),
        ("renew", {"month": "2040-01"}, "nothing is decided"),
        ("hold", {"term": 4}, "cannot be renewed so"),
        ("hold", {"monthly_cost": 700}, "cannot be renewed so"),
        ("lease", {"month": "2025-01"}, "no offer has"),
    ],
)
def test_a_faulty_action(tmp_path, needing, monkeypatch, kind, change, words):
    needing([10] * 6 + [9] * 2 + [8] * 10 + [12])
    offers = ["T", 12, 700, 1], ["T", 12, 690, 0, 0, 0, "RIVAL"]
    tables = ten_cars(*offers, end="2025-06-30")
    refused(monkeypatch, tmp_path, tables, changing(kind, **change), words)


@pytest.mark.parametrize(
    ("column", "options", "change", "words"),
    [
        (("Lease", "R"), {"whole_leases": True}, {"term": 24, "monthly_cost": 900}, "is split"),
        (("Lease", "R"), {"whole_leases": True}, {"action": "return"}, "is split"),
        (("Retire By", "2026-06-30"), {}, {"term": 24, "monthly_cost": 900}, "past its Retire By"),
    ],
)
def test_a_faulty_renewal(tmp_path, monkeypatch, column, options, change, words):
    tables = ten_cars(["T", 12, 700], ["T", 24, 900], end="2025-06-30").put(COST, *column)
    refused(monkeypatch, tmp_path, tables, changing("renew", **change), words, **options)


def test_more_cars_than_a_lessor_has_over_all_its_terms(tmp_path, needing, monkeypatch):
    needing([14])
    tables = ten_cars(["T", 60, 700, 0, 2], ["T", 61, 900, 0, 2])

    def one_more(actions):
        return [*actions, replace(actions[0], car="Z", term=61, monthly_cost=900)]

    refused(monkeypatch, tmp_path, tables, one_more, "no offer has Z")


@pytest.mark.parametrize("by_a_move", [False, True])
@pytest.mark.parametrize(("litres", "products"), [(50_000, None), (100_000, "Acid")])
def test_a_quoted_new_car_in_a_pool_that_its_type_does_not_suit(
    tmp_path, needing, monkeypatch, litres, products, by_a_move
):
    needing([11])
    tables = ten_cars(["T", 60, 700], ["U", 60, 700]).put(COST, "Products", None)
    tables.put(DETAIL, "Product", "Oil")
    tables[COST].append(["Y", litres, "U", 700, "2030-12-31", products])

    def one_more(actions):
        lease = replace(actions[0], car="Z", type="U")
        if by_a_move:
            return [*actions, replace(lease, to_pool=None), replace(lease, action="move")]
        return [*actions, lease]

    refused(monkeypatch, tmp_path, tables, one_more, "type U does not suit")


def test_a_new_car_that_nobody_offered_and_no_pool_needs(tmp_path, needing, monkeypatch):
    needing([10] * 50 + [11])

    def one_more(actions):
        return [*actions, replace(actions[-1], car="Z")]

    refused(monkeypatch, tmp_path, ten_cars(), one_more, "is never needed")


def test_a_car_on_order_that_is_moved_before_it_comes(tmp_path, monkeypatch):
    tables = ten_cars().put(COST, "Lease Start", None)
    tables[COST].append(["Y", 100_000, "T", 700, "2025-12-31", "2025-07-01"])
    fault = changing("return", action="move", month="2025-06", to_pool="A")
    refused(monkeypatch, tmp_path, tables, fault, "Y is not on hand")


def test_a_solver_that_forgets_the_doubt(tmp_path, needing, monkeypatch):
    needing([10], sure=[[6]])
    solve = leasing.solve

    def careless(problem, *given):
        outcome = solve(replace(problem, most_long=problem.most_long + np.inf), *given)
        return outcome._replace(calendar=replace(outcome.calendar, problem=problem))

    read = fleet.load(ten_cars(["T", 12, 900], ["T", 60, 700], end="2025-06-30").csv(tmp_path))
    assert sum(each.term == 60 for each in fleet.leases(read).actions) == 6
    monkeypatch.setattr(leasing, "solve", careless)
    with pytest.raises(FaultyPlan, match="in doubt is signed for long"):
        fleet.leases(read)


# The tests below play hand-made actions on hand-made cars. Month 0 is January 2025.

FEBRUARY = "2025-02-28"  # a lease that ends then is decided in month 2
YEARLY = [Offer("T", 12, 700)]


def played(market, actions, *needs):
    return recheck(market, problem_of(market, *needs), actions)


def test_each_month_counts_the_cars_by_status_and_adds_up_the_rents_and_one_off_costs():
    """One car is renewed, one goes, one moves, one comes and one is leased."""
    cars = [
        leased("Renews", "2025-01-31", lease_start="2020-01-01"),
        leased("Goes", FEBRUARY, monthly_cost=600, return_cost=300),
        car("Monthly", monthly_cost=500),
        leased("Comes", lease_start="2025-04-01", monthly_cost=400),
    ]
    offers = [Offer("T", 12, 750), Offer("T", 1, 900, delivery_cost=40)]
    actions = [
        act("lease", "New", 0, 1, 900, to="B", one_off_cost=40),
        act("renew", "Renews", 1, 12, 750),
        act("renew", "New", 1, 1, 900),
        act("return", "Goes", 2),
        act("return", "New", 2),
        act("move", "Monthly", 3, to="B"),
    ]
    months = played(market_of(cars, offers, months=4, return_cost=20), actions)
    statuses = [(month.committed, month.renewed, month.leased) for month in months]
    assert statuses == [(2, 1, 1), (1, 2, 1), (0, 2, 0), (1, 2, 0)]
    assert [[each.cars for each in month.pools] for month in months] == [
        [3, 1],
        [3, 1],
        [2, 0],
        [2, 1],
    ]
    assert [month.cost for month in months] == [
        700 + 600 + 500 + 900 + 40,
        750 + 600 + 500 + 900,
        750 + 500 + 300 + 20,
        750 + 500 + 400 + MOVE_COST,
    ]


def test_storage_is_paid_for_each_car_that_meets_no_need():
    """Each pool needs one car, and all three are in A."""
    market = market_of([leased(name) for name in "XYZ"], months=1, storage_cost=10)
    [month] = played(market, [], [1], [1])
    assert month.pools == (PoolMonth("A", 3, 1, 0), PoolMonth("B", 0, 1, 1))
    assert (month.cars, month.cars_needed, month.short, month.cost) == (3, 2, 1, 2100 + 2 * 10)


@pytest.mark.parametrize(
    ("capacities", "order", "short"),
    [
        ([100, 100, 100], 100, 0),
        ([100, 100, 100], 100.0000001, 0),
        ([100, 100, 100], 100.1, 1),
        ([100, 100, 99], 100, 1),
        ([100, 50, 50], 100, 1),
        ([100, 50, 49], 100, 2),
        ([900], 100, 2),
    ],
)
def test_a_pool_that_needs_three_cars_is_short_by_count_or_by_room(capacities, order, short):
    cars = [leased(f"X {number}", capacity=litres) for number, litres in enumerate(capacities)]
    market = market_of(cars, pools=[pool(order=order, median_load=40)], months=1)
    assert played(market, [], [3])[0].short == short


@pytest.mark.parametrize(
    ("dates", "in_pool"),
    [
        ({"retire_by": "2025-02-28"}, [1, 1, 0, 0]),
        ({"retire_by": "2025-02-27"}, [1, 0, 0, 0]),
        ({"retire_by": "2020-01-01"}, [0, 0, 0, 0]),
    ],
)
def test_a_retired_car_leaves_its_pool_but_is_still_paid_for(dates, in_pool):
    months = played(market_of([leased(**dates)], months=4), [], [1], [0])
    assert [month.pools[0].cars for month in months] == in_pool
    assert [month.short for month in months] == [1 - cars for cars in in_pool]
    assert {month.cost for month in months} == {700}


@pytest.mark.parametrize(
    ("actions", "fault"),
    [
        ([], "nothing is decided for ['X'] when its lease ends"),
        ([act("return", "X", 1)], "X goes back before its lease ends"),
        ([act("return", "X", 2), act("return", "X", 3)], "X is not on hand"),
        ([act("return", "X", 2), act("return", "X", 6)], "an action is outside the calendar"),
        ([act("move", "X", 1, to="A")], "X goes nowhere"),
        ([act("move", "X", 1)], "X goes nowhere"),
        ([act("lend", "X", 1, to="B")], "X goes nowhere"),
        ([act("move", "X", 1, to="C")], "X is sent to C, which is no pool"),
        ([act("lease", "X", 1, 12)], "X is leased twice"),
        ([act("lease", "New", 0, 1, 900)], "nothing is decided for ['New'] when its lease ends"),
        ([act("renew", "X", 1, 12)], "X cannot be renewed so"),
        ([act("renew", "X", 2, 11)], "X cannot be renewed so"),
        ([act("renew", "X", 2, 12, 699)], "X cannot be renewed so"),
        ([act("renew", "X", 2, 12, lessor="RIVAL")], "X cannot be renewed so"),
        ([act("renew", "X", 2, 4, 1050, holdover=True)], "X cannot be renewed so"),
        ([act("renew", "X", 2, None, 1050, holdover=True)], "X cannot be renewed so"),
        ([act("renew", "X", 2, 1, 700, holdover=True)], "X cannot be renewed so"),
        (
            [act("renew", "X", 2, 1, 1050, holdover=True), act("renew", "X", 3, 12)],
            "X cannot be renewed so",
        ),
    ],
)
def test_a_wrong_action_on_a_lease_that_ends_in_february_is_refused(actions, fault):
    market = market_of([leased(until=FEBRUARY)], [*YEARLY, Offer("T", 1, 900)], months=6)
    with refused_for(fault):
        played(market, actions)


def test_of_several_leases_that_lapse_the_first_is_named():
    with refused_for("nothing is decided for ['X'] when its lease ends"):
        played(market_of([leased("X", FEBRUARY), leased("Y", FEBRUARY)]), [])


@pytest.mark.parametrize("term", [1, 3])
def test_a_holdover_of_up_to_three_months_costs_half_as_much_again(term):
    actions = [act("renew", "X", 2, term, 1050, holdover=True), act("return", "X", 2 + term)]
    months = played(market_of([leased(until=FEBRUARY)], months=6), actions)
    assert sum(month.cost for month in months) == 2 * 700 + term * 1050


def test_a_car_from_month_to_month_may_take_a_quote_at_any_time_but_no_other_term():
    renewal = act("renew", "X", 3, 12, 650)
    assert played(market_of([car()], [Offer("T", 12, 650)], months=4), [renewal])[3].cost == 650
    with refused_for("X cannot be renewed so"):
        played(market_of([car()]), [act("renew", "X", 3, 12)])
    with refused_for("X cannot be renewed so"):
        played(market_of([car()], YEARLY), [act("renew", "X", 3, 1, 1050, holdover=True)])


@pytest.mark.parametrize(
    ("action", "last_day", "a_day_sooner"),
    [
        (act("renew", "X", 2, 12), "2026-02-28", "2026-02-27"),
        (act("move", "X", 2, to="B"), "2025-03-31", "2025-03-30"),
    ],
)
def test_a_car_must_be_able_to_run_to_the_end_of_its_term_or_month(action, last_day, a_day_sooner):
    def in_march(retire_by):
        return played(market_of([car(retire_by=retire_by)], YEARLY, months=3), [action])[2]

    assert sum(each.cars for each in in_march(last_day).pools) == 1
    with refused_for("X runs past its Retire By"):
        in_march(a_day_sooner)


def test_a_car_with_no_cost_row_is_not_put_to_work_if_it_holds_nothing():
    with refused_for("X can carry nothing in A"):
        played(market_of([unlisted(capacity=0)]), [act("move", "X", 0, to="A")])


TWO_OF_L = [Offer("T", 12, 700, 1, 1, 40, lessor="L"), Offer("T", 24, 650, 1, 2, 40, lessor="L")]


def order(name, term=24, rent=650, month=1, **change):
    return act("lease", name, month, term, rent, **{"lessor": "L", "one_off_cost": 40} | change)


@pytest.mark.parametrize("first", [order("Y"), order("Y", 12, 700)])
def test_a_lessor_gives_as_many_cars_as_its_largest_offer(first):
    months = played(market_of([leased()], TWO_OF_L, months=2), [first, order("Z")])
    assert [month.leased for month in months] == [0, 2]


@pytest.mark.parametrize(
    "orders",
    [
        pytest.param([order("Z", term=23)], id="term"),
        pytest.param([order("Z", rent=649)], id="rent"),
        pytest.param([order("Z", one_off_cost=0)], id="delivery"),
        pytest.param([order("Z", lessor="M")], id="lessor"),
        pytest.param([order("Z", type="U")], id="type"),
        pytest.param([order("Z", month=0)], id="lead time"),
        pytest.param([order("Y", 12, 700), order("Z", 12, 700)], id="the offer's cars"),
        pytest.param([order("W"), order("Y"), order("Z", 12, 700)], id="the lessor's cars"),
    ],
)
def test_a_new_car_that_no_offer_gives_is_refused(orders):
    with refused_for(f"no offer has Z to give in {orders[-1].month}"):
        played(market_of([leased()], TWO_OF_L, months=2), orders)


@pytest.mark.parametrize(("rents", "highest"), [([600, 700], 700), ([0, 0], 0)])
def test_with_no_quotes_a_new_car_comes_at_its_types_highest_rent(rents, highest):
    cars = [leased(name, monthly_cost=rent) for name, rent in zip("XY", rents, strict=True)]
    market = market_of(cars, months=1)
    [month] = played(market, [act("lease", "New", 0, 12, highest, to="A")], [3], [0])
    assert month.cost == sum(rents) + highest
    with refused_for("no offer has New to give in 2025-01"):
        played(market, [act("lease", "New", 0, 12, 600, to="A")], [3], [0])


@pytest.mark.parametrize(
    ("capacities", "need"),
    [([100, 900], 3), ([90, 90], 2), ([100, 100], 3)],
    ids=["for its count", "for its room", "for both"],
)
def test_with_no_quotes_a_car_may_be_leased_if_a_pool_needs_it_in_some_month(capacities, need):
    cars = [leased(name, capacity=litres) for name, litres in zip("XY", capacities, strict=True)]
    market, actions = market_of(cars, months=2), [act("lease", "New", 0, 12, to="A")]
    assert played(market, actions, [1, need], [0])[1].short == 0
    with refused_for("['New'] is on no offer, and is never needed"):
        played(market, actions, [1, need - 1], [0])


def test_of_several_needless_cars_one_is_named():
    actions = [act("lease", name, 0, 12, to="A") for name in "YZ"]
    with pytest.raises(FaultyPlan, match=r"\['[YZ]'\] is on no offer"):
        played(market_of([leased()], months=1), actions)


def rider(actions, other_type="T", until=FEBRUARY, whole_leases=True):
    """Return the cars in month 2, where X and Y share a lease. Type V has no quote."""
    cars = [leased("X", until, lease="R1"), leased("Y", until, lease="R1", type=other_type)]
    cars += [leased("Z", type="U")]
    offers = [*YEARLY, Offer("U", 24, 700)]
    return played(market_of(cars, offers, months=3, whole_leases=whole_leases), actions)[2].cars


X_STAYS, Y_STAYS = act("renew", "X", 2, 12), act("renew", "Y", 2, 12)
X_GOES, Y_GOES = act("return", "X", 2), act("return", "Y", 2)


def test_a_whole_rider_may_stay_or_go():
    assert rider([X_STAYS, Y_STAYS, act("lease", "New", 2, 12)]) == 4
    assert rider([X_GOES, Y_GOES]) == 1


@pytest.mark.parametrize(
    ("other", "other_type"),
    [(Y_GOES, "T"), (act("renew", "Y", 2, 1, 1050, holdover=True), "T"), (Y_GOES, "V")],
    ids=["one goes", "one is held over", "a year with no quote is like a quoted year"],
)
def test_a_split_rider_is_refused_only_if_leases_must_stay_whole(other, other_type):
    assert rider([X_STAYS, other], other_type, whole_leases=False) >= 2
    with refused_for("the rider R1 is split"):
        rider([X_STAYS, other], other_type)


@pytest.mark.parametrize(("other_type", "until"), [("U", FEBRUARY), ("V", None)])
def test_cars_of_one_lease_that_are_offered_other_terms_may_part(other_type, until):
    assert rider([X_STAYS, Y_GOES], other_type, until) == 2


def test_cars_with_no_lease_may_part_though_leases_must_stay_whole():
    cars = [leased("X", FEBRUARY), leased("Y", FEBRUARY)]
    market = market_of(cars, YEARLY, months=3, whole_leases=True)
    assert played(market, [X_STAYS, Y_GOES])[2].cars == 1


def with_l(kind, name, month, term):
    return act(kind, name, month, term, lessor="L")


@pytest.mark.parametrize(
    ("actions", "first", "last"),
    [
        # X is tied to its lessor, so it is long after 6 months.
        ([with_l("renew", "X", 2, 12), act("return", "X", 14)], 8, 13),
        # A new car could have come from M, so it is long after 3.
        ([with_l("lease", "New", 1, 12), act("return", "New", 13)], 4, 12),
        (
            [
                with_l("lease", "New", 0, 6),
                with_l("renew", "New", 6, 6),
                act("return", "New", 12),
            ],
            3,
            11,
        ),
        # A late term counts in the calendar's last month.
        ([with_l("renew", "X", 14, 12)], 15, 15),
    ],
)
def test_a_long_term_takes_one_place_from_when_a_short_one_would_have_ended(actions, first, last):
    """The limit is on X, and on new cars of its type. It is not on Y, nor on new cars of type S."""
    offers = [Offer("T", 6, 700, lessor="L"), Offer("T", 12, 700, lessor="L")]
    offers += [Offer("T", 3, 700, lessor="M"), Offer("S", 1, 700)]
    market = market_of([car(lessor="L"), leased("Y", type="S")], offers, months=16)
    problem = replace(problem_of(market), under_limit=np.array([[True], [False], [False], [True]]))

    def allowing_one(start, end):
        months = np.arange(16)
        most_long = np.where((start <= months) & (months <= end), 1, 0)
        return recheck(market, replace(problem, most_long=most_long[None]), actions)

    assert len(allowing_one(first, last)) == 16
    for too_few in [(first + 1, last), (first, last - 1)]:
        with refused_for("a car in doubt is signed for long"):
            allowing_one(*too_few)


def test_a_short_term_that_outlasts_the_calendar_takes_no_place_under_a_limit():
    market = market_of([leased(until=FEBRUARY)], YEARLY, [pool()], months=3)
    none_sure = problem_of(market, [1], sure=[[0]])
    assert none_sure.most_long.tolist() == [[0, 0, 0]]
    assert recheck(market, none_sure, [X_STAYS])[2].renewed == 1
