"""The numbers that shape the possible years and the doubts, each with its reason.

`benchmarks/sizing_score.py` and `benchmarks/forecast_score.py` show what a change does.
"""

YEAR = 365
TICKS = 100  # in a day; whole ticks keep "a car is back just in time" exact

# A large fleet's pools make up for each other's chance, so it needs fewer runs.
FEWEST_RUNS, MOST_RUNS, ORDERS_IN_ALL_RUNS = 10, 200, 1_000_000

# Long enough to hold a rush or a slow spell, and whole weeks, so that weekdays line up.
BLOCK_DAYS = 21
# How far from its own date a block may be drawn. Further would flatten a short peak.
REACH_WEEKS = 3

# The doubt about next year's level has these parts, which add up as variances do.
STANDARD_ERRORS = 0.8  # of the last 12 months' orders and mean cycle
# Months that stray by more than their weeks explain: one year seldom holds the worst of them.
LUMPY_WEIGHT, SPELL_WEIGHT = 5.0, 1.6
LUMPY_FROM = 1.25  # times the weeks' variance; less is chance
UNSEEN_ORDERS, UNSEEN_CYCLES = 0.055, 0.035  # what one year cannot show, unless they never vary
BUNCHING_ERRORS = 1.0  # standard errors of the year's orders, as the margin around a forecast
MOST_SPELL_DOUBT = 0.06  # larger swings are mostly winter, which comes every year
MOST_DOUBT = 0.2
# A greater change from one year to the next is a change of business, which a forecast should say.
MOST_YEARLY_CHANGE = 0.15
# What one year's own standard error counts for, in observed changes from year to year.
OWN_YEAR_WEIGHT = 2
# The variance of orders, over that of orders at random, below which they follow a schedule.
SCHEDULED_BELOW = 0.1
# A cycle is drawn from those within so many days, and from no fewer than so many on each side.
NEAR_DAYS, NEAR_CYCLES = 10, 8
FEWEST_CYCLES = 30  # to be trusted

SILENT_DAYS, LATE_DAYS = 90, 45  # with no shipment, at the end and at the start of the history
FAR_LONGER = 3  # times a lane's longest gap, so that a lane with a load a quarter is not silent
FILLED = 0.05  # legs within this share of the days between shipments fill them
# The low end of a hidden wait: a plant that turns a car in so many days, or else a round trip of
# this share of the days seen.
QUICK_LOADING_DAYS, QUICK_ROUND_TRIP = 3, 0.5
QUICKEST_LOADING_DAYS = 1  # no plant is quicker, so cars that are lacking even then are no guess
# A step has so many weeks on each side, and is so many standard errors beyond a yearly wave.
STEP_WEEKS, STEP_ERRORS = 4, 2.75
DWELL_ERRORS = 4  # more, since every customer is tested and one of many always strays
ORDER_STEP = 1.5  # the least factor on the orders; lumpy months give smaller ones
DWELL_STEP = 0.2  # the least change in a place's dwell, as a share of the cycle
SAME_TURN = 0.5  # means that show so much of a step show the step
LEVEL_MONTHS = 3  # at the forecast's end, which set the level past it
TREND, TREND_ERRORS = 1.1, 2  # the least factor, and standard errors, by which that level differs
FAR_OFF = 1 / 3  # a forecast that is so far from the last 12 months is pointed out
ALMOST_A_YEAR = 320  # days
OFTEN = 0.1  # of ship dates
GONE_AFTER = 1.5  # times a long gap between a car's loads

# An origin shares cars if this share of its loads go in cars fresh from others. It is one pool with
# each that gave it such a share, and so many.
SHARED_TRIPS, SHARED_WITH_ONE, FEWEST_SHARED = 1 / 3, 1 / 12, 3
# A quiet month may lose this share of what the year may, and never more than so much.
QUIET_LOSS, MOST_QUIET_LOSS = 0.2, 0.01
MOST_MONTHLY_LOADS = 10_000  # of a forecast, in one pool; that is three unit trains a day

BACKTEST_FROM = 547  # days of history: 18 months
