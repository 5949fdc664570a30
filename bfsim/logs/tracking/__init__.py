"""Step 3: find the shaft efficiency and heat loss that give each period's measurements."""
