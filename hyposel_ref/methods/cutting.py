"""Run cutting-with-margin."""

from hyposel_ref.methods.interface import Method

ROWS: list[Method] = []
