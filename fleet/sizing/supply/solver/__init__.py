"""Finds the cheapest calendar of cars for a `problem.Problem`. The way in is `search.solve`."""
