"""Plant logs, in the order of their steps: reading, preparing, tracking, replaying, calibrating and forecasting."""
