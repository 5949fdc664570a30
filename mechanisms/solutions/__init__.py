"""The fit of liquid iron, austenite and slag. `python -m mechanisms.solutions` runs it."""
