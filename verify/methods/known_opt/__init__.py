"""The evidence for ``known-opt``."""
