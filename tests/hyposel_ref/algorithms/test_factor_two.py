import math
import pickle
from itertools import product

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, Mixture, samples_needed, select
from hyposel_ref.algorithms import factor_two as module
from hyposel_ref.algorithms.factor_two import IDLE, KEPT, READ, Constants
from hyposel_ref.algorithms.weighted_quantiles import Rounds, quantiles_epsilon
from hyposel_ref.candidates.densities.profiles import Profiles
from hyposel_ref.methods import quantile_law, weighted

METHOD = {"method": "factor-two", "rng": 0}
COINS = [[0.5, 0.5], [0.9, 0.1]]


@pytest.fixture(autouse=True)
def quick_normaliser(monkeypatch):
    monkeypatch.setattr(quantile_law, "NORMALISER_DRAWS", 2**12)


def test_the_constants_are_those_of_the_spec():
    # With ln(3/δ) = 1 and L = 36, 200 samples have y = 1/10 and S = 180, so q² = 1/10.
    n, risk, q = math.exp(35) / 2, 3 / math.e, 0.1**0.5
    assert module.constants(n, 200, risk)[:3] == pytest.approx((0.5, q / (1 + q), 0.25))
    assert module.round_limit(180.1, 0.5) == 541
    assert module.factor_two_epsilon(7, 40_000, 0.05) == pytest.approx(0.0573, abs=5e-5)
    limit = module.factor_two_epsilon(7, 10**12, 0.05) / math.sqrt(math.log(840) / 10**12)
    assert limit == pytest.approx(3 * 2**0.5, abs=1e-3)


def test_epsilon_falls_with_the_samples_and_is_mostly_below_that_of_weighted_quantiles():
    for n, risk in product([2, 7, 1000, 10**6], [0.99, 0.05, 1e-12]):
        sizes = np.unique(np.geomspace(1, 10**7, 60).astype(int))
        ours = [module.factor_two_epsilon(n, s, risk) for s in sizes]
        assert ours == sorted(ours, reverse=True)
        # Its ε is least at factor 3.
        theirs = [min(1, quantiles_epsilon(n, s, risk, 3)) for s in sizes]
        is_larger = np.greater(ours, theirs)
        assert not is_larger.any() or (
            risk < 0.05 and np.min(ours, where=is_larger, initial=1) > 0.4
        )


def test_samples_needed_is_the_least_that_suffices():
    needed = samples_needed(2, 0.9, 0.05, method="factor-two")
    enough, fewer = (select(COINS, [0], counts=[s], **METHOD) for s in (needed, needed - 1))
    assert (enough.factor, enough.epsilon <= 0.9 < fewer.epsilon) == (2, True)


@pytest.mark.parametrize("samples", [1, 8, 13])
def test_too_few_samples_give_the_even_mixture(samples):
    found = select(COINS, [0], counts=[samples], **METHOD)
    assert (found.epsilon, found.opt_lower_bound) == (1, 0)
    assert found.distribution == pytest.approx([0.7, 0.3])
    found = select([stats.norm(), stats.norm(4)], np.zeros(samples), **METHOD)
    assert (found.epsilon, type(found.distribution), list(found.weights)) == (1, Mixture, [0.5] * 2)


def test_one_more_sample_is_enough_to_play():
    found = select(COINS, [0], counts=[14], **METHOD)
    assert (found.epsilon, found.distribution[0] == pytest.approx(0.7)) == (1, False)


@pytest.mark.parametrize(("limit", "signs"), [(9, [IDLE, READ, KEPT, READ]), (2, [IDLE, READ])])
def test_the_rounds_end_with_the_samples_or_at_their_limit(limit, signs):
    coins, profile = iter([0.9, 0.99, 0, 0.9, 0, 0]), np.array([1.0, 2])
    numbers = Constants(0.5, 0.25, 0.25, limit)
    rounds = module.play(2, [profile] * 2, lambda _: profile, coins.__next__, numbers)
    assert [sign for _, sign in rounds] == signs


