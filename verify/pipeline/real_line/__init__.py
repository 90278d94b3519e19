"""``select`` on distributions on the real line."""
