"""The evidence for ``min-loss-weight``."""
