"""Samples of known laws, clean and with gross outliers."""

from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.numeric import Array, Rng

SAMPLES = 5000
CLEAN = {
    "normal": stats.norm(10, 2),
    "gamma": stats.gamma(2, scale=3),
    "lognormal": stats.lognorm(0.6, scale=5),
}
# A member of each listed family.
MEMBERS = [
    *CLEAN.values(),
    *(stats.uniform(1, 4), stats.expon(0, 3), stats.logistic(), stats.laplace(), stats.cauchy()),
    *(stats.gumbel_r(3), stats.gumbel_l(), stats.halfnorm(), stats.rayleigh(), stats.t(4)),
    *(stats.weibull_min(1.5), stats.weibull_max(0.8), stats.genextreme(0.2), stats.fisk(4)),
    *(stats.triang(0.3), stats.gennorm(4), stats.lomax(3), stats.invgamma(4), stats.beta(2, 5)),
    *(stats.pearson3(-1.2), stats.johnsonsu(1, 1.5)),
    *(stats.poisson(4), stats.binom(20, 0.3), stats.nbinom(3, 0.3), stats.geom(0.2)),
    *(stats.zipf(2), stats.logser(0.8), stats.randint(1, 7), stats.betabinom(12, 3, 4)),
]


def contaminated(clean: Any, share: float, rng: Rng) -> Array:
    """Replace a share of the values by ones 20 to 200 standard deviations above the mean."""
    values: Array = clean.rvs(SAMPLES, random_state=rng)
    count = round(share * SAMPLES)
    values[:count] = clean.mean() + clean.std() * rng.uniform(20, 200, count)
    return values


def distance(clean: Any, other: Any) -> float:
    """Return the total variation, on 20,000 cells that the clean distribution fills equally."""
    cuts = clean.ppf(np.linspace(1e-12, 1 - 1e-12, 20_001))
    return float(np.abs(np.diff(clean.cdf(cuts) - other.cdf(cuts), prepend=0, append=0)).sum() / 2)


def parameter_count(family: str) -> float:
    """Count loc and scale for a continuous family. A mixture is simpler than none."""
    known = getattr(stats, family, None)
    if known is None:
        return np.inf
    return float(known.numargs + 2 * hasattr(known, "pdf"))
