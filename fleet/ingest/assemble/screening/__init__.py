"""Finds rows that may not belong, such as trucks among the loads, and the column that marks them."""
