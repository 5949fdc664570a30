"""Where an outlier begins, by a spread that the outliers themselves do not widen."""

OUTLIER_SIGMAS = 5.0
# The standard deviation of a normal distribution over its median absolute deviation, 1 / Φ⁻¹(3/4).
SIGMA_PER_MAD = 1.4826
