"""Turns the railroads' tracking events into trips.

An event is one sighting of a car. The feed is all the events, from every Events table. A move is
one run of a car, loaded or empty, from its release to its placement. A trip is a loaded move with
the empty one after it, and has four legs: origin dwell, loaded transit, destination dwell and
empty transit.

`following` rebuilds the trips, and `joining` ties them to the shipments in the Detail table.

A car is *released* when it is ready to be fetched, *pulled* when a train fetches it, and *placed*
when it is put on the *siding*, the plant's or customer's own track. If the siding is full, the car
first waits in a yard: that is a *constructive placement*.
"""
