"""The named results of a solved furnace, each worked out when it is asked for."""
