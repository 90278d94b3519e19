"""The evidence for ``best-first``."""
