"""The evidence for ``mixture-lp``."""
