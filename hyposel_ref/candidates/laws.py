"""One way to call a distribution, whichever of SciPy's interfaces it has."""

import copyreg
import sys
from contextlib import suppress
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Rng, shortest

# These draw points along the first axis, and take them along the last.
_POINTS_LAST = {"dirichlet_frozen", "wishart_frozen", "invwishart_frozen"}
# What SciPy's newer classes call these methods.
_NEWER_NAMES = {"sf": "ccdf", "ppf": "icdf", "isf": "iccdf"}
_NEWER_NAMES |= {"var": "variance", "std": "standard_deviation"}


def optional() -> suppress:
    """Enclose a call that the result can do without. An outside object may raise anything."""
    return suppress(Exception)


def method(law: Any, name: str) -> Any:
    """Return a method by its older or newer name, or None if there is none that can be called."""
    for each in (name, _NEWER_NAMES.get(name, name)):
        with optional():
            if callable(found := getattr(law, each)):
                return found
    return None


def keep_normals_in_pickles() -> None:
    """Have SciPy's ``Normal`` pickled as itself. SciPy 1.17 loads each as the standard normal."""
    if normal := getattr(sys.modules.get("scipy.stats"), "Normal", None):
        # Given no parameters, its ``__new__`` makes an object of another class.
        copyreg.pickle(normal, lambda law: (normal.__new__, (normal, 0), vars(law)))


def is_distribution(given: Any) -> bool:
    """Say whether an object can be drawn from and evaluated."""
    return bool(method(given, "rvs") or method(given, "sample")) and _has_density(given)


def _has_density(given: Any) -> bool:
    return any(method(given, name) for name in ("pdf", "pmf", "logpdf", "logpmf"))


def lacking(given: Any) -> list[str]:
    """Name what an object that is no distribution should be given."""
    draws = [] if method(given, "rvs") else ["rvs(size=, random_state=)"]
    return draws + ([] if _has_density(given) else ["one of pdf, logpdf, pmf and logpmf"])


def is_discrete(law: Any) -> bool:
    """Say whether its density counts points. Some laws offer both kinds of method."""
    kinds = _kinds(law)
    if "_ProbabilityDistribution" in kinds:
        return "DiscreteDistribution" in kinds
    return "OnGrid" in kinds or not (method(law, "pdf") or method(law, "logpdf"))


def is_on_the_line(law: Any) -> bool:
    """Say whether it has a CDF and quantiles that work and, if discrete, points that we can list."""
    if is_discrete(law):
        if {"rv_discrete", "rv_discrete_frozen", "DiscreteDistribution", "OnGrid"} & _kinds(law):
            return True
        return "rv_discrete" in _kinds(family_of(law)) and _keeps_its_familys_points(law)
    if not (has_cdf(law) and method(law, "ppf")):
        return False
    if family_name(law):
        return True
    with optional(), np.errstate(all="ignore"):
        levels = np.asarray(law.cdf(quantiles(law, np.array([0.25, 0.5, 0.75]))), float)
        return levels.shape == (3,) and bool(np.isfinite(levels).all())
    return False


def _keeps_its_familys_points(law: Any) -> bool:
    """An object may hold one of SciPy's discrete laws, and yet give masses of its own."""
    family = family_of(law)
    if not hasattr(family, "xk"):
        return bool(method(law, "support"))
    with optional():
        points = family.xk + parameters_of(law).get("loc", 0)
        return "Point" in _kinds(law) or np.allclose(density(law, points), family.pk)
    return False


def has_cdf(law: Any) -> bool:
    """Say whether it offers a CDF. The one of our weighted methods' output is only an estimate."""
    return bool(method(law, "cdf")) and "QuantileLaw" not in _kinds(law)


def family_of(law: Any) -> Any:
    """Return the SciPy family of a frozen distribution; anything else is its own."""
    with optional():
        if "rv_generic" in _kinds(law.dist):
            return law.dist
    return law


def family_name(law: Any) -> str:
    """Return the name of a SciPy family, such as ``binom`` or ``Binomial``; else an empty one."""
    family = family_of(law)
    if not type(family).__module__.startswith("scipy."):
        return ""
    kind = type(family).__name__  # A table or a histogram bears whatever name its maker chose.
    return str(getattr(family, "name", kind)) if kind.endswith("_gen") else kind


def uses_default(law: Any, name: str) -> bool:
    """Say whether a family in SciPy's older style has no method of its own under this name."""
    inherited = getattr(type(family_of(law)), name, None)
    return getattr(inherited, "__qualname__", "") == f"rv_generic.{name}"


def draws_by_search(law: Any) -> bool:
    """Say whether SciPy finds each draw by a search in the CDF, which is slow."""
    return uses_default(law, "_rvs") and uses_default(law, "_ppf")


