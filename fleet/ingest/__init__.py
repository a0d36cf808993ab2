"""Turns the user's files into a `Fleet`. No other package knows of headers, cells or units.

`loader.load` is the way in. `files` opens each file as grids of cells, `layout` finds the tables
in the grids, `values` turns cells into numbers, dates and names, and `assemble` checks the tables
against each other and builds the fleet. The other modules here hold what those four share: the
schema of the tables, the options, the log, and the ways in which people spell things.
"""
