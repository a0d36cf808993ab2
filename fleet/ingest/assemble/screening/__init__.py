"""Finds rows that may not belong, such as truck loads, and the column that marks them."""
