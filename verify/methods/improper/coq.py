"""The Coq theorem of ``improper``, and its agreement with the reference."""

from typing import Any

from hyposel_ref.algorithms import improper
from hyposel_ref.numeric import Array
from verify.coq_driver.coins import listed
from verify.templates.coq.agreement import agrees_for_some_rounds
from verify.templates.coq.guarantee import Guarantee, with_step
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq(
    "improper",
    Guarantee(
        "Improper",
        "of_improper",
        "(promise 1 (epsilon of_improper))",
        with_step("1", improper),
        ("formal.azuma",),
        domain="a table",
    ),
)


def _masses(masses: Array, outcomes: Array, coins: Any, step: str) -> tuple[str, Array]:
    term = f"map (improper n d H {step} {listed(outcomes)}%nat) (below d)"
    return term, improper.average_quantile(masses, outcomes)


agrees_for_some_rounds("improper", 3, improper.LARGEST_GAIN, _masses)
