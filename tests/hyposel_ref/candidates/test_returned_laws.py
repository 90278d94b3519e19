"""Every law that is returned on the line has the same methods, and prints as its name."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import Mixture, fit, parse_law, select
from hyposel_ref.candidates.real_line.named import Named, Point, Rounded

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
    assert law.isf(1 - LEVELS[[0, 5, 6]]) == pytest.approx(places[[0, 5, 6]])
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


@pytest.mark.parametrize("method", ["mixture", "weighted-quantiles", "factor-two"])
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


@pytest.mark.parametrize("step", [0.1, 0.3, 1, 2.5])
def test_a_rounded_law_draws_and_inverts_to_the_nearest_step(step):
    law, places = Rounded(Named(stats.norm, {"loc": 1, "scale": 2}), step), np.arange(-3, 3)
    below = stats.norm.cdf((places + 0.5) * step, 1, 2)
    assert law.ppf(below - 1e-12) == pytest.approx(places * step, abs=1e-12)
    drawn = np.random.default_rng(0).normal(1, 2, 9)
    assert law.rvs(9, 0) == pytest.approx(np.round(drawn / step) * step, abs=1e-12)


def test_tenths_are_as_written():
    assert Rounded(stats.uniform(), 0.1).ppf(0.31) == 0.3


NARROW = np.float32(0.7), np.float16(70.1), np.float32(-3e6)


@pytest.mark.parametrize(
    ("step", "values"),
    [(step, NARROW) for step in (0.1, 0.001, 2.5)]
    + [(step, 4e14 * step + np.arange(-12, 13) / 8) for step in (1, 2.5)],
)
def test_a_rounded_cdf_is_exact_at_narrow_floats_and_far_out(step, values):
    for x in values:
        place = Fraction(float(x)) / Fraction(step)
        leeway = 1e-9 + 1e-15 * abs(place) * (step != 1)
        is_point = abs(round(place) - place) <= leeway or type(x)(round(place) * step) == x
        last = round(place) if is_point else math.floor(place)
        law = stats.norm(float(x), 4 * step)
        assert Rounded(law, step).cdf(x) == pytest.approx(law.cdf((last + 0.5) * step), abs=1e-9)


@pytest.mark.parametrize("value", [0, -2.5, 0.1])
@pytest.mark.parametrize("is_stored", [False, True])
def test_a_point_is_selected_by_its_own_value(value, is_stored):
    point = Point(value)
    if is_stored:  # A pickle may have the value in the family, and no shift.
        vars(point).update(dist=stats.rv_discrete(values=([value], [1])), parameters={})
    found = select([Point(7), point], [value])
    assert (found.index, found.certificate.max_semi_distance) == (1, 0)
    assert point.mean() == value == point.rvs()


@pytest.mark.parametrize(("n", "p"), [(10, 0.3), (7, 0.5)])
def test_a_named_law_takes_a_whole_parameter_as_a_float(n, p):
    law, same = Named(stats.binom, {"n": float(n), "p": p}), stats.binom(n, p)
    assert np.array_equal(law.cdf(np.arange(12)), same.cdf(np.arange(12)))
    assert np.array_equal(law.rvs(size=5, random_state=0), same.rvs(size=5, random_state=0))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("0.5*norm(0, 1) + 0.5*norm(100, 1)", stats.norm(100).isf(2e-20)),
        ("rounded(norm(0, 1), 0.1)", 9.3),
    ],
)
def test_the_upper_tail_keeps_its_digits(name, expected):
    assert parse_law(name).isf(1e-20) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["rounded(norm(5, 1), 0.1)", "scaled(poisson(15), 1/3)"])
def test_a_narrow_float_is_the_point_that_rounds_to_it(name):
    law = parse_law(name)
    points = law.rvs(50, random_state=0)
    assert np.array_equal(law.pmf(points.astype("float32")), law.pmf(points))
    assert np.array_equal(law.cdf(points.astype("float32")), law.cdf(points))


def test_a_circular_component_has_its_mass_on_one_turn():
    law, wide = Mixture([stats.vonmises(2), stats.norm(0, 3)], [0.5, 0.5]), stats.norm(0, 3)
    assert (law.sf(7), 1 - law.cdf(7)) == pytest.approx([wide.sf(7) / 2] * 2)
    assert (law.pdf(7), np.exp(law.logpdf(7))) == pytest.approx([wide.pdf(7) / 2] * 2)


@pytest.mark.parametrize("method", ["best-first", "mixture"])
def test_a_normal_of_the_newer_kind_keeps_its_parameters_in_a_pickle(method):
    laws = [stats.Normal(mu=5, sigma=1), stats.Normal(mu=6, sigma=1)]
    result = select(laws, np.random.default_rng(0).normal(5, 1, 500), method=method, rng=0)
    loaded = pickle.loads(pickle.dumps(result))
    assert loaded.distribution.pdf(5.0) == pytest.approx(stats.norm.pdf(0), abs=0.03)
