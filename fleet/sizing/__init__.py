"""A `Fleet` to results. Nothing here reads, writes or prints."""
