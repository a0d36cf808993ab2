"""The `cycles` command: where do the cars' days go, and who holds cars for too long?

`cycles.cycles` is the entry point. `trips` gathers the trips, `dwell` sums them up by place, lane
and month, and `idle` finds the cars that have stopped running.
"""
