"""The cost proofs of ``quantile`` and ``known-opt`` fail once the fast step does nothing."""

import pytest

from verify.coq_driver.development import CoqError, Development, shipped_development


@pytest.mark.parametrize(
    ("name", "fast", "useless"),
    [("Quantile", "2 * eta", "0 * eta"), ("KnownOpt", "(12 * width)", "(12 * #n * width)")],
    ids=["a round removes only the top survivor", "every share is counted"],
)
def test_a_useless_fast_step_breaks_the_cost_proof(name, fast, useless):
    # Both forms of the model change alike, so that only the proof of the cost can object.
    sources = dict(shipped_development().sources)
    for module in (f"Spec.{name}", f"Proofs.{name}Plain"):
        assert fast in sources[module]
        sources[module] = sources[module].replace(fast, useless)
    with pytest.raises(CoqError, match=f"{name}Cost.v"):
        Development(sources).run("", [f"Proofs.{name}Cost"])
