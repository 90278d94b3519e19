"""The evidence for ``factor-two``."""
