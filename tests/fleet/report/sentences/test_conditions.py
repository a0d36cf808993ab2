"""Each sentence is said for the result that calls for it, and not for the plain result.

The plain results are those of the `results` fixture: 40 cars at 700 a month, of which 30 are
needed. A case gives the fields to change, and the words that must come with the change.
"""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace as Stub

import pytest

from fleet.findings import Finding
from fleet.report.sentences import (
    analysis,
    cycles,
    first_page,
    leases,
    plan,
    review,
    scenario,
    simulation,
    what_if,
)
from fleet.sizing.analysis.analyze import Figures
from fleet.sizing.cycles.cycles import Use
from fleet.sizing.leases.first_year import CarCounts, LockedCars
from fleet.sizing.needs.evidence import Lever
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.review.bridge import Span
from tests.fleet.report.variants import TODAY, assert_only_in, decision, varied

DOUBT = Doubt("step", ("B",), 29, 30, 30, "It rose.")
FORECAST = {"grounds__forecast": True, "scenario__forecast_error": 0.1}


def assert_comes_with(changes, words, say, result):
    assert_only_in(" ".join(say(varied(result, **changes))), " ".join(say(result)), words)


def fault(alert, **more):
    return Finding("warning", None, None, "message", "Topic", alert, **more)


def grounds(result):
    return scenario.evidence(result) + scenario.scenario_alerts(result)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"scenario__each_month": True}, "95% of each month's orders get a car"),
        ({"scenario__grace": 1}, "95% of the year's orders get a car within 1 day."),
        ({"scenario__grace": 2.5}, "get a car within 2.5 days."),
        ({"scenario__shortage_cost": 1500}, "goes another way, at 1,500 extra."),
        ({"scenario__service": 0}, "No service level was set, so this fleet may not ship on time."),
        ({"scenario__future": "history"}, "ship dates coming again exactly, with no margin."),
        (
            {"grounds__order_dates": True},
            "order dates and cycle times of the year to December 2024",
        ),
        ({**FORECAST, "grounds__forecast_change": None}, "Based on your forecast (±10%)."),
        ({**FORECAST, "scenario__forecast_error": 0}, "Based on your forecast (taken as exact)"),
        ({**FORECAST, "grounds__forecast_change": -0.2}, "is 20% under last year's volume."),
        ({**FORECAST, "grounds__forecast_change": 0.004}, "is level with last year's volume."),
        ({"scenario__basis": "optimal"}, "only once dwell is cut to 3 days at each end."),
        ({"scenario__close_lane": ("A - B", "A - B")}, "only once A - B is closed."),
        (
            {"scenario__customer_days": (("B", 9), ("B", 7))},
            "only once B takes 7 days on average to unload.",
        ),
        ({"scenario__unloading_days": (("", 4),)}, "only once every customer unloads in 4 days."),
        ({"grounds__round_trip": 25}, "Allows for a round trip of 25 days."),
        ({"scenario__loading_days": 0}, "Allows for 0 days to load."),
        ({"grounds__assumed_return": True}, "an empty transit as long as the loaded one."),
        ({"scenario__reserve": 0.05}, "Allows for 5% more cars for the shop."),
        (
            {"fleet__source__skipped_rows": 2},
            "The figures leave out 2 bad rows of the source, so they may be too low.",
        ),
        (
            {"findings": [fault("a"), fault("a"), fault("b", only_for=("cycles",)), fault("c")]},
            "Check the findings before you rely on this: a; c.",
        ),
        ({"findings": [fault("b", only_for=("simulation",))]}, "rely on this: b."),
    ],
)
def test_the_grounds_of_a_count(results, changes, words):
    assert_comes_with(changes, words, grounds, results.simulation)


def test_a_doubt_gives_advice_in_the_terminal_and_only_the_fact_on_a_page(results):
    result = varied(results.simulation, grounds__doubts=(DOUBT,), grounds__held_back=("A",))
    advice, page = (" ".join(scenario.doubts(result, with_advice)) for with_advice in (True, False))
    assert_only_in(advice, page, f"It rose. {DOUBT.advice}", "Add an Order Date column to Detail.")
    assert_only_in(page, advice, f"It rose. To settle it, find out {DOUBT.fact}.")


