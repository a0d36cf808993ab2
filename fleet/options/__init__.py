"""Every option, as data. The commands, the Settings table and the template are made from this."""

from fleet.options.reading import READING
from fleet.options.sizing import ANALYSIS, CYCLES, LEASES, PLAN, SEARCH, TIMING

OPTIONS = {
    option.name: option
    for option in (*TIMING, *PLAN, *LEASES, *SEARCH, *ANALYSIS, *CYCLES, *READING)
}
# A row of Settings that is no option: with "yes", any other Settings table is passed over.
SOLE_SETTINGS = "only-these-settings"
