"""The `analyze` command: how few shipments and cars could have carried each lane's past volume?

`analyze.analyze` is the entry point. `modes` finds the fewest shipments, `turns` converts
shipments to cars, and `freight` prices them.
"""
