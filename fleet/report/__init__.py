"""Results for people and programs: sentences, the terminal, Excel and JSON."""
