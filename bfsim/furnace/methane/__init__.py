"""Methane in the top gas: the equilibrium peak, and the estimate that rests on it."""
