"""The evidence for ``quantile``."""
