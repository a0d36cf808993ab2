"""The solver's tuning numbers. None bears on whether a calendar or a bound is valid."""

# A coarse model merges like pools and bins cars, until it has no more than so many columns for
# cars in regions, and half as many nodes. One that is FINER is tried if the gap stays open.
FEWEST_STOCK, STOCK_A_CAR, MOST_STOCK = 8_000, 15, 18_000
FINER = 3
# How far apart merged pools may be, and how wide a bin of capacities, as shares. Tried in turn.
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
SMALL = 0.15  # the share of a pool's cars that count as small
RENT_BINS = (1e-6, 0.005, 0.01, 0.03, 0.1, 10)
# Each pool's room to spare in a coarse model, in cars. Tried in turn while the gap is open.
MARGINS = (0.2, 0.4, 0, 1)
SIMPLEX_COLUMNS = 8_000  # a larger linear program goes to the interior point method

# The most columns for cars in pools that HiGHS gets in whole numbers: in classes, and one by one.
CLASS_STOCK, SINGLE_STOCK = 12_000, 3000
TINY_STOCK = 600  # solved even within the gap
NODES = 200  # of HiGHS's search where the gap is not at stake; not seconds, so that it repeats

# What a rider's run is charged for each car-month that it has over or under the model's, in rents.
TOO_MANY, TOO_FEW = 0.15, 0.2
FAR_TOO_FEW = 100  # in place of the second, where the best runs leave a pool short
RIDER_TRIALS = 4  # the best runs are each priced by solving the model again,
TRIAL_WORK = 2_500_000  # unless its flows times the riders are more than this

WHOLE = 1e-4  # a flow this near a whole number is one
# The model is solved again once more cars are off it than this share of those beyond so many.
DRIFT, DRIFT_FROM = 0.02, 1000
SHORT_WEIGHT = 10  # more lack in new cars than it can take to spare one car-month short
TIE = 1e-4  # between equal choices, the one that commits to less, or moves no car, wins
THRIFT = 1e-3  # of its cost, what speaks against a car that the model says will pay its way
REPACKINGS, CORE_CARS = 2, 16  # a pool's turns, and the cars it weighs: so many in it, and unused
KEPT_TRIALS = 6  # cars that were to go back, which are priced when a pool lacks one
CANDIDATES = 300  # cars that a pool picks from before it looks again
SWAP_TRIALS = 8  # of its own cars that a pool offers in a swap: so many by rank, and by size
REFILLED = 4  # pools that look for room again after one car is added; all would be quadratic
SWAP_DONORS = 6  # pools with the most room to spare, which are asked first
RICH = 0.25  # cars of room to spare, from which it is worth four moves to fetch some
LEAST_SWAP = 0.1  # of what the pool lacks, or of a car if less; or it is not worth two moves
LOOK_AHEAD = 3  # months for which a car should be spare before it leaves its pool

# What speaks against taking a car, in moves that it is likely to cause.
TOO_SMALL, TOO_LARGE = 5.0, 0.5  # for each mean order's worth of room
NEEDED_SOON = 0.7  # by the pool that it leaves
LEAVING_SOON = 0.5  # over its months left
VERSATILE = 0.3  # if it may join every pool, where a choosy one would do
NEAR_TIE = 0.2  # candidates within this of each other are mixed, so that all sizes are seen
MISFIT = 1 / 8  # for each car's worth of room by which one more car misses what its pool lacks
WASTED_ROOM = 0.05  # what a litre given up counts for in a swap, beside a litre that is lacking
