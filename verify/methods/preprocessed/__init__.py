"""The evidence for ``preprocessed``."""
