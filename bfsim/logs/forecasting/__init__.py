"""Step 6: forecast the next period, and score that forecast on the log's past."""
