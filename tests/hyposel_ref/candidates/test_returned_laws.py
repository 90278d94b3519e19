"""Every law that is returned on the line has the same methods, and prints as its name."""

import pickle

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import Mixture, fit, parse_law, select

NAMES = [
    "norm(loc=1, scale=2)",
    "poisson(mu=3)",
    "poisson(mu=3, loc=0.5)",
    "point(2.5)",
    "rounded(norm(loc=3, scale=4), 0.1)",
    "scaled(binom(n=30, p=0.6), 1/30)",
    "0.3*norm(loc=-4, scale=1) + 0.7*gamma(a=2)",
    "0.3*point(0) + 0.7*expon(scale=2)",
    "0.25*point(-1) + 0.75*point(0.1)",
    "0.5*rounded(norm(loc=-9, scale=1), 0.1) + 0.5*rounded(norm(loc=0, scale=2), 0.1)",
    "0.2*point(0) + 0.8*scaled(poisson(mu=4), 0.5, -2)",
]
LEVELS = np.array([0.001, 0.1, 0.25, 0.3, 0.5, 0.9, 0.999])


def assert_consistent(law):
    """Hold each method against the law's own draws."""
    draws = law.rvs(40_000, random_state=0)
    places = law.ppf(LEVELS)
    seen = (draws[:, None] <= places).mean(axis=0)
    assert law.cdf(places) == pytest.approx(seen, abs=0.012)
    assert (law.cdf(places) >= LEVELS - 1e-12).all()
    assert (law.cdf(places - 1e-6) < LEVELS).all()
    assert law.sf(places) == pytest.approx(1 - law.cdf(places))
    assert law.interval(0.8) == pytest.approx((places[1], places[5]))
    assert law.median() == pytest.approx(places[4], abs=0.06)
    assert law.mean() == pytest.approx(draws.mean(), abs=0.03 * draws.std() + 1e-12)
    assert (law.std(), law.var()) == pytest.approx((draws.std(), draws.var()), rel=0.05)
    assert np.shape(law.ppf(0.3)) == np.shape(law.cdf(0.3)) == np.shape(law.rvs()) == ()
    kinds = [name for name in ("pdf", "pmf") if hasattr(law, name)]
    assert sum(getattr(law, name)(places) for name in kinds).all()
    for name in kinds:
        logs = getattr(law, f"log{name}")(places)
        assert np.exp(logs) == pytest.approx(getattr(law, name)(places))


@pytest.mark.parametrize("name", NAMES)
def test_a_named_law_has_all_methods(name):
    law = pickle.loads(pickle.dumps(parse_law(name)))
    assert repr(law) == str(law) == name
    assert_consistent(law)


@pytest.mark.parametrize(
    "make",
    [
        lambda z, rng: z,
        lambda z, rng: np.append(z, z + 6),
        lambda z, rng: np.append(z, z + 6).round(1),
        lambda z, rng: np.where(z < -0.5, 0, np.exp(z / 2)),
        lambda z, rng: rng.poisson(4, 500) / 2,
    ],
)
def test_a_fit_has_all_methods_and_a_density(make, rng):
    found = fit(make(rng.normal(size=1000), rng), rng=0)
    assert_consistent(found.distribution)
    assert found.distribution.pdf(1.0) > 0
    assert [repr(each.distribution) for each in found.ranking] == [e.name for e in found.ranking]


@pytest.mark.parametrize("method", ["mixture", "weighted-quantiles"])
def test_an_output_that_is_no_candidate_has_them_too(method, rng):
    laws = [stats.norm(-1), stats.Normal(mu=1), stats.laplace(0, 3)]
    found = select(laws, rng.normal(size=400) * 1.5, method=method, rng=rng)
    assert found.index is None
    assert_consistent(found.distribution)
    assert select([found.distribution, stats.norm(9)], [0.0] * 9, rng=rng).index == 0


def test_a_mixture_has_its_exact_quantiles_and_moments():
    law = Mixture([stats.uniform(0, 1), stats.uniform(9, 2)], [0.25, 0.75])
    assert repr(law) == "0.25*uniform(loc=0, scale=1) + 0.75*uniform(loc=9, scale=2)"
    assert law.ppf([0, 0.125, 0.25, 0.625, 1]) == pytest.approx([0, 0.5, 1, 10, 11], rel=1e-14)
    assert np.isnan(law.ppf([-0.1, 1.1, np.nan])).all()
    assert law.var() == pytest.approx(0.25 / 12 + 0.75 * 4 / 12 + 0.25 * 0.75 * 9.5**2)
    assert not hasattr(law, "pmf")


def test_tails_keep_their_digits():
    law = parse_law("0.5*norm(0, 1) + 0.5*norm(1, 1)")
    assert law.sf(20) == pytest.approx(stats.norm.sf(19) / 2, rel=1e-6, abs=0)
    assert law.logpdf(100) == pytest.approx(stats.norm.logpdf(99) + np.log(0.5))
    rounded = parse_law("rounded(norm(0, 1), 1)")
    assert rounded.pmf(20) == pytest.approx(rounded.pmf(-20), abs=0)
