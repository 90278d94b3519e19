"""Fitted models of scikit-learn and SciPy as candidates.

A model stands for the law that its own ``sample`` or ``resample`` draws from. Only its fitted
parameters are read, and both draws and densities are computed here, so that they agree. The model's
own draws may repeat or come sorted, and its ``score_samples`` may be no density of them.
"""

import math
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.base import Candidates, describe
from hyposel_ref.candidates.densities.density import COARSE, DensityCandidates
from hyposel_ref.errors import InputError
from hyposel_ref.identity import is_frame
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.samples import Sample, read_sample

# So many distances from points to centres are held at once.
BLOCK_DISTANCES = 2**17
# How far a model's weights may miss 1. They may have single precision.
WEIGHT_TOLERANCE = 1e-5


class Bumps:
    """Weighted copies of one kernel: the laws of ``centre + root·Z``, for each centre.

    Z is standard normal, or if ``flat``, uniform on the unit ball. ``root`` is the lower Cholesky
    factor of ``covariance``. Both are vectors where the matrix is diagonal.
    """

    def __init__(self, weights: Any, centres: Any, covariance: Any, flat: bool = False) -> None:
        self.weights, self.centres = np.array(weights, float), np.array(centres, float)
        self.flat, self.dimension = flat, self.centres.shape[1]
        covariance = np.asarray(covariance, float)
        if not all(np.isfinite(each).all() for each in (self.weights, self.centres, covariance)):
            raise ValueError("its parameters are not all finite")
        if self.weights.shape != self.centres.shape[:1] or (self.weights < 0).any():
            raise ValueError("it needs a weight of 0 or more for each centre")
        if covariance.shape not in ((self.dimension,), (self.dimension,) * 2):
            raise ValueError("its covariances do not have the shape that its settings call for")
        if covariance.ndim == 2:
            self.root = np.linalg.cholesky(covariance)
            self.inverse = np.linalg.inv(self.root)
        elif (covariance > 0).all():
            self.root = np.sqrt(covariance)
            self.inverse = 1 / self.root
        else:
            raise ValueError("its variances are not all positive")

    def draw(self, size: int, rng: Rng) -> Array:
        noise = rng.standard_normal((size, self.dimension))
        if self.flat:
            radii = rng.random((size, 1)) ** (1 / self.dimension)
            noise *= radii / np.linalg.norm(noise, axis=1, keepdims=True)
        centres = rng.choice(self.centres, size, p=self.weights / self.weights.sum())
        return np.asarray(centres + _times(self.root, noise))

    @np.errstate(divide="ignore", over="ignore")
    def log_density(self, points: Array) -> Array:
        """Return the logarithm of the weighted sum of the kernels at each row."""
        from scipy.spatial.distance import cdist

        # Differences come first, lest data that are far from 0 lose their digits.
        origin = self.centres[self.weights.argmax()]
        points, centres = (_times(self.inverse, each - origin) for each in (points, self.centres))
        logs, log_weights = np.empty(len(points)), np.log(self.weights)
        step = max(1, BLOCK_DISTANCES // len(centres))
        for start in range(0, len(points), step):
            squares = cdist(points[start : start + step], centres, "sqeuclidean")
            kernels = np.where(squares < 1, 0, -np.inf) if self.flat else squares / -2
            logs[start : start + step] = _log_sums(kernels + log_weights)
        return logs - self._log_integral()

    def _log_integral(self) -> float:
        """Return the logarithm of the integral of a kernel whose peak is 1."""
        half = self.dimension / 2
        shape = -math.lgamma(half + 1) if self.flat else half * math.log(2)
        scales = self.root if self.root.ndim == 1 else self.root.diagonal()
        return float(half * math.log(math.pi) + shape + np.log(scales).sum())

    def coarse_weight(self, dtype: Any) -> float:
        """Return the weight of the kernels that are too narrow for such floats at their centres."""
        # The width along each coordinate, with the others held fixed.
        widths = self.root if self.root.ndim == 1 else 1 / np.linalg.norm(self.inverse, axis=0)
        with np.errstate(all="ignore"):
            is_fine = np.spacing(np.abs(self.centres).astype(dtype)) <= COARSE * widths
        return float(self.weights[~is_fine.all(axis=1)].sum())


def _times(matrix: Array, rows: Array) -> Array:
    return np.asarray(rows * matrix if matrix.ndim == 1 else rows @ matrix.T)


def _log_sums(logs: Array) -> Array:
    """Add up each row by logarithms."""
    largest = np.nan_to_num(logs.max(axis=1), neginf=0)
    return np.asarray(largest + np.log(np.exp(logs - largest[:, None]).sum(axis=1)))


class ModelLaw:
    """The law of a fitted model. Points are rows, or in one dimension plain numbers."""

    def __init__(self, name: str, bumps: list[Bumps]) -> None:
        total = sum(each.weights.sum() for each in bumps)
        if abs(total - 1) > WEIGHT_TOLERANCE:
            raise ValueError(f"its weights sum to {total}, not 1")
        for each in bumps:
            each.weights /= total
        self.name, self.bumps = name, [each for each in bumps if each.weights.any()]
        self.dimension = bumps[0].dimension
        self.shape = () if self.dimension == 1 else (self.dimension,)

    def __repr__(self) -> str:
        return f"<the law of a fitted {self.name}>"

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        rng = np.random.default_rng(random_state)
        shape = () if size is None else tuple(np.atleast_1d(size))
        shares = [each.weights.sum() for each in self.bumps]
        sources = rng.choice(len(shares), math.prod(shape), p=shares)
        points = np.empty((len(sources), self.dimension))
        for source, bumps in enumerate(self.bumps):
            points[sources == source] = bumps.draw(int((sources == source).sum()), rng)
        return points.reshape(shape + self.shape)[()]

    def logpdf(self, x: Any) -> Any:
        given = np.asarray(x, float)
        shape = given.shape[: given.ndim - len(self.shape)]
        if shape + self.shape != given.shape:
            raise InputError(f"each point must have shape {self.shape}, but x has {given.shape}")
        points = given.reshape(-1, self.dimension)
        logs = reduce(np.logaddexp, (each.log_density(points) for each in self.bumps))
        return logs.reshape(shape)[()]

    def pdf(self, x: Any) -> Any:
        return np.exp(self.logpdf(x))


def _of_a_mixture(model: Any) -> list[Bumps]:
    if not hasattr(model, "means_"):
        raise ValueError("it is not fitted; call its fit first, on other data than the samples")
    weights, means, covariances = model.weights_, model.means_, np.asarray(model.covariances_)
    axes = {"full": 3, "tied": 2, "diag": 2, "spherical": 1}.get(model.covariance_type)
    if covariances.ndim != axes:
        raise ValueError("its covariance_type is not the one that it was fitted with")
    if model.covariance_type == "tied":
        return [Bumps(weights, means, covariances)]
    if model.covariance_type == "spherical":
        covariances = np.outer(covariances, np.ones(len(means[0])))
    return [Bumps([w], [m], c) for w, m, c in zip(weights, means, covariances, strict=True)]


def _of_a_kernel_density(model: Any) -> list[Bumps]:
    if not hasattr(model, "tree_"):
        raise ValueError("it is not fitted; call its fit first, on other data than the samples")
    if model.kernel not in ("gaussian", "tophat"):
        raise ValueError(f"it cannot draw from the kernel {model.kernel!r}; use gaussian or tophat")
    # The tree has the metric of the fit, however it was spelled, and whatever was set since.
    held = {type(each).__name__ for each in model.tree_.__getstate__()}
    if not held & {"EuclideanDistance", "EuclideanDistance64"}:
        raise ValueError("its metric is not Euclidean, so its scores are no density of its draws")
    centres, given = np.asarray(model.tree_.data), model.tree_.sample_weight
    weights = np.ones(len(centres)) if given is None else np.asarray(given)
    variances = np.full(centres.shape[1], float(model.bandwidth_)) ** 2
    return [Bumps(weights / weights.sum(), centres, variances, flat=model.kernel == "tophat")]


def _of_a_gaussian_kde(model: Any) -> list[Bumps]:
    return [Bumps(model.weights, model.dataset.T, model.covariance)]


Reader = Callable[[Any], list[Bumps]]
_READERS: dict[tuple[str, str], Reader] = {
    ("sklearn.mixture", "GaussianMixture"): _of_a_mixture,
    ("sklearn.mixture", "BayesianGaussianMixture"): _of_a_mixture,
    ("sklearn.neighbors", "KernelDensity"): _of_a_kernel_density,
    ("scipy.stats", "gaussian_kde"): _of_a_gaussian_kde,
}


def _kind_of(given: Any) -> tuple[type, Reader] | None:
    """Find the class itself, not its name. Whoever holds a model has imported its module."""
    for (module, name), reader in _READERS.items():
        kind = getattr(sys.modules.get(module), name, None)
        if isinstance(kind, type) and isinstance(given, kind):
            return kind, reader
    return None


def is_model(given: Any) -> bool:
    """Say whether it is of one of the four classes, and not made a distribution by its owner."""
    return _kind_of(given) is not None and not laws.is_distribution(given)


def law_of(model: Any, place: str = "the model") -> ModelLaw:
    """Return the law of a model, from a copy of its parameters, or say why it has none."""
    found = _kind_of(model)
    assert found is not None
    kind, reader = found
    # SciPy itself replaces ``covariance_factor``, whose result is in ``covariance``.
    replaced = {name for name in vars(model) if callable(getattr(kind, name, None))}
    if type(model) is not kind or replaced - {"covariance_factor"}:
        raise InputError(
            f"{place} is a subclass of {kind.__name__} or has a method replaced, so its parameters "
            "may not tell its law; give it rvs(size=, random_state=) and logpdf, on rows of points"
        )
    try:
        return ModelLaw(kind.__name__, reader(model))
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"{place} is a {kind.__name__} that cannot be used: {error}") from error