@pytest.mark.parametrize(("service", "lines"), [(0.95, 3), (0, 1)])
def test_with_no_service_level_only_unlisted_cars_are_a_doubt(results, service, lines):
    unlisted = replace(DOUBT, kind="unlisted", statement="Some are unlisted.")
    result = varied(results.simulation, grounds__doubts=(unlisted, DOUBT), grounds__got_by=("A",))
    said = scenario.doubts(varied(result, scenario__service=service), with_advice=False)
    assert len(said) == lines
    assert said[0].startswith("Some are unlisted.")


@pytest.mark.parametrize(
    ("lever", "changes", "words"),
    [
        ("dwell", {"scenario__basis": "optimal"}, "Dwell as it ran"),
        ("loads", {"scenario__full_loads": True}, "Loads as shipped"),
    ],
)
def test_a_lever_tries_the_opposite_of_the_scenario(results, lever, changes, words):
    result = varied(results.simulation, grounds__levers=(Lever(lever, 2),), **changes)
    assert scenario.strongest_lever(result) == [
        f"{words} would add 2 cars, about 16,800 a year in leases."
    ]
    assert not scenario.strongest_lever(varied(result, grounds__levers=(Lever(lever, 0),)))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cars_on_order": 3}, "and have 40, with 3 more on order."),
        ({"standby": 2}, "You need 32 cars next year, and have 40. That is 8 to spare"),
        ({"cars_now": 30}, "None is spare."),
        ({"cars_now": 30, "in_doubt": True}, "Change nothing until that is settled."),
        ({"in_doubt": True, "cars_low": 25, "cars_high": 35}, "have 40: it could take 25 to 35."),
        (
            {"pools": [Stub(pool=n, cars_now=5, cars_needed=n, cars_safe=0) for n in (4, 5, 6)]},
            "More are needed at 6.",
        ),
        (
            {"scenario__shortage_cost": 100, "missed_loads": 12.4},
            "About 12 a year go another way, for 1,200 more.",
        ),
        (
            {"worst_month": Stub(month="2025-07", service=0.9)},
            "The worst month, Jul 2025, gets 90.0% on time.",
        ),
    ],
)
def test_the_answer_of_simulate(results, changes, words):
    assert_comes_with(changes, words, simulation.simulation_answer, results.simulation)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"standby": 2}, "Of those kept, 2 stand by until the doubt below is settled."),
        ({"cars": (), "monthly_cost": 28_000}, "The monthly lease stays at 28,000."),
    ],
)
def test_the_answer_of_plan(results, changes, words):
    assert_comes_with(changes, words, plan.plan_answer, results.plan)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"year_one_cars": CarCounts()}, "there is no car to return, renew or lease."),
        ({"year_one_cars": CarCounts(held_over=2)}, "renew 0, hold over 2 and lease none."),
        ({"year_one_cars": CarCounts(leased=5)}, "and lease 5 new."),
        ({"year_one_cars": CarCounts(leased=5, leased_briefly=5)}, "5 new for a few months."),
        ({"year_one_cars": CarCounts(leased=5, leased_briefly=2)}, "(2 of them for a few months)"),
        ({"year_one_cost": 336_000.4}, "cost 336,000, the same as today's rent."),
        ({"total_cost": 900, "cost_if_renewed": 900.4}, "900: the same as renewing every car"),
        ({"total_cost": 900, "cost_if_renewed": 800}, "900: 100 more than renewing every car"),
        ({"short_if_renewed": 3}, "as it is, which would be short by 3 car-months."),
        (
            {"decisions": [decision("renew", for_doubt=True)], "grounds__doubts": (DOUBT,)},
            f"Short terms keep 2 cars free to go back, until you know {DOUBT.fact}.",
        ),
    ],
)
def test_the_answer_of_leases(results, changes, words):
    assert_comes_with(changes, words, leases.leases_answer, results.leases)


