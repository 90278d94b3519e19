"""Fitted models as candidates. Expected laws come from SciPy's, and from the models' own draws."""

import copy
import pickle
import re
import runpy
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.mixture import BayesianGaussianMixture, GaussianMixture
from sklearn.neighbors import KernelDensity
from sklearn.pipeline import make_pipeline

from hyposel_ref import InputError, prepare, select
from hyposel_ref.candidates.models import law_of

_rng = np.random.default_rng(0)
# Two slanted humps of unequal weight, so that transposing or dropping anything shows.
DATA = _rng.normal(size=(30, 2)) @ [[1, 0.8], [0, 0.6]] + np.repeat([[0, 0], [4, 1]], [21, 9], 0)
WEIGHTS = np.append(0, np.linspace(0.1, 2, 29) ** 2)


def mixture(data=DATA, kind=GaussianMixture, **settings):
    return kind(n_components=2, random_state=0, init_params="k-means++", **settings).fit(data)


def normals(weights, means, covariances):
    parts = list(zip(weights, means, covariances, strict=True))
    return lambda x: sum(w * stats.multivariate_normal(m, c).pdf(x) for w, m, c in parts)


def of_mixture(kind, form):
    def make(data):
        model = mixture(data, kind, covariance_type=form)
        # SciPy reads a number, a vector or a matrix as a covariance.
        covariances = [model.covariances_] * 2 if form == "tied" else model.covariances_
        return model, normals(model.weights_, model.means_, covariances)

    return make


def of_kernels(width=0.7, weights=None, **settings):
    def make(data):
        model = KernelDensity(**{"bandwidth": width} | settings).fit(data, sample_weight=weights)
        d, shares = data.shape[1], np.ones(30) / 30 if weights is None else weights / weights.sum()
        h = width or 30 ** (-1 / (d + 4))
        if settings.get("kernel") != "tophat":
            return model, normals(shares, data, [h**2] * 30)
        volume = 2 * h if d == 1 else np.pi * h**2
        return model, lambda x: (np.linalg.norm(x[:, None] - data, axis=2) < h) @ shares / volume

    return make


def of_scipy(data):
    covariance = 0.6**2 * np.cov(data.T, aweights=WEIGHTS)
    model = stats.gaussian_kde(data.T, 0.6, WEIGHTS)
    return model, normals(WEIGHTS / WEIGHTS.sum(), data, [covariance] * 30)


MODELS = {
    **{form: of_mixture(GaussianMixture, form) for form in ("full", "tied", "diag", "spherical")},
    "bayesian": of_mixture(BayesianGaussianMixture, "full"),
    "scott": of_kernels(None, bandwidth="scott"),
    "weighted and approximate": of_kernels(weights=WEIGHTS, atol=0.1, rtol=0.5, leaf_size=2),
    "minkowski": of_kernels(metric="minkowski", metric_params={"p": 2}, algorithm="ball_tree"),
    "tophat": of_kernels(1.5, WEIGHTS, kernel="tophat"),
    "scipy": of_scipy,
}


def grid(dimension):
    """Return the midpoints of cells that cover the models' mass, and the size of a cell."""
    step = 0.01 if dimension == 1 else 0.2
    axes = np.meshgrid(*[np.arange(-10, 14, step) + step / 2] * dimension)
    return np.column_stack([axis.ravel() for axis in axes]), step**dimension


def own_draws(model, size):
    if isinstance(model, stats.gaussian_kde):
        return model.resample(size, 0).T
    return model.sample(size, 0) if isinstance(model, KernelDensity) else model.sample(size)[0]


@pytest.mark.parametrize("dimension", [1, 2])
@pytest.mark.parametrize("name", MODELS)
def test_a_law_has_the_density_of_its_draws_and_of_the_models_own(name, dimension, rng):
    model, density = MODELS[name](DATA[:, :dimension])
    law, (points, cell) = law_of(model), grid(dimension)
    masses, found = density(points) * cell, law.pdf(points.squeeze()) * cell
    assert np.allclose(found, masses, rtol=1e-8, atol=1e-200)
    assert found.sum() == pytest.approx(1, abs=5e-3 if name == "tophat" else 1e-5)
    # A first part of the draws would be off too, if they came sorted by component.
    ours = law.rvs(40_000, rng).reshape(-1, dimension)[:20_000]
    for draws in ours, own_draws(model, 20_000):
        for direction in np.array([[1, 0], [0.31, 1], [1, -1.37]])[:, :dimension]:
            for cut in np.arange(-2, 6, 0.4) * direction[0]:
                expected = masses[points @ direction < cut].sum()
                assert np.mean(draws @ direction < cut) == pytest.approx(expected, abs=0.016)


