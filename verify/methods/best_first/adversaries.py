"""Synthetic semi-distances that make a search for argmin Ŵ as long as they can."""

from collections.abc import Callable

import numpy as np

from hyposel_ref.numeric import Array, Indices
from verify.harness.synthetic import noise, uneven
from verify.harness.transcript import Rule


def withholding(n: int) -> Rule:
    """Answer 0, but 1/2 to the last new question about each candidate. All pairs must be asked."""
    answers = np.where(np.eye(n), 0, np.nan)

    def rule(i: Indices, j: Indices) -> Array:
        tails, heads = (side[np.isnan(answers[i, j])] for side in np.broadcast_arrays(i, j))
        answers[tails, heads] = 0
        heads, places = np.unique(heads, return_index=True)
        complete = ~np.isnan(answers[:, heads]).any(axis=0)
        answers[tails[places[complete]], heads[complete]] = 0.5
        return np.asarray(answers[i, j])

    return rule


def mirrored(n: int) -> Rule:
    """All tie, and only its mirror image shows that of each."""
    return lambda i, j: np.where(i + j == n - 1, 0.5, noise(i, j) / 4)


def improving(n: int) -> Rule:
    """Each candidate looks worse than the one before it, until its one witness shows it better."""
    return lambda i, j: np.where(i == (j - 1) % n, 1 - j / (2 * n), j / (2 * n))


ADVERSARIES: dict[str, Callable[[int], Rule]] = {
    "withholding": withholding,
    "mirrored": mirrored,
    "improving": improving,
    "uneven": uneven,
}
