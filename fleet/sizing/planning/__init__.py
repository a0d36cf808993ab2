"""Which cars to keep: the needs, the search for a cheap plan, and the check of it."""
