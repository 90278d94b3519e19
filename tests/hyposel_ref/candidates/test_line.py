import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, Mixture, check_certificate, prepare, select
from hyposel_ref.candidates.real_line.named import Point, Rounded
from hyposel_ref.methods.table import METHODS
from hyposel_ref.samples import tally

HISTOGRAM = stats.rv_histogram(([1, 3], [0, 1, 2]))
CASES = {
    "tiny": [stats.norm(k * 1e-9, 1e-9) for k in range(3)],
    "huge": [stats.expon(0, k * 1e12) for k in (1, 2, 4)],
    "heavy": [stats.pareto(b) for b in (0.05, 0.1, 0.3)],
    "unbounded": [stats.gamma(a) for a in (0.05, 0.1, 0.3)],
    "all scales": [stats.norm(0, scale) for scale in (1e-9, 1, 1e12)],
    "newer classes": [stats.Normal(mu=k, sigma=1) for k in range(3)],
    "newer discrete": [stats.Binomial(n=10, p=p) for p in (0.3, 0.5, 0.7)],
    "newer mixture": [stats.Normal(), stats.Mixture([stats.Normal(), stats.Normal(mu=5, sigma=1)])],
    "counts": [stats.poisson(3), stats.nbinom(2, 0.3), stats.zipf(2)],
    "wide counts": [stats.poisson(1e9 + k * 3e4) for k in range(3)],
    "shifted counts": [stats.poisson(3, loc=0.5), stats.skellam(2, 3), stats.poisson(3)],
    "both kinds": [stats.norm(3, 2), stats.poisson(3), stats.uniform(0, 6)],
    "spike": [stats.expon(), Mixture([Point(0.5), stats.expon()], [0.4, 0.6]), Point(0.5)],
    "listed": [stats.poisson(1), stats.rv_discrete(values=([0, 2], [0.5, 0.5]))],
    "histogram": [stats.uniform(0, 2), HISTOGRAM],
    "rounded": [Rounded(stats.norm(k), 0.1) for k in range(3)],
}


def draw(law, size, rng):
    return (
        law.rvs(size=size, random_state=rng) if hasattr(law, "rvs") else law.sample(size, rng=rng)
    )


@pytest.mark.parametrize("name", CASES)
def test_the_true_candidate_is_chosen_with_a_small_epsilon(name, rng):
    laws = CASES[name]
    found = select(laws, draw(laws[1], 5000, rng), rng=rng)
    assert found.distribution is laws[1]
    assert found.epsilon < 0.12
    assert found.opt_lower_bound == 0


def test_semi_distances_match_the_closed_form():
    # The Scheffé set of two unit normals is a half-line from their midpoint.
    found = select([stats.norm(0), stats.norm(2)], [-1, 3], counts=[7000, 3000])
    assert found.certificate.max_semi_distance == pytest.approx(0.3 - stats.norm.sf(1), abs=0.01)


def test_narrow_discrete_candidates_equal_their_table(rng):
    laws, samples = [stats.binom(12, p) for p in (0.4, 0.5, 0.6)], rng.binomial(12, 0.47, 900)
    by_name, by_table = select(laws, samples), select([law.pmf(range(13)) for law in laws], samples)
    assert by_name.certificate.max_semi_distance == pytest.approx(
        by_table.certificate.max_semi_distance
    )
    assert by_name.epsilon == pytest.approx(by_table.epsilon)


def test_the_cells_do_not_depend_on_the_values(rng):
    cells = [
        prepare(CASES["heavy"]).observe(tally(rng.random(500) * k), rng).cells for k in (1, 99)
    ]
    assert np.array_equal(cells[0].axes[0].cuts, cells[1].axes[0].cuts)


def test_a_tail_too_heavy_to_tabulate_raises_epsilon():
    samples = {"samples": [1, 2], "counts": [10**6, 10**6]}
    assert select([stats.zipf(1.1), stats.zipf(2)], **samples).epsilon > 1
    assert select([stats.zipf(3), stats.zipf(2)], **samples).epsilon < 0.01


def test_a_large_grid_runs_on_the_kernel_and_certifies(rng):
    grid = prepare([stats.Normal(mu=m, sigma=1) for m in np.linspace(-3, 3, 801)])
    samples = rng.normal(1, 1, 4000)
    found = select(grid, samples, rng=rng)
    assert grid.observe(tally(samples), rng).table.compiled
    assert found.distribution.mean() == pytest.approx(1, abs=0.1)
    assert check_certificate(grid, samples, found.certificate) is None


@pytest.mark.parametrize(
    "method", [name for name in METHODS if name not in ("improper", "cutting-with-margin")]
)
def test_every_method_takes_named_distributions(method, rng):
    laws = {"far": stats.norm(9), "near": stats.norm(0), "wide": stats.norm(0, 30)}
    found = select(laws, rng.normal(size=6000), method=method, opt_bound=0, rng=rng)
    if method in ("weighted-quantiles", "factor-two"):
        assert stats.kstest(found.distribution.rvs(2000, rng), "norm").statistic < 0.1
    else:
        assert found.name == "near" or found.weights[1] > 0.9


@pytest.mark.parametrize(
    ("law", "message"),
    [(stats.norm(0, -1), "not valid"), (stats.norm([0, 1]), "arrays"), (stats.gamma, "missing")],
)
def test_an_unusable_candidate_is_named(law, message):
    with pytest.raises(InputError, match=f"'bad'.*{message}"):
        select({"good": stats.norm(), "bad": law}, [0.5])


@pytest.mark.parametrize(
    ("law", "message"),
    [(stats.poisson(4, loc=0.1), "shift the data"), (stats.vonmises(4, loc=3), "circle")],
)
def test_a_law_whose_cdf_and_draws_disagree_is_refused(law, message):
    with pytest.raises(InputError, match=message):
        prepare([law, stats.vonmises(4)])


def test_noise_in_rounded_values_changes_nothing(rng):
    clean = rng.normal(size=3000).round(1)
    forms = clean, clean.astype(np.float32), (clean + 100.3).round(1) - 100.3
    assert len({select(CASES["rounded"], v).certificate.max_semi_distance for v in forms}) == 1


def test_a_narrow_density_keeps_its_samples_beside_a_lattice(rng):
    laws = [stats.poisson(0.001), stats.norm(0, 1e-12)]
    assert select(laws, rng.normal(0, 1e-12, 500)).index == 1


def test_listed_points_that_share_a_cell_void_the_guarantee():
    far = [stats.rv_discrete(values=([point], [1])) for point in (1e17, 2e17)]
    found = select([stats.poisson(3), *far], [2e17], counts=[10_000], rng=0)
    assert found.index == 2 or found.epsilon >= 1


def test_draws_that_a_lattice_takes_do_not_raise_the_lower_bound():
    law = stats.norm(1e13, 1000)
    with pytest.warns(UserWarning, match="too coarse"):
        found = select([law, Rounded(law, 0.1)], law.rvs(20_000, random_state=0), rng=0)
    assert found.opt_lower_bound == 0
    law = stats.norm(1.5e12, 1000)
    found = select([law, Rounded(law, 0.1)], law.rvs(100_000, random_state=0), rng=0)
    assert found.opt_lower_bound == 0
