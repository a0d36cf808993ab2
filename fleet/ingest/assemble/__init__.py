"""The last stage of reading: builds cars, lanes, cycle times and the period from clean columns.

The columns come as one `Records` for each of the user's tables: Detail (shipments), Fleet List
(each car's lane and each lane's cycle times), Cost Per Car (capacities and leases), Forecast and
Lease Offers. A row is an index into a `Records`, not a row number on a sheet. A date is its
ordinal, as a float, and a blank is NaN or "".

What looks wrong goes to the `Log` as a finding. A warning may have an alert: a few words that are
shown beside the answer. `fleet.ingest.steps` calls the steps in order.
"""
