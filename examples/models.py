"""Choose among fitted models on held-out data, beside likelihood and trimmed likelihood.

It needs scikit-learn. Each figure is the chosen model's distance from the clean law.
"""

import numpy as np
from scipy import stats
from sklearn.mixture import GaussianMixture
from sklearn.neighbors import KernelDensity

from hyposel_ref import Mixture, select

SEEDS = range(5)
# The shares of outliers in the data that are fitted, and in those that are held out.
OUTLIERS = {"none": (0, 0), "in both parts": (0.05, 0.05), "held out only": (0, 0.05)}
TRIMMED = 0.1


def observe(truth, size, share, rng):
    points = truth.rvs(size, rng)
    is_outlier = rng.random(size) < share
    points[is_outlier] = rng.uniform(-30, 30, points[is_outlier].shape)
    return points


def distance(truth, model, rng):
    """Estimate the total variation distance, as the mean of (1 − q/p)₊ on draws of the truth."""
    points = truth.rvs(2000, rng)
    return np.mean(1 - np.exp(np.minimum(model.score_samples(points) - truth.logpdf(points), 0)))


def trial(dimension, outliers, seed):
    """Return the distances of the three choices and of the best model, and the reported epsilon."""
    rng = np.random.default_rng(seed)
    humps = [stats.multivariate_normal(mean) for mean in rng.normal(0, 3, (3, dimension))]
    truth = Mixture(humps, [0.5, 0.3, 0.2])
    fitted, held_out = observe(truth, 500, outliers[0], rng), observe(truth, 1000, outliers[1], rng)
    models = [GaussianMixture(k, random_state=seed).fit(fitted) for k in (1, 2, 3, 4, 6)]
    models += [KernelDensity(bandwidth=width).fit(fitted) for width in (0.5, 1, 3)]

    found = select(models, held_out, rng=rng)  # found.distribution is one of the models.

    scores = np.sort([model.score_samples(held_out) for model in models])
    likeliest = scores.mean(axis=1).argmax()
    trimmed = scores[:, int(TRIMMED * len(held_out)) :].mean(axis=1).argmax()
    distances = np.array([distance(truth, model, rng) for model in models])
    return *distances[[found.index, likeliest, trimmed]], distances.min(), found.epsilon


if __name__ == "__main__":
    print("dimension  outliers        select  likelihood  trimmed  best model  epsilon")
    for dimension in (2, 10):
        for name, outliers in OUTLIERS.items():
            means = np.mean([trial(dimension, outliers, seed) for seed in SEEDS], axis=0)
            figures = "{:6.3f}  {:10.3f}  {:7.3f}  {:10.3f}  {:7.3f}".format(*means)
            print(f"{dimension:9}  {name:14}  {figures}")
