"""Files to a `Fleet`: the only place that knows headers, cells and units."""
