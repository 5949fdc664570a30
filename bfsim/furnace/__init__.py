"""The furnace, step by step: `case`, `streams`, `zones`, `solver`, `methane`, `upstream` and `results`."""
