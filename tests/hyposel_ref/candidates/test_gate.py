"""A law whose CDF, density and draws disagree never makes a bound false."""

import tracemalloc
import warnings

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, Mixture, parse_law, select
from hyposel_ref.candidates.densities import density
from hyposel_ref.candidates.gate import Gate
from hyposel_ref.fitting.held_out import class_table

ELSEWHERE = stats.multivariate_normal(9)  # Beside it, candidates are only drawn and evaluated.


class Bell:
    """The standard normal law, with any methods replaced."""

    def __init__(self, **changes):
        law = stats.norm()
        vars(self).update({name: getattr(law, name) for name in ("rvs", "pdf", "cdf", "ppf")})
        vars(self).update(changes)


def falling(start, value=0.0):
    return Bell(cdf=lambda x: np.where(x > start, value, stats.norm.cdf(x)))


@pytest.mark.parametrize(
    "law",
    [
        stats.norm(1e13, 2),
        stats.gamma(0.001),
        stats.beta(2, 0.05, -3, 3),
        stats.t(0.05),
        stats.lognorm(20),
        stats.rv_histogram((np.arange(4000) % 2, np.linspace(0, 1, 4001)), density=False),
        stats.Normal(mu=3),
        stats.poisson(9e11),
        stats.poisson(3, loc=-0.5),
    ],
)
def test_an_honest_law_is_in_no_doubt_however_steep(law):
    gate, places = Gate(law), np.array([-1e6, -3, 0.5, 999, 1e15])
    assert gate.cdf(places) == pytest.approx(law.cdf(places))
    assert gate.doubt == 0


@pytest.mark.parametrize("value", [0, np.nan, 0.5])
def test_a_cdf_that_fails_far_out_is_used_where_it_holds(value):
    gate = Gate(falling(40, value))
    assert gate.cdf(np.array([999.0, 0, -999])) == pytest.approx([1, 0.5, 0], abs=1e-12)
    assert gate.doubt < 1e-12


def test_the_mass_past_a_failure_is_counted():
    gate = Gate(falling(4))
    assert gate.cdf(np.array([5.0])) <= stats.norm.cdf(4)
    assert stats.norm.sf(4) <= gate.failed < 0.001


def test_a_cdf_that_fails_on_much_mass_is_refused():
    with pytest.raises(InputError, match="row 0 cannot be used"):
        select([falling(1, 0.5), stats.norm(3)], [0.0])


@pytest.mark.parametrize("rival", [stats.norm(3), ELSEWHERE])
@pytest.mark.parametrize("wrap", [lambda law: law, lambda law: Mixture([law], [1])])
def test_an_outlier_where_the_cdf_falls_refutes_nothing(wrap, rival, rng):
    found = select([wrap(falling(40)), rival], np.append(rng.normal(size=1000), 999), rng=rng)
    assert (found.index, found.distance_lower_bound) == (0, 0)
    assert found.interval_error < 0.15


def flat_topped(shape, size, rng):
    """Exact draws of gennorm, whose CDF and draws in SciPy underflow near 0."""
    return rng.uniform(-1, 1, size) * rng.gamma(1 + 1 / shape, size=size) ** (1 / shape)


@pytest.mark.parametrize("method", ["best-first", "weighted-medians"])
@pytest.mark.parametrize("shape", [150, 200, 500])
def test_a_cdf_that_underflows_is_counted_and_named(shape, method, rng):
    with pytest.warns(UserWarning, match="draws of row 0 may disagree"):
        found = select(
            [stats.gennorm(shape), stats.norm()], flat_topped(shape, 4000, rng), method=method
        )
    assert found.opt_lower_bound == 0
    assert found.index == 1 or found.distance_lower_bound == 0


def test_weighted_quantiles_counts_it_too(rng):
    def epsilon(law):
        samples = flat_topped(200, 500, rng)
        return select([law, stats.norm()], samples, method="weighted-quantiles", rng=0).epsilon

    with pytest.warns(UserWarning, match="may disagree"):
        raised = epsilon(stats.gennorm(200)) - epsilon(stats.gennorm(50))
    # 2.4% of its draws are 0, and each moves a gain by up to 4, which counts 1.5 times.
    assert raised > 0.024 * (4 + 4 * 1.5)


