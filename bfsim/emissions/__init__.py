"""Warming potentials, gas losses and under-burn, and published factors."""
