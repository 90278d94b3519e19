"""The two reconstructions on every kind of table, their stated sizes, and bugs in their steps."""

import inspect
import math
import textwrap
from dataclasses import replace
from fractions import Fraction

import dask.array
import numpy as np
import pytest
from scipy import sparse

from hyposel_ref import InputError, select
from hyposel_ref.algorithms import approx_min_distance as approx
from hyposel_ref.algorithms import known_opt, seed
from hyposel_ref.methods.interface import sets_of_the_best
from hyposel_ref.methods.table import METHODS
from verify.engine.claim import run_claim
from verify.engine.discovery import all_claims
from verify.harness.definitions import all_pairs
from verify.harness.fake_oracles import RuleOracle
from verify.methods.approx_min_distance.checks import see_saw
from verify.methods.approx_min_distance.listing import likely_cost as cost_of_buckets
from verify.methods.seed.listing import likely_cost as cost_of_seed

APPROX = "approx-min-distance"
CLAIMS = {claim.id: claim for claim in all_claims()}


@pytest.mark.parametrize("method", [APPROX, "seed"])
def test_every_storage_gives_the_same_run(method, rng):
    parts = rng.multinomial(64, [0.3, 0.3, 0.3, 0.05, 0.05], 7)
    parts[5] = 0, 0, 4, 30, 30
    tables = [
        parts / 64,
        [[Fraction(int(part), 64) for part in row] for row in parts],
        sparse.csr_array(parts / 64),
        dask.array.from_array(parts / 64, (4, -1)),
    ]
    found = [select(t, range(5), counts=20 * parts[5], method=method, rng=0) for t in tables]
    assert {(each.index, each.queries) for each in found} == {(5, found[0].queries)}


@pytest.mark.parametrize("method", [APPROX, "seed"])
def test_a_tiny_delta_and_a_tiny_error_end(method):
    found = select(np.eye(3), [1], counts=[2**52], method=method, delta=1e-300, rng=0)
    assert (found.index, found.epsilon < 1e-5) == (1, True)


@pytest.mark.parametrize(("method", "limit"), [(APPROX, 50_000), ("seed", 200_000)])
def test_too_many_candidates_are_refused(method, limit):
    with pytest.raises(InputError, match=f"at most {limit:,} candidates"):
        select(np.ones((limit + 1, 1)), [0], method=method)


def first_above(needed):
    n = 2
    while n <= needed(n):
        n = math.floor(needed(n)) + 1
    return n


@pytest.mark.parametrize(
    "needed",
    [
        lambda n: math.ceil(approx.bucket_draws(n, 0.05 * METHODS[APPROX].risk_share)),
        lambda n: math.ceil(known_opt.stage_draws(2, n, 0.05)) + 1,
        lambda n: math.ceil(known_opt.stage_draws(2, n, 1)) + 1,
        lambda n: 2 * cost_of_seed(n, 0.05, 0.01) / n + 1,
    ],
)
def test_the_sizes_on_the_page_follow_from_the_formulas(needed, root):
    page = (root / "spec/reconstructions.md").read_text(encoding="utf-8")
    assert f" {first_above(needed):,}" in page


def test_the_bound_on_the_rounds_stays_above_all_pairs_at_the_sizes_that_are_accepted():
    for n in np.geomspace(2, METHODS[APPROX].max_candidates, 60).astype(int).tolist():
        assert cost_of_buckets(n, 2 / 3, 2) >= all_pairs(n)


def test_without_its_last_step_a_tiny_error_costs_cubic_time(monkeypatch, rng):
    monkeypatch.setattr(approx, "PATIENCE", math.inf)
    for n in (64, 128):
        oracle = RuleOracle(n, see_saw(n))
        approx.settled_bucket(oracle, 1e-3, 0.01, rng)
        assert oracle.queries > n**3 / 20


def edited(function, old, new):
    def plant(monkeypatch):
        source, made = textwrap.dedent(inspect.getsource(function)), {}
        assert old in source
        exec(source.replace(old, new), function.__globals__, made)
        monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)

    return plant


def constant(name, value):
    return lambda monkeypatch: monkeypatch.setattr(approx, name, value)


def changed_method(name, **changes):
    return lambda monkeypatch: monkeypatch.setitem(METHODS, name, replace(METHODS[name], **changes))


BUGS = {
    "a lift skips a bucket": (
        edited(approx.is_lifted, "least // width", "least // width + 1"),
        f"{APPROX}.buckets",
    ),
    "a prompter must lift ζ/2": (edited(approx.is_prompting, "4 *", "2 *"), f"{APPROX}.constant"),
    "a prompter may lift ζ/8": (edited(approx.is_prompting, "4 *", "8 *"), f"{APPROX}.constant"),
    "a sample misses ζ/2": (edited(approx.is_prompting, "4 *", "2 *"), f"{APPROX}.rounds"),
    "a sample passes ζ/16": (edited(approx.is_prompting, "4 *", "16 *"), f"{APPROX}.rounds"),
    "too few draws": (constant("BUCKET_CONSTANT", 15.9), f"{APPROX}.algorithm"),
    "the first members for a sample": (
        edited(approx.settled_bucket, "rng.choice(members, draws)", "members[:draws]"),
        f"{APPROX}.algorithm",
    ),
    "bounds are overwritten": (
        edited(approx.settled_bucket, "np.maximum(bounds,", "np.maximum(0,"),
        f"{APPROX}.rounds",
    ),
    "no bucket is sampled": (constant("BUCKET_CONSTANT", 10**6), f"{APPROX}.cost"),
    "no end to its patience": (constant("PATIENCE", math.inf), f"{APPROX}.cost"),
    "no share of δ for the coins": (changed_method(APPROX, risk_share=0), f"{APPROX}.budget"),
    "acceptance up to t": (edited(seed.is_accepted, "2 * ", ""), "seed.test"),
    "no look at Ŵ": (
        edited(seed.accepted_at, "is_accepted(largest, threshold)", "True"),
        "seed.algorithm",
    ),
    "acceptance only below 2t": (edited(seed.is_accepted, "<=", "<"), "seed.algorithm"),
    "a step too few": (edited(seed.last_accepted, "range(", "range(1, "), "seed.search"),
    "the first stage's answer is kept": (
        edited(known_opt.halve, "count(1)", "[1]"),
        "seed.halving",
    ),
    "σ only once": (edited(seed.seed_epsilon, "2 * slack", "slack"), "seed.row"),
    "only the sets of the best": (changed_method("seed", sets=sets_of_the_best), "seed.budget"),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_fails_its_claim(bug, monkeypatch):
    plant, id = BUGS[bug]
    plant(monkeypatch)
    failure = run_claim(CLAIMS[id]).failure
    assert failure is not None
    assert "control" not in failure
    assert "crashed" not in failure
