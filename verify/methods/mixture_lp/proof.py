"""The steps of the proof of ``mixture-lp``: the linear program."""

from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from hyposel_ref.algorithms import mixture_lp
from hyposel_ref.algorithms.mixture import mixture_epsilon, mixture_weights
from verify.engine.claim import claim, control
from verify.evidence.exact import holds, require
from verify.evidence.properties import for_all
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.definitions import Instance, distance, normalised
from verify.harness.instances import scattered
from verify.templates.assumptions import CONVEXITY, LINEARITY
from verify.templates.last_step import BEST, OPT, RATIO, SLACK, D, E


def programmed(*_: Any, within: Any = mixture_lp.is_within_ratio) -> list[Any]:
    """The weights meet the constraint of *, in which T is Σ q_i·TV(H_i, H_*)."""
    (spread,) = reals("T")
    return [RATIO >= 0, within(spread, RATIO, BEST), BEST <= OPT + E, OPT + spread + SLACK >= D]


@claim(
    "mixture-lp.guarantee",
    "proved",
    "Weights that meet every constraint with c give (1 + c)·OPT + c·e + σ in expectation.",
    control(
        "a constraint may be exceeded twofold", within=lambda spread, c, w: spread <= 2 * c * w
    ),
    assumes=[LINEARITY, CONVEXITY],
    uses=("model.slack", "mixture.guarantee"),
)
def _guarantee(record: Record, within: Any = mixture_lp.is_within_ratio) -> None:
    bound = (1 + RATIO) * OPT + mixture_epsilon(RATIO, E, SLACK)
    entails(record, "By the constraint of *", programmed(within=within), D <= bound)


@claim(
    "mixture-lp.optimal",
    "tested",
    "The reported c is one that the returned weights meet in exact arithmetic. It is no worse than "
    "that of the paper's rounding or of any weights in quarters.",
    control(
        "the paper's rounding",
        solve=lambda d, w: (q := np.array(mixture_weights(w)), mixture_lp.proven_ratio(q, d, w)),
    ),
)
def _optimal(record: Record, solve: Any = mixture_lp.best_mixture) -> None:
    values = np.array([1.0, 2, 3, 3, 3, 3, 3, 13])
    factor = 1 + solve(np.add.outer(values, values) * (1 - np.eye(8)), values)[1]
    text = "For W = (1, 2, 3, 3, 3, 3, 3, 13) and the paper's matrix it gives 26/11, not 27/11"
    holds(record, text, abs(factor - 26 / 11) < 1e-7, f"{factor:.9f}")

    def is_best(instance: Instance) -> bool:
        distances = np.array([[distance(a, b) for b in instance.table] for a in instance.table])
        largest = np.array(instance.max_semi_distances)
        weights, ratio = solve(distances.astype(float), largest.astype(float))
        spreads = distances @ np.array(normalised(list(map(Fraction, weights))))
        require(weights.min() >= 0 and abs(weights.sum() - 1) < 1e-12, "no distribution")
        require(
            (spreads <= (Fraction(ratio) + Fraction(1, 10**14)) * largest).all(),
            f"c = {ratio} is not met",
        )
        if not largest.all():
            return False
        rivals = [q for q in product(range(5), repeat=instance.n) if sum(q) == 4]
        mixes = np.vstack([np.array(rivals) / 4, np.array(mixture_weights(largest), float)])
        least = (mixes @ distances.astype(float) / largest.astype(float)).max(axis=1).min()
        require(ratio <= least + 1e-6, f"c = {ratio}, where {least} is possible")
        return True

    for_all(record, "Small instances", scattered(5), is_best, 60)
