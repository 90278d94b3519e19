"""The evidence for ``scheffe-tournament``."""