def test_factor_two_counts_it_too(rng):
    def epsilon(law):
        samples = flat_topped(200, 4000, rng)
        return select([law, stats.norm()], samples, method="factor-two", rng=0).epsilon

    with pytest.warns(UserWarning, match="may disagree"):
        raised = epsilon(stats.gennorm(200)) - epsilon(stats.gennorm(50))
    # Here γ is below 1/8, and the doubt counts 1/γ times.
    assert raised > 0.024 * (4 + 8)


def test_draws_that_pile_up_are_doubtful_without_cells_too(rng):
    with pytest.raises(InputError, match="row 0 underflows"):
        select([stats.gennorm(500), ELSEWHERE], flat_topped(500, 500, rng), rng=rng)


@pytest.mark.parametrize(
    "law",
    [
        Bell(cdf=stats.norm(0.5).cdf, ppf=stats.norm(0.5).ppf),
        Bell(rvs=stats.norm(0.5).rvs),
        Bell(pdf=lambda x: 0.8 * stats.norm.pdf(x)),
    ],
)
def test_any_one_wrong_method_is_noticed(law):
    assert Gate(law).doubt > 0.2
    with pytest.raises(InputError, match="disagree"):
        class_table([law], np.array([0.0, 1]))


@pytest.mark.parametrize("count", [21, 51, 201])
def test_the_doubt_of_an_interpolated_cdf_is_near_its_true_distance(count):
    knots, fine = np.linspace(-6, 6, count), np.linspace(-6, 6, 200_001)
    law = Bell(cdf=lambda x: np.interp(x, knots, stats.norm.cdf(knots)))
    distance = np.abs(np.diff(law.cdf(fine) - stats.norm.cdf(fine))).sum() / 2
    assert distance < Gate(law).doubt < 5 * distance


def test_draws_that_wrap_round_are_refused_or_give_no_figure(rng):
    with pytest.raises(InputError, match="where its CDF has no mass"):
        select([stats.vonmises_line(2, loc=3), stats.norm()], [0.0])
    found = select([stats.vonmises(4, loc=3), ELSEWHERE], rng.vonmises(3, 4, 2000), rng=rng)
    assert (found.index, found.opt_lower_bound, found.distance_lower_bound) == (0, 0, None)


@pytest.mark.parametrize("shift", [0.5, -7.25])
def test_a_count_with_a_shift_draws_its_own_points(shift, rng):
    counts = rng.poisson(3e6, 5000)
    epsilons = [
        select([stats.poisson(m, loc=s) for m in (3e6, 3.01e6)], counts + s, rng=0).epsilon
        for s in (0, shift)
    ]
    assert epsilons[1] == pytest.approx(epsilons[0], rel=0.05)
    laws, samples = [stats.poisson(m, loc=shift) for m in (3, 6)], rng.poisson(4.5, 500) + shift
    outputs = [
        select(laws, samples, method=m).distribution for m in ("mixture", "weighted-quantiles")
    ]
    for law in [*outputs, parse_law(f"poisson(3, loc={shift})")]:
        assert (law.rvs(20, random_state=0) % 1 == shift % 1).all()


def raising(*_):
    raise LookupError


@pytest.mark.parametrize("odd", [None, (0, 1), raising, lambda *_: "text", lambda *_: 0.5])
@pytest.mark.parametrize("name", ["support", "cdf", "ppf", "dist", "cov_object", "mean", "sample"])
def test_an_odd_optional_method_fails_no_call(name, odd, rng):
    found = select([Bell(**{name: odd}), stats.norm(3)], rng.normal(size=300), rng=rng)
    assert (found.index, found.opt_lower_bound, found.distance_lower_bound or 0) == (0, 0, 0)


