"""The calendar solver's tuning numbers. None bears on whether a calendar or a bound is valid."""

# A coarse model merges like pools and bins cars, until it has no more than about so many columns
# for cars in pools, and for the months in which cars go back. Each is tried while the gap is open.
COARSE_MODELS = ((8_000, 25_000), (30_000, 80_000))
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
COST_BINS = (1e-6, 0.005, 0.01, 0.03, 0.1, 10)
# Room to spare in the coarse model, tried in turn: merged pools pack better than real ones.
MARGINS = (0.005, 0.015, 0.03, 0.05)

# The most columns for cars in pools that HiGHS gets in whole numbers: in classes, and one by one.
CLASS_COLUMNS, SINGLE_COLUMNS = 12_000, 3000
TINY_COLUMNS, TINY_NODES = 300, 200  # solved even within the gap, for so many nodes

TIE = 1e-3  # between equal choices, the one that commits to less, or moves no car, wins
CANDIDATES = 300  # cars that a pool picks from before it looks again
SWAP_TRIALS = 8  # of its own cars that a pool offers in a swap
SWAP_DONORS = 6  # pools with the most room to spare, which are asked first
LEAST_SWAP = 0.1  # of what the pool lacks, or of a car if less; or it is not worth two moves
LOOK_AHEAD = 3  # months for which a car should be spare before it leaves its pool

# What speaks against taking a car, in moves that it is likely to cause.
TOO_SMALL, TOO_LARGE = 5.0, 0.5  # for each mean order's worth of room
NEEDED_SOON = 0.7  # by the pool that it leaves
LEAVING_SOON = 0.5  # over its months left
VERSATILE = 0.3  # if it may join every pool, where a choosy one would do
NEAR_TIE = (
    0.2  # candidates within this of each other are mixed, so that sizes of all kinds are seen
)
MISFIT = 1 / 8  # for each car's worth of room by which one more car misses what its pool lacks
WASTED_ROOM = 0.05  # what a litre given up counts for in a swap, beside a litre that is lacking
