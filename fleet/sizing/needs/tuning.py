"""The numbers by which each pool's need for cars is found, each with its reason.

A pool is the lanes that use the same cars. A *cycle* is the days for which one load holds a car,
and a *dwell* the part of it spent at the plant or at the customer. The need comes from simulating
many possible years, or *runs*, which are pieced together from *blocks* of the last 12 months. A
*doubt* is something that the data cannot tell, such as whether a silent lane has closed.
`benchmarks/sizing_score.py`, `forecast_score.py` and `step_score.py` show what a change does.
"""

YEAR = 365  # days
TICKS = 100  # in a day; whole ticks keep "a car is back just in time" exact

# How many years are simulated

# A large fleet's pools make up for each other's chance, so it needs fewer runs.
ORDERS_IN_ALL_RUNS = 1_000_000
FEWEST_RUNS = 10  # so that even the largest fleet meets both busy and slack years
MOST_RUNS = 200  # so that a small fleet is answered quickly

# How a year's orders and cycles are drawn

# Long enough to hold a rush or a slow spell, and whole weeks, so that weekdays line up.
BLOCK_DAYS = 21
# How far from its own date a block may be drawn. Further would flatten a short peak.
REACH_WEEKS = 3
# Orders follow a schedule if their variance is under this share of that of orders at random. It is
# above 0 because a load that slips by a day does not end a schedule.
SCHEDULED_BELOW = 0.1
# A cycle is drawn from the trips within this many days of the order, so that slow weeks stay slow.
NEAR_DAYS = 10
# On a thin lane it is drawn from at least this many trips on each side, so that it still varies.
NEAR_CYCLES = 8
# With fewer observed cycles, a lane's slow trips may not have shown yet, and the user is warned.
FEWEST_CYCLES = 30

# How far next year's level may be from the last 12 months'
# This is a standard deviation, as a share of the level. Its parts add up as variances do.

# One year is only a sample, so this many standard errors of its orders and mean cycle are counted.
STANDARD_ERRORS = 0.8
# Some months stray by more than chance explains: lumpy orders, or a spell of slow trips. That
# excess is multiplied by these weights, since one year seldom holds the worst of it.
LUMPY_WEIGHT = 5.0  # for the orders
SPELL_WEIGHT = 1.6  # for the cycles
LUMPY_FROM = 1.25  # times the weeks' variance; months that vary by less do so by chance
MOST_SPELL_DOUBT = 0.06  # larger swings in the cycles are mostly winter, which comes every year
# One year cannot show how years differ, so this much is added, unless the figures never vary.
UNSEEN_ORDERS = 0.055
UNSEEN_CYCLES = 0.035
# A forecast gives the level, but one year only estimates how much the orders bunch. So this many
# standard errors of the year's orders are counted around a forecast.
BUNCHING_ERRORS = 1.0
# A greater change from one year to the next is a change of business, which a forecast should say.
MOST_YEARLY_CHANGE = 0.15
# One year's own estimate counts as this many observed changes from year to year, so that a single
# change does not outweigh it.
OWN_YEAR_WEIGHT = 2
# The cap on all the parts together. A thin history would otherwise ask for cars without end.
MOST_DOUBT = 0.2

# Lanes that fell silent or opened late, and cars that have gone

SILENT_DAYS = 90  # with no load at the history's end; a shorter pause may be a plant's shutdown
LATE_DAYS = 45  # with no load at the history's start; a monthly lane has shipped by then
# Either pause must also be this many times the lane's longest gap between loads, so that a lane
# with a load a quarter is not silent.
FAR_LONGER = 3
# A car that the lease list lacks has gone back once its pause is this many times a long gap between
# loads. It is above 1 because a car that is only on its slowest trip yet is still in the fleet.
GONE_AFTER = 1.5

# A car's wait for an order, hidden in its cycle times

# Cycles within this share of the days between a car's loads fill those days, and so hold the wait.
# The slack is for rounded legs and dates.
FILLED = 0.05
QUICK_LOADING_DAYS = 3  # the low end for the dwell at a plant: that of the `optimal` basis
QUICKEST_LOADING_DAYS = 1  # no plant is quicker, so cars that are lacking even then are no guess
# The low end for a cycle of which only the total is known, as a share of that total. The data gives
# no figure, so it is set lower than most fleets could reach.
QUICK_ROUND_TRIP = 0.5
# If this share of a pool's loads left on days with no spare car, it may have made orders wait. Any
# pool is full on its few busiest days.
OFTEN = 0.1

# Steps: lasting changes in a pool's orders or in one place's dwell

STEP_WEEKS = 4  # the fewest on each side of a step; a shorter change may be one rush or shutdown
# The standard errors by which a step must stand out from a yearly wave. It is more than the usual
# 2 because the best of many possible weeks is tested.
STEP_ERRORS = 2.75
DWELL_ERRORS = 4  # more for dwell, since every customer is tested and one of many always strays
ORDER_STEP = 1.5  # the least factor on the orders; lumpy months give smaller ones
# The least change in a place's dwell, as a share of the cycle. A smaller one moves few cars.
DWELL_STEP = 0.2
# The means before and after a fitted step confirm it if they differ by this share of its size. They
# are then nearer to it than to no step.
SHOWN_SHARE = 0.5
ALMOST_A_YEAR = 320  # days of history that hold every season, though some weeks are missing

# The forecast

LEVEL_MONTHS = 3  # at the forecast's end, which set the level past it; one month may be a blip
# The level past the forecast is in doubt only if those months are off by this ratio, since a
# forecast is typically a tenth off anyway.
NEW_LEVEL_RATIO = 1.1
NEW_LEVEL_ERRORS = 2  # and by this many standard errors of the history's orders, which are a sample
FAR_OFF = 1 / 3  # a forecast that is off last year by this share may be a slip, and is pointed out
MOST_MONTHLY_LOADS = 10_000  # of a forecast, in one pool; that is three unit trains a day

# Origins that share their cars

# An origin shares cars if this share of its loads go in cars that last loaded elsewhere. A smaller
# share is a loan now and then.
SHARED_TRIPS = 1 / 3
# It is then one pool with each origin that gave it this share of its cars. The share is smaller,
# since several origins may give a part each.
SHARED_WITH_ONE = 1 / 12
FEWEST_SHARED = 3  # such loads from one origin; one or two may be strays

# Quiet months, which may have fewer cars than the year

# A quiet month may be late with only this part of the share that the year may, since the busy
# months need the rest of that allowance. If the year may have 5% late, a quiet month may have 1%.
QUIET_LOSS = 0.2
MOST_QUIET_LOSS = 0.01  # of its orders, so that a low aim for the year starves no quiet month

BACKTEST_FROM = 547  # days of history: 12 months to size the fleet on, and 6 to replay
