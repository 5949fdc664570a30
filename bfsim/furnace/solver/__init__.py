"""Join the zones, and drive their residuals to zero."""
