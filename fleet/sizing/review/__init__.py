"""The `review` command: how many cars are needed, what to do about the leases, and why.

`review.review` is the entry point. `car_sum` and `bridge` explain the count, `year_costs` prices
the leases year by year, and `gains` and `freight` find what better operations would save.
"""
