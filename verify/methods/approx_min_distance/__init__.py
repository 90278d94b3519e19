"""The evidence for ``approx-min-distance``."""
