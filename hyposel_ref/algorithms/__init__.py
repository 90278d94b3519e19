"""The algorithms, in plain code. Most see only an oracle; the others see masses or densities."""
