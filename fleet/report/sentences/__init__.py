"""The sentences that the terminal, the Excel reports and the web page share."""
