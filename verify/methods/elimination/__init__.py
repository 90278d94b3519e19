"""The evidence for ``elimination``."""
