"""From tracking events to trips. `following` rebuilds them, and `joining` ties them to Detail."""
