"""The evidence for ``weighted-medians``."""
