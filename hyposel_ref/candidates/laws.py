"""One way to call a distribution, whichever of SciPy's interfaces it has."""

from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Rng

# These draw points along the first axis, and take them along the last.
_POINTS_LAST = {"dirichlet_frozen", "wishart_frozen", "invwishart_frozen"}


def is_distribution(given: Any) -> bool:
    """Say whether an object can be drawn from and evaluated."""
    draws = hasattr(given, "rvs") or hasattr(given, "sample")
    return draws and any(hasattr(given, name) for name in ("pdf", "pmf", "logpdf", "logpmf"))


def is_discrete(law: Any) -> bool:
    """Say whether its density counts points. SciPy's newer classes offer both kinds of method."""
    if "_ProbabilityDistribution" in _kinds(law):
        return "DiscreteDistribution" in _kinds(law)
    return "Rounded" in _kinds(law) or not (hasattr(law, "pdf") or hasattr(law, "logpdf"))


def is_on_the_line(law: Any) -> bool:
    """Say whether it has a CDF and quantiles and, if discrete, points that we can list."""
    if is_discrete(law):
        known = {"rv_discrete", "DiscreteDistribution", "Rounded", "Scaled"}
        return bool(known & (_kinds(law) | _kinds(family_of(law))))
    return hasattr(law, "cdf") and (hasattr(law, "ppf") or hasattr(law, "icdf"))


def family_of(law: Any) -> Any:
    """Return the SciPy family of a frozen distribution; anything else is its own."""
    return getattr(law, "dist", law)


def family_name(law: Any) -> str:
    """Return the name of a SciPy family, such as ``binom`` or ``Binomial``; else an empty one."""
    family = type(family_of(law))
    if not family.__module__.startswith("scipy."):
        return ""
    return str(getattr(family_of(law), "name", family.__name__))


def parameters_of(law: Any) -> dict[str, Any]:
    """Return by name what a frozen or named discrete SciPy law was given."""
    if hasattr(law, "parameters"):
        return dict(law.parameters)
    names = [*(family_of(law).shapes or "").replace(",", " ").split(), "loc"]
    given = dict(zip(names, getattr(law, "args", ()), strict=False))
    return given | dict(getattr(law, "kwds", {}))


def _kinds(law: Any) -> set[str]:
    return {kind.__name__ for kind in type(law).__mro__}


def is_singular(law: Any) -> bool:
    """Say whether one of SciPy's multivariate normal or t laws lives on a subspace."""
    covariance = getattr(law, "cov_object", None) or getattr(law, "shape_info", None)
    return covariance is not None and bool(covariance.rank < law.dim)


def draw(law: Any, size: Any, rng: Rng) -> Array:
    if hasattr(law, "rvs"):
        return np.asarray(law.rvs(size=size, random_state=rng))
    return np.asarray(law.sample(size, rng=rng))


def density(law: Any, points: Any) -> Array:
    name = "pmf" if is_discrete(law) else "pdf"
    if hasattr(law, name):
        return np.asarray(getattr(law, name)(points), float)
    return np.asarray(np.exp(getattr(law, f"log{name}")(points)), float)


def has_log_density(law: Any) -> bool:
    return hasattr(law, "logpmf" if is_discrete(law) else "logpdf")


def log_density(law: Any, points: Array) -> Array:
    """Return the log density at points that lie along the first axis, as draws do."""
    if not has_log_density(law):
        densities = density(law, points)
        with np.errstate(divide="ignore"):
            # Subnormal numbers have too few digits to be compared.
            logs = np.log(np.where(np.abs(densities) < np.finfo(float).tiny, 0, densities))
        return np.asarray(logs + _off_the_circle(law, points))
    name = family_name(law)
    if name == "dirichlet_frozen" and points.dtype == np.float32:
        sums = points.sum(axis=1, keepdims=True, dtype=float)  # SciPy wants 1, to nine digits.
        points = points / np.where(np.abs(sums - 1) < 1e-5, sums, 1)
    if name in _POINTS_LAST:
        points = np.moveaxis(points, 0, -1)
    logs = np.asarray((law.logpmf if is_discrete(law) else law.logpdf)(points), float)
    return np.asarray(logs + _off_the_circle(law, points))


def _off_the_circle(law: Any, points: Array) -> Any:
    """SciPy repeats this density on every turn, though it draws on one."""
    return np.where(np.abs(points) > np.pi, -np.inf, 0) if family_name(law) == "vonmises" else 0


def cdf(law: Any, x: Any) -> Any:
    """Return the mass up to x. Between their points, some of SciPy's discrete laws do not."""
    if is_discrete(law) and family_name(law) and not hasattr(family_of(law), "xk"):
        start = float(law.support()[0])
        if np.isfinite(start) and not start * 1024 % 1:
            x = np.floor(np.subtract(x, start % 1)) + start % 1
    return law.cdf(x)


def quantiles(law: Any, levels: Any) -> Array:
    return np.asarray(law.ppf(levels) if hasattr(law, "ppf") else law.icdf(levels), float)
