"""The Coq theorem of ``weighted-medians``, and its agreement with the reference."""

from typing import Any

from hyposel_ref.algorithms import weighted_medians
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.weighted import median_estimates
from hyposel_ref.numeric import Array
from verify.coq_driver.coins import listed
from verify.templates.coq.agreement import agrees_for_some_rounds
from verify.templates.coq.guarantee import Guarantee, with_step
from verify.templates.coq.theorem import guarantee_in_coq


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


def _scores(masses: Array, outcomes: Array, coins: Any, given: str) -> tuple[str, Array]:
    answer = median_estimates(masses, outcomes, coins, compiled=False)
    return (
        f"on_coins {listed(coins.tape)} (median_scores {given}) (fun f => map f (below n))",
        answer,
    )


agrees_for_some_rounds("weighted-medians", 4, weighted_medians.LARGEST_GAIN, _scores)
