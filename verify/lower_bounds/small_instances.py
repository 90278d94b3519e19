"""Small hard instances in fractions, and the remark on the earlier lower bound."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from typing import Any

import numpy as np

from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.lower_bounds.hard_instance import coupling_bound, heights
from verify.engine.claim import claim, control
from verify.evidence.algebra import identity, positives
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.harness.definitions import distance
from verify.lower_bounds import brute_force, symmetry

LABELS = ("thm:exp-lower-bound",)
SMALL = [(2, 1, 2, 2), (2, 1, 3, 2), (3, 1, 3, 3), (2, 2, 2, 3), (2, 1, 2, 4), (2, 2, 3, 2)]


@claim(
    "lower-bounds.instance",
    "exhaustive",
    "For n ≤ 3, k ≤ 2 and ℓ ≤ 3, every member of every family is a distribution at distance d0 from "
    "its own candidate and d1 from the others.",
    control("d0 and d1 are exchanged", own=False),
    LABELS,
)
def _instance(record: Record, own: bool = True) -> None:
    def is_as_stated(instance: HardInstance) -> bool:
        table = instance.candidates()
        return all(
            sum(truth) == sum(row) == 1
            and distance(truth.tolist(), row) == (instance.d0 if (i == j) == own else instance.d1)
            for i in range(instance.n)
            for truth in instance.truths(i)
            for j, row in enumerate(table)
        )

    cases = (HardInstance(*sizes) for sizes in product([2, 3], [1, 2], [2, 3]))
    for_each(record, "All F and G", cases, is_as_stated)


@claim(
    "lower-bounds.coupling",
    "exhaustive",
    "For (n, k, ℓ, s) = (2, 1, 2, 2), (2, 1, 3, 2), (3, 1, 2, 2) and (2, 2, 2, 2), the paper's "
    "coupling has the marginals D_i^s, and the samples with no shared interval are coincident.",
    control("the coincident set only forbids a shared point", width=1),
    (*LABELS, "lem:multi-coupling"),
)
def _coupling(record: Record, width: int | None = None) -> None:
    def is_coupling(sizes: tuple[int, int, int]) -> bool:
        instance = HardInstance(*sizes)
        laws, unique = (
            brute_force.sample_laws(instance, 2),
            brute_force.unique_mask(instance, 2, width),
        )
        marginals, anywhere = np.zeros_like(laws), np.zeros_like(laws[0])
        for rows, mass in brute_force.coupling(laws, unique).items():
            marginals[range(instance.n), rows] += mass
            anywhere[list(set(rows))] += mass
        return bool((marginals == laws).all() and (marginals == anywhere)[:, unique].all())

    for_each(record, "Built in full", [(2, 1, 2), (2, 1, 3), (3, 1, 2), (2, 2, 2)], is_coupling)


@claim(
    "lower-bounds.symmetry",
    "exhaustive",
    f"For (n, k, ℓ, s) in {SMALL}, the computation by symmetry gives the γ, the Bayes success and the "
    "pairwise distance of enumeration over F and G.",
    control("it is given one sample more", extra=1),
    LABELS,
)
def _symmetry(record: Record, extra: int = 0) -> None:
    def agree(case: tuple[int, int, int, int]) -> bool:
        instance, s = HardInstance(*case[:3]), case[3]
        return symmetry.figures(instance, s + extra) == brute_force.figures(instance, s)

    for_each(
        record, "Against brute force", SMALL + [(2, 1, 4, 4), (3, 2, 3, 3)] * record.thorough, agree
    )


@claim(
    "lower-bounds.bayes",
    "exhaustive",
    "For n in {2, 4}, k in {1, 8, 64}, ℓ in {2, 5} and s ≤ 6, the Bayes success lies between 1/n and "
    "γ + (1 − γ)/n, the pairwise distance is at most γ, and γ ≤ s²ℓ/|X|.",
    control("no guess beats 1/n", bound=lambda gamma, n: Fraction(1, n)),
    (*LABELS, "cor:proper-lb", "lem:multi-coupling"),
)
def _bayes(record: Record, bound: Any = coupling_bound) -> None:
    def is_bounded(case: tuple[int, int, int, int]) -> bool:
        n, k, ell, s = case
        found = symmetry.figures(HardInstance(n, k, ell), s)
        collisions = found.tv <= found.gamma <= Fraction(s * s, 2 * n * k)
        return collisions and bool(Fraction(1, n) <= found.bayes_success <= bound(found.gamma, n))

    cases = product([2, 4], [1, 8, 64], [2, 5], range(11 if record.thorough else 7))
    for_each(record, "In fractions", cases, is_bounded)


def _halves(k: int, ell: int) -> list[list[Fraction]]:
    """The masses on the half with sinks and the half with spikes; their order never matters."""
    raised, lowered, sink, spike = heights(Fraction(ell))
    return [
        [usual] * (k * (ell - 1)) + [extreme] * k
        for usual, extreme in ((raised, sink), (lowered, spike))
    ]


def _distinct_weight(masses: list[Fraction], samples: int) -> Fraction:
    return Fraction(sum(map(math.prod, permutations(masses, samples))))


@claim(
    "lower-bounds.remark-counts",
    "exhaustive",
    "For n = 2 and (k, ℓ) = (1, 3) and (2, 2), with extremes anywhere in their half: given no "
    "repeated point among |X| − k samples, the counts per half are fixed under P_i but not under "
    "the uniform distribution.",
    control("one sample fewer", fewer=1),
    ("rem:lb-bug",),
)
def _remark_counts(record: Record, fewer: int = 0) -> None:
    def count_vectors(masses: list[Fraction], size: int, half: int) -> int:
        support = [x for x, mass in enumerate(masses) if mass]
        counts = (Counter(x // half for x in chosen) for chosen in combinations(support, size))
        return len({frozenset(count.items()) for count in counts})

    def differ(case: tuple[int, int]) -> bool:
        k, ell = case
        uniform = [Fraction(1)] * (4 * k * ell)
        sinks, spikes = _halves(k, ell)
        masses = sinks + spikes + uniform[: 2 * k * ell]
        size = sum(map(bool, masses)) - fewer
        return count_vectors(masses, size, k * ell) == 1 < count_vectors(uniform, size, k * ell)

    for_each(
        record,
        "All sets of that many points (for ℓ = 2, less the k other zeros)",
        [(1, 3), (2, 2)],
        differ,
    )


@claim(
    "lower-bounds.remark-two-printed",
    "refuted",
    "As printed: for s = 2, two distinct samples are likelier to lie both among the spikes than "
    "both among the sinks.",
    control("three samples", samples=3),
    ("rem:lb-bug",),
    corrected="lower-bounds.remark-three",
)
def _remark_two(record: Record, samples: int = 2) -> None:
    sinks, spikes = (_distinct_weight(half, samples) for half in _halves(2, 3))
    holds(
        record,
        "For k = 2 and ℓ = 3 the two are equal",
        sinks == spikes,
        f"weights {sinks} and {spikes}",
    )
    ell = positives("ell")
    raised, lowered, sink, spike = heights(ell)
    squares = (ell - 1) * raised**2 + sink**2, (ell - 1) * lowered**2 + spike**2
    identity(record, "So they are for every ℓ: the sums of squared masses agree", *squares)


@claim(
    "lower-bounds.remark-three",
    "exhaustive",
    "For k ≤ 2 and 3 ≤ ℓ ≤ 5, two distinct samples are less likely to lie both in one perturbed half "
    "than both in a uniform one, and three are likelier among the spikes than among the sinks.",
    control("the halves differ at two samples", samples=2),
    ("rem:lb-bug",),
)
def _remark_three(record: Record, samples: int = 3) -> None:
    def differ(case: tuple[int, int]) -> bool:
        sinks, spikes = _halves(*case)
        below_uniform = _distinct_weight(sinks, 2) < math.perm(len(sinks), 2)
        return below_uniform and _distinct_weight(sinks, samples) < _distinct_weight(
            spikes, samples
        )

    for_each(record, "All tuples of distinct points", product([1, 2], [3, 4, 5]), differ)
