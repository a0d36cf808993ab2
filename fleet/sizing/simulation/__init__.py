"""The `simulate` command: how many cars does it take to ship on time?

`simulate.simulate` is the entry point. `fleet.sizing.needs` finds the counts, and this package adds
the figures that explain them: `curves` for the charts, and `worst_month`.
"""
