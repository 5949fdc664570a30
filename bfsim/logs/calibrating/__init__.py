"""Step 5: fit a case to the log, and score it on a stretch that the fit did not see."""
