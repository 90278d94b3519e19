import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, parse_law, samples_needed, select
from hyposel_ref.algorithms import weighted_quantiles as module
from hyposel_ref.algorithms.weighted_quantiles import Rounds
from hyposel_ref.candidates.densities.profiles import Profiles
from hyposel_ref.candidates.real_line.named import Named, Rounded
from hyposel_ref.methods import quantile_law

METHOD = {"method": "weighted-quantiles", "rng": 0}
COINS = [[0.5, 0.5], [0.9, 0.1]]


@pytest.fixture(autouse=True)
def quick_normaliser(monkeypatch):
    monkeypatch.setattr(quantile_law, "NORMALISER_DRAWS", 2**14)


def test_the_constants_are_those_of_the_spec():
    root = math.sqrt(math.log(14) / 40_000)
    drift = 6 * root + 4 * math.sqrt(math.log(40) / 80_000)
    assert module.constants(7, 40_000, 0.05, 2.5) == pytest.approx((2 / 3, root / 3, drift, 0.001))
    many = module.constants(7, 10**12, 0.05, 2.5)
    assert many.floor == pytest.approx(many.drift / 2)


def test_a_round_worked_by_hand(fractions):
    played = module.round_of(fractions("1/8 1/8 1/4 1/4 1/8 1/8").reshape(2, 3), Fraction(2, 3))
    assert (played.weights.tolist(), played.levels) == (
        fractions("3/8 1/4 3/8").tolist(),
        Fraction(1, 3),
    )
    # At X, u = 3 and f = (0, 1, 2/9). At Y, u = 2, f = (8/9, 0, 0) and ρ = 1/2.
    gains = module.round_gains(played, fractions("5 1 3"), fractions("2 4 6"), Fraction(2, 3))
    assert gains.ravel().tolist() == fractions("4/9 -1 -2/9 7/9 -2/3 1/9").tolist()


def test_the_average_follows_each_points_own_order():
    played = Rounds(np.array([[0.5, 0.25, 0.25], [0.25, 0.25, 0.5]]), np.array([0.5, 0.75]))
    profiles = np.array([[1.0, 2, 3], [30, 20, 10], [4, 5, 9]])
    found = module.raised_average(profiles, [played, played], 0.5)
    assert found.tolist() == pytest.approx([2 + 1, 20 + 10, 6.5 + 3])


@pytest.mark.parametrize("factor", [2, 3.01, 1, -2.5, math.nan, math.inf, "2.5", True])
def test_a_factor_out_of_range_is_refused(factor):
    with pytest.raises(InputError, match="above 2 and at most 3"):
        select(COINS, [0, 1], factor=factor, **METHOD)


def test_a_method_that_would_ignore_the_factor_refuses_it():
    with pytest.raises(InputError, match="best-first has a factor of its own"):
        select(COINS, [0, 1], factor=2.5)


@pytest.mark.parametrize("factor", [2.2, 3, Fraction(5, 2)])
def test_the_factor_is_reported_and_sets_the_samples(factor):
    needed = samples_needed(2, 0.5, 0.05, method="weighted-quantiles", factor=factor)
    enough, fewer = (
        select(COINS, [0], counts=[s], factor=factor, **METHOD) for s in (needed, needed - 1)
    )
    assert (enough.factor, enough.epsilon <= 0.5 < fewer.epsilon) == (factor, True)


@pytest.mark.parametrize("dimension", [1, 3])
def test_points_keep_their_shape_in_any_dimension(dimension, rng):
    bells = [stats.multivariate_normal([mean] * dimension) for mean in (0, 1, 5)]
    law = select(bells, bells[1].rvs(400, rng), **METHOD).distribution
    each = (dimension,) * (dimension > 1)
    assert [np.shape(law.rvs(size, 0)) for size in (None, 0, 1, (2, 5))] == [
        each,
        (0, *each),
        (1, *each),
        (2, 5, *each),
    ]
    assert [np.shape(law.pdf(law.rvs(size, 0))) for size in (None, 0, (2, 5))] == [(), (0,), (2, 5)]
    assert law.rvs(2000, 0).mean() == pytest.approx(1, abs=0.3)
    copy, points = pickle.loads(pickle.dumps(law)), law.rvs(4, 0)
    assert (copy.rvs(4, 0) == points).all()
    assert (copy.pdf(points) == law.pdf(points)).all()