class ModelCandidates(DensityCandidates):
    """Candidates of which some are models. ``members`` has their laws, and ``given`` the objects."""

    def __init__(self, given: list[Any], names: list[str] | None) -> None:
        members = [
            law_of(each, describe(index, names)) if is_model(each) else each
            for index, each in enumerate(given)
        ]
        super().__init__(members, names)
        self.given = given
        self.columns = {
            index: list(each.feature_names_in_)
            for index, each in enumerate(given)
            if is_model(each) and hasattr(each, "feature_names_in_")
        }

    def member(self, index: int) -> Any:
        return self.given[index]

    def read(self, samples: Any, counts: Any) -> tuple[Candidates, Sample]:
        self._check_columns(samples)
        sample = read_sample(samples, counts)
        found = sample.values.shape[1:]
        for index, law in enumerate(self.members):
            if isinstance(law, ModelLaw) and law.shape != found:
                raise InputError(
                    f"{describe(index, self.names)} was fitted in dimension {law.dimension}, but "
                    f"each sample has shape {found}; the samples must be rows"
                )
        return self, sample

    def _check_columns(self, samples: Any) -> None:
        """Coordinates are matched by position, so those that have names must be in one order."""
        named = [(describe(index, self.names), own) for index, own in self.columns.items()]
        if is_frame(samples) and all(isinstance(name, str) for name in samples.columns):
            named.insert(0, ("the frame of samples", list(samples.columns)))
        for place, columns in named[1:]:
            if columns != named[0][1]:
                raise InputError(
                    f"{place} was fitted on the columns {columns}, "
                    f"but {named[0][0]} has {named[0][1]}"
                )

    def doubtful(self, index: int, points: Array, logs: Array) -> Array:
        """Count in the weight of narrow kernels, which the spread of all the draws would hide."""
        lost, law = super().doubtful(index, points, logs), self.members[index]
        if isinstance(law, ModelLaw):
            share = sum(each.coarse_weight(points.dtype) for each in law.bumps)
            # Only the number of doubtful draws is used, so any draws may stand for them.
            lost[np.flatnonzero(~lost)[: math.ceil(share * len(points))]] = True
        return lost
