"""Results to Excel, the terminal and JSON."""
