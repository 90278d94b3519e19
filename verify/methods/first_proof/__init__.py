"""The evidence for ``first-proof``."""
