"""The same figures as brute force, at a cost that depends on s alone.

Under D_i^s a sequence has its uniform probability times a likelihood ratio L_i. That is a product
over the intervals of block i, each factor depending only on how often the interval's points occur.
The Bayes success is E[max L_i]/n and the distance is E[max(L_1, L_2)] − 1, under the uniform law.

A *series* maps (samples, ratio) to the number of sequences, divided by samples!. Joining disjoint
sets of points multiplies their series.
"""

import math
from collections import Counter, defaultdict
from fractions import Fraction

from sympy.utilities.iterables import partitions

from hyposel_ref.errors import InputError
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.lower_bounds.hard_instance import heights
from verify.lower_bounds.brute_force import Figures

Series = dict[tuple[int, Fraction], Fraction]

# The time roughly doubles with each sample.
MAX_SAMPLES = 14
MAX_PARAMETER = 10**6


def figures(instance: HardInstance, samples: int) -> Figures:
    """Claim: ``lower-bounds.symmetry``."""
    if not 0 <= samples <= MAX_SAMPLES:
        raise InputError(
            f"the exact computation reaches from 0 to {MAX_SAMPLES} samples, not {samples}"
        )
    if max(instance.n, instance.k, instance.ell) > MAX_PARAMETER:
        raise InputError(f"the exact computation reaches n, k and ell of {MAX_PARAMETER:,} at most")
    raised, lowered, sink, spike = heights(Fraction(instance.ell))
    halves = [
        _power(_interval(instance.ell, usual, extreme, samples), instance.k, samples)
        for usual, extreme in ((raised, sink), (lowered, spike))
    ]
    block = _join(halves[0], halves[1], samples)
    return Figures(
        gamma=instance.gamma(samples),
        bayes_success=_mean_of_largest(instance, block, instance.n, samples) / instance.n,
        tv=_mean_of_largest(instance, block, 2, samples) - 1,
    )


def _interval(ell: int, usual: Fraction, extreme: int, samples: int) -> Series:
    """Return the series of the non-empty ways to hit one interval."""
    series: Series = defaultdict(Fraction)
    for size in range(1, samples + 1):
        for shape in partitions(size, m=ell):
            hits = list(Counter(shape).elements())
            ratio = (ell - len(hits)) * usual**size + sum(
                extreme**h * usual ** (size - h) for h in hits
            )
            repeats = math.prod(map(math.factorial, [*hits, *shape.values()]))
            series[size, ratio / ell] += Fraction(math.perm(ell, len(hits)), repeats)
    return series


def _join(first: Series, second: Series, samples: int) -> Series:
    joined: Series = defaultdict(Fraction)
    ascending = sorted(second.items(), key=lambda item: item[0][0])
    for (size, ratio), ways in first.items():
        for (other_size, other_ratio), other_ways in ascending:
            if size + other_size > samples:
                break
            joined[size + other_size, ratio * other_ratio] += ways * other_ways
    return joined


def _power(hit: Series, k: int, samples: int) -> Series:
    """Return the series of k intervals, by choosing which of them are hit."""
    total: Series = defaultdict(Fraction)
    term: Series = {(0, Fraction(1)): Fraction(1)}
    for chosen in range(min(k, samples) + 1):
        for key, ways in term.items():
            total[key] += math.comb(k, chosen) * ways
        term = _join(term, hit, samples)
    return total


def _mean_of_largest(instance: HardInstance, block: Series, rivals: int, samples: int) -> Fraction:
    """Return E[max(L_1, …, L_rivals)], by counting the sequences with each maximum."""
    free = [(instance.size // instance.n * (instance.n - rivals)) ** c for c in range(samples + 1)]
    # How many sequences of each length lie within one block and have a ratio up to the current one.
    below = [0] * (samples + 1)
    total, counted = Fraction(0), 0
    for (size, ratio), ways in sorted(block.items(), key=lambda item: item[0][1]):
        below[size] += int(ways * math.factorial(size))
        sequences = _interleavings(below, rivals, free)
        total += ratio * (sequences - counted)
        counted = sequences
    return Fraction(total, instance.size**samples)


def _interleavings(part: list[int], copies: int, result: list[int]) -> int:
    """Count the longest sequences made from ``result`` and so many copies of ``part``."""

    def interleave(a: list[int], b: list[int]) -> list[int]:
        return [sum(math.comb(c, t) * a[t] * b[c - t] for t in range(c + 1)) for c in range(len(a))]

    while copies:
        if copies % 2:
            result = interleave(result, part)
        part, copies = interleave(part, part), copies // 2
    return result[-1]
