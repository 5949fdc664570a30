"""What a change of operation would do: comparisons, operating windows, costs and optima."""