@pytest.mark.parametrize(
    ("decisions", "due"),
    [
        ([decision("lease")], "order 2 new cars for Apr 2025"),
        ([decision("lease"), decision(cars=3)], "order or give notice on 5 cars"),
        ([decision(), decision("renew", lease="R2")], "return or renew 4 cars of L R1 and L R2"),
        ([decision(), decision(lessor=None, lease=None)], "return 4 cars"),
        ([decision(), decision("renew", decide_by=date(2025, 3, 2))], "return 2 cars of L R1"),
        ([decision(new=True), decision(cars=3)], "return 3 cars of L R1"),
    ],
)
def test_the_first_deadline_says_what_is_due_on_that_day(decisions, due):
    said = leases.first_deadline(Stub(decisions=decisions, today=TODAY))
    assert said == f"The first deadline is 2025-03-01, to {due}."


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"reserve": 0.05}, "Days in the shop add 5% to the cars' days at work."),
        ({"customers": ()}, "No dwell at a customer is known."),
        ({"target_dwell": 1}, "Dwell beyond 1 day at customers"),
        ({"uses": [Use("waiting", 1, 1, 1)]}, "at customers and plants ties up"),
        ({"uses": [Use("waiting", 1, 1, 1)]}, "days beyond loading are cars waiting for orders."),
        ({"plants": (), "uses": [Use("empty_and_origin", 1, 1, 1)]}, "With no Return Date"),
        ({"ranked_days": 300}, "Cars tied up are those of the last 12 months."),
        ({"fleet__tracking": Stub(trips=[0] * 366)}, "days, from tracking events."),
    ],
)
def test_the_answer_of_cycles(results, changes, words):
    def say(result):
        return cycles.cycles_answer(result) + cycles.cycles_assumptions(result)

    assert_comes_with(changes, words, say, results.cycles)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cars": 0, "excess_days": 0}, "No car stood beyond 6 days at the customers."),
        ({"cars": 0.04}, "ties up under 0.1 of a car, about 336 a year in leases."),
        ({"recent_dwell": 14}, "typically holds a car 16.0 days, but 14.0 lately."),
    ],
)
def test_the_worst_customer(results, changes, words):
    worst = replace(results.cycles.customers[0], cars=0.05, recent_dwell=14.1)
    result = replace(results.cycles, customers=[worst])
    changes = {"customers": [replace(worst, **changes)]}
    assert_comes_with(changes, words, cycles.cycles_answer, result)
    assert "lately" not in " ".join(cycles.cycles_answer(result))


def test_cycles_says_where_its_times_come_from(results):
    estimated = results.cycles.trips.estimated.copy()
    estimated[:3, :2] = True
    mixed = varied(results.cycles, fleet__tracking=Stub(trips=[0]), trips__estimated=estimated)
    plain, mixed = (cycles.cycles_assumptions(result) for result in (results.cycles, mixed))
    assert plain[0].endswith("from the shipments' leg times.")
    assert plain[-1] == "A plant's dwell may be slow loading, or spare cars waiting for orders."
    assert mixed[0].endswith("from tracking events and Detail's legs. On 3, a leg is estimated.")


@pytest.mark.parametrize(("loads", "is_alert"), [(406, False), (407, True)])
def test_dwell_known_for_under_nine_loads_in_ten_is_an_alert(results, loads, is_alert):
    result = Stub(**{**vars(results.cycles), "loads": loads, "kind": "cycles", "findings": ()})
    alert = (
        f"The dwell at the customer is known for only 366 of {loads} loads, so the true cost may "
        "be higher."
    )
    assert cycles.cycles_alerts(result) == ([alert] if is_alert else [])


def test_a_short_lane_withholds_the_saving_and_is_named(results):
    def say(result):
        return " ".join(analysis.analysis_answer(result) + analysis.analysis_alerts(result))

    whole, (first, second) = results.analysis, results.analysis.lanes
    short = {"cycle": {"actual": Figures(1, 1, short_litres=500, cars_used=1)}}
    lanes = [first, replace(second, figures={**second.figures, **short})]
    result = replace(whole, totals={**whole.totals, **short}, lanes=lanes)
    assert_only_in(
        say(result),
        say(whole),
        "No saving can be stated in cycle mode, because some volume is not covered.",
        "The lanes made 366 shipments",
        "Short: the cars cannot carry the whole volume on A - C. A figure marked short",
    )
    assert_only_in(say(whole), say(result), "Full loads would have taken")


@pytest.mark.parametrize(
    ("saved", "rates", "opening", "where"),
    [
        (900, (1, 1), "fewer shipments would save", ""),
        (-900, (1, 1, None), "added shipments would cost", " on the 2 of 3 lanes with a rate"),
    ],
)
def test_the_change_in_freight_keeps_its_sign(results, saved, rates, opening, where):
    result = Stub(fleet=results.analysis.fleet, freight=Stub(rates=rates, currency="$"))
    result.freight_saved = {"cycle": saved, "type": 0}.get
    assert analysis._freight_saving(result, "cycle") == [
        f"The {opening} about $900 a year in freight{where}, assuming a rate per car."
    ]
    assert analysis._freight_saving(result, "type") == []


