"""The evidence for ``min-distance``."""
