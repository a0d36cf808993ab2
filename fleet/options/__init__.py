"""The declarations of all the options that the user can set.

The command line, the Settings table of a workbook, the Python API and the web page are all made
from these. `option` says what a declaration holds, `reading` and `sizing` have the declarations,
and `keywords` turns them into keyword arguments.
"""

from fleet.options.reading import READING
from fleet.options.sizing import ANALYSIS, CYCLES, LEASES, PLAN, SEARCH, TIMING

# Every option, by name.
OPTIONS = {
    option.name: option
    for option in (*TIMING, *PLAN, *LEASES, *SEARCH, *ANALYSIS, *CYCLES, *READING)
}
# The name of a row in Settings that is not an option. If its value is "yes", every other Settings
# table among the files is ignored.
SOLE_SETTINGS = "only-these-settings"
