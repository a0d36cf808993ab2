"""Finds rows that may not belong, such as truck loads, and the unread column that marks them.

`groups` has the method. The other modules supply the evidence for each table.
"""
