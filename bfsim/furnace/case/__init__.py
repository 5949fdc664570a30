"""What a user says of a furnace: its keys, its file, and what it injects."""

from bfsim.furnace.case.schema import Case as Case
