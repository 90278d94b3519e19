"""The evidence for ``mixture``."""
