"""The solver's tuning numbers, each with its reason. None bears on whether an answer is valid.

A *coarse* model merges like cars and pools, and an *exact* one does not. A model's size is counted
in *cells*: its columns for a group of cars in a region of pools in a month.
A *rider* is a set of cars on one contract, and a *run* is its choices at each lease end in turn. A
*flow* is a model's variable for like cars that make one choice. *Room* is tank capacity. The
*shortfall* is a weighted count of missing cars and of last-resort leases, and outranks the cost.

`benchmarks/calendars.py`, `fleet_leases.py` and `fleet_plan.py` show what a change does.
"""

# The size of a coarse model. One of the fewest cells solves in a second or two. A large fleet has
# more kinds of cars and pools to tell apart, so it gets so many cells a car. Past the most cells,
# the solve takes longer than all the other work.
FEWEST_CELLS, CELLS_A_CAR, MOST_CELLS = 8_000, 15, 18_000
# Pairs of shares: how far apart merged pools may be, and how wide a bin of capacities. They are
# tried in turn until the model is small enough. With only four pairs, 20,000 cars cost 1.4% more.
MERGING = (
    (0.01, 0.005),
    (0.01, 0.01),
    (0.01, 0.02),
    (0.01, 0.04),
    (0.03, 0.02),
    (0.03, 0.04),
    (0.03, 0.08),
    (0.1, 0.08),
    (0.3, 0.16),
    (10, 1),
)
# The widths of a bin of rents, as shares, also tried in turn. The first keeps every rent apart,
# which gives the tightest bound. The last merges nearly all, so that any fleet's model is small.
RENT_BINS = (1e-6, 0.005, 0.01, 0.03, 0.1, 10)
# Real cars pack worse than fractions of cars, so a coarse model gives each pool this much of a car
# in spare room. A longer search tries the other amounts, which now and then save 0.4%.
SPARE_ROOM, OTHER_SPARE_ROOMS = 0.2, (0.4, 0)

# An exact model this small takes about a second, so it is always solved. On a larger calendar it
# finds nothing in a minute, and is slow to stop.
TINY_CELLS = 600
# The largest exact model of a plan. One month is easier, and there it saves about 1% or a new car.
MOST_PLAN_CELLS = 12_000
# The nodes of HiGHS's branch and bound, where the gap is not at stake. A limit in seconds would
# give another answer on another machine.
NODES = 200

# Dual prices hold for small changes only. So a rider's run of terms is charged this share of a rent
# for each car-month by which it strays from the model.
STRAYING = 0.2
# How many of a rider's best runs are priced by solving the model again: the most in a fleet of up
# to FEW_RIDERS, where two would cost 0.7% more, and else the fewest, since more only take longer.
MOST_TRIALS, FEWEST_TRIALS, FEW_RIDERS = 4, 2, 5
# Flows times riders, past which no run is priced: each rider matters little, and trials are slow.
TRIAL_WORK = 2_500_000

# A flow this near a whole number is taken as whole, to allow for HiGHS's tolerances.
WHOLE = 1e-4
# The same allowance for a model's shortfall, which is a sum of many variables, and so is wider.
WHOLE_SHORTFALL = 1e-3
# Riders' errors cancel out in a large fleet, so the model is solved again only once this share of
# the cars is off its flows.
DRIFT = 0.02
# What a new car that nobody offered adds to the shortfall. Renewing one adds 1, since that is less
# bad than having to find another.
NEW_CAR_WEIGHT = 2
# What a missing car adds in a month, where such cars can be leased. It is more than their signings
# add, so that a car is leased before a pool is left short.
SHORT_WEIGHT = 10
# Far under a cent, so that it only breaks ties: for the choice that commits to less, or moves less.
TIE = 1e-4
# How many of its own cars, and of the unused, a pool chooses among: a knapsack of milliseconds.
CORE_CARS = 16

# Without the next three, placing 20,000 cars takes over twice as long. In a swap, a pool that lacks
# room trades a small car for another pool's larger one.
REFILLED = 4  # the pools that look for room again after one car is added
SWAP_DONORS = 6  # the pools with the most room to spare, which are asked first for a swap
LEAST_SWAP = 0.1  # the least gain that pays for two moves: of the missing room, or of a car if less
# The cars that a pool offers for a swap, by rank and again by size. To try all would be quadratic.
SWAP_TRIALS = 8
