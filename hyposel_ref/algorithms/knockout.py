"""The fast knockout tournament, after Aamand, Andoni, Chen, Indyk, Narayanan and Silwal (2023)."""

import math
from collections.abc import Callable

import numpy as np

from hyposel_ref.algorithms.tournament import match_winners, most_wins
from hyposel_ref.numeric import Rng
from hyposel_ref.oracles.base import Oracle


def knockout(oracle: Oracle, on_few_samples: Callable[[float], Oracle], rng: Rng) -> int:
    """Play single elimination, then all pairs of the survivor and ⌈∛n⌉ players of each round.

    ``on_few_samples(share)`` is an oracle on that share of the samples. Claim: ``knockout.rounds``.
    """
    players = rng.permutation(oracle.n)
    # Less a half, since the computed root of a cube such as 27 can be just over the true one.
    drawn = math.ceil(math.cbrt(oracle.n - 0.5))
    finalists = []
    while len(players) > drawn:
        finalists.append(rng.choice(players, drawn, replace=False))
        share = len(finalists) / math.ceil(math.log2(oracle.n))
        matches = len(players) // 2
        winners = match_winners(
            on_few_samples(share), players[:matches], players[matches : 2 * matches]
        )
        oracle.count(matches)
        players = np.append(players[2 * matches :], winners)
    return most_wins(oracle, np.unique(np.concatenate([players, *finalists])))
