"""All that the kit knows of one method."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, all_pairs
from verify.protocol.messages import Json, as_text
from verify.protocol.randomness import Randomness

# The default of a selector's max_candidates.
FEW = 16


@dataclass(frozen=True)
class Mistake:
    """A plausible mistake, as the answers that it gives."""

    text: str
    rule: Callable[[Json], Json]

    def answer(self, request: Json) -> Json:
        return dict(as_text(self.rule(request)))


class Discriminating(NamedTuple):
    """A family of vectors whose requests are drawn so as to expose one mistake.

    Attributes:
        catches: The mistake, in words.
        draw: Draws a request.
        wrong: The mistaken answer, or None if the request cannot expose it. A request becomes a
            vector only if that answer is invalid.
    """

    catches: str
    draw: Callable[[Randomness], Json]
    wrong: Callable[[Json], Json | None]


class Cost(NamedTuple):
    """The spec's bound on the queries for the kit's instance, and the n and δ at which to test it."""

    bound: Callable[[int, Setting], float]
    n: int = 1000
    delta: float = 0.25


ALL_PAIRS = Cost(lambda n, s: all_pairs(n), FEW)
ONE_EACH = Cost(lambda n, s: n - 1, FEW)


@dataclass(frozen=True)
class Entry:
    """The keys of ``mistakes`` and ``discriminating`` name families of vectors, so they never change.

    Attributes:
        valid: Every output that it may give, by brute force, as a vector's ``expected``.
        mistakes: The mistakes that the usual random requests expose.
        cost: Its bound on queries; None if it does not work by them.
        discriminating: The mistakes that only requests of a special form expose.
        sure_sample: If it needs its sample to be random, the usual requests repeat a single outcome
            so many times. That sample is certain if P is that outcome.
        takes_crowds: Whether the reference is quick enough for the tests with many candidates.
    """

    valid: Callable[[Instance, Setting], Json]
    mistakes: dict[str, Mistake]
    cost: Cost | None
    discriminating: dict[str, Discriminating] = field(default_factory=dict)
    sure_sample: int = 0
    takes_crowds: bool = True


REGISTERED: dict[str, Entry] = {}


def add_to_kit(name: str, entry: Entry) -> None:
    """Give a method its vectors and its tests."""
    REGISTERED[name] = entry
