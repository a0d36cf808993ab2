"""The options of the commands that size a fleet, in groups that several commands share.

The arguments of an `Option` are, in order: its name, its kind of value, the value's placeholder in
`--help`, the help text, the default, and the rule that a value must pass. An option that two groups
hold, or that other code refers to, is also a constant of its own.

A lane runs from a plant (its origin) to a customer. Dwell is the days that a car stands at either
end, and a pool is a group of lanes that share cars. A rider is a batch of cars on one lease.
Freight, Cost Per Car and other capitalised names are columns and tables of the user's workbook.
"""

import math

from fleet.options.option import Option, Rule, between

_AMOUNT = between(0, 1e9, "an amount from 0 up")
_SHARE = between(0, 1, "from 0 to 1 (0.1 is 10%)")
_UP_TO_A_YEAR = between(0, 365, "from 0 to 365 days")
_UP_TO_TEN_YEARS = between(0, 3650, "from 0 to 3,650 days")

FREIGHT = Option(
    "freight", "number", "AMOUNT", "For a carload on a lane with no Freight.", rule=_AMOUNT
)
MODE = Option(
    "mode",
    "names",
    "MODE",
    "type, cycle or original. May be repeated. By default, all.",
    choices=("type", "cycle", "original"),
)

# For `analyze`. `minknap` is the knapsack solver that it uses, and "dp" is dynamic programming.
ANALYSIS = (
    MODE,
    Option(
        "type_capacity",
        "text",
        "RULE",
        "A type's capacity: min or mean of its cars.",
        "min",
        choices=("min", "mean"),
    ),
    Option("algorithm", "text", "NAME", "Any of minknap's, such as exact or greedy.", "dp"),
    FREIGHT,
)

TARGET_DWELL = Option(
    "target_dwell",
    "number",
    "DAYS",
    "The days that a customer or a plant may hold a car.",
    6,
    _UP_TO_A_YEAR,
)
LOADING_DAYS = Option(
    "loading_days",
    "number",
    "N",
    "The days that a plant needs to turn a car. They replace Origin Dwell.",
    rule=_UP_TO_A_YEAR,
)

# For `cycles`.
CYCLES = (
    TARGET_DWELL,
    LOADING_DAYS,
    Option("customer", "text", "PLACE", "Report on this customer alone, to send to them."),
)

CUSTOMER_DAYS = Option(
    "customer_days",
    "by place",
    "[PLACE=]N",
    "Set a customer's mean dwell to so many days, up or down. May be repeated.",
    rule=_UP_TO_A_YEAR,
    title="Mean customer dwell",
)
CLOSE_LANE = Option(
    "close_lane",
    "names",
    "LANE",
    'Ship nothing more on "A - B". May be repeated.',
    title="Closed lanes",
)
BASIS = Option(
    "basis",
    "text",
    "BASIS",
    "Dwell: actual, recommended (6 days at each end) or optimal (3).",
    "actual",
    choices=("actual", "optimal", "recommended"),
)