def parameters_of(law: Any) -> dict[str, Any]:
    """Return by name what a frozen or named SciPy law was given."""
    if hasattr(law, "parameters"):
        return dict(law.parameters)
    names = [*(family_of(law).shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = dict(zip(names, getattr(law, "args", ()), strict=False))
    return given | dict(getattr(law, "kwds", {}))


def name_of(law: Any) -> str:
    """Return the text that names a law, where it is of a SciPy family. Any other prints itself."""
    with optional():
        if family_name(law) and family_of(law) is not law and not hasattr(law.dist, "xk"):
            listed = (f"{name}={shortest(value)}" for name, value in parameters_of(law).items())
            return f"{law.dist.name}({', '.join(listed)})"
    return repr(law)


def _kinds(law: Any) -> set[str]:
    """Name its classes that are SciPy's or ours, which spares importing SciPy to ask."""
    homes = "scipy.", "hyposel_ref."
    return {kind.__name__ for kind in type(law).__mro__ if kind.__module__.startswith(homes)}


def is_singular(law: Any) -> bool:
    """Say whether one of SciPy's multivariate normal or t laws lives on a subspace."""
    with optional():
        covariance = getattr(law, "cov_object", None) or law.shape_info
        return bool(covariance.rank < law.dim)
    return False


def support(law: Any) -> tuple[float, float]:
    """Return the ends of the support on the line, or infinite ones if the law does not tell."""
    with optional():
        low, high = law.support()
        return float(low), float(high)
    return -np.inf, np.inf


def draw(law: Any, size: Any, rng: Rng) -> Array:
    if not method(law, "rvs"):
        return np.asarray(law.sample(size, rng=rng))
    family = family_of(law)
    if family is not law and "rv_discrete" in _kinds(family):
        given = parameters_of(law)
        if (shift := given.pop("loc", 0)) % 1:  # SciPy would cut the sum to a whole number.
            return np.asarray(family.rvs(**given, size=size, random_state=rng) + shift)
    return np.asarray(law.rvs(size=size, random_state=rng))


def _is_off_its_turn(law: Any, points: Any) -> Any:
    """SciPy repeats the density of ``vonmises`` on every turn, though it draws on one."""
    return family_name(law) == "vonmises" and np.abs(points) > np.pi


def density(law: Any, points: Any) -> Array:
    return np.where(_is_off_its_turn(law, points), 0, _densities(law, points))


def _densities(law: Any, points: Any) -> Array:
    name = "pmf" if is_discrete(law) else "pdf"
    if not method(law, f"log{name}"):
        return np.asarray(getattr(law, name)(points), float)
    with optional():
        return np.asarray(getattr(law, name)(points), float)
    return np.asarray(np.exp(getattr(law, f"log{name}")(points)), float)


def has_log_density(law: Any) -> bool:
    return bool(method(law, "logpmf" if is_discrete(law) else "logpdf"))


def log_density(law: Any, points: Array) -> Array:
    """Return the log density at points that lie along the first axis, as draws do."""
    return np.where(_is_off_its_turn(law, points), -np.inf, _logs(law, _as_taken(law, points)))


def _logs(law: Any, points: Array) -> Array:
    name = "pmf" if is_discrete(law) else "pdf"
    if not method(law, name):
        return np.asarray(getattr(law, f"log{name}")(points), float)
    with optional():
        return np.asarray(getattr(law, f"log{name}")(points), float)
    densities = np.asarray(getattr(law, name)(points), float)
    with np.errstate(divide="ignore"):
        # Subnormal numbers have too few digits to be compared.
        return np.asarray(np.log(np.where(np.abs(densities) < np.finfo(float).tiny, 0, densities)))


def _as_taken(law: Any, points: Array) -> Array:
    name = family_name(law)
    if name == "dirichlet_frozen" and points.dtype == np.float32:
        sums = points.sum(axis=1, keepdims=True, dtype=float)  # SciPy wants 1, to nine digits.
        points = points / np.where(np.abs(sums - 1) < 1e-5, sums, 1)
    return np.moveaxis(points, 0, -1) if name in _POINTS_LAST else points


def cdf(law: Any, x: Any) -> Any:
    """Return the mass up to x."""
    return law.cdf(_point_at_or_below(law, x))


def sf(law: Any, x: Any) -> Any:
    """Return the mass above x."""
    own = method(law, "sf")
    return own(_point_at_or_below(law, x)) if own else 1 - cdf(law, x)


def _point_at_or_below(law: Any, x: Any) -> Any:
    """Between their points, the CDFs of some of SciPy's discrete laws are not flat."""
    if is_discrete(law) and family_name(law) and not hasattr(family_of(law), "xk"):
        start = support(law)[0]
        if np.isfinite(start) and not start * 1024 % 1:
            return np.floor(np.subtract(x, start % 1)) + start % 1
    return x


def quantiles(law: Any, levels: Any) -> Array:
    return np.asarray(ask(law, "ppf", levels), float)


def upper_quantiles(law: Any, levels: Any) -> Array:
    """Return the points that have these masses above them."""
    own = method(law, "isf")
    return np.asarray(own(levels), float) if own else quantiles(law, np.subtract(1, levels))


def ask(law: Any, name: str, *arguments: Any) -> Any:
    """Call a method by its older or newer name. SciPy's multivariate laws hold ``mean`` as a value."""
    own = method(law, name)
    return own(*arguments) if own else getattr(law, name)
