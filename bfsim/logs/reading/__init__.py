"""Step 1: read a historian's export into quantities with known units."""
