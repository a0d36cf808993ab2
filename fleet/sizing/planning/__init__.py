"""Chooses the cars that meet a year's needs most cheaply. The way in is `plan.plan`."""
