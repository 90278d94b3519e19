"""The evidence for ``sliding-quantile``."""