# What shipping on time means, and what to assume about next year's orders and cycles. These decide
# the cars needed, in `simulate`, `plan`, `leases` and `review`.
TIMING = (
    Option(
        "service",
        "number",
        "SHARE",
        "The share of a year's orders to be on time.",
        0.95,
        between(0, 1, "from 0 to 1 (0.95 is 95%)"),
        title="Service level",
    ),
    Option(
        "shortage_cost",
        "number",
        "AMOUNT",
        "What a load with no car in time costs extra. It replaces --service.",
        rule=Rule(lambda amount: 0 < amount <= 1e9, "an amount above 0", (0.01, 1e9)),
        title="Cost of a missed load",
    ),
    Option("each_month", "switch", "", "Keep the service level in every month alone.", False),
    Option(
        "grace",
        "number",
        "DAYS",
        "How long an order may wait for a car.",
        3,
        _UP_TO_TEN_YEARS,
        title="Days of grace",
    ),
    LOADING_DAYS,
    Option(
        "unloading_days",
        "by place",
        "[PLACE=]N",
        "Cut customers' dwell to so many days, or one customer's. May be repeated.",
        rule=_UP_TO_A_YEAR,
        title="Longest customer dwell",
    ),
    CUSTOMER_DAYS,
    CLOSE_LANE,
    Option(
        "growth",
        "number",
        "SHARE",
        "More orders: 0.1 adds a tenth.",
        0,
        Rule(lambda growth: -1 < growth <= 4, "above -1, up to 4 (0.1 is 10%)", (-0.99, 4)),
    ),
    Option(
        "reserve",
        "number",
        "SHARE",
        "More cars, for the shop: 0.1 is usual.",
        0,
        _SHARE,
        title="Reserve for the shop",
    ),
    BASIS,
    Option("full_loads", "switch", "", "Ship each volume in full cars.", False),
    Option(
        "pool",
        "text",
        "BY",
        "shared: origins that use the same cars are one pool. Or each origin, or each lane.",
        "shared",
        choices=("shared", "origin", "lane"),
    ),
    Option(
        "unlisted",
        "text",
        "STATE",
        "Running cars that Cost Per Car lacks: gone or ours. By default, a doubt.",
        choices=("gone", "ours"),
        title="Unlisted cars",
    ),
    Option(
        "future",
        "text",
        "KIND",
        "Size on possible years, or replay the exact history.",
        "years",
        choices=("years", "history"),
    ),
    Option(
        "forecast_error",
        "number",
        "SHARE",
        "The standard deviation of the true volume over the forecast one.",
        0.1,
        _SHARE,
    ),
    Option(
        "margin",
        "text",
        "RULE",
        "For a year that differs from the last or the forecast: keep cars, or lease them too.",
        "keep",
        choices=("keep", "lease"),
    ),
    Option(
        "seed",
        "whole",
        "N",
        "The same seed gives the same result.",
        0,
        Rule(lambda seed: 0 <= seed < math.inf, "a whole number from 0 up"),
    ),
)

# For `plan` alone.
PLAN = (Option("by", "date", "YYYY-MM-DD", "Return only cars whose lease ends by this date."),)

# The months and the costs of the lease calendar, in `leases` and `review`.
LEASES = (
    Option(
        "start",
        "month",
        "YYYY-MM",
        "The first month. By default the forecast's, else the one after the history.",
        rule=Rule(lambda day: 1900 <= day.year <= 2199, "a month from 1900-01 to 2199-12"),
        title="First month",
    ),
    Option(
        "months",
        "whole",
        "N",
        "How many to show. By default, the longest of 24, the forecast and any offer.",
        rule=between(1, 240, "from 1 to 240"),
    ),
    Option("return_cost", "number", "AMOUNT", "For a car that has no Return Cost.", 0, _AMOUNT),
    Option("storage_cost", "number", "AMOUNT", "A month, for each car not needed.", 0, _AMOUNT),
    Option(
        "notice",
        "whole",
        "DAYS",
        "Before a lease ends, for a car that has no Notice Days.",
        90,
        _UP_TO_TEN_YEARS,
    ),
    Option(
        "holdover_months",
        "whole",
        "N",
        "How long a car may stay past its lease end.",
        3,
        between(0, 12, "from 0 to 12"),
    ),
    Option(
        "holdover_rate",
        "number",
        "TIMES",
        "Its rent in those months, times the rent before.",
        1.5,
        between(1, 10, "from 1 to 10 (1.5 is half as much again)"),
    ),
    Option("whole_leases", "switch", "", "Renew or return each rider whole.", False),
)

# The search for the cheapest choice of cars, in `plan`, `leases` and `review`.
SEARCH = (
    Option(
        "move_cost",
        "number",
        "AMOUNT",
        "For moving a car. By default, a tenth of the median lease.",
        rule=_AMOUNT,
    ),
    Option(
        "gap",
        "number",
        "SHARE",
        "Stop when proven this near the best.",
        0.01,
        Rule(lambda gap: 0 <= gap < 1, "from 0 to below 1 (0.01 is 1%)"),
    ),
    Option(
        "time_limit",
        "number",
        "SECONDS",
        "Search for up to this long. If not given, stop once more time seldom helps.",
        60,
        Rule(lambda seconds: 0 <= seconds < math.inf, "a number of seconds"),
    ),
)

# What `review` needs in order to price shorter dwell and fuller loads.
GAINS = (TARGET_DWELL, FREIGHT)

# All the options of `review`, which are also the fields of the web page's what-if form.
REVIEW = (*TIMING, *GAINS, *LEASES, *SEARCH)
