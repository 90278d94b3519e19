"""The evidence for ``knockout``."""
