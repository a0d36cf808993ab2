"""Each pool's cars, orders and cycles, as the history and the forecast have them.

A pool is the lanes that use the same cars. `workload.Workload` gathers all that is known of one.
"""
