"""How far a law Q is from the P that gave a sample, even if Q was fitted to that sample."""

from hyposel_ref.closeness.classes import on_classes
from hyposel_ref.closeness.figures import Closeness
from hyposel_ref.closeness.line import on_the_line

__all__ = ["Closeness", "on_classes", "on_the_line"]
