"""The evidence for ``seed``."""
