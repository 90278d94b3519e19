"""The evidence for ``weighted-quantiles``."""
