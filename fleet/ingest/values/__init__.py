"""Turns the cells of each recognised table into clean columns: numbers, dates, units and names.

The functions here take a `Table` and the `key` of one of its fields, such as "ship_date", and
return an array with a value for each row. What they cannot read, or had to guess, goes in the
table's log. `records` joins the columns into the `Records` that `fleet.ingest.assemble` works on.
"""
