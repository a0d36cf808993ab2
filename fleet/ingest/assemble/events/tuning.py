"""The thresholds by which tracking events become trips, each with its reason. Times are in days.

A move is one run of a car, loaded or empty. A silence is the time between two events.

The *feed* is all the events. A *release* hands a car to the railroad, and a *placement* delivers
it. A *siding* is the track on which it is placed, and its *dwell* is its stay there. Detail is the
user's table of shipments.
"""

# No round trip is quicker than this. So a second release within this time only repeats the first,
# and one that comes later begins another trip.
QUICKEST_ROUND_TRIP = 5

# A car that is placed again after a longer silence may have made a whole trip unseen, and not just
# been shifted on the siding. Its dwell is then only an estimate.
LONGEST_BETWEEN_PLACEMENTS = 14

# A moving car was lost from view if its silence is longer than both LOST_AFTER_DAYS, which are
# enough to hide a whole move, and LOST_SILENCE_FACTOR times the feed's own long silence. The second
# limit is for feeds that report so seldom that two weeks are normal.
LOST_AFTER_DAYS = 14
LOST_SILENCE_FACTOR = 3
# A feed's long silence is this quantile of its moving cars' silences. It is not their maximum,
# since the very longest may be those of lost cars.
LONG_SILENCE_QUANTILE = 0.99

# An arrival stands in for a placement if none has followed after this long. Until then the car may
# still be waiting to be placed.
PLACED_WITHIN = 7

# A car in transit is reported every few days. One that has been silent for longer than this when
# the feed ends has dropped out of the feed, and is not still on its leg.
LONGEST_SILENCE_MOVING = 30
# The same limit for a car at a customer, which gives no events and may be held for months.
LONGEST_SILENCE_STANDING = 120

# Up to this many rows of one move with the other Load Status are mistakes. More than that are
# likelier to be a real move whose release was lost.
MOST_SLIPS = 2

# A silence of the whole feed is an outage, such as a missing file, only if this many events on each
# side of it took less time. A feed of a few cars is often silent for days by chance.
OUTAGE_EVENTS = 50
# Trains run every day, so a feed that reports them should never be silent for longer than this.
OUTAGE = 1
# Plants and customers may rest for a long weekend, so a feed of only their events may be silent
# for this long.
OUTAGE_WITH_NO_TRAINS = 3.5
# A feed reports trains if over this share of its events are departures, interchanges or arrivals.
# A few of them among releases and placements do not fill a weekend.
TRAIN_EVENT_SHARE = 0.2
# An outage this long could hide a whole move, so no move is followed across it.
LONG_OUTAGE = 10

# A load whose release was not seen is taken to have shipped at most this long before its first
# event. Few loads are under way for longer, so an older row of Detail is for an earlier trip.
LONGEST_UNSEEN = 60

# Two place names, such as a yard and its siding, are one stop if cars end a move at the first and
# start the next at the second this often. Once or twice may be a move that the feed lost.
FEWEST_MOVES_FOR_PAIR = 3

# A code is suspected of another meaning if this share of its events behave that way. It is well
# short of all, since lost events hide the pattern on some trips.
SUSPECT_CODE_SHARE = 0.75
# A code with fewer events than this is never suspected, since so few can fit a pattern by chance.
FEWEST_EVENTS = 4

# Every feed leaves a few trips unusable. Above this share of the trips they could change the
# answer, so an alert is shown beside it.
LEFT_OVER_ALERT_SHARE = 0.1

# Up to this share of the events may be dated in the future, and are dropped as estimates. A feed
# with more is invented or misdated as a whole, and is kept.
MOST_SHARE_IN_FUTURE = 0.1

# The bulk of a feed is what remains without this share of the events at each end, so that a few
# mistyped dates cannot stretch it.
STRAY_SHARE = 0.01
# An event that is further than this from the bulk has a wrong year. It is under 365, so that a
# short feed's event that is one year out is caught.
STRAY_DAYS = 300
