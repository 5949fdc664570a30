"""Step 2: close the gaps, screen the rows, and turn them into operating points of a case."""
