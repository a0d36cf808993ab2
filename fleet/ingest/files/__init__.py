"""Opens the user's files, whatever their format, as sheets that each give a grid of cells.

`sources.py` finds the files, `formats.py` picks a reader for each, and `grid.py` defines what the
readers return. Nothing here gives a cell its meaning: that is left to `layout` and `values`.
"""
