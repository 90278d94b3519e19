"""The evidence for ``threshold``."""
