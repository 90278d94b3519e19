"""Checks of single answers against all valid ones: the vectors, and fresh requests like them."""