@pytest.mark.parametrize("odd", [None, raising])
def test_one_density_that_works_is_enough(odd, rng):
    for law in Bell(logpdf=odd, cdf=None), Bell(pdf=odd, logpdf=stats.norm.logpdf):
        assert select([stats.norm(3), law], rng.normal(size=300), rng=rng).index == 1


@pytest.mark.parametrize(
    "law",
    [
        Bell(dist=stats.norm),
        Bell(
            rvs=lambda size, random_state: random_state.normal(size=(size, 1)),
            pdf=lambda x: stats.norm.pdf(np.ravel(x)),
        ),
    ],
)
def test_an_object_of_ones_own_does_as_well_as_scipys(law, rng):
    samples = rng.normal(size=2000)
    own, plain = (select([each, stats.norm(1)], samples, rng=0) for each in (law, stats.norm()))
    assert (own.index, own.epsilon) == (0, pytest.approx(plain.epsilon))


@pytest.mark.parametrize("name", ["cdf", "ppf"])
def test_any_error_of_a_method_that_is_needed_names_the_candidate(name):
    def partial(x):
        return (raising if np.ptp(x) > (0.9 if name == "ppf" else 16) else getattr(Bell(), name))(x)

    with pytest.raises(InputError, match="row 1 cannot be used"):
        select([stats.cauchy(), Bell(**{name: partial})], [0.0, 1.0])


TABLE = stats.rv_discrete(name="poisson", values=([1, 2, 3], [0.5, 0.3, 0.2]))


class Times:
    """A multiple of a table, which it keeps where a frozen law keeps its family."""

    dist = TABLE

    def __init__(self, factor):
        self.factor = factor

    def rvs(self, size, random_state):
        return TABLE.rvs(size=size, random_state=random_state) * self.factor

    def pmf(self, x):
        return (np.equal.outer(x, TABLE.xk * self.factor) * TABLE.pk).sum(axis=-1)


def shifted_mixture():
    """Another's class with the name and the attributes of a mixture."""
    law = type("Mixture", (), {"rvs": stats.norm(10).rvs, "pdf": stats.norm(10).pdf})()
    law.components, law.weights = [stats.norm()], [1]
    return law


@pytest.mark.parametrize(
    ("truth", "rival"),
    [
        (TABLE, stats.poisson(2)),
        (Times(10), stats.poisson(17)),
        (type("Point", (Times,), {})(10), stats.poisson(17)),
        (type("DiscreteDistribution", (Times,), {})(10), stats.poisson(17)),
        (shifted_mixture(), stats.norm(10, 3)),
    ],
)
def test_a_law_is_what_its_methods_say_and_not_what_it_is_called(truth, rival, rng):
    found = select([rival, truth], truth.rvs(size=2000, random_state=rng), rng=rng)
    assert (found.index, found.opt_lower_bound, found.distance_lower_bound or 0) == (1, 0, 0)


@pytest.mark.parametrize(("factor", "bound"), [(0.5, 0), (0.1, None)])
def test_narrow_samples_give_a_distance_only_if_they_hold_the_points(factor, bound, rng):
    samples = Times(factor).rvs(2000, rng).astype("float32")
    assert select([Times(factor)], samples, rng=rng).distance_lower_bound == bound


class Wide:
    def __init__(self, centre):
        self.centre = centre

    def rvs(self, size, random_state):
        return random_state.standard_normal((size, 100)) + self.centre

    def logpdf(self, x):
        return -((x - self.centre) ** 2).sum(axis=1) / 2


def test_draws_in_many_dimensions_are_made_in_blocks_with_the_same_result(monkeypatch, rng):
    laws, samples = [Wide(0.1), Wide(0)], rng.standard_normal((50, 100))
    whole = select(laws, samples, rng=0)
    monkeypatch.setattr(density, "BLOCK_NUMBERS", 10_000)
    monkeypatch.setattr(density, "CACHED_NUMBERS", 10_000)
    tracemalloc.start()
    with warnings.catch_warnings(action="error"):
        found = select(laws, samples, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.certificate.max_semi_distance == whole.certificate.max_semi_distance
    assert peak < 4000 * 100 * 8 / 2  # Half of one candidate's draws.
