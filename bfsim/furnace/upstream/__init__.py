"""The works around the furnace: who burns its gas, and what its supplies have emitted."""
