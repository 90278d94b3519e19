import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, Mixture, prepare, select
from hyposel_ref.methods.table import METHODS

GAUSSIANS = [stats.multivariate_normal([x, 0, 0]) for x in (-3, 3, 0, 6)]


@pytest.mark.parametrize("method", [m for m in METHODS if METHODS[m].output != "masses"])
def test_multivariate_gaussians_are_told_apart(method, rng):
    samples = GAUSSIANS[2].rvs(1000, random_state=rng)
    found = select(
        GAUSSIANS, samples[np.argsort(samples[:, 0])], method=method, opt_bound=0, rng=rng
    )
    assert found.index == 2 or found.weights[2] > 0.9
    assert found.distribution.rvs(5, random_state=0).shape == (5, 3)
    assert found.distribution.pdf([0, 0, 0]) == pytest.approx((2 * np.pi) ** -1.5, rel=0.1)


def test_the_monte_carlo_error_is_counted(rng):
    found = select(GAUSSIANS, GAUSSIANS[0].rvs(2000, random_state=rng), rng=rng)
    error, drawn = np.sqrt(np.log(6 / 0.0375) / 4000), np.sqrt(np.log(18 / 0.0125) / 16_000)
    assert found.epsilon == pytest.approx(2 * error + 4 * drawn)


def test_preprocessed_counts_the_error_of_its_distances(rng):
    samples = GAUSSIANS[0].rvs(2000, random_state=rng)
    found = select(prepare(GAUSSIANS, alpha=0.2), samples, method="preprocessed", rng=rng)
    error, drawn = np.sqrt(np.log(6 / 0.01875) / 4000), np.sqrt(np.log(18 / 0.0125) / 16_000)
    rarity = np.log(12 / 0.009375) / 100_000
    wanted = (2 * error + 4 * drawn + 1.8 * (rarity**0.5 + rarity / 3)) / 0.8
    assert (found.index, found.factor, found.epsilon) == pytest.approx((0, 3.5, wanted))


@pytest.mark.parametrize("places", [[1, 1], [1, 1, 1], [0, 1, 0, 1, 1]])
def test_preprocessed_takes_equal_candidates(places, rng):
    laws, samples = [GAUSSIANS[i] for i in places], GAUSSIANS[1].rvs(100, random_state=rng)
    assert select(laws, samples, method="preprocessed", rng=rng).distribution is GAUSSIANS[1]


def test_the_domain_may_be_words():
    class Coin:
        def __init__(self, heads):
            self.heads = heads

        def rvs(self, size, random_state):
            return np.where(random_state.random(size) < self.heads, "heads", "tails")

        def pmf(self, words):
            return np.where(words == "heads", self.heads, 1 - self.heads)

    assert (
        select({"fair": Coin(0.5), "bent": Coin(0.9)}, ["heads"] * 90 + ["tails"] * 10).name
        == "bent"
    )


@pytest.mark.parametrize(
    ("candidates", "samples", "method", "message"),
    [
        (GAUSSIANS, np.zeros((5, 2)), "best-first", r"shape \(2,\)"),
        ([*GAUSSIANS, 3], np.zeros((5, 3)), "best-first", "row 4 is no distribution"),
        (GAUSSIANS, np.zeros((5, 3)), "improper", "finite domain"),
        (GAUSSIANS * 51, np.zeros((5, 3)), "preprocessed", "at most 200 candidates"),
    ],
)
def test_what_the_model_cannot_do_is_named(candidates, samples, method, message):
    with pytest.raises(InputError, match=message):
        select(candidates, samples, method=method)


@pytest.mark.parametrize("family", [stats.multivariate_normal, stats.multivariate_t])
def test_a_law_on_a_subspace_is_refused(family):
    flat = family([0, 0], np.diag([1, 0]), allow_singular=True)
    with pytest.raises(InputError, match="row 1 has a singular covariance"):
        select([family([0, 0], np.diag([1, 1e-4])), flat], flat.rvs(50, random_state=0))


POINTS_LAST = {
    "dirichlet": [stats.dirichlet(alpha) for alpha in ([1, 1, 1], [5, 2, 0.5])],
    "wishart": [stats.wishart(df, np.eye(2)) for df in (3, 9)],
    "invwishart": [stats.invwishart(df, np.eye(3)) for df in (4, 12)],
    "mixed": [
        Mixture([stats.dirichlet([a, 2]), stats.dirichlet([a, 3])], [0.5, 0.5]) for a in (1, 9)
    ],
}


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("name", POINTS_LAST)
def test_laws_that_take_points_along_the_last_axis(name, dtype, rng):
    laws = POINTS_LAST[name]
    found = select(laws, laws[1].rvs(300, random_state=rng).astype(dtype), rng=rng)
    assert (found.index, found.opt_lower_bound) == (1, 0)
