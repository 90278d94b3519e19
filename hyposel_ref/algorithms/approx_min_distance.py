"""Buckets and prompters: our reconstruction, after Aliakbarpour, Bun and Smith (2024)."""

import math
from typing import Any

import numpy as np

from hyposel_ref.algorithms.all_pairs import max_semi_distances
from hyposel_ref.numeric import Array, Indices, Real, Rng
from hyposel_ref.oracles.base import Oracle

# Chernoff's lower tail at half the mean is exp(−mean/8), and a share risk/2 must not be missed.
BUCKET_CONSTANT = 16
# After this many times n² queries, all pairs are cheaper than going on.
PATIENCE = 2
# Pairs in one batch, which bounds the memory.
BATCH = 2**18


def approx_epsilon(error: Real, slack: Real) -> Real:
    """Return epsilon for buckets of width ``error``. Claim: ``approx-min-distance.guarantee``."""
    return 3 * error + slack


def is_lifted(value: Real, least: Real, width: Real) -> Any:
    """Say whether a value lies in a higher bucket than ``least``. At width 0, each has its own.

    Claim: ``approx-min-distance.buckets``.
    """
    return value // width > least // width if width else value > least


def bucket_draws(n: Real, risk: Real, lib: Any = math) -> Real:
    """Return how many members a round tries. Claim: ``approx-min-distance.constant``."""
    return BUCKET_CONSTANT * (lib.log(2 * n) - lib.log(risk)) / risk


def is_prompting(lifted: Real, tried: Real, risk: Real) -> Any:
    """Say whether so many lifts make a prompter. Claim: ``approx-min-distance.constant``."""
    return 4 * lifted >= risk * tried


def find_prompter(
    oracle: Oracle, unused: Indices, tried: Indices, least: Real, width: Real, risk: float
) -> int | None:
    """Return the place in ``unused`` of the first candidate that lifts enough of the tried.

    Batches double, so this makes at most twice the queries of asking one candidate at a time.
    """
    start, size = 0, 1
    while start < len(unused):
        batch = unused[start : start + size]
        values = oracle.pairs(batch[:, None], tried)[0].reshape(len(batch), len(tried))
        lifted = np.count_nonzero(is_lifted(values, least, width), axis=1)
        if (prompting := is_prompting(lifted, len(tried), risk)).any():
            return start + int(prompting.argmax())
        start, size = start + size, min(2 * size, math.ceil(BATCH / len(tried)))
    return None


def lowest_bucket(bounds: Array, width: Real) -> Indices:
    """Return the candidates whose bounds share a bucket with the smallest."""
    return np.flatnonzero(~is_lifted(bounds, bounds.min(), width))


def settled_bucket(oracle: Oracle, width: Real, risk: float, rng: Rng) -> Indices:
    """Apply prompters until none is found, and return the lowest bucket.

    Each round uses up a candidate, so this ends whatever is drawn.
    Claim: ``approx-min-distance.rounds``.
    """
    everyone = unused = np.arange(oracle.n)
    bounds = np.zeros(oracle.n, oracle.dtype)
    # A tiny risk asks for infinitely many draws.
    draws = math.ceil(min(bucket_draws(oracle.n, risk), oracle.n))
    limit = oracle.queries + PATIENCE * oracle.n**2
    while oracle.queries < limit:
        members = lowest_bucket(bounds, width)
        tried = members if len(members) <= draws else rng.choice(members, draws)
        place = find_prompter(oracle, unused, tried, bounds.min(), width, risk)
        if place is None:
            return members
        bounds = np.maximum(bounds, oracle.pairs(unused[place], everyone)[0])
        # Those that have just failed go to the back.
        unused = np.concatenate([unused[place + 1 :], unused[:place]])
    return lowest_bucket(max_semi_distances(oracle), width)


def approx_min_distance(oracle: Oracle, width: Real, risk: float, rng: Rng) -> int:
    """Return a j with ŵ_{*→j} ≤ Ŵ(*) + width, with probability 1 − risk.

    Claim: ``approx-min-distance.guarantee``.
    """
    return int(rng.choice(settled_bucket(oracle, width, risk, rng)))