def all_of_review(result):
    lines = first_page.what_to_do(result) + first_page.reasons(result)
    return [
        first_page.decision(result),
        *(line.text for line in lines),
        *(f"{bar.label} {bar.cars}." for bar in review.bridge(result)),
        *review.gain_notes(result),
        *review.missing_input(result),
    ]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"leases__year_one_cars": CarCounts()}, ": no lease needs a decision in these 12 months."),
        ({"leases__scenario__shortage_cost": 900}, "Before missed loads, this saves"),
        (
            {"leases__locked": LockedCars(1, "2025-04", 4)},
            "1 is on lease until Apr 2025, for about 2,800 in rent. Sublease or store it.",
        ),
        ({"car_sum__for_bunching": 2, "car_sum__seasonal": False}, "Add 2 for bunched orders: 32."),
        (
            {"car_sum__for_bunching": 2, "car_sum__seasonal": True},
            "Add 2 for the busy months and bunched orders: 32.",
        ),
        ({"simulation__standby": 2}, "Standing by for a doubt 2. Cars needed 32."),
        ({"bridge": [Span("last-year", 3)]}, "Lacking at last year's volume 3. Cars needed 43."),
        ({"bridge": [Span("doubt", 3)]}, "Held for a doubt 3."),
        ({"bridge": [Span("changes", -3)]}, "Shorter dwell or fuller cars -3."),
        (
            {"bridge": [Span("changes", 3)], "simulation__scenario__customer_days": (("B", 20),)},
            "Changed dwell or fuller cars 3.",
        ),
        ({"gains": ()}, "Neither shorter dwell nor fuller loads would free a car."),
        ({"simulation__fleet__offers": [Stub()]}, "Add a Forecast if next year will differ."),
        ({"simulation__fleet__forecast": Stub()}, "Add Lease Offers for real terms."),
        (
            {"simulation__fleet__currencies": ("CAD", "USD")},
            "one currency, to get the lease decisions and their cost.",
        ),
    ],
)
def test_the_page_of_review(results, changes, words):
    assert_comes_with(changes, words, all_of_review, results.review)


def test_a_doubt_may_hide_a_gain_so_none_is_ruled_out(results):
    result = varied(results.review, gains=(), freight_saved=0, simulation__in_doubt=True)
    assert review.gain_notes(result) == []


def test_the_gains_in_brief_name_the_largest(results):
    loading = Stub(step="loading", place=None, cars=2)
    customer = Stub(step="customer", place="B", cars=3)
    assert review.gains_in_brief(replace(results.review, gains=[loading])) == (
        "2 more cars could go, about 16,800 a year in leases, if the plants load in 6 days."
    )
    assert review.gains_in_brief(replace(results.review, gains=[loading, customer])) == (
        "5 more cars could go, about 42,000 a year in leases: 3 of them if B unloads in 6 days. "
        "The report has the rest."
    )


@pytest.mark.parametrize(
    ("freight", "label"), [(0, "Cost, next 12 months"), (100, "12 months, net of freight")]
)
def test_the_first_years_cost_says_when_it_is_net_of_freight(results, freight, label):
    year = replace(results.review.years[0], leases=1000, freight_saved=freight)
    figures = review.key_figures(replace(results.review, years=[year]))
    assert figures[-1] == (label, 1000 - freight, True)


@pytest.mark.parametrize(("leased", "products"), [(2, ("GIN",)), (0, ("GIN",)), (2, ())])
def test_leasing_beside_spare_cars_is_put_down_to_their_products(results, leased, products):
    result = varied(
        results.review,
        simulation__pools=[Stub(cars_now=1, cars_needed=3)],
        simulation__fleet__cars=[Stub(products=products)],
        leases__year_one_cars=CarCounts(leased=leased),
    )
    said = first_page.about_pools(result).startswith("One pool's spare cars cannot all serve")
    assert said == bool(leased and products)


def test_a_what_if_notes_a_price_for_missed_loads_that_the_base_case_lacks(results):
    priced = varied(results.review, simulation__scenario__shortage_cost=900)
    note = "In the base case a load with no car waits for one, and has no price."
    assert note in what_if.explanations(priced, results.review)
    assert what_if.explanations(priced, priced) == []


@pytest.mark.parametrize(("storage", "ending"), [(0, "."), (50, ", and is stored until then.")])
def test_a_what_if_mentions_storage_only_if_it_has_a_price(results, storage, ending):
    fewer = varied(
        results.review, simulation__cars_needed=28, choices={"storage_cost": Stub(value=storage)}
    )
    (explanation,) = what_if.explanations(fewer, results.review)
    assert explanation.endswith(f"only when its lease ends{ending}")
