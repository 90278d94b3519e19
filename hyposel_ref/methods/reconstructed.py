"""Run the two reconstructions that query semi-distances."""

from hyposel_ref.methods.interface import Method

ROWS: list[Method] = []
