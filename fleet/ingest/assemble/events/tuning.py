"""The limits by which events become trips. Times are in days."""

# No round trip is quicker, so a second release within them repeats the first.
QUICKEST_ROUND_TRIP = 5
# A car placed again after this long may have made a whole trip unseen.
LONGEST_RESPOT = 14
# A moving car that is silent for longer, and for so many times what 99% of silences last, was lost.
LOST_AFTER, LOST_TIMES = 14, 3
# An arrival with no placement after this long stands in for one. Until then the car may be waiting.
PLACED_WITHIN = 7
# A car that is silent for longer when the feed ends has left it, and is not still on its leg.
STILL_MOVING, STILL_STANDING = 30, 120
# The most rows in one move whose Load Status is taken for a slip.
MOST_SLIPS = 2
# A silence of the whole feed is a missing file if so many events on each side took less time.
OUTAGE_EVENTS = 50
# Trains run every day, but plants and customers may rest for a long weekend.
OUTAGE, OUTAGE_WITH_NO_TRAINS = 1, 3.5
# A missing stretch this long could hide a whole move.
LONG_OUTAGE = 10
# The longest that a load is taken to have been under way when it is first seen.
LONGEST_UNSEEN = 60
# Two names for one stop, such as a yard and a siding, are believed when seen together this often.
USUAL_PAIR = 3
# A code means something else if this share of at least so many of its events say so.
PLAINLY, FEWEST_EVENTS = 0.75, 4
# From this share of the trips on, what is left over stands beside the answer.
MANY_LEFT_OVER = 0.1
# Up to this share of the events may be estimates that are dated in the future.
MOST_AHEAD = 0.1
