"""The evidence for ``improper``."""
