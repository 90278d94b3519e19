"""The three tools. Each takes values and a seed, and returns a law with a CDF."""

import warnings
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import Mixture, fit
from hyposel_ref.numeric import Array


def by_hyposel(values: Array, seed: int) -> Any:
    return fit(values, rng=seed).distribution


def by_fitter(values: Array, seed: int) -> Any:
    import fitter

    search = fitter.Fitter(values, distributions=fitter.get_common_distributions(), verbose=False)
    search.fit()
    ((name, parameters),) = search.get_best().items()
    return getattr(stats, name)(**parameters)


def by_gaussian_mixture(values: Array, seed: int) -> Any:
    """With 1 to 5 components, by BIC."""
    from sklearn.mixture import GaussianMixture

    column = values[:, None]
    with warnings.catch_warnings(action="ignore"):
        fits = [GaussianMixture(count, random_state=seed).fit(column) for count in range(1, 6)]
    best = min(fits, key=lambda each: each.bic(column))
    deviations = np.sqrt(best.covariances_.ravel())
    return Mixture(list(map(stats.norm, best.means_.ravel(), deviations)), best.weights_)
