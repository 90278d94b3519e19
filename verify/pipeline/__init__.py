"""Checks of all that lies between a call of ``select`` or ``fit`` and the algorithm, and back."""
