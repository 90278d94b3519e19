"""The Coq theorems of ``weighted-medians``, and its agreement with the reference."""

from collections.abc import Callable, Iterable
from typing import Any
from unittest.mock import patch

import numpy as np

from hyposel_ref.algorithms import weighted_medians
from hyposel_ref.algorithms.multiplicative import MAX_ROUNDS
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.weighted import median_estimates
from hyposel_ref.numeric import Array
from verify.coq_driver.coins import listed
from verify.templates.coq.agreement import agrees_for_some_rounds
from verify.templates.coq.guarantee import Guarantee, with_step
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq


def _median_drift(s: Setting) -> Any:
    terms = weighted_medians.deviations(s.n, s.samples, s.risk, lib=s.lib)
    return terms.drift + terms.over


guarantee_in_coq(
    "weighted-medians",
    Guarantee(
        "WeightedMedians",
        "of_medians",
        "of_improper",
        with_step("(5 / 2)", weighted_medians) | {"median_drift n used delta": _median_drift},
        ("formal.azuma",),
    ),
)
samples_in_coq(
    "weighted-medians",
    limit=f"The reference plays at most {MAX_ROUNDS:,} rounds, so it cannot use more samples.",
)
cost_in_coq(
    "weighted-medians",
    "cost",
    "On any domain, and whatever it is told, a run of s rounds takes at most s samples, s draws "
    "and 2ns densities.",
    "2 * INR n * INR s",
    "2 * INR n * INR s - 1",
)


def _scores(masses: Array, outcomes: Array, coins: Any, step: str) -> tuple[str, Array]:
    """The reference's plain rounds are handed a profile for each sample and each draw."""
    at_samples: list[Array] = []
    at_draws: list[Array] = []
    play = weighted_medians.average_distances

    def noted(profile: Array, seen: list[Array]) -> Array:
        seen.append(profile)
        return profile

    def watched(
        n: int, samples: Iterable[Array], draw: Callable[[int], Array], *rest: Any
    ) -> Array:
        taken = (noted(profile, at_samples) for profile in samples)
        return play(n, taken, lambda source: noted(draw(source), at_draws), *rest)

    with patch.object(weighted_medians, "average_distances", watched):
        scores = median_estimates(masses, outcomes, coins, compiled=False)
    used = len(at_samples), len(at_draws), sum(map(len, at_samples + at_draws))
    return (
        f"performed {listed(coins.tape)} d H {listed(outcomes)}%nat "
        f"(median_scores n {step} {len(outcomes)}) (fun f => map f (below n))",
        np.append(scores, used),
    )


agrees_for_some_rounds("weighted-medians", 4, weighted_medians.LARGEST_GAIN, _scores, counts=True)
