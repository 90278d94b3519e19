"""Small programs as users write them, and the objects that users pickle."""

import contextlib
import json
from fractions import Fraction
from importlib import import_module

import numpy as np
import pandas as pd
from scipy import sparse, stats

import hyposel_ref as h
from hyposel_ref.lower_bounds import HardInstance, PairedFamily
from tests.released.interface import members
from verify.conformance.function import assert_conforms

ROWS = np.array([[10, 3, 2, 1], [2, 10, 2, 2], [1, 2, 3, 10]]) / 16
TALLY = {"samples": [0, 1, 2, 3], "counts": [70, 130, 180, 620]}
# Evenly spaced quantiles stand for draws, so that no generator can change them.
LEVELS = np.arange(0.5, 600) / 600
REALS = stats.gamma(3).ppf(LEVELS)
WHOLE = stats.poisson(4).ppf(LEVELS).astype(int)
PLANE = np.column_stack([stats.norm.ppf(LEVELS), stats.norm.ppf(np.arange(0.5, 600) * 0.618 % 1)])


def plain(value):
    """Return a value as JSON holds it. Fractions become texts."""
    return json.loads(
        json.dumps(value, default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v))
    )


def of_a_law(law):
    """Return what each usual method gives, of those that the law has."""
    calls = dict.fromkeys(["cdf", "sf", "pdf", "pmf", "logpdf", "logpmf"], ([1, 2, 4],))
    calls |= {"ppf": ([0.25, 0.75],), "interval": (0.5,)}
    calls |= dict.fromkeys(["mean", "median", "std", "var"], ())
    found = {"rvs": np.shape(law.rvs(size=3, random_state=np.random.default_rng(0)))}
    for name, arguments in calls.items():
        with contextlib.suppress(AttributeError, TypeError, ValueError):
            found[name] = getattr(law, name)(*arguments)
    return found


def of_a_selection(selection):
    found = {name: getattr(selection, name) for name in members(selection)}
    if hasattr(selection.distribution, "rvs"):
        found["distribution"] = of_a_law(selection.distribution)
    if selection.certificate:
        certificate = selection.certificate
        found["certificate"] = {name: getattr(certificate, name) for name in members(certificate)}
        found["certificate"] = {k: v for k, v in found["certificate"].items() if not callable(v)}
    if "ranking" in found:
        found["ranking"] = [
            leader._asdict() | {"distribution": of_a_law(leader.distribution)}
            for leader in selection.ranking
        ]
    return found


def choice(candidates, samples, **options):
    """Return the part of a selection that a better analysis would not change."""
    found = of_a_selection(h.select(candidates, samples, rng=0, **options))
    kept = "index", "name", "outcomes", "method", "delta", "samples", "distribution"
    return {name: found[name] for name in kept if name in found}


def fitted(samples, **options):
    """Return the fields of a fit, and what its law gives. Estimates may improve, so few digits count."""
    result = h.fit(samples, rng=0, **options)
    law = of_a_law(result.distribution)
    return {
        "fields": dict.fromkeys(members(result)),
        "leader": dict.fromkeys(result.ranking[0]._fields),
        "methods": dict.fromkeys(law),
        "roughly": law["cdf"],
        "samples": result.samples,
    }


def refusal(candidates, samples, **options):
    try:
        h.select(candidates, samples, **options)
    except ValueError as error:
        return {kind.__name__: None for kind in type(error).__mro__}


def series(*indexes):
    return {
        name: pd.Series(row, index) for name, row, index in zip("abc", ROWS, indexes, strict=True)
    }


def laws():
    return {"bell": stats.norm(3, 2), "skew": stats.gamma(3), "count": stats.poisson(4)}


def blend():
    return h.Mixture([stats.norm(1, 1), stats.gamma(3)], [0.25, 0.75])


def each_method():
    """Run every method that there is, by its name."""
    methods = import_module("hyposel_ref.methods.table").METHODS
    return {
        method: h.select(ROWS, **TALLY, method=method, opt_bound=0.1, rng=0).method
        for method in methods
    }


def certified(method):
    certificate = h.select(ROWS, **TALLY, method=method).certificate
    checked = (TALLY, {"samples": [0] * 9})
    return [h.check_certificate(ROWS, certificate=certificate, **s) is None for s in checked]


