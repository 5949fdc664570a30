"""The balances of each part of the furnace: raceway, lower zone, shaft and gas plant."""
