"""The registry of methods, and the runners that connect each entry to its algorithm."""
