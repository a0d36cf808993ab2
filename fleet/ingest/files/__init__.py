"""Workbooks and text files to grids of cells."""
