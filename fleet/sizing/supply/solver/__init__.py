"""The cheapest calendar, as arrays. The way in is `search.solve`."""