EXACT = [[Fraction(int(16 * mass), 16) for mass in row] for row in ROWS]
WORDS = {"low": {"one": 0.7, "two": 0.3}, "high": {"six": 0.8, "two": 0.2}}
PROGRAMS = {
    "a table": lambda: choice(ROWS, **TALLY, delta=0.01),
    "fractions": lambda: choice(EXACT, **TALLY),
    "a sparse table": lambda: choice(sparse.csr_array(ROWS), **TALLY),
    "prepared": lambda: choice(h.prepare(dict(zip("abc", ROWS, strict=True)), alpha=0.25), **TALLY),
    "a frame": lambda: choice(pd.DataFrame(ROWS, list("abc"), range(1, 5)), **TALLY),
    "Series of words": lambda: choice(series(*[list("wxyz")] * 3), **TALLY),
    "dicts": lambda: choice(WORDS, ["six", "two", "six", None]),
    "value counts": lambda: choice(
        [pd.Series(list(word)).value_counts(normalize=True) for word in ("xyy", "xxxz")],
        list("xxz"),
    ),
    "densities": lambda: choice(laws() | {"blend": blend()}, REALS),
    "counts": lambda: choice(laws(), pd.Series([*WHOLE, None], dtype="Int64")),
    "timestamps": lambda: choice(
        [stats.norm(1.7e18, 1e12), stats.gamma(3, 1.7e18, 1e12)],
        17 * 10**17 + (REALS * 1e12).astype(int),
    )["index"],
    "points in the plane": lambda: (
        h.select([stats.multivariate_normal(mean) for mean in ([1, 1], [0, 0])], PLANE, rng=0).index
    ),
    "a mixture": lambda: choice(ROWS, **TALLY, method="mixture"),
    "a factor": lambda: h.select(ROWS, **TALLY, method="weighted-quantiles", factor=2.75).factor,
    "each method": each_method,
    "a certificate": lambda: certified("best-first"),
    "a proof": lambda: certified("first-proof"),
    "bad samples": lambda: refusal(ROWS, [7]),
    "a false bound on OPT": lambda: refusal(ROWS, [2] * 9000, method="known-opt", opt_bound=0),
    "semi-distances": lambda: h.semi_distances(EXACT, [Fraction(1, 4)] * 4),
    "mixture weights": lambda: h.mixture_weights([Fraction(k, 10) for k in (1, 2, 3, 9)]),
    "conformance": lambda: assert_conforms(h.mixture_weights, "mixture_weights") is None,
    "samples needed": lambda: h.samples_needed(5, 0.1, 0.05) <= 1016,
    "a law of one's own": lambda: of_a_law(blend()),
    "a parsed law": lambda: of_a_law(h.parse_law("0.2*point(1) + 0.8*rounded(gamma(3), 0.5)")),
    "fit": lambda: fitted(REALS, families=["norm", "gamma"]),
    "fit to counts": lambda: fitted(range(15), counts=np.bincount(WHOLE, minlength=15)),
    "fit to rounded data": lambda: fitted(REALS.round(1), families=["gamma"]),
    "fit to two modes": lambda: fitted(np.append(REALS / 3, REALS / 3 + 9)),
    "fit to classes": lambda: fitted(["0-1", "1-2", "2-4", "4-9"], counts=[48, 146, 263, 143]),
    "the hard instance": lambda: [
        (i := HardInstance(2, 1, 2)).candidates(),
        i.d0,
        i.d1,
        i.gamma(1),
    ],
    "the paired family": lambda: PairedFamily(2, Fraction(1, 4)).candidates(),
}
# The releases differ on these, and the first one read them as the samples ask.
POSITIONS = {
    "Series from 1": lambda: choice(series(*[range(1, 5)] * 3), **TALLY),
    "groups of a long frame": lambda: choice(series(range(4), range(4, 8), range(8, 12)), **TALLY),
}

# For each kind of candidate set: the candidates, and samples to choose by.
SETS = {
    "table": lambda: (dict(zip("abc", ROWS, strict=True)), [3, 3, 2]),
    "fractions": lambda: (EXACT, [3, 3, 2]),
    "sparse": lambda: (sparse.csr_array(ROWS), [3, 3, 2]),
    "labelled": lambda: (WORDS, ["six"]),
    "odd labels": lambda: ([{Fraction(1, 10): 1}, {np.float32(0.7): 1}], [Fraction(1, 10)]),
    "frame": lambda: (pd.DataFrame(ROWS, list("abc"), list("wxyz")), [3, 3, 2]),
    "line": lambda: (laws() | {"blend": blend()}, REALS),
    "points": lambda: (
        [stats.rv_discrete(values=([1, 2], [p, 1 - p]))() for p in (0.1, 0.9)],
        [1] * 9,
    ),
    "plane": lambda: ([stats.multivariate_normal(mean) for mean in ([1, 1], [0, 0])], PLANE),
}
SPIKED = np.append(REALS, np.zeros(200))
OBJECTS = {
    "selection": lambda: h.select(ROWS, **TALLY),
    "selection with a proof": lambda: h.select(ROWS, **TALLY, method="first-proof"),
    "selection with outcomes": lambda: h.select(WORDS, ["six"]),
    "selection of a law": lambda: h.select(laws(), REALS, rng=0),
    "selection of a mixture": lambda: h.select(laws(), REALS, method="mixture", rng=0),
    "selection of quantiles": lambda: h.select(laws(), REALS, method="weighted-quantiles", rng=0),
    "mixture": blend,
    "scaled counts": lambda: h.parse_law("scaled(poisson(4), 0.5)"),
    "fit": lambda: h.fit(REALS, families=["gamma"], rng=0),
    "fit to rounded data": lambda: h.fit(REALS.round(1), families=["gamma"], rng=0),
    "fit with a spike": lambda: h.fit(SPIKED, families=["gamma"], rng=0),
    "fit to a comb": lambda: h.fit(
        np.add.outer(np.arange(9) ** 1.5 * 3, LEVELS**1.1).ravel(), rng=0
    ),
    "fit to counts": lambda: h.fit(WHOLE, rng=0),
    "fit to classes": lambda: h.fit(
        ["0-1", "1-2", "2-4", "4-9"], counts=[48, 146, 263, 143], rng=0
    ),
}


def described(thing):
    return of_a_selection(thing) if isinstance(thing, h.Selection) else of_a_law(thing)
