"""What an analysis finds."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from verify.worst_case.atoms import Masses

# A Fraction, or math.inf.
Factor = Fraction | float

# A bound is pinned down to this. So an instance comes this near to a factor that none attains.
TOLERANCE = Fraction(1, 10**7)


@dataclass(frozen=True)
class WorstCase:
    """Bounds on a rule's factor with ``n`` candidates and unlimited samples.

    Attributes:
        n: The number of candidates.
        lower: The rule's distance from ``truth`` over OPT, when it is run on the instance below.
            It is infinite if OPT is 0 there and the rule's distance is not.
        upper: No instance with n candidates has a larger ratio. Infinity promises nothing.
        candidates: A row of masses for each candidate.
        truth: The masses of P.
        weights: What the rule returns there, as a weight for each candidate.
        paths: How many paths through the rule were followed.
        stopped: None, or the limit that ended the search early: "time" or "memory".
        unrounded: Whether the rule mixes floats with its arguments. Both bounds are then for the
            rule in exact arithmetic, where a float counts as the fraction that it holds.
    """

    n: int
    lower: Factor
    upper: Factor
    candidates: tuple[Masses, ...]
    truth: Masses
    weights: Masses
    paths: int = 0
    stopped: str | None = None
    unrounded: bool = False

    @property
    def exact(self) -> bool:
        """Whether the instance attains the upper bound."""
        return self.lower == self.upper

    def __str__(self) -> str:
        if self.exact:
            factor = "unbounded" if self.lower == math.inf else f"exactly {self.upper}"
        elif self.upper == math.inf:
            factor = f"at least {rounded(self.lower, math.floor)}, with no upper bound found"
        else:
            factor = (
                f"between {rounded(self.lower, math.floor)} and {rounded(self.upper, math.ceil)}"
            )
        limit = f" (the search reached its {self.stopped} limit)" if self.stopped else ""
        scope = (
            ", unlimited samples and no rounding" if self.unrounded else " and unlimited samples"
        )
        return f"With {self.n} candidates{scope}, the factor is {factor}{limit}."


def rounded(bound: Factor, direction: Callable[[Fraction], int]) -> str:
    """Print a simple fraction as it is, and any other to six places, rounded so that it still holds."""
    if isinstance(bound, float) or bound.denominator <= 1000:
        return str(bound)
    whole, places = divmod(direction(bound * 10**6), 10**6)
    return f"{whole}.{places:06}"