def test_a_flat_kernel_fills_its_ball_evenly(rng):
    law = law_of(KernelDensity(kernel="tophat", bandwidth=2).fit(np.zeros((1, 3))))
    assert law.pdf([[1, 1, 1], [2, 1, 0]]) == pytest.approx([1 / (4 / 3 * np.pi * 8), 0])
    assert stats.kstest(np.linalg.norm(law.rvs(5000, rng) / 2, axis=1) ** 3, "uniform")[1] > 1e-3


def test_the_scores_of_a_bayesian_mixture_are_no_density():
    points, cell = grid(2)
    assert np.exp(mixture(kind=BayesianGaussianMixture).score_samples(points)).sum() * cell < 0.9


def test_draws_follow_the_callers_generator_and_not_the_models_seed(rng):
    law = law_of(mixture())
    assert not np.isin(law.rvs(50, rng), law.rvs(50, rng)).any()
    assert (law.rvs(50, 7) == law.rvs(50, 7)).all()


def test_data_far_from_zero_keep_their_digits():
    near = mixture(covariance_type="diag")
    far = copy.deepcopy(near)
    far.means_ += 1e9
    assert law_of(far).logpdf(DATA + 1e9) == pytest.approx(near.score_samples(DATA), abs=1e-4)


@pytest.fixture(scope="module")
def rivals():
    return [
        mixture(DATA + 9),
        mixture(DATA - 9, BayesianGaussianMixture),
        KernelDensity(kernel="tophat").fit(DATA + np.array([9, -9])),
        stats.gaussian_kde((DATA + np.array([-9, 9])).T),
        stats.multivariate_normal([0, 0]),
    ]


@pytest.mark.parametrize("index", range(4))
def test_the_model_behind_the_samples_is_returned_as_it_came(index, rivals):
    samples, before = own_draws(rivals[index], 500), pickle.dumps(rivals[:4])
    samples[::20] = 1e3
    found = select(rivals, samples, rng=0)
    assert found.distribution is rivals[index]
    assert found.epsilon < 0.4
    assert (found.distance_lower_bound, found.distance_upper_bound) == (None, None)
    assert pickle.dumps(rivals[:4]) == before
    assert type(pickle.loads(pickle.dumps(found)).distribution) is type(rivals[index])
    assert select(pickle.loads(pickle.dumps(prepare(rivals))), samples, rng=0).index == index


@pytest.mark.parametrize("method", ["mixture", "factor-two"])
def test_an_output_made_of_several_models_is_a_law_that_pickles(method, rng):
    models = [mixture(), stats.gaussian_kde(DATA.T + 20), KernelDensity().fit(DATA - 20)]
    samples = np.concatenate([own_draws(model, 1000) for model in models[:2]])
    found = select(models, samples, method=method, rng=rng)
    law = pickle.loads(pickle.dumps(found)).distribution
    draws = law.rvs(400, rng)
    shares = np.histogram(draws[:, 1], [-40, -10, 10, 40])[0] / 400
    # Any one candidate is 1/2 from the truth, and the even mixture is 1/3 from it.
    assert np.abs(shares - [0, 0.5, 0.5]).sum() / 2 < 0.25
    assert np.isfinite(law.logpdf(draws[:5])).all()


@pytest.mark.parametrize("shape", [(-1,), (-1, 1)])
def test_one_dimension_may_be_a_column_and_may_meet_laws_on_the_line(shape):
    models = [stats.norm(9), stats.gaussian_kde(DATA[:, 0] - 9), mixture(DATA[:, :1])]
    assert select(models, own_draws(models[2], 300).reshape(shape), rng=0).index == 2


def changed(model, **attributes):
    vars(model).update(attributes)
    return model


class Shifted(GaussianMixture):
    def sample(self, n_samples=1):
        return super().sample(n_samples)[0] + 5, None


