"""The evidence for ``ladder``."""
