"""The way from ``select`` and ``fit`` to the answer, on each kind of candidate set."""
