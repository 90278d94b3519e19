"""The evidence for ``cutting-with-margin``."""
