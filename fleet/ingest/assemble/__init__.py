"""Clean columns to cars, lanes, cycle times and the period."""
