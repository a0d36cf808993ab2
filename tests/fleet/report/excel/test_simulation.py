"""The workbook of `simulate`."""

from datetime import date

import fleet
from tests.fleet.report.sheets import cells


def test_the_sheets_give_each_pools_need_and_the_fleets(two_plants):
    sheets = cells(fleet.simulate(two_plants, pool="origin"))
    assert ["Dwell as run", "As shipped", 20, 0, 168_000, 0] in sheets["Summary"]
    assert ["Dwell as run", "Full", 18, -2, 151_200, -16_800] in sheets["Summary"]
    assert [[row[0], row[2], *row[6:10]] for row in sheets["Pools"][-3:]] == [
        ["A", 12, 10, 10, 10, -2],
        ["C", 4, 10, 10, 10, 6],
        ["Total", 16, 20, 20, 20, 4],
    ]
    assert [row[-2:] for row in sheets["Pools"][-3:-1]] == [[1, 1], [0, 1]]
    july = [(row[0], row[-1]) for row in sheets["Months"] if date(2024, 7, 1) in row]
    assert july == [("Whole fleet", 20), ("A", 10), ("C", 10)]
    assert ["C: 4 cars now, 10 needed"] in sheets["Pool Charts"]
    assert ["A", 10, 1, 1, 1] in sheets["Curves"]
    origins = {row[0]: row[-1] for row in sheets["Assumptions"] if row}
    assert (origins["--pool"], origins["--service"]) == ("Flag", "Default")
    assert origins["Period"] == "99 days; ship dates from 2024-01-01 to 2024-04-09"
