"""What enters and leaves the furnace, as atoms and enthalpy."""