def test_merging_loses_no_round_even_at_the_end():
    signs = [IDLE, IDLE, KEPT, READ, IDLE, READ, IDLE, IDLE]
    stretches = list(module.merged((Rounds(np.ones(1), 0.5), sign) for sign in signs))
    assert [each[2:] for each in stretches] == [(3, KEPT), (1, READ), (2, READ), (2, IDLE)]
    assert sum(each.shares for each in stretches) == pytest.approx(8 / 3)


def test_a_truth_far_from_all_candidates_shows_in_the_lower_bound():
    found = select(np.eye(3), range(3), counts=[10_000] * 3, **METHOD)
    assert 0.55 < found.opt_lower_bound <= 2 / 3


@pytest.mark.parametrize(("dimension", "samples"), [(1, 100), (3, 2000)])
def test_the_law_keeps_the_shape_of_points_and_can_be_stored(dimension, samples, rng):
    bells = [stats.multivariate_normal([mean] * dimension) for mean in (0, 1, 2)]
    law = select(bells, bells[1].rvs(samples, rng), **METHOD).distribution
    each = (dimension,) * (dimension > 1)
    shapes = [np.shape(law.rvs(size, 0)) for size in (None, 0, (2, 5))]
    assert shapes == [each, (0, *each), (2, 5, *each)]
    assert law.rvs(2000, 0).mean() == pytest.approx(1, abs=0.3)
    copy, points = pickle.loads(pickle.dumps(law)), law.rvs(4, 0)
    assert (copy.rvs(4, 0) == points).all()
    assert (copy.pdf(points) == law.pdf(points)).all()


def test_a_run_that_kept_no_draw_still_draws(monkeypatch):
    monkeypatch.setattr(quantile_law, "KEPT_WEIGHTS", 0)
    apart = [stats.uniform(2 * k) for k in range(9)]
    law = select(apart, np.full(20, -5.0), **METHOD).distribution
    assert len(law._history.draws) == 0
    assert law.pdf(law.rvs(20, 0)) == pytest.approx(1 / 9)


def test_counts_beside_densities_keep_their_fractions(rng):
    laws = [stats.poisson(3), stats.norm(3)]
    law = select(laws, rng.normal(3, 1, 2000), **METHOD).distribution
    assert stats.kstest(law.rvs(1000, rng), laws[1].cdf).statistic < 0.15


def test_a_density_that_rounding_loses_is_refused(rng):
    with pytest.raises(InputError, match="row 0 is lost to rounding"):
        select([stats.gamma(0.05, loc=100), stats.norm(105)], rng.normal(105, 1, 500), **METHOD)


def test_a_run_out_of_reach_is_refused():
    with pytest.raises(InputError, match="past its limit"):
        select(np.ones((10_000, 1)), [0], counts=[10**7], **METHOD)


def test_draws_are_made_in_few_batches(rng, spy):
    calls = spy(Profiles, "draws")
    select([stats.norm(mean) for mean in np.linspace(-1, 1, 20)], rng.normal(size=5000), **METHOD)
    assert len(calls) < 15


def test_a_mass_in_doubt_raises_epsilon_as_the_spec_says(monkeypatch):
    laws, samples = [stats.norm(), stats.norm(1)], np.random.default_rng(0).normal(size=2000)
    clean = select(laws, samples, **METHOD).epsilon
    monkeypatch.setattr(weighted, "doubt", lambda problem: 0.001)
    y = math.sqrt(2 * math.log(3 / 0.05) / 2000)
    q = math.sqrt(math.log(6 * 2 / 0.05) / (2 * (1 - y) * 2000))
    gamma = 2 * q * (2 + q) / (1 - q)
    added = 0.001 * (1 + q) / (gamma * (1 - q)) * 2 / (2 - gamma)
    assert select(laws, samples, **METHOD).epsilon - clean == pytest.approx(added, rel=0.02)