def test_a_point_of_the_wrong_shape_is_refused(rng):
    bells = [stats.multivariate_normal([mean] * 3) for mean in (0, 1)]
    with pytest.raises(InputError, match=r"shape \(3,\)"):
        select(bells, bells[1].rvs(20, rng), **METHOD).distribution.pdf([1, 2])


def test_a_factor_next_to_2_still_draws_at_once(rng):
    found = select([stats.norm(), stats.norm(1)], rng.normal(size=50), factor=2 + 1e-12, **METHOD)
    assert (found.epsilon > 1, len(found.distribution.rvs(1000, 0))) == (True, 1000)


def test_samples_that_count_as_points_of_a_lattice_are_those_points(rng):
    laws = [Rounded(stats.norm(mean), 0.1) for mean in (0, 3, 6)]
    samples = laws[1].rvs(300, rng)
    clean, single = (select(laws, x, **METHOD).distribution for x in (samples, np.float32(samples)))
    assert not hasattr(clean, "pdf")
    assert clean.pmf([2.9, 3.0]).tolist() == single.pmf([2.9, 3.0]).tolist()
    assert clean.pmf(2.95) == 0 < clean.pmf(2.9)


def test_a_density_that_rounding_loses_is_refused(rng):
    with pytest.raises(InputError, match="row 0 is lost to rounding"):
        select([stats.gamma(0.05, loc=100), stats.norm(105)], rng.normal(105, 1, 500), **METHOD)


@pytest.mark.parametrize(
    "circular",
    [stats.vonmises(50), parse_law("1*vonmises(50)"), Named(stats.vonmises, {"kappa": 50})],
)
def test_a_circular_density_is_0_off_its_circle(circular, rng):
    found = select(
        [circular, stats.norm(2 * np.pi, 0.3)], circular.rvs(size=1500, random_state=rng), **METHOD
    )
    assert found.distribution.pdf(-2 * np.pi) < 1e-100
    assert (np.abs(found.distribution.rvs(500, 0)) > np.pi).mean() < 0.04


def test_a_grid_of_laws_takes_few_calls_of_each_density(rng, spy):
    calls = spy(Profiles, "draws")
    select([stats.norm(mean) for mean in np.linspace(-1, 1, 60)], rng.normal(size=600), **METHOD)
    assert len(calls) < 15


def test_the_logarithm_serves_where_the_density_overflows():
    bells = [stats.multivariate_normal([mean] * 150, 1e-6) for mean in (0, 1e-4)]
    law = select(bells, bells[0].rvs(40, 0), **METHOD).distribution
    assert 710 < law.logpdf(np.zeros(150)) < bells[0].logpdf(np.zeros(150)) + 1


class Column:
    """Draws and takes one dimension as a column."""

    def __init__(self, mean):
        self.law = stats.norm(mean)

    def rvs(self, size, random_state):
        return self.law.rvs((size, 1), random_state)

    def pdf(self, x):
        return self.law.pdf(x[:, 0])


def test_one_dimension_may_be_a_column(rng):
    law = select([Column(0), Column(4)], rng.normal(4, 1, 500), **METHOD).distribution
    assert law.pdf(4) > 5 * law.pdf(0)


def test_candidates_of_different_dimensions_are_refused(rng):
    bells = [stats.multivariate_normal([0] * size) for size in (2, 3)]
    with pytest.raises(InputError, match=r"row 1 draws shape \(3,\)"):
        select(bells, bells[0].rvs(20, rng), **METHOD)


def test_the_formulas_of_the_sampler_and_the_bounds():
    assert module.envelope(0.75) == 4
    assert module.floor_chance(0.5, 2) == 0.2
    assert module.opt_lower_bound(0.5, module.Constants(0.75, 0, 0.125, 0)) == 0.25
    sizes = 7, 1000, 0.05, 2.5
    assert module.quantiles_epsilon(*sizes) == pytest.approx(1.5 * module.drift_of(*sizes))
    # The quantile at 0.3 is 4, and the mixture's density is 5.
    played = Rounds(np.array([[0.25, 0.5, 0.25]]), np.array([0.3]))
    assert module.ratios(np.array([[10.0, 4, 2]]), played).tolist() == [0.8]