def look_alike():
    kind = type("GaussianMixture", (), {"__module__": GaussianMixture.__module__, "fit": None})
    return changed(kind(), **vars(mixture()))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (GaussianMixture, "not fitted"),
        (BayesianGaussianMixture, "not fitted"),
        (KernelDensity, "not fitted"),
        (lambda: KernelDensity(kernel="epanechnikov").fit(DATA), "kernel 'epanechnikov'"),
        (lambda: KernelDensity(metric="manhattan").fit(DATA), "not Euclidean"),
        (lambda: changed(KernelDensity(metric="l1").fit(DATA), metric="l2"), "not Euclidean"),
        (lambda: changed(mixture(), covariance_type="diag"), "covariance_type"),
        (lambda: changed(mixture(), weights_=np.array([0.5, 0.2])), "sum to 0.7"),
        (lambda: changed(mixture(), weights_=np.array([1.5, -0.5])), "weight of 0 or more"),
        (lambda: changed(mixture(), means_=np.full((2, 2), np.nan)), "not all finite"),
        (lambda: changed(mixture(), covariances_=np.ones((2, 2, 2))), "positive definite"),
        (lambda: mixture(DATA[:, :1]), r"dimension 1, but each sample has shape \(2,\)"),
        (lambda: mixture(kind=Shifted), "subclass of GaussianMixture"),
        (lambda: changed(mixture(), sample=print), "a method replaced"),
        (look_alike, "GaussianMixture lacks rvs.*, and one of pdf.*only a bare"),
        (lambda: make_pipeline(KernelDensity()).fit(DATA), "Pipeline lacks rvs.*only a bare"),
        (lambda: SimpleNamespace(rvs=print), "lacks one of pdf, logpdf, pmf and logpmf$"),
        (lambda: SimpleNamespace(pdf=print), r"lacks rvs\(size=, random_state=\)$"),
    ],
)
def test_what_has_no_known_law_is_refused_with_its_place_and_cause(make, message):
    unusable = make()
    for others in [], [stats.multivariate_normal([0, 0])]:
        with pytest.raises(InputError, match=f"row {len(others)} .*{message}"):
            select([*others, unusable], DATA)


def test_a_single_model_is_no_set_of_candidates():
    with pytest.raises(InputError, match="not a single one"):
        select(mixture(), DATA)


def test_a_subclass_that_is_a_distribution_is_taken_at_its_word(rng):
    class Own(GaussianMixture):
        rvs, logpdf = (
            stats.multivariate_normal([9, 9]).rvs,
            stats.multivariate_normal([9, 9]).logpdf,
        )

    assert select([mixture(DATA + 7), mixture(kind=Own)], rng.normal(9, 1, (300, 2))).index == 1


def test_named_columns_must_come_in_one_order():
    frame = pd.DataFrame(DATA, columns=["x", "y"])
    model, swapped = mixture(frame), frame[["y", "x"]]
    assert select([mixture(frame + 9), model], frame, rng=0).distribution is model
    for models, samples in ([model], swapped), ([model, mixture(swapped)], DATA):
        with pytest.raises(InputError, match="was fitted on the columns"):
            select(models, samples)


@pytest.mark.parametrize(("far", "dtype"), [(1e15, np.float64), (1e6, np.float32)])
def test_kernels_that_are_narrower_than_the_floats_count_in_epsilon(far, dtype):
    def epsilon(place, share):
        model = KernelDensity(bandwidth=0.1).fit([[0], [place]], sample_weight=[1 - share, share])
        return select([model, stats.norm()], DATA[:, 0].astype(dtype), rng=0).epsilon

    # The doubtful share counts twice in each of 2e and σ.
    assert epsilon(far, 0.02) - epsilon(9, 0.02) == pytest.approx(4 * 0.02, abs=2e-3)
    with pytest.raises(InputError, match="lost to rounding"):
        epsilon(far, 0.5)


def test_scikit_learn_is_never_imported(root):
    sources = "\n".join(path.read_text("utf-8") for path in (root / "hyposel_ref").rglob("*.py"))
    assert not re.search(r"(import|from) sklearn|import_module\(.sklearn", sources)


def test_outliers_mislead_likelihood_in_the_example_but_not_select(root):
    trial = runpy.run_path(str(root / "examples/models.py"))["trial"]
    chosen, likeliest, _, best, _ = trial(2, (0, 0.05), 0)
    assert chosen < best + 0.05 < likeliest - 0.2
