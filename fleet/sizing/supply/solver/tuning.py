"""The solver's tuning numbers, each with its reason. None bears on whether an answer is valid.

A model's size is counted in *cells*: its columns for a group of cars in a region in a month.
`benchmarks/calendars.py`, `fleet_leases.py` and `fleet_plan.py` show what a change does.
"""

# A coarse model of the fewest cells solves in a second or two. A large fleet has more kinds of cars
# and pools to tell apart, but past the most, the solve outlasts all else.
FEWEST_CELLS, CELLS_A_CAR, MOST_CELLS = 8_000, 15, 18_000
# How far apart merged pools may be, and how wide a bin of capacities, as shares. They are tried in
# turn until the model is small enough. With four wide steps, 20,000 cars cost 1.4% more.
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
RENT_BINS = (1e-6, 0.005, 0.01, 0.03, 0.1, 10)  # likewise, the width of a bin of rents
# Real cars pack worse than shares of cars, so a coarse model gives each pool this much of a car in
# spare room. A longer search tries the others, which now and then save 0.4%.
SPARE_ROOM, OTHER_SPARE_ROOMS = 0.2, (0.4, 0)

# An integer program this small takes about a second, so it is always solved. On a larger calendar
# it finds nothing in a minute, and is slow to stop.
TINY_CELLS = 600
MOST_PLAN_CELLS = 12_000  # one month is easier, and there it saves about 1% or a new car
NODES = 200  # of HiGHS's search where the gap is not at stake; not seconds, so that it repeats

# Prices hold for small changes only. So a rider's run is charged this share of a rent for each
# car-month by which it strays from the model.
STRAYING = 0.2
# A rider's best runs are priced by solving the model again. With only two, a fleet of a few riders
# costs 0.7% more. With many riders, more than two only take longer.
MOST_TRIALS, FEWEST_TRIALS, FEW_RIDERS = 4, 2, 5
TRIAL_WORK = 2_500_000  # flows times riders; past it each rider matters little, and trials are slow

WHOLE = 1e-4  # a flow this near a whole number is one, allowing for HiGHS's tolerances
# Riders' errors cancel out in a large fleet, so the model is solved again only once this share of
# the cars is off it.
DRIFT = 0.02
SHORT_WEIGHT = 10  # more than the signings of new cars that it can take to spare a car-month short
TIE = 1e-4  # far under a cent: of equal choices, the one that commits to less, or moves no car
CORE_CARS = 16  # that a pool weighs, of its own and of the unused: a knapsack of milliseconds

# Without the next three, placing 20,000 cars takes over twice as long.
REFILLED = 4  # pools that look for room again after one car is added
SWAP_DONORS = 6  # pools with the most room to spare, which are asked first for a swap
LEAST_SWAP = 0.1  # of what a pool lacks, or of a car if less: the least room worth two moves
SWAP_TRIALS = 8  # own cars that a pool offers, by rank and by size; all would be quadratic
