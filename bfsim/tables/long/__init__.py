"""Logs that are too long to hold as cells. Their first rows say what the columns mean, and the rest is streamed."""
