"""Draws the possible years of a pool: the orders, each with its cycle, that its cars must serve.

The way in is `drawing.draw_years`.
"""
