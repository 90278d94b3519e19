"""A method that runs anything but its own algorithm fails its claim."""

from dataclasses import replace
from itertools import permutations

import pytest

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.methods.table import METHODS
from verify.engine.discovery import all_claims
from verify.evidence.record import Record, Rejected

CLAIMS = {claim.id: claim for claim in all_claims()}


def assert_rejected(name):
    claim = CLAIMS[f"{name}.algorithm"]
    with pytest.raises(Rejected):
        claim.evidence(Record(claim.id))


@pytest.mark.parametrize("name", METHODS)
def test_every_method_has_both_claims(name):
    assert f"{name}.algorithm" in CLAIMS[f"{name}.cost"].uses
    assert set(CLAIMS[f"{name}.cost"].uses) <= set(CLAIMS)


@pytest.mark.parametrize(("name", "other"), list(permutations(METHODS, 2)))
def test_a_method_fails_with_another_methods_runner(name, other, monkeypatch):
    monkeypatch.setitem(METHODS, name, replace(METHODS[name], run=METHODS[other].run))
    assert_rejected(name)


@pytest.mark.parametrize("name", METHODS)
def test_a_method_fails_if_it_runs_another_algorithm_on_many_candidates_only(name, monkeypatch):
    own, other = (
        METHODS[name].run,
        METHODS["knockout" if name == "best-first" else "best-first"].run,
    )

    def run(problem, setting, rng):
        return (other if problem.n > 500 else own)(problem, setting, rng)

    monkeypatch.setitem(METHODS, name, replace(METHODS[name], run=run))
    assert_rejected(name)


@pytest.mark.parametrize(
    ("name", "constant", "value"),
    [
        ("threshold", "threshold.degrees.DEGREE_CONSTANT", 15.9),
        ("threshold", "threshold.search.FINEST_RESOLUTION", 2.0**-20),
        ("known-opt", "known_opt.HALVING_CONSTANT", 11.9),
        ("quantile", "quantile.QUANTILE_CONSTANT", 5.9),
        ("mixture-lp", "mixture_lp.RATIO_MARGIN", -1e-9),
        ("weighted-medians", "weighted_medians.LARGEST_GAIN", 2.4),
        ("improper", "improper.LARGEST_GAIN", 0.99),
    ],
)
def test_a_method_fails_with_a_smaller_constant(name, constant, value, monkeypatch):
    monkeypatch.setattr(f"hyposel_ref.algorithms.{constant}", value)
    assert_rejected(name)


@pytest.mark.parametrize("name", ["weighted-medians", "improper"])
@pytest.mark.parametrize("floor", [0.01, 1e-6, 1e-20, 0])
def test_a_method_fails_with_a_floor_on_the_weights_that_could_matter(name, floor, monkeypatch):
    monkeypatch.setattr(multiplicative, "SMALLEST_WEIGHT", floor)
    assert_rejected(name)
