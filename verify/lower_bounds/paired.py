"""The appendix's lower bound on the number of samples."""

import math
from fractions import Fraction
from functools import cache
from itertools import count, product
from typing import Any

from hyposel_ref.distances import pointwise_variation
from hyposel_ref.lower_bounds.paired import TILT_PER_EPSILON, PairedFamily, tilted
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.definitions import distance

LABELS = ("thm:lb_learning_discrete", "thm:C-lower-bound")


@claim(
    "lower-bounds.paired-printed",
    "refuted",
    "As printed: learning a member of the family with masses (1 ± ε)/k to accuracy ε takes Ω(k/ε²) "
    "samples.",
    control("the repaired tilt", tilt=TILT_PER_EPSILON),
    LABELS,
    corrected="lower-bounds.paired",
)
def _printed(record: Record, tilt: int = 1) -> None:
    epsilon = Fraction(1, 40)
    worst = max(
        distance(row, [Fraction(1, 2)] * 2) for row in PairedFamily(2, tilt * epsilon).candidates()
    )
    holds(
        record,
        "For k = 2 and ε = 1/40, the uniform distribution needs no sample",
        worst <= epsilon,
        f"distance {worst}",
    )
    eps, k, sign = reals("epsilon k s")
    spread = k * pointwise_variation(tilted(sign, tilt * eps, k), 1 / k)
    entails(
        record,
        "It is within ε/2 for every k and ε",
        [k >= 2, eps > 0, sign * sign == 1],
        spread == eps / 2,
    )


@claim(
    "lower-bounds.paired",
    "proved",
    "With masses (1 ± 20ε)/k and ε ≤ 1/40, accuracy C·OPT + ε with probability 9/10 takes at least "
    "k/(5000·ε²) samples, for any C, since OPT = 0.",
    control("the printed tilt", multiple=1),
    LABELS,
    [
        "Assouad's lemma: if neighbours' samples are at distance v, the expected share of pairs "
        "guessed wrong is at least (1 − v)/2.",
        "Pinsker's inequality, the additivity of divergence, and ln x ≤ x − 1.",
    ],
)
def _paired(record: Record, multiple: Any = TILT_PER_EPSILON) -> None:
    eps, k, a, b, wrong, v, m, divergence = reals("epsilon k a b f v m K")
    tilt, sizes = multiple * eps, [k >= 2, eps > 0, 40 * eps <= 1]
    heavy, light = tilted(1, tilt, k), tilted(-1, tilt, k)
    cost = pointwise_variation(heavy, a) + pointwise_variation(light, b)
    entails(
        record, "A pair that leans the wrong way costs tilt/k", [*sizes, a <= b], cost >= tilt / k
    )
    entails(
        record,
        "So accuracy ε allows a share f ≤ 1/10 of such pairs",
        [*sizes, wrong * k / 2 * tilt / k <= eps],
        10 * wrong <= 1,
    )
    failure, expected = reals("p E")
    shares = [10 * failure <= 1, 10 * expected <= (1 - failure) + 10 * failure]
    entails(
        record,
        "With failure p ≤ 1/10 the expected share E is small, so by Assouad v is large",
        [*shares, 2 * expected >= 1 - v],
        50 * v >= 31,
    )
    premises = [*sizes, m >= 0, 50 * v >= 31, 2 * v * v <= m * divergence]
    premises.append(divergence <= (heavy - light) * (heavy / light - 1))
    entails(
        record, "Neighbours are at divergence K per sample", premises, 5000 * m * eps * eps >= k
    )


def _best_success(family: PairedFamily, samples: int) -> Fraction:
    """Return the best chance of naming the member: a majority vote in every pair."""
    heavy = family.member([1] * (family.k // 2))[0] * family.k / 2

    @cache
    def vote(hits: int) -> Any:
        ways = range(hits + 1)
        return (
            sum(
                math.comb(hits, h)
                * max(heavy**h * (1 - heavy) ** (hits - h), heavy ** (hits - h) * (1 - heavy) ** h)
                for h in ways
            )
            / 2
        )

    @cache
    def all_right(pairs: int, hits: int) -> Any:
        if pairs == 1:
            return vote(hits)
        return sum(
            math.comb(hits, h) * vote(h) * all_right(pairs - 1, hits - h) for h in range(hits + 1)
        )

    return Fraction(all_right(family.k // 2, samples) / (family.k // 2) ** samples)


@claim(
    "lower-bounds.paired-small",
    "exhaustive",
    "For k ≤ 6 and tilts 1/2 and 2/3, accuracy tilt/20 singles out one member, and the best "
    "estimator needs at least k/(2·tilt²) samples to reach it with probability 9/10.",
    control("it needs 5k/tilt² samples", constant=Fraction(5)),
    LABELS,
)
def _small(record: Record, constant: Fraction = Fraction(1, 2)) -> None:
    def needs_many(family: PairedFamily) -> bool:
        table = family.candidates()
        closest = min(distance(table[0], row) for row in table[1:])
        needed = next(m for m in count() if _best_success(family, m) >= Fraction(9, 10))
        separated = closest > 2 * family.tilt / TILT_PER_EPSILON and len(table) == 2 ** (
            family.k // 2
        )
        return separated and needed >= constant * family.k / family.tilt**2

    cases = (
        PairedFamily(k, tilt) for k, tilt in product([2, 4, 6], [Fraction(1, 2), Fraction(2, 3)])
    )
    for_each(record, "The exact Bayes success", cases, needs_many)
