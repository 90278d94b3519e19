"""A model of ``weighted-medians`` that reads more densities has no proof of its cost."""

import pytest

from verify.coq_driver.development import CoqError, Development, shipped_development

READS_TWICE = {
    "Spec.WeightedMedians": (
        "Sample (densities_at n)",
        "Sample (fun x => spare <<- densities_at n x; densities_at n x)",
    )
}
PAYS_FOR_IT = {"Proofs.MedianCost": ("2 * INR n", "3 * INR n")}


def prove_the_cost(changes):
    sources = dict(shipped_development().sources)
    for module, (old, new) in changes.items():
        assert old in sources[module]
        sources[module] = sources[module].replace(old, new)
    Development(sources).run("", ["Proofs.MedianCost"])


def test_reading_a_sample_twice_breaks_the_cost_until_the_bound_allows_it():
    with pytest.raises(CoqError, match=r"MedianCost\.v"):
        prove_the_cost(READS_TWICE)
    prove_the_cost(READS_TWICE | PAYS_FOR_IT)
